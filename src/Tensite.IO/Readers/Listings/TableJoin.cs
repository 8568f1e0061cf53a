using System.Globalization;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Tables;

namespace Tensite.IO.Readers.Listings;

/// <summary>Joins the tables of a frame side by side, by their nodes or integration points, and stacks the frames.</summary>
internal sealed class TableJoin(string path, ListingFormat format, List<string> notices)
{
    private readonly TableMerger _merger = new(path);
    private readonly Dictionary<string, string> _quantities = [];
    private int _rows;

    public List<DataArray> Join(IReadOnlyList<ListedTable> stored, List<Frame> frames, string? zone)
    {
        List<ListedTable> tables = InZone([.. stored.Where(table => table.Rows > 0)], zone);
        ILookup<string?, ListedTable> byFrame = tables.ToLookup(table => table.Frame);
        foreach (Frame frame in frames)
        {
            ListedTable[] own = [.. byFrame[null], .. byFrame[frame.Label]];
            Dictionary<RowKey, int> known = [];
            foreach (ListedTable table in own)
            {
                List<DataArray> arrays = table.ToArrays(Names(table.Heading), notices);
                if (frames.Count > 1)
                {
                    arrays.RemoveAll(array => array.Name == format.TimeName);
                    arrays.Add(new DataArray(format.TimeName, [Columns.Repeat(frame.Time!.Value, table.Rows)]));
                }

                bool isAlone = own.Length == 1 && !format.HasGlobalNumbers;
                _merger.Add(arrays, isAlone ? [.. Enumerable.Range(_rows, table.Rows)] : Place(table, known));
                _rows = _merger.Rows;
            }
        }

        return _rows > 0 ? _merger.ToArrays() : throw new InputException(
            $"{path}: this {format.Name} holds no rows of numbers{(stored.Count > 0 ? " at the time that was read" : "")}.");
    }

    private List<ListedTable> InZone(List<ListedTable> tables, string? wanted)
    {
        string[] zones = [.. tables.Select(table => table.Heading.Zone).Where(zone => zone.Length > 0).Distinct()];
        string listed = Wording.List(zones.Select(zone => $"'{zone}'"));
        if (wanted is null || zones.Length == 0)
        {
            if (zones.Length > 1)
            {
                notices.Add($"{path}: the rows of {listed} were all read. Set 'zone' to read one alone.");
            }

            return tables;
        }

        string chosen = Array.Find(zones, zone => zone.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            ?? (int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) ? zones.ElementAtOrDefault(number - 1) : null)
            ?? throw new InputException($"{path} has no zone '{Wording.Clip(wanted)}'. It has {listed}.");
        return tables.FindAll(table => table.Heading.Zone == chosen);
    }

    // The first quantity to use a name keeps it.
    private string[] Names(ListedHeading heading)
    {
        string[] values = heading.Names[heading.Keys..];
        if (Array.TrueForAll(values, name => _quantities.GetValueOrDefault(name, heading.Quantity) == heading.Quantity))
        {
            Array.ForEach(values, name => _quantities[name] = heading.Quantity);
            return heading.Names;
        }

        values = Array.ConvertAll(values, name => $"{heading.Quantity} {name}");
        notices.Add($"{path}: an earlier table has the same names, so the {heading.Quantity} are '{values[0]}' and so on.");
        return [.. heading.Names[..heading.Keys], .. values];
    }

    // A node may come several times, as for the two faces of a shell. Its rows in two tables then pair off in order.
    private int[] Place(ListedTable table, Dictionary<RowKey, int> known)
    {
        ListedHeading heading = table.Heading;
        string kind = string.Join('\n', [format.HasGlobalNumbers ? "" : heading.Zone, .. heading.Names[..heading.Keys]]);
        Dictionary<RowKey, int> repeats = [];
        int[] rows = new int[table.Rows];
        for (int row = 0; row < rows.Length; row++)
        {
            var key = new RowKey(kind, table.Key(0, row), table.Key(1, row), table.Key(2, row));
            if (!format.HasGlobalNumbers)
            {
                key = key with { Repeat = repeats[key] = repeats.GetValueOrDefault(key) + 1 };
            }

            rows[row] = known.TryAdd(key, _rows) ? _rows++ : known[key];
        }

        return rows;
    }

    private readonly record struct RowKey(string Kind, double First, double Second, double Third, int Repeat = 0);
}
