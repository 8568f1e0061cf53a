using Tensite.Expressions;

namespace Tensite.IO.Results;

/// <summary>Stored fields, constants and definitions in the result file.</summary>
internal static class FieldJson
{
    public static void WriteAll(JsonOutput json, SavedResult saved)
    {
        json.Objects("fields", saved.Fields, field =>
        {
            WriteShape(json, field);
            json.Text("from", field.From);
            json.Texts("columns", field.Columns);
        });
        json.Objects("constants", saved.Constants, constant =>
        {
            WriteShape(json, constant);
            json.Numbers("values", constant.Values);
        });
        json.Objects("definitions", saved.Definitions, definition =>
        {
            WriteShape(json, definition);
            json.Text("expression", definition.Expression);
        });
    }

    public static SavedField ReadStored(JsonInput json) =>
        ReadShape(json) with { From = json["from"].Optional?.Text(), Columns = json["columns"].Texts() };

    public static SavedField ReadConstant(JsonInput json) => json["values"].List(item => item.Number()) is { Length: > 0 } values
        ? ReadShape(json) with { Values = values }
        : throw json["values"].Wrong("a list of one number or more");

    public static SavedField ReadDefinition(JsonInput json) => ReadShape(json) with { Expression = json["expression"].Text() };

    private static void WriteShape(JsonOutput json, SavedField field)
    {
        json.Text("name", field.Name);
        json.Integer("rank", field.Rank);
        json.Integer("size", field.Size);
        json.Text("symmetry", ResultNames.Symmetries[(int)field.Symmetry]);
        if (field.Rank > 2)
        {
            json.Texts("equal_orders", field.EqualOrders);
        }

        json.Text("unit", field.Unit);
        json.Text("si_unit", field.SIUnit);
        json.Numbers("min", field.Ranges.Select(range => range.Min));
        json.Numbers("max", field.Ranges.Select(range => range.Max));
    }

    private static SavedField ReadShape(JsonInput json)
    {
        int rank = json["rank"].Integer(0, TensorType.HighestRank);
        int size = json["size"].Integer(Math.Min(rank, 1), rank == 0 ? 0 : 3);
        int count = TensorType.Of(rank, size, default).ComponentCount;
        double[] min = json["min"].List(item => item.Number()), max = json["max"].List(item => item.Number());
        if (min.Length != max.Length || (min.Length != 0 && min.Length != count))
        {
            throw json[min.Length == count ? "max" : "min"].Wrong($"a list of {count} numbers, one for each component");
        }

        return new SavedField(json["name"].Text(), rank, size)
        {
            Symmetry = (Symmetry)json["symmetry"].Choice(ResultNames.Symmetries),
            EqualOrders = json["equal_orders"].Texts(),
            Unit = json["unit"].Optional?.Text(),
            SIUnit = json["si_unit"].Optional?.Text(),
            Ranges = [.. min.Zip(max, (low, high) => new ValueRange(low, high))],
        };
    }
}
