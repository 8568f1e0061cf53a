using System.Text;
using Tensite.Units;

namespace Tensite.IO.Readers.Tables;

/// <summary>The lines of one table among several, from its header to its last row.</summary>
/// <param name="FirstLine">From 1.</param>
/// <param name="Captions">The lines of text above it, such as the name of a rheometer's step.</param>
internal sealed record TableSpan(int FirstLine, string[] Captions)
{
    public int LastLine { get; set; }

    public int Rows { get; set; }
}

/// <summary>Goes through the rows of a text or a sheet, and starts another table wherever names stand above numbers.</summary>
/// <param name="firstDataLine">Where the data begins if there is one table only.</param>
/// <param name="hasGaps">Whether cells can be empty, so that each heading stands in its own column's place.</param>
internal sealed class TableSplitter(int firstDataLine, bool hasGaps)
{
    // A header has at most a row of groups, the names, and the units, with a title or two above them.
    private const int HeaderLines = 3, MostLinesAbove = 8;

    // Above the data, a table shorter than this holds the export's details.
    private const int FewestRows = 3;

    private static readonly string[] RemarkWords =
    [
        "the", "was", "is", "here", "after", "before", "from", "with", "run", "restart", "restarted", "block", "case", "part",
        "data", "new", "next", "second", "end", "start", "error", "err", "overload", "failed", "invalid", "missing", "timeout",
    ];

    private readonly List<Table> _tables = [];
    private readonly List<TableRow> _words = [];
    private readonly Queue<string> _captions = [];

    /// <summary>Whether the last line was a row of a table, so that a line that starts with a number is one too.</summary>
    public bool IsAmongRows { get; private set; }

    private Table? Current => _tables.Count > 0 ? _tables[^1] : null;

    public void AddPlainRow(int line)
    {
        TableSpan span = _tables[^1].Span;
        (span.LastLine, span.Rows) = (line, span.Rows + 1);
    }

    /// <param name="row">Any line that is not blank.</param>
    public void Add(TableRow row)
    {
        IsAmongRows = false;
        if (row.Numbers == 0 || IsUnits(row))
        {
            _words.Add(row);
            _words.RemoveRange(0, Math.Max(0, _words.Count - MostLinesAbove));
            NoteCaption(row);
            return;
        }

        bool isData = IsData(row);
        string[]? names = isData ? NamesAbove(row) : null;
        if (names is not null || (isData && _words.Count > 0 && HasOtherShape(row)))
        {
            Start(_words[0].Line, row, names ?? []);
        }
        else if (row.Line == firstDataLine && Current is null)
        {
            Start(1, row, _words.LastOrDefault()?.Cells ?? []);
        }

        if (Current is { } table && (table.FirstRow == row || Continues(table, row, isData)))
        {
            AddPlainRow(row.Line);
            _captions.Clear();
            IsAmongRows = true;
        }
        else
        {
            NoteCaption(row);
        }

        _words.Clear();
    }

    public List<TableSpan> Finish()
    {
        Current?.Span.LastLine = int.MaxValue;
        string[] main = _tables.Find(table => table.Span.LastLine >= firstDataLine)?.Names ?? [];
        _tables.RemoveAll(table =>
            table.Span.LastLine < firstDataLine && table.Span.Rows < FewestRows && !table.Names.SequenceEqual(main));
        return _tables.ConvertAll(table => table.Span);
    }

    private static int FirstFilled(TableRow row) => Array.FindIndex(row.Cells, cell => cell.Length > 0);

    private static bool StartsWithNumber(TableRow row) => row.IsNumber(FirstFilled(row));

    private static bool IsLabelled(TableRow row) => row[FirstFilled(row)][^1] is ':' or '=';

    private static bool IsName(string cell) =>
        cell.Any(char.IsLetter) && !NumberStyle.IsNumberInAnyStyle(Encoding.UTF8.GetBytes(cell));

    // A detail such as "Gap, 1, 2" between two tables is no row of the first, but a row with a bad first cell is.
    private static bool Continues(Table table, TableRow row, bool isData) => StartsWithNumber(row)
        || (!IsLabelled(row) && (StartsWithNumber(table.FirstRow)
            ? row.Width == table.FirstRow.Width && row.Line == table.Span.LastLine + 1
            : isData || row.Width == table.FirstRow.Width));

    private bool IsData(TableRow row) =>
        StartsWithNumber(row) || (!IsLabelled(row) && row.Numbers > 1 && (hasGaps || 2 * row.Numbers > row.Width));

    // Dimensionless columns have the unit "1".
    private bool IsUnits(TableRow row) => _words.Count > 0 && row.Numbers == row.Cells.Count(cell => cell == "1")
        && Array.Exists(row.Cells, cell => cell != "1" && Unit.TryParse(cell, out _));

    private bool HasOtherShape(TableRow row) =>
        Current is { FirstRow: var first } && row.Cells.Length != first.Cells.Length && row.Numbers != first.Numbers;

    private void Start(int firstLine, TableRow firstRow, string[] names)
    {
        bool isInComments = _words.TrueForAll(row => row.IsComment);
        _tables.Add(new Table(new TableSpan(firstLine, [.. _captions]), firstRow, names, isInComments));
    }

    private void NoteCaption(TableRow row)
    {
        _captions.Enqueue(string.Join(' ', row.Cells.Where(cell => cell.Length > 0)));
        _ = _captions.Count > MostLinesAbove && _captions.TryDequeue(out _);
    }

    private string[]? NamesAbove(TableRow data)
    {
        foreach (TableRow row in _words.TakeLast(HeaderLines))
        {
            if (Names(row, data) is { } names && !IsRemark(row, names, data))
            {
                return names;
            }
        }

        return null;
    }

    // At least two different names have to stand over the numbers, or else it is a row of bad cells.
    private string[]? Names(TableRow row, TableRow data)
    {
        int[] numeric = [.. Enumerable.Range(0, data.Width).Where(data.IsNumber)];
        string[]? names = hasGaps && row.Width > numeric[^1] ? row.Cells
            : row.Text is { } text && HeadingSplitter.Split(text, data.Width) is { } split ? split
            : !hasGaps && !row.IsComment && row.Width > data.Width ? row.Cells
            : null;
        string[] over = names is null ? [] : Array.ConvertAll(numeric, column => names[column]);
        bool hasNumbers = row.IsComment && !Array.TrueForAll(over, IsName);
        return over.Where(IsName).Distinct().Count() > 1 && !hasNumbers ? names : null;
    }

    private bool IsRemark(TableRow row, string[] names, TableRow data)
    {
        if (Current is not { } table || HasOtherShape(data) || names.Intersect(table.Names).Any(IsName))
        {
            return false;
        }

        return (row.IsComment && !table.IsNamedInComments)
            || Array.Exists(names, name => RemarkWords.Contains(name.ToLowerInvariant()) || name.EndsWith(':') && row.IsComment);
    }

    private sealed record Table(TableSpan Span, TableRow FirstRow, string[] Names, bool IsNamedInComments);
}
