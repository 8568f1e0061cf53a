using Tensite.IO.Readers.Tables;
using Tensite.Units;

namespace Tensite.IO.Readers.Text;

/// <summary>The first lines of a delimited text, and the separator that they show.</summary>
internal sealed class TextSample
{
    // Enough rows to outweigh any export details above them.
    private const int NumericLines = 100, MostLines = 2000, LinesForSeparator = 40;

    private readonly List<Line> _lines = [];

    /// <param name="text">From the top of a table.</param>
    /// <param name="firstLine">The number of its first line in the file.</param>
    /// <param name="declared">The separator, if it is known.</param>
    /// <param name="decimalMark">The user's choice.</param>
    public TextSample(ReadOnlySpan<byte> text, int firstLine, byte? declared, char? decimalMark)
    {
        (int numeric, int plain) = (0, 0);
        for (int number = firstLine; !text.IsEmpty && numeric < NumericLines && plain < MostLines; number++)
        {
            ReadOnlySpan<byte> line = LineBlocks.TakeLine(ref text);
            if (number == 1 && line.Trim((byte)'"') is [(byte)'s', (byte)'e', (byte)'p', (byte)'=', byte separator])
            {
                declared = separator;
            }
            else if (!Cells.IsBlank(line) && !Cells.IsRule(line))
            {
                bool isComment = Cells.IsComment(line) && !IsUnitsFromPercent(line);
                _lines.Add(Line.Of(line, number, isComment));
                plain += isComment ? 0 : 1;
                numeric += !isComment && line.TrimStart(" \t\"+-."u8) is [>= (byte)'0' and <= (byte)'9', ..] ? 1 : 0;
            }

            number += line.Count(LineBlocks.FoldedBreak);
        }

        Separator = declared ?? ChooseSeparator(decimalMark);
    }

    public byte Separator { get; }

    /// <summary>The lines that are not blank, split into cells.</summary>
    public List<TableRow> Rows() => _lines.ConvertAll(line => line.ToRow(Separator)).FindAll(row => row.Width > 0);

    /// <summary>Any line of the text, split into cells. Null for a blank line or a rule.</summary>
    public static TableRow? RowOf(ReadOnlySpan<byte> line, int number, byte separator) =>
        Cells.IsBlank(line) || Cells.IsRule(line) ? null : Line.Of(line, number, Cells.IsComment(line)).ToRow(separator);

    public byte[] Bytes(TableRow row) => _lines.Find(line => line.Number == row.Line)!.Bytes;

    // Below the names, "%,MPa" is a row of units and no comment.
    private bool IsUnitsFromPercent(ReadOnlySpan<byte> line) => _lines is [.., { IsComment: false }]
        && line.TrimStart(Cells.Padding).StartsWith("%"u8)
        && TextEncoding.Decode(line).Split([',', ';', '\t', '|', ' '], StringSplitOptions.RemoveEmptyEntries)
            is ["%", ..] and var cells
        && line.Trim(Cells.Padding).Length > 1 && 2 * cells.Count(cell => Unit.TryParse(cell, out _)) > cells.Length;

    // The right separator leaves the most digits in cells that are numbers. Ties go to the earlier one.
    private byte ChooseSeparator(char? decimalMark)
    {
        List<Line> lines = _lines.FindAll(line => !line.IsComment);
        List<Line> last = lines.GetRange(Math.Max(lines.Count - LinesForSeparator, 0), Math.Min(lines.Count, LinesForSeparator));
        (byte best, long most) = (Cells.Spaces, 0);
        byte[] candidates = Array.FindAll(";\t|, "u8.ToArray(), separator =>
            (Occurs(separator) || (separator == Cells.Spaces && Occurs((byte)'\t')))
            && (separator != decimalMark || Occurs((byte)'"')));
        if (candidates is [NumberStyle.Comma])
        {
            return NumberStyle.Comma;
        }

        foreach (byte separator in candidates)
        {
            long digits = 0;
            bool againstTabs = separator == Cells.Spaces && Occurs((byte)'\t');
            last.ForEach(line => digits += Measure(line, againstTabs && IsProse(line) ? (byte)'\t' : separator).Digits);
            digits *= separator != Cells.Spaces && HeaderAgrees(lines, separator) ? 4 : 1;
            (best, most) = digits > most ? (separator, digits) : (best, most);
        }

        return best == '\t' && TabsOnlyAlign(lines) ? Cells.Spaces : best;

        bool Occurs(byte character) => last.Exists(line => line.Bytes.AsSpan().Contains(character));
    }

    // The number in a title such as "Flow sweep - 1" does not speak for spaces where the table has tabs.
    private static bool IsProse(Line line) => line.ToRow(Cells.Spaces) is var row && 2 * row.Numbers <= row.Width;

    private static bool HeaderAgrees(List<Line> lines, byte separator)
    {
        int first = lines.FindIndex(line => Measure(line, separator) is { Digits: > 0, Count: > 1 });
        return first > 0 && Measure(lines[first - 1], separator).Count == Measure(lines[first], separator).Count
            && Measure(lines[first], separator).Count == Measure(lines[(first + lines.Count) / 2], separator).Count;
    }

    // Two tabs mean an empty cell, unless every row has the same number of values and the tabs vary.
    private static bool TabsOnlyAlign(List<Line> lines)
    {
        int first = lines.FindIndex(line => Measure(line, (byte)'\t').Digits > 0);
        List<Line> rows = lines.GetRange(first, lines.Count - first);
        int values = Measure(rows[0], Cells.Spaces).Count, tabs = Tabs(rows[0]);
        bool headerDiffers = first > 0 && Measure(lines[first - 1], Cells.Spaces).Count == values
            && Tabs(lines[first - 1]) != tabs;
        return rows.TrueForAll(line => Measure(line, Cells.Spaces).Count == values)
            && (headerDiffers || rows.Exists(line => Tabs(line) != tabs));

        static int Tabs(Line line) => line.Bytes.AsSpan().TrimEnd(Cells.Padding).Count((byte)'\t');
    }

    private static Shape Measure(Line line, byte separator)
    {
        int count = 0, digits = 0;
        for (int at = 0; Cells.TryTake(line.Bytes, ref at, separator, out ReadOnlySpan<byte> cell); count++)
        {
            foreach (byte character in NumberStyle.IsNumberInAnyStyle(cell) ? cell : [])
            {
                digits += char.IsAsciiLetterOrDigit((char)character) ? 1 : 0;
            }
        }

        return new Shape(count, digits);
    }

    private sealed record Line(int Number, byte[] Bytes, bool IsComment)
    {
        public static Line Of(ReadOnlySpan<byte> text, int number, bool isComment) =>
            new(number, (isComment ? text.TrimStart(" \t"u8).TrimStart("#%!@/`"u8) : text).ToArray(), isComment);

        public TableRow ToRow(byte separator) =>
            new(Number, Cells.Split(Bytes, separator), IsComment) { Text = TextEncoding.Decode(Bytes) };
    }

    private readonly record struct Shape(int Count, int Digits);
}
