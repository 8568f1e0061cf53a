using System.Globalization;

namespace Tensite.IO.Readers.Tables;

/// <summary>Applies the <c>zone</c> key to the tables of a text or a sheet, and stacks those that are read.</summary>
internal static class SeveralTables
{
    /// <summary>The table with that number, or those with such a line above them, or else all.</summary>
    public static List<TableSpan> Choose(string place, List<TableSpan> spans, string? zone, List<string> notices)
    {
        string starts = Wording.List(spans.Select(span => FormattableString.Invariant($"{span.FirstLine}")));
        if (zone is null)
        {
            notices.Add($"{place} holds {spans.Count} tables, from lines {starts}. Columns of one name are stacked, and the "
                + "tables that have all columns in use are taken. Set 'zone' to a table's number or title to read it alone.");
            return spans;
        }

        if (int.TryParse(zone, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= spans.Count)
        {
            return [spans[number - 1]];
        }

        List<TableSpan> Titled(Predicate<string> fits) => spans.FindAll(span => Array.Exists(span.Captions, fits));
        return Titled(line => line.EndsWith(zone, StringComparison.OrdinalIgnoreCase)) is [_, ..] ending && number == 0 ? ending
            : Titled(line => line.Contains(zone, StringComparison.OrdinalIgnoreCase)) is [_, ..] some && number == 0 ? some
            : throw new InputException($"{place} has no table '{Wording.Clip(zone)}'. Give a number from 1 to {spans.Count}, "
                + $"or words from the title. The tables start at lines {starts}.");
    }

    public static List<DataArray> Stack(string place, IEnumerable<List<DataArray>> tables)
    {
        var merger = new TableMerger(place);
        foreach (List<DataArray> arrays in tables.Where(arrays => arrays.Count > 0))
        {
            merger.Add(arrays, [.. Enumerable.Range(merger.Rows, arrays[0].Count)]);
        }

        return merger.ToArrays();
    }
}
