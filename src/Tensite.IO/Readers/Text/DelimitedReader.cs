using System.Runtime.ExceptionServices;
using Tensite.IO.Readers.Tables;

namespace Tensite.IO.Readers.Text;

/// <summary>Reads a table of text, streamed and on several threads, into one array for each column.</summary>
internal static class DelimitedReader
{
    // More threads would only wait for the disk.
    private const int MostThreads = 8;

    public static DataFile Read(DataSource source, ReadOptions options)
    {
        List<string> notices = [];
        var layout = new TextLayout(source, options, notices);
        var index = new RowIndex(source, layout, notices);
        bool mayHaveSeveral = index.HasTextAmongRows || layout.Body.HasNumbersAbove;
        return mayHaveSeveral && TextTables.Find(source, layout) is { Count: > 1 } spans
            ? ReadSeveral(source, options, layout, spans)
            : new DataFile(source.Path, Describe(layout), ReadRows(source, layout, index, notices)) { Notices = notices };
    }

    private static DataFile ReadSeveral(DataSource source, ReadOptions options, TextLayout whole, List<TableSpan> spans)
    {
        List<string> notices = [];
        List<DataArray> ReadOne(TableSpan span, DataSource text)
        {
            var layout = new TextLayout(text, options, notices, whole, span.FirstLine);
            return ReadRows(text, layout, new RowIndex(text, layout, notices), notices);
        }

        spans = SeveralTables.Choose(source.Path, spans, options.Zone, notices);
        List<DataArray> arrays =
            SeveralTables.Stack(source.Path, TextTables.Cut(source, spans).Select(table => ReadOne(table.Span, table.Text)));
        return new DataFile(source.Path, Describe(whole), arrays) { Notices = [.. notices.Distinct()] };
    }

    private static List<DataArray> ReadRows(DataSource source, TextLayout layout, RowIndex index, List<string> notices)
    {
        var columns = new TableColumns(layout.Width);
        double[][] values = new double[layout.Width][];
        for (int column = 0; column < values.Length; column++)
        {
            values[column] = GC.AllocateUninitializedArray<double>(index.Rows);
        }

        ParseAll(source, index, new RowParser(layout, index, values, columns));
        LineMap lines = index.Lines;
        return columns.ToArrays(values, layout.Header, row => $"line {lines[row]}", notices);
    }

    private static void ParseAll(DataSource source, RowIndex index, RowParser parser)
    {
        using var blocks = new LineBlocks(source, foldQuotedBreaks: true);
        if (index.Blocks == 1)
        {
            Work();
        }
        else
        {
            OnThreads(Math.Min(Math.Min(Environment.ProcessorCount, MostThreads), index.Blocks), Work);
        }

        void Work()
        {
            byte[] buffer = [];
            while (true)
            {
                int block;
                ReadOnlySpan<byte> text;
                lock (blocks)
                {
                    if ((block = blocks.Count) == index.Blocks)
                    {
                        return;
                    }

                    text = blocks.Read(ref buffer);
                }

                if (!parser.Parse(text, block))
                {
                    throw new InputException($"{source.Path} changed while it was being read. Wait until it is written.");
                }
            }
        }
    }

    private static void OnThreads(int count, Action work)
    {
        try
        {
            Parallel.For(0, count, _ => work());
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }

    private static string Describe(TextLayout layout)
    {
        string separator = (char)layout.Separator switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            ' ' => "spaces",
            char other => $"'{other}'",
        };
        return $"text separated by {separator}{(layout.Style.Mark == NumberStyle.Comma ? ", with decimal commas" : "")}";
    }
}
