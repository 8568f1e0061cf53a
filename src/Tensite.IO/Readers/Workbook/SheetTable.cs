using System.Text;
using Tensite.IO.Readers.Tables;

namespace Tensite.IO.Readers.Workbook;

/// <summary>Reads one table of a sheet.</summary>
internal static class SheetTable
{
    /// <param name="sample">The first rows of the table that are not empty.</param>
    /// <param name="all">All of its rows.</param>
    /// <param name="place">The file and the sheet.</param>
    /// <param name="decimalMark">For numbers that are stored as text.</param>
    /// <param name="notices">Receives what was left out or assumed.</param>
    public static List<DataArray> Read(
        List<TableRow> sample, IEnumerable<SheetRow> all, string place, char? decimalMark, List<string> notices)
    {
        TableBody body = Body(sample, place);
        TableHeader? header = TableHeader.Find(sample, body, hasGaps: true);
        if (header is null)
        {
            notices.Add($"{place} has no header, so the columns are named c1, c2 and so on.");
        }

        int width = Math.Max(body.Width, header?.Rows.Max(row => row.Width) ?? 0), rows = 0, dataRows = 0;
        List<double>[] values = [.. Enumerable.Range(0, width).Select(_ => new List<double>())];
        List<TextCell> texts = [];
        List<int> skipped = [];
        var lines = new LineMap();
        foreach (SheetRow cells in all)
        {
            int line = cells.Line;
            if (line < body.FirstLine || cells.FirstFilled(width) is null)
            {
                skipped.Add(line);
                continue;
            }

            TableRow? worded = cells.FirstFilled(width) is string ? cells.ToTableRow() : null;
            if (worded is not null
                && (worded.IsComment || header?.Rows.Exists(row => row.Cells.SequenceEqual(worded.Cells)) == true))
            {
                continue;
            }

            for (int column = 0; column < width; column++)
            {
                double? number = cells.Number(column);
                values[column].Add(number ?? double.NaN);
                if (number is null)
                {
                    texts.Add(new TextCell(column, rows, cells.Text(column)));
                }
            }

            lines.Add(rows++, line);
            dataRows = rows > 1 && worded is not null && body.IsFooter(worded) ? dataRows : rows;
            Limits.CheckValues(4L * rows * width, place);
        }

        if (dataRows < rows)
        {
            notices.Add($"{place}: the closing text or summary from row {lines[dataRows]} on was left out.");
        }

        // The library does not tell a row of errors from an empty one.
        if (dataRows > 0 && skipped.FindAll(line => line > body.FirstLine && line < lines[dataRows - 1]) is [int first, ..] gaps)
        {
            notices.Add($"{place}: rows that are empty or hold only errors such as #DIV/0! were left out: "
                + $"{gaps.Count} within the table, starting with row {first}.");
        }

        double[][] arrays = Array.ConvertAll(values, column => column.GetRange(0, dataRows).ToArray());
        TableColumns columns = ParseTexts(texts.FindAll(cell => cell.Row < dataRows), arrays, lines, decimalMark, place, notices);
        return columns.ToArrays(arrays, header, row => $"row {lines[row]}", notices);
    }

    public static TableBody Body(List<TableRow> sample, string place) =>
        TableBody.Find(sample) ?? throw new InputException($"{place} holds no rows of numbers. {Sheet.UnsavedFormulas}");

    // Numbers are often stored as text, in the style of whoever typed them.
    private static TableColumns ParseTexts(
        List<TextCell> texts, double[][] values, LineMap lines, char? decimalMark, string place, List<string> notices)
    {
        var vote = new NumberStyleVote();
        texts.ForEach(cell => vote.Add(Encoding.UTF8.GetBytes(cell.Text), (int)lines[cell.Row]));
        NumberStyle style = vote.Decide(decimalMark, $"{place}, row", notices);
        var columns = new TableColumns(values.Length);
        foreach ((int column, int row, string text) in texts)
        {
            values[column][row] = style.TryParse(Encoding.UTF8.GetBytes(text), out double value) ? value : double.NaN;
            if (!double.IsFinite(values[column][row]))
            {
                columns.NoteBad(column, row, text);
            }
        }

        return columns;
    }

    private readonly record struct TextCell(int Column, int Row, string Text);
}
