using Tensite.IO.Readers.Tables;

namespace Tensite.IO.Readers.Text;

/// <summary>
/// A quick first pass that counts the rows of each block. The columns can then be allocated once, at their final size, and
/// the blocks parsed in any order.
/// </summary>
internal sealed class RowIndex
{
    private const int MostFooterRows = 12;

    private readonly List<int> _firstRows = [];
    private readonly List<int> _headerBytes = [];

    public RowIndex(DataSource source, TextLayout layout, List<string> notices)
    {
        using var blocks = new LineBlocks(source, foldQuotedBreaks: true);
        byte[] buffer = [];
        int[] latest = new int[MostFooterRows];
        long number = layout.FirstLine, bytes = 0, remark = 0, remarkAmongRows = 0;
        ReadOnlySpan<byte> block = [];
        while (!blocks.AtEnd)
        {
            ReadOnlySpan<byte> text = block = blocks.Read(ref buffer);
            bool hasFolds = text.Contains(LineBlocks.FoldedBreak);
            for (; !text.IsEmpty && number < layout.Body.FirstLine; number++)
            {
                number += LineBlocks.TakeLine(ref text).Count(LineBlocks.FoldedBreak);
            }

            _firstRows.Add(Rows);
            _headerBytes.Add(block.Length - text.Length);
            for (; !text.IsEmpty; number++)
            {
                int start = block.Length - text.Length;
                ReadOnlySpan<byte> line = LineBlocks.TakeLine(ref text);
                if (layout.IsRow(line))
                {
                    HasTextAmongRows = HasTextAmongRows || IsWords(line, layout.Separator);
                    latest[Rows % MostFooterRows] = start;
                    Lines.Add(Rows++, number);
                    remarkAmongRows = remarkAmongRows > 0 ? remarkAmongRows : remark;
                }
                else if (remark == 0 && Cells.IsComment(line) && !Cells.IsRule(line))
                {
                    remark = number;
                }

                number += hasFolds ? line.Count(LineBlocks.FoldedBreak) : 0;
            }

            CheckSize(source.Path, layout.Width, bytes += block.Length);
        }

        if (remarkAmongRows > 0)
        {
            HasTextAmongRows = true;
            notices.Add($"{source.Path}, line {remarkAmongRows}: the rows above and below this comment were read as one table.");
        }

        int counted = Rows;
        while (Rows > Math.Max(Math.Max(_firstRows[^1], 1), counted - MostFooterRows)
            && IsFooter(block[latest[(Rows - 1) % MostFooterRows]..], layout))
        {
            Rows--;
        }

        if (Rows < counted)
        {
            notices.Add($"{source.Path}: the closing text or summary from line {Lines[Rows]} on was left out.");
        }

        EndsMidLine = Rows == counted && Rows > _firstRows[^1]
            && !block[latest[(Rows - 1) % MostFooterRows]..].ContainsAny((byte)'\n', (byte)'\r');
    }

    public int Rows { get; private set; }

    /// <summary>Whether a comment or a line without numbers follows the first row, so that another table may begin.</summary>
    public bool HasTextAmongRows { get; }

    public int Blocks => _firstRows.Count;

    public LineMap Lines { get; } = new();

    /// <summary>Whether the last row has no line end, as in a file that was cut off.</summary>
    public bool EndsMidLine { get; }

    public int FirstRow(int block) => block < Blocks ? _firstRows[block] : Rows;

    /// <summary>How many bytes at the start of a block lie above the data.</summary>
    public int HeaderBytes(int block) => _headerBytes[block];

    // Nearly every row is settled by its first character.
    private static bool IsWords(ReadOnlySpan<byte> line, byte separator) =>
        line.TrimStart(" -"u8) is not [>= (byte)'0' and <= (byte)'9', ..] && !Cells.HasNumber(line, separator);

    private static bool IsFooter(ReadOnlySpan<byte> text, TextLayout layout) =>
        layout.Body.IsFooter(new TableRow(0, Cells.Split(LineBlocks.TakeLine(ref text), layout.Separator)));

    private void CheckSize(string path, int width, long bytes)
    {
        long cells = (long)Rows * width;
        Limits.CheckValues(cells, path);
        if (Rows > Limits.Rows)
        {
            throw new InputException($"{path} has more than {Limits.Rows} rows. Save a part of the data.");
        }

        if (cells > 4 * bytes + 1_000_000)
        {
            throw new InputException(
                $"{path}: the table has {width} columns, but most rows have far fewer. Save one table a file.");
        }
    }
}
