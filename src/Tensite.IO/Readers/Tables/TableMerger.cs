using Tensite.IO.Readers.Decoding;
using Tensite.Units;

namespace Tensite.IO.Readers.Tables;

/// <summary>Makes one table of several by their names. A row has no value in a column that its own table lacks.</summary>
internal sealed class TableMerger(string place)
{
    // Tables with little in common would take the square of their size.
    private const int MostCellsPerValue = 64, FreeCells = 1_000_000;

    private readonly OrderedDictionary<string, List<Piece>> _columns = [];
    private readonly HashSet<string> _headers = [];
    private long _values;

    public int Rows { get; private set; }

    /// <param name="arrays">The columns of a table, with names that differ.</param>
    /// <param name="rows">Where each of its rows goes.</param>
    public void Add(List<DataArray> arrays, int[] rows)
    {
        // A header may be repeated without its row of units.
        bool isRepeat = !_headers.Add(string.Join('\n', arrays.Select(array => array.Name)));
        foreach (DataArray array in arrays)
        {
            string name = array.Name;
            if (_columns.TryGetValue(name, out List<Piece>? earlier) && !Fits(array, earlier[0].Array, isRepeat))
            {
                name = $"{name} in {array.Unit?.Text ?? array.UnknownUnit ?? "no unit"}";
            }

            _columns.TryAdd(name, []);
            _columns[name].Add(new Piece(array, rows));
        }

        Rows = Math.Max(Rows, rows.Length > 0 ? rows.Max() + 1 : 0);
        _values += (long)rows.Length * arrays.Count;
    }

    public List<DataArray> ToArrays()
    {
        long cells = (long)Rows * _columns.Count;
        Limits.CheckValues(cells, place);
        return cells <= MostCellsPerValue * _values + FreeCells
            ? [.. _columns.Select(column => Merge(column.Key, column.Value))]
            : throw new InputException($"{place}: its tables have too few columns in common to be stacked. Set 'zone' to one.");
    }

    private static bool Fits(DataArray array, DataArray first, bool isRepeat) =>
        (array.Unit?.Dimension == first.Unit?.Dimension && array.UnknownUnit == first.UnknownUnit)
        || (isRepeat && array is { Unit: null, UnknownUnit: null });

    private static Func<int, string> Places((Func<int, string>? PlaceOf, int[] Rows)[] tables) => row => tables
        .Select(table => Array.IndexOf(table.Rows, row) is >= 0 and int own ? table.PlaceOf?.Invoke(own) : null)
        .FirstOrDefault(found => found is not null) ?? $"row {row + 1}";

    private DataArray Merge(string name, List<Piece> pieces)
    {
        DataArray first = pieces[0].Array;
        if (pieces.Count == 1 && first.Count == Rows && pieces[0].Rows.Index().All(row => row.Index == row.Item))
        {
            return first with { Name = name };
        }

        double[] values = Columns.Repeat(double.NaN, Rows);
        bool[] given = new bool[Rows];
        (int Row, string Text)? bad = null;
        foreach ((DataArray array, int[] rows) in pieces)
        {
            Unit? other = array.Unit is { } unit && first.Unit?.IsSameAs(unit) == false ? unit : null;
            for (int row = 0; row < rows.Length; row++)
            {
                double value = array.Columns[0][row];
                (values[rows[row]], given[rows[row]]) = (other is null ? value : first.Unit!.FromSI(other.ToSI(value)), true);
            }

            bad = array.FirstBadCell is var (own, text) && !(bad?.Row < rows[own]) ? (rows[own], text) : bad;
        }

        return first with
        {
            Name = name,
            Heading = name == first.Name ? first.Heading : null,
            Columns = [values],
            Given = given.Contains(false) ? given : null,
            FirstBadCell = bad,
            RivalUnit = pieces.Select(piece => piece.Array.RivalUnit).FirstOrDefault(rival => rival is not null),
            PlaceOf = Places([.. pieces.Select(piece => (piece.Array.PlaceOf, piece.Rows))]),
        };
    }

    private sealed record Piece(DataArray Array, int[] Rows);
}
