using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Text;

namespace Tensite.IO.Readers.Listings;

/// <summary>Collects what the scan of a listing finds.</summary>
/// <param name="path">For messages.</param>
/// <param name="wanted">The labels of the frames whose rows are kept. Null to find only the frames.</param>
internal sealed class Listing(string path, HashSet<string>? wanted)
{
    private readonly OrderedDictionary<string, Frame> _frames = [];
    private readonly OrderedDictionary<string, ListedTable> _tables = [];
    private readonly HashSet<string> _notices = [];
    private Frame? _frame;
    private ListedTable? _table;
    private long _values;
    private bool _hasStrayRows;

    /// <summary>Those that have a table.</summary>
    public IEnumerable<Frame> Frames => _frames.Values;

    public IReadOnlyList<ListedTable> Tables => _tables.Values;

    public IEnumerable<string> Notices => _notices;

    /// <summary>Whether the rows that follow have a heading.</summary>
    public bool IsInTable { get; private set; }

    /// <summary>Whether the first cell of a line is a whole number, as that of a node is.</summary>
    public static bool StartsWithInteger(ReadOnlySpan<byte> line)
    {
        line = line.TrimStart(Cells.Padding);
        int end = line.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        return end > 0 && line[end] is (byte)' ' or (byte)'\t' or (byte)'-';
    }

    /// <param name="frame">Null for tables that hold at all times.</param>
    public void StartFrame(Frame? frame) => (_frame, IsInTable) = (frame, false);

    /// <summary>A heading that comes again in one frame, as on another page, continues its table.</summary>
    public void StartTable(ListedHeading heading)
    {
        if (heading.Names.Length > Limits.Columns)
        {
            throw new InputException($"{path} has more than {Limits.Columns} columns. It is probably corrupt.");
        }

        (IsInTable, _table) = (true, null);
        if (_frame is not null)
        {
            _frames.TryAdd(_frame.Label, _frame);
        }

        if (wanted is not null && (_frame is null || wanted.Contains(_frame.Label)))
        {
            string key = string.Join('\n', [_frame?.Label, heading.Zone, heading.Quantity, .. heading.Names]);
            _table = _tables.GetValueOrDefault(key) ?? (_tables[key] = new ListedTable(heading, _frame?.Label));
        }
    }

    public void EndTable() => IsInTable = false;

    /// <param name="cells">Numbers between spaces.</param>
    /// <param name="line">From 1.</param>
    public void AddRow(ReadOnlySpan<byte> cells, int line)
    {
        if (!IsInTable && !_hasStrayRows)
        {
            _hasStrayRows = true;
            Note($"{path}: rows that stand under no known heading were left out, starting with line {line}.");
        }

        if (IsInTable && _table is not null)
        {
            int width = _table.Heading.Names.Length;
            CheckSize(width, cells.Length, line);
            _table.AddRow(cells, line);
        }
    }

    /// <summary>Refuses a frame that is in use and lacks rows. The last one of a run that is still going may do so.</summary>
    public void RequireRows(long found, long claimed, int line)
    {
        if (_table is not null && found != claimed)
        {
            throw new InputException($"{path}, line {line}: this table has {Wording.Count(found, "row")}, but its header says "
                + $"{claimed}. If the file is cut off, set 'snapshot' to an earlier time.");
        }
    }

    public void Note(string notice) => _notices.Add(notice);

    public InputException Corrupt(int line, string cause) => Damage.At($"{path}, line {line}", cause);

    public InputException Refusal(string cause) => new($"{path}: {cause}");

    private void CheckSize(int width, int bytes, int line)
    {
        // A cut-off row is a bad row, but rows of a few bytes under thousands of names would fill the memory.
        const int MostCellsPerByte = 64;
        if (width > MostCellsPerByte * bytes)
        {
            throw Corrupt(line, $"the row is far too short for {width} columns");
        }

        // Growing lists and the joined table take about four times the room of the numbers.
        const int ValuesPerCheck = 1 << 20, Copies = 4;
        if ((_values += width) % ValuesPerCheck < width)
        {
            Limits.CheckValues(Copies * _values, path);
        }
    }
}
