using ExcelDataReader;
using Tensite.IO.Readers.Tables;

namespace Tensite.IO.Readers.Workbook;

/// <summary>One sheet of a workbook: a sample of its first rows, and then its tables.</summary>
internal sealed class Sheet
{
    public const string UnsavedFormulas = "If its cells are formulas, open and save it in a spreadsheet program.";

    private const int SampledRows = 200, LastRow = 1 << 20, LastColumn = 1 << 14;

    private readonly List<TableRow> _sample;

    /// <summary>Samples the sheet at which the reader stands.</summary>
    public Sheet(IExcelDataReader reader, int index)
    {
        (Index, Name, IsVisible) = (index, reader.Name ?? "", reader.VisibleState is null or "visible");
        if (reader.FieldCount > LastColumn)
        {
            throw new InvalidDataException("A cell lies beyond the last column that a sheet can have.");
        }

        _sample = Sample(Rows(reader));
        Numbers = _sample.Sum(row => row.Numbers);
    }

    public int Index { get; }

    public string Name { get; }

    public bool IsVisible { get; }

    /// <summary>How many of the sampled cells are numbers.</summary>
    public int Numbers { get; }

    /// <summary>Reads the sheet as one table, and once more if that shows that it has several.</summary>
    public List<DataArray> Read(IExcelDataReader reader, string path, ReadOptions options, List<string> notices)
    {
        string place = $"{path}, sheet '{Name}'";
        var splitter = new TableSplitter(SheetTable.Body(_sample, place).FirstLine, hasGaps: true);
        List<string> own = [];
        List<DataArray> arrays = SheetTable.Read(_sample, Watched(FromTop(reader), splitter), place, options.DecimalMark, own);
        if (splitter.Finish() is not { Count: > 1 } spans)
        {
            notices.AddRange(own);
            return arrays;
        }

        IEnumerable<List<SheetRow>> tables = Cut(FromTop(reader), SeveralTables.Choose(place, spans, options.Zone, notices));
        return SeveralTables.Stack(
            place, tables.Select(rows => SheetTable.Read(Sample(rows), rows, place, options.DecimalMark, notices)));
    }

    private static List<TableRow> Sample(IEnumerable<SheetRow> rows) => [.. rows.Where(row => row.Values.Length > 0)
        .Select(row => row.ToTableRow()).Where(row => row.Width > 0).Take(SampledRows)];

    private static IEnumerable<SheetRow> Rows(IExcelDataReader reader)
    {
        for (int line = 1; line <= LastRow && reader.Read(); line++)
        {
            int filled = reader.FieldCount;
            while (filled > 0 && reader.GetValue(filled - 1) is null)
            {
                filled--;
            }

            yield return new SheetRow(line, [.. Enumerable.Range(0, filled).Select(reader.GetValue)], reader.FieldCount);
        }
    }

    private static IEnumerable<SheetRow> Watched(IEnumerable<SheetRow> rows, TableSplitter splitter)
    {
        foreach (SheetRow row in rows)
        {
            object? first = row.FirstFilled(row.Width);
            if (splitter.IsAmongRows && first is double or int or DateTime)
            {
                splitter.AddPlainRow(row.Line);
            }
            else if (first is not null && row.ToTableRow() is { Width: > 0 } cells)
            {
                splitter.Add(cells);
            }

            yield return row;
        }
    }

    private static IEnumerable<List<SheetRow>> Cut(IEnumerable<SheetRow> rows, List<TableSpan> spans)
    {
        using IEnumerator<SheetRow> cursor = rows.GetEnumerator();
        bool hasRow = cursor.MoveNext();
        foreach (TableSpan span in spans)
        {
            List<SheetRow> own = [];
            for (; hasRow && cursor.Current.Line <= span.LastLine; hasRow = cursor.MoveNext())
            {
                if (cursor.Current.Line >= span.FirstLine)
                {
                    own.Add(cursor.Current);
                }
            }

            yield return own;
        }
    }

    private IEnumerable<SheetRow> FromTop(IExcelDataReader reader)
    {
        reader.Reset();
        for (int i = 0; i < Index; i++)
        {
            _ = reader.NextResult();
        }

        return Rows(reader);
    }
}
