using Tensite.Units;

namespace Tensite.IO.Readers.Tables;

/// <summary>The names and units above the data of a table.</summary>
/// <param name="Names">One for each column. A column without a heading has an empty name.</param>
/// <param name="Rows">The rows that they came from. They may recur where files were joined.</param>
internal sealed record TableHeader(ColumnName[] Names, List<TableRow> Rows)
{
    /// <summary>Looks upwards from the data for the row of names, and for a row of units below it.</summary>
    /// <param name="sample">The rows that <paramref name="body"/> was found in.</param>
    /// <param name="body">The data.</param>
    /// <param name="hasGaps">Whether cells can be empty, so that each heading stands in its own column's place.</param>
    public static TableHeader? Find(List<TableRow> sample, TableBody body, bool hasGaps)
    {
        List<TableRow> above = sample.GetRange(0, body.Start);
        if (body.IsBelowColumnNumbers)
        {
            return new TableHeader([], above);
        }

        if (above.Count >= body.Width && above.TrueForAll(row => row.IsComment)
            && NumberedHeadings.Listed(above, body.Width) is { } listed)
        {
            return new TableHeader(ColumnName.ParseAll(listed), above);
        }

        above.Reverse();

        // Names in a comment count only when there are no others.
        int nearest = above.FindIndex(row => !row.IsComment);
        int at = nearest >= 0 && Fit(nearest) is not null ? nearest : 0;
        for (int units = 0; units < Math.Min(above.Count - 1, Math.Max(at + 1, 2)); units++)
        {
            if (Fit(units + 1) is { } names && UnitCells(units) is { } cells
                && AreUnits(cells, names, above[units], above[units + 1]))
            {
                return new TableHeader(WithUnits(Parse(names, units + 1), cells), above.GetRange(0, units + 2));
            }
        }

        return above.Count > 0 && Fit(at) is { } headings ? new TableHeader(Parse(headings, at), [above[at]]) : null;

        string[]? Fit(int index) => Headings(above[index], body, hasGaps);

        string[]? UnitCells(int index) => hasGaps && above[index].Cells.Length > 1 ? above[index].Cells : Fit(index);

        ColumnName[] Parse(string[] headings, int index)
        {
            headings = NumberedHeadings.Stripped(index + 1 < above.Count ? WithGroups(headings, above[index + 1]) : headings);
            return WithLengthUnit(ColumnName.ParseAll(headings), above);
        }
    }

    private static string[]? Headings(TableRow row, TableBody body, bool hasGaps)
    {
        int named = 0;
        for (int column = 0; column < row.Width; column++)
        {
            named += body.IsNumeric(column) && row[column].Length > 0 ? 1 : 0;
        }

        bool inPlace = hasGaps && row.Cells.Length >= body.NumericWidth
            && (2 * named > body.NumericColumns || (row[0].Length == 0 && named > 0));
        if (inPlace && row.Width <= body.Width)
        {
            return row.Cells;
        }

        if (row.Text is not { } text)
        {
            return inPlace ? row.Cells : null;
        }

        // A header that is wider than the data has separators inside its names, or names of empty columns.
        bool isWider = inPlace && body.Rows.Exists(data => data.Cells.Length >= row.Width);
        return (isWider ? row.Cells : HeadingSplitter.Split(text, body.Width))
            ?? (inPlace && !row.IsComment ? row.Cells : null)
            ?? (hasGaps ? null : HeadingSplitter.Align(text, body.Rows[0].Text!, body.Width))
            ?? (HasRowNames(body) && HeadingSplitter.Split(text, body.Width - 1) is { } rest ? (string[])["", .. rest] : null)
            ?? (body.NumericWidth < body.Width ? HeadingSplitter.Split(text, body.NumericWidth + 1) : null);
    }

    // R and pandas write no heading over the row names.
    private static bool HasRowNames(TableBody body) => body.Width > 2 && (!body.IsNumeric(0)
        || (body.Rows is [{ } first, { } second, ..] && (first[0], second[0]) is ("0", "1") or ("1", "2")));

    // Names such as "T" and "V" are units too, so these need a full row of names directly above them.
    private static bool AreUnits(string[] cells, string[] names, TableRow row, TableRow namesRow)
    {
        string[] filled = Array.FindAll(cells, cell => cell.Length > 0);
        bool bracketed = Array.TrueForAll(filled, cell => cell is ['[' or '(', ..] or "-");
        bool couldBeNames = !HasRepeats(filled) && filled.Length >= names.Length
            && Array.TrueForAll(filled, cell => cell.All(char.IsLetter));
        bool splitAlike = (cells == row.Cells) == (names == namesRow.Cells) && namesRow.IsComment == row.IsComment;
        if (couldBeNames && (HasRepeats(names) || !splitAlike || row.Line > namesRow.Line + 1))
        {
            return false;
        }

        // Names do not repeat under a full row of other names, but units that we do not know may.
        bool repeatUnderNames = splitAlike && HasRepeats(filled) && !HasRepeats(names) && Array.IndexOf(names, "") < 0;
        return filled.Length > 0
            && (bracketed || repeatUnderNames || 2 * filled.Count(cell => Unit.TryParse(cell, out _)) > filled.Length);
    }

    private static ColumnName[] WithUnits(ColumnName[] names, string[] cells)
    {
        for (int column = 0; column < Math.Min(names.Length, cells.Length); column++)
        {
            names[column] = names[column].Above(cells[column]);
        }

        return names;
    }

    // "U" over "x, y" and "B" over "x, y" name four columns. A group that tells nothing apart is only a caption.
    private static string[] WithGroups(string[] headings, TableRow groups)
    {
        string[] joined = new string[headings.Length];
        string group = "";
        for (int column = 0; column < headings.Length; column++)
        {
            group = groups[column].Length > 0 ? groups[column] : group;
            joined[column] = headings[column].Length > 0 ? $"{group} {headings[column]}".Trim() : "";
        }

        return HasRepeats(headings) && !HasRepeats(joined) ? joined : headings;
    }

    // COMSOL gives the unit of the coordinates in a comment.
    private static ColumnName[] WithLengthUnit(ColumnName[] names, List<TableRow> above)
    {
        const string key = "Length unit";
        return above.Find(row => row[0].StartsWith("Length", StringComparison.Ordinal))?.Text?.Trim() is { } line
            && line.StartsWith(key, StringComparison.Ordinal)
            ? Array.ConvertAll(names, name => name is { Unit: null, Name: "x" or "y" or "z" or "r" or "X" or "Y" or "Z" or "R" }
                ? name.WithUnit(line[key.Length..].Trim(':', ',', ';', ' ', '\t', '"')) : name)
            : names;
    }

    private static bool HasRepeats(string[] cells)
    {
        var seen = new HashSet<string>(StringComparer.Ordinal);
        return Array.Exists(cells, cell => cell.Length > 0 && !seen.Add(cell));
    }
}
