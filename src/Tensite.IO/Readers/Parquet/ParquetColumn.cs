using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Parquet;

/// <summary>Puts a column's rows together from its values and levels. A null becomes NaN, and a list the components.</summary>
/// <param name="definedLevel">The definition level of a value that is present.</param>
/// <param name="listDepth">How many lists a value lies in.</param>
internal sealed class ParquetColumn(int definedLevel, int listDepth)
{
    private readonly List<double> _cells = [];
    private readonly List<int> _rowStarts = [];
    private int? _firstNullRow;
    private int _innerLength, _longestInner;

    public int RowCount => _rowStarts.Count;

    /// <param name="values">Only those that are present.</param>
    /// <param name="definitions">Empty if the column cannot hold nulls.</param>
    /// <param name="repetitions">Empty if it is no list. Level 0 starts a row.</param>
    public void Append(double[] values, ReadOnlySpan<int> definitions, ReadOnlySpan<int> repetitions)
    {
        for (int i = 0, next = 0; i < (definedLevel > 0 ? definitions.Length : values.Length); i++)
        {
            int repetition = listDepth > 0 ? repetitions[i] : 0;
            if (repetition == 0)
            {
                _rowStarts.Add(_cells.Count);
            }

            _innerLength = repetition < listDepth ? 1 : _innerLength + 1;
            _longestInner = Math.Max(_longestInner, _innerLength);
            bool isPresent = definedLevel == 0 || definitions[i] == definedLevel;
            _firstNullRow ??= isPresent ? null : _rowStarts.Count - 1;
            _cells.Add(isPresent ? values[next++] : double.NaN);
        }
    }

    /// <returns>Null if there are no rows, or if the lists differ in length.</returns>
    public DataArray? ToArray(string name)
    {
        int rows = _rowStarts.Count;
        int Length(int row) => (row + 1 < rows ? _rowStarts[row + 1] : _cells.Count) - _rowStarts[row];
        bool IsNull(int row) => Length(row) == 1 && double.IsNaN(_cells[_rowStarts[row]]);
        if (Enumerable.Range(0, rows).Select(Length).DefaultIfEmpty().Max() is not (> 0 and <= Limits.Columns and var width)
            || Enumerable.Range(0, rows).Any(row => Length(row) != width && !IsNull(row)))
        {
            return null;
        }

        Limits.CheckValues((long)rows * width, name);
        double[][] columns = Columns.Allocate(width, rows);
        for (int row = 0; row < rows; row++)
        {
            for (int c = 0; c < width; c++)
            {
                columns[c][row] = c < Length(row) ? _cells[_rowStarts[row] + c] : double.NaN;
            }
        }

        int[] components = listDepth > 1 && width > _longestInner ? [width / _longestInner, _longestInner] : [width];
        (int Row, string Text)? bad = Columns.FirstBadCell(columns);
        return new(name, columns, width == 1 ? ComponentLayout.Scalar : AxisSplit.LayoutOf(components))
        {
            Shape = width == 1 ? [] : [rows, .. components],
            FirstBadCell = bad is var (badRow, _) && badRow == _firstNullRow ? (badRow, "null") : bad,
        };
    }
}
