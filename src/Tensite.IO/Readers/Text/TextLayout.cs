using System.Text.Unicode;
using Tensite.IO.Readers.Tables;

namespace Tensite.IO.Readers.Text;

/// <summary>All that has to be known of a delimited text before its rows can be read. It is found from the first block.</summary>
internal sealed class TextLayout
{
    private readonly List<byte[]> _headerLines;

    /// <param name="source">A file, or one of its tables.</param>
    /// <param name="options">The user's choices.</param>
    /// <param name="notices">Receives what was assumed.</param>
    /// <param name="whole">For a table among several, the layout of the file, which says how cells are written.</param>
    /// <param name="firstLine">The number of the source's first line in the file.</param>
    public TextLayout(DataSource source, ReadOptions options, List<string> notices, TextLayout? whole = null, int firstLine = 1)
    {
        FirstLine = firstLine;
        using var blocks = new LineBlocks(source, foldQuotedBreaks: true);
        byte[] buffer = [];
        ReadOnlySpan<byte> text = blocks.Read(ref buffer);
        var sample = new TextSample(text, firstLine, whole?.Separator, options.DecimalMark);
        List<TableRow> rows = sample.Rows();
        Separator = sample.Separator;
        Body = TableBody.Find(rows) ?? throw new InputException(rows.Count == 0
            ? $"{source.Path} is empty. Export the data again."
            : $"{source.Path} holds no rows of numbers. A table needs one row of numbers for each point, below the names.");
        Header = TableHeader.Find(rows, Body, hasGaps: Separator != Cells.Spaces);
        Width = Math.Max(Body.Width, Header?.Names.Length ?? 0);
        if (Width > Limits.Columns)
        {
            throw new InputException($"{source.Path} has more than {Limits.Columns} columns. Save one row for each point.");
        }

        if (Header is null)
        {
            ExplainMissingHeader(source.Path, Body.Start > 0 ? rows[Body.Start - 1] : null, options, notices);
        }

        _headerLines = Header?.Rows.ConvertAll(sample.Bytes) ?? [];
        if (_headerLines.Exists(line => !Utf8.IsValid(line)))
        {
            notices.Add($"{source.Path} is not UTF-8, so its names were read as Windows-1252.");
        }

        Style = Separator == ',' && !text.Contains((byte)'"')
            ? new NumberStyle(NumberStyle.Point, TrustsGroups: false)
            : Vote(text).Decide(options.DecimalMark, $"{source.Path}, line", notices, whole?.Style);
    }

    public int FirstLine { get; }

    public byte Separator { get; }

    public NumberStyle Style { get; }

    public TableBody Body { get; }

    public TableHeader? Header { get; }

    public int Width { get; }

    /// <summary>Whether a line below the header is data, and not blank, a comment or the header again.</summary>
    public bool IsRow(ReadOnlySpan<byte> line)
    {
        // Only a row of units starts with a digit, as in "1/s".
        if (_headerLines.Count < 2 && (line is [(byte)'-', .. var rest] ? rest : line) is [>= (byte)'0' and <= (byte)'9', ..])
        {
            return true;
        }

        line = line.StartsWith(TextEncoding.ByteOrderMark) ? line[TextEncoding.ByteOrderMark.Length..] : line;
        foreach (byte[] header in _headerLines)
        {
            if (line.SequenceEqual(header))
            {
                return false;
            }
        }

        return !Cells.IsBlank(line) && !Cells.IsComment(line);
    }

    private NumberStyleVote Vote(ReadOnlySpan<byte> text)
    {
        var vote = new NumberStyleVote();
        for (int number = FirstLine; !text.IsEmpty && !vote.IsSettled; number++)
        {
            ReadOnlySpan<byte> line = LineBlocks.TakeLine(ref text);
            bool isRow = number >= Body.FirstLine && IsRow(line);
            for (int at = 0; isRow && Cells.TryTake(line, ref at, Separator, out ReadOnlySpan<byte> cell);)
            {
                vote.Add(cell, number);
            }

            number += line.Count(LineBlocks.FoldedBreak);
        }

        return vote;
    }

    private void ExplainMissingHeader(string path, TableRow? above, ReadOptions options, List<string> notices)
    {
        if (above is { IsComment: false, Numbers: 0 } && Separator == ',' && options.DecimalMark is null
            && above.Width < Width && 2 * above.Width >= Width && Body.Rows.TrueForAll(row => !row.Text!.Contains('.')))
        {
            throw new InputException($"{path}, line {Body.FirstLine}: there are {Width} values under {above.Width} names, so the "
                + "commas may be decimal commas. Save the file with semicolons between the cells, or with decimal points.");
        }

        if (above is { IsComment: false, Numbers: 0, Width: > 1 } && Separator != Cells.Spaces && 2 * above.Width > Width)
        {
            throw new InputException($"{path}, line {above.Line}: there are {above.Width} names, but the rows below have "
                + $"{Width} values. Give each column one name.");
        }

        notices.Add((above is null ? $"{path} has no header" : $"{path}, line {above.Line} does not hold {Width} names")
            + ", so the columns are named c1, c2 and so on.");
    }
}
