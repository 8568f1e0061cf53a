using System.Buffers;
using Tensite.IO.Readers.Tables;

namespace Tensite.IO.Readers.Text;

/// <summary>Finds the tables of a delimited text that has several, and cuts them out.</summary>
internal static class TextTables
{
    public static List<TableSpan> Find(DataSource source, TextLayout layout)
    {
        var splitter = new TableSplitter(layout.Body.FirstLine, hasGaps: layout.Separator != Cells.Spaces);
        using var lines = new LineReader(source, foldQuotedBreaks: true);
        while (lines.Next())
        {
            if (splitter.IsAmongRows && Cells.StartsWithNumber(lines.Line, layout.Separator))
            {
                splitter.AddPlainRow(lines.Number);
            }
            else if (TextSample.RowOf(lines.Line, lines.Number, layout.Separator) is { Width: > 0 } row)
            {
                splitter.Add(row);
            }
        }

        return splitter.Finish();
    }

    /// <summary>The text of each table, one at a time.</summary>
    public static IEnumerable<(TableSpan Span, DataSource Text)> Cut(DataSource source, List<TableSpan> spans)
    {
        using var lines = new LineReader(source, foldQuotedBreaks: true);
        var text = new ArrayBufferWriter<byte>();
        bool hasLine = lines.Next();
        foreach (TableSpan span in spans)
        {
            text.ResetWrittenCount();
            for (; hasLine && lines.Number <= span.LastLine; hasLine = lines.Next())
            {
                if (text.WrittenCount > Limits.BytesInMemory - Limits.LineBytes)
                {
                    throw new InputException($"{source.Path}: one of several tables can be read up to 2 GB. Save it alone.");
                }

                if (lines.Number >= span.FirstLine)
                {
                    text.Write(lines.Line);
                    text.Write("\n"u8);
                }
            }

            yield return (span, new DataSource(source.Path, text.WrittenSpan.ToArray()));
        }
    }
}
