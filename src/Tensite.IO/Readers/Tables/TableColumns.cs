namespace Tensite.IO.Readers.Tables;

/// <summary>The values of a table as they are read, with the first bad cell of each column.</summary>
internal sealed class TableColumns(int width)
{
    private const int LongestShownCell = 60;

    private readonly int[] _badRows = new int[width];
    private readonly string?[] _badCells = new string[width];

    /// <summary>Whether a bad cell in this place would be the first of its column, and so is worth noting.</summary>
    public bool IsFirstBad(int column, int row) => Volatile.Read(ref _badCells[column]) is null || row <= _badRows[column];

    /// <summary>Safe to call from several threads, in any order of rows.</summary>
    public void NoteBad(int column, int row, string text)
    {
        lock (_badRows)
        {
            if (IsFirstBad(column, row))
            {
                _badRows[column] = row;
                Volatile.Write(ref _badCells[column], text.Length > LongestShownCell ? text[..LongestShownCell] + "..." : text);
            }
        }
    }

    /// <summary>Gives each column a name of its own, and leaves out those that have neither a name nor a number.</summary>
    public List<DataArray> ToArrays(double[][] values, TableHeader? header, Func<int, string> placeOf, List<string> notices)
    {
        List<DataArray> arrays = [];
        for (int column = 0; column < values.Length; column++)
        {
            ColumnName name = column < header?.Names.Length ? header.Names[column] : new ColumnName("", "");
            string? bad = _badCells[column];
            if (name.Name.Length == 0)
            {
                if (bad is not null && (header is not null || bad.Length == 0) && Array.TrueForAll(values[column], double.IsNaN))
                {
                    continue;
                }

                string given = header is not null && column == 0 && IsIndex(values[column]) ? "index" : $"c{arrays.Count + 1}";
                name = name with { Heading = given, Name = given };
            }

            arrays.Add(name.ToArray(values[column]) with
            {
                PlaceOf = placeOf,
                FirstBadCell = bad is null ? null : (_badRows[column], bad),
            });
        }

        return EngineeringShears.Halve(Distinguish(arrays, notices), notices);
    }

    // Drops exact repeats. Different columns of one name all get another, so that none is used by mistake.
    private static List<DataArray> Distinguish(List<DataArray> arrays, List<string> notices)
    {
        Dictionary<string, DataArray> first = new(StringComparer.Ordinal);
        HashSet<string> clashing = new(StringComparer.Ordinal);
        foreach (DataArray array in arrays)
        {
            if (!first.TryAdd(array.Name, array) && !array.Columns[0].AsSpan().SequenceEqual(first[array.Name].Columns[0])
                && clashing.Add(array.Name))
            {
                notices.Add($"Several columns are named '{array.Name}'. Each has had its position added to its name.");
            }
        }

        List<DataArray> distinct = [];
        for (int i = 0; i < arrays.Count; i++)
        {
            if (clashing.Contains(arrays[i].Name))
            {
                distinct.Add(arrays[i] with { Name = ColumnName.WithPosition(arrays[i].Name, i), Heading = null });
            }
            else if (ReferenceEquals(first[arrays[i].Name], arrays[i]))
            {
                distinct.Add(arrays[i]);
            }
        }

        return distinct;
    }

    private static bool IsIndex(double[] values) => Array.TrueForAll(values, value => value >= 0 && double.IsInteger(value));
}
