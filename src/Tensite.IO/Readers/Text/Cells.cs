using Tensite.IO.Readers.Tables;

namespace Tensite.IO.Readers.Text;

/// <summary>Splits a line of delimited text.</summary>
internal static class Cells
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const byte Spaces = (byte)' ';

    /// <summary>What pads a cell. The last is the end-of-file mark of DOS.</summary>
    public static ReadOnlySpan<byte> Padding => " \t\v\f\u001A"u8;

    public static string[] Split(ReadOnlySpan<byte> line, byte separator)
    {
        List<string> cells = [];
        for (int at = 0; TryTake(line, ref at, separator, out ReadOnlySpan<byte> cell) && cells.Count <= Limits.Columns;)
        {
            cells.Add(Text(cell));
        }

        return [.. cells];
    }

    public static string Text(ReadOnlySpan<byte> cell) => TableRow.Tidy(TextEncoding.Decode(cell).Replace("\"\"", "\""));

    /// <summary>Takes the cell at a position, less its padding and quotes, and moves past the separator after it.</summary>
    public static bool TryTake(ReadOnlySpan<byte> line, scoped ref int at, byte separator, out ReadOnlySpan<byte> cell)
    {
        while (at < line.Length && line[at] <= ' ' && (separator == Spaces || line[at] != separator))
        {
            at++;
        }

        cell = [];
        if (at > line.Length || (separator == Spaces && line[at..] is [] or [(byte)'#'] or [(byte)'#', (byte)' ', ..]))
        {
            return false;
        }

        ReadOnlySpan<byte> rest = line[at..];
        int quoted = rest is [(byte)'"', ..] && ClosingQuote(rest[1..]) is >= 0 and int close ? close + 2 : 0;
        int more = separator == Spaces ? rest[quoted..].IndexOfAny(Spaces, (byte)'\t') : rest[quoted..].IndexOf(separator);
        cell = more < 0 ? rest : rest[..(quoted + more)];
        if (separator == Spaces && RunTogether(cell) is > 0 and int first)
        {
            cell = cell[..first];
            at += first;
            return true;
        }

        at += cell.Length + 1;
        cell = cell.TrimEnd(Padding);
        cell = quoted > 0 && cell.Length == quoted ? cell[1..^1].Trim(Padding) : cell;
        return true;
    }

    /// <summary>The position of the first quote that is not doubled, or -1.</summary>
    public static int ClosingQuote(ReadOnlySpan<byte> text)
    {
        for (int at = 0; text[at..].IndexOf((byte)'"') is >= 0 and int offset; at += offset + 2)
        {
            if (text[(at + offset + 1)..] is not [(byte)'"', ..])
            {
                return at + offset;
            }
        }

        return -1;
    }

    /// <summary>Whether a line holds only padding, separators and empty quotes.</summary>
    public static bool IsBlank(ReadOnlySpan<byte> line) => line.TrimStart(" \t\v\f\u001A,;|\""u8).IsEmpty;

    /// <summary>Whether the first cell that is not empty is a number.</summary>
    public static bool StartsWithNumber(ReadOnlySpan<byte> line, byte separator)
    {
        for (int at = 0; TryTake(line, ref at, separator, out ReadOnlySpan<byte> cell);)
        {
            if (!cell.IsEmpty)
            {
                return NumberStyle.IsNumberInAnyStyle(cell);
            }
        }

        return false;
    }

    public static bool HasNumber(ReadOnlySpan<byte> line, byte separator)
    {
        for (int at = 0; TryTake(line, ref at, separator, out ReadOnlySpan<byte> cell);)
        {
            if (NumberStyle.IsNumberInAnyStyle(cell))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a line is a comment, a rule or a code fence. A spreadsheet's <c>#N/A</c> is a cell.</summary>
    public static bool IsComment(ReadOnlySpan<byte> line)
    {
        line = line.TrimStart(Padding);
        return line switch
        {
            [(byte)'#', ..] => !TableRow.StartsWithSpreadsheetError(line),
            [(byte)'%' or (byte)'!' or (byte)'@', ..] or [(byte)'/', (byte)'/', ..] or [(byte)'`', (byte)'`', ..] => true,
            _ => IsRule(line),
        };
    }

    public static bool IsRule(ReadOnlySpan<byte> line) => line.TrimStart("-=_*#%~+|:,; \t"u8).IsEmpty
        && (line.IndexOf("---"u8) >= 0 || line.IndexOf("==="u8) >= 0 || line.IndexOf("___"u8) >= 0);

    // Fortran's fixed widths leave no space before a minus sign, as in "1.25E+00-3.50E-01".
    private static int RunTogether(ReadOnlySpan<byte> cell)
    {
        int first = NumberParser.Scan(cell, out _);
        return cell[first..] is [(byte)'-', ..] && cell[..first].Contains((byte)'.')
            && cell.Slice(first, NumberParser.Scan(cell[first..], out _)).Contains((byte)'.') ? first : 0;
    }
}
