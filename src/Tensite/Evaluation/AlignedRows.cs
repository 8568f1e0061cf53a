namespace Tensite.Evaluation;

/// <summary>Borrowed rows of equal length that each start on a cache line, so that no load straddles two.</summary>
internal readonly struct AlignedRows : IDisposable
{
    private const int Line = 64, ValuesPerLine = Line / sizeof(double);

    private readonly Scratch _scratch;
    private readonly int _start;

    /// <summary>With arbitrary contents.</summary>
    public unsafe AlignedRows(int rows, int length)
    {
        (Count, Length, Stride) = (rows, length, (length + ValuesPerLine - 1) / ValuesPerLine * ValuesPerLine);
        _scratch = new Scratch(1, rows * Stride + ValuesPerLine);

        // Should the collector move the memory, only speed is lost.
        fixed (double* first = _scratch[0])
        {
            _start = (int)(-(nint)first & (Line - 1)) / sizeof(double);
        }
    }

    public int Count { get; private init; }

    public int Length { get; }

    /// <summary>From the start of one row to that of the next.</summary>
    public int Stride { get; }

    public Span<double> this[int row] => _scratch[0].Slice(_start + row * Stride, Length);

    /// <summary>A row and the three that follow it.</summary>
    public Span<double> Four(int row) => _scratch[0].Slice(_start + row * Stride, 4 * Stride);

    /// <summary>With arbitrary contents, and followed by rows of zeros up to a multiple of four.</summary>
    public static AlignedRows InFours(int rows, int length)
    {
        var padded = new AlignedRows((rows + 3) / 4 * 4, length);
        for (int row = rows; row < padded.Count; row++)
        {
            padded[row].Clear();
        }

        return padded with { Count = rows };
    }

    public void Dispose() => _scratch.Dispose();
}
