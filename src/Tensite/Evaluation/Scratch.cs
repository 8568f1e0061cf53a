using System.Buffers;

namespace Tensite.Evaluation;

/// <summary>Borrowed rows of equal length, with arbitrary contents.</summary>
internal readonly struct Scratch(int rows, int length) : IDisposable
{
    private readonly double[] _memory = ArrayPool<double>.Shared.Rent(rows * length);

    public Span<double> this[int row] => _memory.AsSpan(row * length, length);

    /// <summary>A row and all that follow it.</summary>
    public Span<double> From(int row) => _memory.AsSpan((row * length)..(rows * length));

    public void Dispose() => ArrayPool<double>.Shared.Return(_memory);
}
