using System.Text.Json;
using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Tables;
using Tensite.IO.Results;

namespace Tensite.IO.Readers.NumPy;

/// <summary>What the entry <c>arrays.json</c> of an .npz archive says of one array, and its shape cannot.</summary>
/// <param name="Heading">Its name, which may hold a unit as a table's heading does.</param>
/// <param name="PointAxes">1 if its first axis counts the points, 0 for a constant, and null if the shape is to decide.</param>
internal sealed record ArrayDescription(ColumnName Heading, int? PointAxes)
{
    public const string EntryName = "arrays.json";

    public static Dictionary<string, ArrayDescription> Parse(byte[] text, string place)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(text);
            JsonInput[] items = new JsonInput(document.RootElement, "")["arrays"].List(item => item);
            ColumnName[] headings = ColumnName.ParseAll(Array.ConvertAll(items, item => item["name"].Text()));
            Dictionary<string, ArrayDescription> all = [];
            foreach ((JsonInput item, ColumnName heading) in items.Zip(headings))
            {
                ColumnName withUnit = item["unit"].Optional is { } unit ? heading.Above($"[{unit.Text()}]") : heading;
                all[heading.Heading] = new(withUnit, item["point_axes"].Optional?.Integer(0, 1));
            }

            return all;
        }
        catch (Exception error) when (error is JsonException or InputException)
        {
            throw new InputException($"{place} does not describe the arrays: {error.Message}", error);
        }
    }

    public void AddTo(ArrayFile file, NdArray array)
    {
        if (PointAxes is not { } pointAxes || array.Extents.Length < pointAxes)
        {
            file.Add(array with { Name = Heading.Name, UnitText = Heading.Unit?.Text ?? Heading.UnknownUnit });
            return;
        }

        int[] components = [.. array.Extents.Skip(pointAxes).Where(extent => extent > 1)];
        ComponentLayout layout = components.Length == 0 ? ComponentLayout.Scalar : AxisSplit.LayoutOf(components);
        double[][] columns = new AxisSplit(array, ..pointAxes, layout).ToColumns(firstIndexFastest: false);
        DataArray described = Heading.ToArray(columns[0]) with
        {
            Columns = columns,
            Layout = layout,
            Shape = array.Extents,
            IsUniform = pointAxes == 0,
            FirstBadCell = Columns.FirstBadCell(columns),
        };
        file.AddTable(new DataFile(file.Path, "", [described]));
    }
}
