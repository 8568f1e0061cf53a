using Tensite.Units;

namespace Tensite.IO.Readers.Tables;

/// <summary>Where the data of a table begins, below any title, export details and header, and what its rows look like.</summary>
internal sealed class TableBody
{
    private readonly List<TableRow> _rows;
    private readonly bool[] _isNumeric;

    private TableBody(List<TableRow> rows, TableRow typical)
    {
        (_rows, Width, NumericColumns, _isNumeric) = (rows, typical.Width, typical.Numbers, new bool[typical.Width]);
        for (int column = 0; column < Width; column++)
        {
            _isNumeric[column] = typical.IsNumber(column);
            NumericWidth = _isNumeric[column] ? column + 1 : NumericWidth;
        }

        IsBelowColumnNumbers = IsCounting();
        Start = IsBelowColumnNumbers ? 1 : FindStart();
    }

    /// <summary>The index of the first row of data among the sampled rows.</summary>
    public int Start { get; }

    /// <summary>Whether the first row is 0, 1, 2 and so on, with which pandas heads unnamed columns.</summary>
    public bool IsBelowColumnNumbers { get; }

    public int FirstLine => _rows[Start].Line;

    /// <summary>Whether the rows above the data hold enough numbers to be another table.</summary>
    public bool HasNumbersAbove => _rows.Take(Start).Any(row => row.Numbers > 1);

    /// <summary>The number of cells in a typical row.</summary>
    public int Width { get; }

    /// <summary>The number of cells up to the last column of numbers.</summary>
    public int NumericWidth { get; }

    public int NumericColumns { get; }

    /// <summary>The sampled rows of data.</summary>
    public List<TableRow> Rows => _rows.GetRange(Start, _rows.Count - Start).FindAll(row => !row.IsComment);

    /// <summary>Null when no row has a number. The rows hold no blank ones.</summary>
    public static TableBody? Find(List<TableRow> rows)
    {
        // The typical row has the shape that holds most of the numbers.
        Dictionary<string, int> numbersByShape = [];
        (TableRow? typical, int most) = (null, 0);
        foreach (TableRow row in rows)
        {
            string shape = FormattableString.Invariant($"{row.Numbers} of {row.Width}");
            int numbers = numbersByShape[shape] = numbersByShape.GetValueOrDefault(shape) + row.Numbers;
            (typical, most) = numbers > 0 && numbers >= most ? (row, numbers) : (typical, most);
        }

        return typical is null ? null : new TableBody(rows, typical);
    }

    public bool IsNumeric(int column) => column < Width && _isNumeric[column];

    /// <summary>Whether a row at the end is a total, a mean or a closing remark.</summary>
    public bool IsFooter(TableRow row)
    {
        int first = Array.FindIndex(row.Cells, cell => cell.Length > 0);
        if (first < 0 || row.IsNumber(first) || row.IsMissing(first))
        {
            return false;
        }

        return row[first].TrimEnd(':', '.').ToUpperInvariant() is "TOTAL" or "SUM" or "MEAN" or "AVERAGE" or "AVG" or "MEDIAN"
                or "STD" or "STDEV" or "STD DEV" or "MIN" or "MAX" or "MINIMUM" or "MAXIMUM"
            ? IsNumeric(first) || Rows.FindAll(other => other[first] == row[first]).Count < 2
            : NumericColumns > 1 && row.Numbers == 0 && row.Width != Width && !char.IsAsciiDigit(row[first][0]);
    }

    private int FindStart()
    {
        int start = _rows.FindIndex(IsData);

        // Export details can look like data. They have no header above them, and the real header comes after them.
        for (int i = start + 1; i < _rows.Count - 1 && (start == 0 || !IsHeader(_rows[start - 1])); i++)
        {
            if (IsHeader(_rows[i]) && _rows.FindIndex(i, IsData) is > 0 and int next && _rows.Count - next > i - start)
            {
                start = i = next;
            }
        }

        // A row with many gaps is still data when it lies between the header and the fuller rows.
        int top = start;
        while (top > 0 && _rows[top - 1] is { IsComment: false } above && !HasWords(above))
        {
            top--;
        }

        bool headed = top > 0 && (_rows[top - 1].Width >= NumericWidth || _rows[top - 1].IsComment);
        return headed ? top : start;
    }

    private bool IsData(TableRow row)
    {
        int numbers = 0, missing = 0;
        for (int column = 0; column < Math.Min(Width, row.Width); column++)
        {
            numbers += _isNumeric[column] && row.IsNumber(column) ? 1 : 0;
            missing += _isNumeric[column] && !row.IsNumber(column) && row.IsMissing(column) ? 1 : 0;
        }

        // With nothing above it, a row of words and numbers such as "t, 300, 400" is a header.
        bool isMostlyNumbers = 2 * (numbers + missing) > NumericColumns;
        return numbers == NumericColumns || (numbers > 0 && row.Width >= NumericWidth && !IsUnits(row)
            && ((isMostlyNumbers && !HasWords(row)) || FollowsHeader(row, isMostlyNumbers)));
    }

    private bool FollowsHeader(TableRow row, bool isMostlyNumbers) => _rows.IndexOf(row) is > 0 and int index
        && _rows[index - 1] is var above && (above.IsComment ? isMostlyNumbers || 2 * row.Numbers == NumericColumns
            : IsHeader(above) && above.Cells.AsSpan(1..Math.Max(NumericWidth, 1)).IndexOf("") < 0);

    // Dimensionless columns have the unit "1".
    private bool IsUnits(TableRow row) => HasWords(row) && Array.Exists(row.Cells, cell => cell == "1")
        && row.Numbers == Array.FindAll(row.Cells, cell => cell == "1").Length
        && Array.Exists(row.Cells, cell => cell != "1" && Unit.TryParse(cell, out _));

    private bool HasWords(TableRow row)
    {
        for (int column = 0; column < Math.Min(Width, row.Width); column++)
        {
            if (_isNumeric[column] && row[column].Length > 0 && !row.IsNumber(column) && !row.IsMissing(column))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsHeader(TableRow row) => !row.IsComment && row.Numbers == 0 && row.Width >= NumericWidth && HasWords(row);

    private bool IsCounting()
    {
        string[] cells = _rows[0][0].Length == 0 ? _rows[0].Cells[1..] : _rows[0].Cells;
        for (int i = 0; i < cells.Length; i++)
        {
            if (cells[i] != FormattableString.Invariant($"{i}"))
            {
                return false;
            }
        }

        return cells.Length > 2 && _rows is [_, { Numbers: > 2 }, ..]
            && Array.TrueForAll(_rows[1].Cells[1..], cell => cell.Contains('.'));
    }
}
