using Tensite.IO.Readers.Tables;
using Tensite.IO.Readers.Text;

namespace Tensite.IO.Readers.Listings;

/// <summary>What a listing says above a table.</summary>
/// <param name="Names">One for each column.</param>
/// <param name="Keys">How many of the first columns say which node or point a row is. With none, its position does.</param>
internal sealed record ListedHeading(string[] Names, int Keys = 0)
{
    /// <summary>The part, set or run.</summary>
    public string Zone { get; init; } = "";

    /// <summary>Tells apart tables whose columns have the same names, such as displacements and velocities.</summary>
    public string Quantity { get; init; } = "";
}

/// <summary>The rows under one heading in one frame.</summary>
/// <param name="heading">The names.</param>
/// <param name="frame">The frame's label, or null for a table that holds at all times.</param>
internal sealed class ListedTable(ListedHeading heading, string? frame)
{
    private readonly List<double>[] _values = Array.ConvertAll(heading.Names, _ => new List<double>());
    private readonly TableColumns _columns = new(heading.Names.Length);
    private readonly LineMap _lines = new();

    public ListedHeading Heading => heading;

    public string? Frame => frame;

    public int Rows { get; private set; }

    /// <summary>A row with too few or too many numbers is bad in every column, because its cells may have shifted.</summary>
    public void AddRow(ReadOnlySpan<byte> line, int number)
    {
        int cells = 0;
        for (ReadOnlySpan<byte> cell; !(cell = Take(ref line, out double value)).IsEmpty; cells++)
        {
            if (cells < _values.Length)
            {
                _values[cells].Add(value);
                NoteIfBad(cells, cell);
            }
            else if (double.IsNaN(value))
            {
                break;
            }
        }

        for (int column = 0; cells != _values.Length && column < _values.Length; column++)
        {
            _values[column].RemoveRange(Rows, _values[column].Count - Rows);
            _values[column].Add(double.NaN);
            _columns.NoteBad(column, Rows, $"a row of {cells} cells, not {_values.Length}");
        }

        _lines.Add(Rows++, number);
    }

    public double Key(int column, int row) => column < heading.Keys ? _values[column][row] : 0;

    public List<DataArray> ToArrays(string[] names, List<string> notices)
    {
        LineMap lines = _lines;
        var header = new TableHeader(ColumnName.ParseAll(names), []);
        double[][] arrays = Array.ConvertAll(_values, values => values.ToArray());
        return _columns.ToArrays(arrays, header, row => $"line {lines[row]}", notices);
    }

    // Fixed widths leave no space before a minus sign, even after a node's number.
    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> line, out double value)
    {
        line = line.TrimStart(Cells.Padding);
        int length = NumberParser.Scan(line, out value);
        if (length == 0 || line[length..] is not ([] or [(byte)' ' or (byte)'\t' or (byte)'-', ..]))
        {
            length = line.IndexOfAny(Cells.Padding) is >= 0 and int end ? end : line.Length;
            value = NumberParser.TryParse(line[..length], out double other) ? other : double.NaN;
        }

        ReadOnlySpan<byte> cell = line[..length];
        line = line[length..];
        return cell;
    }

    private void NoteIfBad(int column, ReadOnlySpan<byte> cell)
    {
        if (!double.IsFinite(_values[column][Rows]) && _columns.IsFirstBad(column, Rows))
        {
            _columns.NoteBad(column, Rows, Cells.Text(cell));
        }
    }
}
