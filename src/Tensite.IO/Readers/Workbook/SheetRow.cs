using System.Globalization;
using Tensite.IO.Readers.Tables;

namespace Tensite.IO.Readers.Workbook;

/// <summary>The cells of one row of a sheet, as the library gives them.</summary>
/// <param name="Line">From 1.</param>
/// <param name="Values">Up to the last that is not empty.</param>
/// <param name="Width">The number of columns in the sheet.</param>
internal sealed record SheetRow(int Line, object?[] Values, int Width)
{
    public object? FirstFilled(int width) =>
        Values.Take(width).FirstOrDefault(value => value is string text ? !string.IsNullOrWhiteSpace(text) : value is not null);

    public double? Number(int column) => Values.ElementAtOrDefault(column) switch
    {
        double number when double.IsFinite(number) => number,
        int whole => whole,
        _ => null,
    };

    public string Text(int column) => Values.ElementAtOrDefault(column) switch
    {
        // The library gives an error such as #DIV/0! as an empty cell.
        null => "",
        DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
        object value => TableRow.Tidy(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    public TableRow ToTableRow()
    {
        string[] cells = [.. Enumerable.Range(0, Width).Select(Text)];
        bool isComment = cells is [['#' or '%', ' ', ..], ..];
        if (isComment)
        {
            cells[0] = cells[0][2..];
        }

        return new TableRow(Line, cells, isComment);
    }
}
