using System.Numerics;
using System.Runtime.InteropServices;
using Tensite.Expressions;

namespace Tensite.IO.Results;

/// <summary>A stored field, a constant or a definition, without its data.</summary>
/// <param name="Name">As expressions have it.</param>
/// <param name="Rank">0 to 4.</param>
/// <param name="Size">Components along each index; 0 for a scalar.</param>
internal sealed record SavedField(string Name, int Rank, int Size)
{
    public Symmetry Symmetry { get; init; }

    /// <summary>
    /// Above rank 2: the other orders of the indices that give the same tensor, such as <c>jik</c> or <c>-jik</c>.
    /// </summary>
    public IReadOnlyList<string> EqualOrders { get; init; } = [];

    /// <summary>The unit as it was declared, or null if none was.</summary>
    public string? Unit { get; init; }

    /// <summary>The unit of all saved numbers, or null where the unit check was off.</summary>
    public string? SIUnit { get; init; }

    /// <summary>Of each component, row by row, over the training points, in SI.</summary>
    public IReadOnlyList<ValueRange> Ranges { get; init; } = [];

    /// <summary>Of a stored field: its name or pattern in the file, where the problem gave one.</summary>
    public string? From { get; init; }

    /// <summary>Of a stored field: the file's columns or arrays that it was read from.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Of a constant, in SI: one value, or one for each of <see cref="SavedResult.Cases"/> where they differ.</summary>
    public IReadOnlyList<double> Values { get; init; } = [];

    /// <summary>Of a definition.</summary>
    public string? Expression { get; init; }

    /// <summary>The SI unit as the user spelt it, or else by its usual name: <c>Pa</c> and not <c>kg/(m s^2)</c>.</summary>
    public string? ReadableUnit =>
        Unit is not null && Unit != SIUnit && Units.Unit.TryParse(Unit, out Units.Unit? unit) && unit.IsSI ? Unit : SIUnit switch
        {
            "kg/(m s^2)" => "Pa",
            "kg/(m s)" => "Pa s",
            "kg/(m s^3)" => "Pa/s",
            "kg m/s^2" => "N",
            _ => SIUnit,
        };

    /// <summary>The shape, units and ranges of a field at the training points.</summary>
    public static SavedField Of(Field field) => new(field.Name, field.Rank, field.Size)
    {
        Symmetry = field.Symbol.Symmetry,
        EqualOrders = field.Rank > 2 ? [.. field.Symbol.IndexSymmetry.Exchanges.Skip(1).Select(exchange => exchange.Text)] : [],
        Unit = field.DeclaredUnit?.Text,
        SIUnit = field.Unit,
        Ranges = Array.ConvertAll(field.Components, column => ValueRange.Of(column)),
    };

    public Symbol ToSymbol(bool withUnit = false)
    {
        Units.Dimension dimension = withUnit && SIUnit is not null ? Units.Unit.Parse(SIUnit).Dimension : default;
        return new(Name, TensorType.Of(Rank, Size, dimension), Symmetry)
        {
            IndexSymmetry = Rank > 2
                ? IndexSymmetry.Find(Rank, (order, sign) => EqualOrders.Contains(new Exchange(order, sign).Text))
                : IndexSymmetry.Of(Rank, Symmetry),
        };
    }
}

/// <summary>The least and the greatest of some values.</summary>
internal sealed record ValueRange(double Min, double Max)
{
    /// <summary>Passes over NaN. Without any other value the range is empty: its ends are crossed.</summary>
    public static ValueRange Of(ReadOnlySpan<double> values)
    {
        Vector<double> least = new(double.PositiveInfinity), most = new(double.NegativeInfinity);
        foreach (Vector<double> lanes in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            least = Vector.ConditionalSelect(Vector.LessThan(lanes, least), lanes, least);
            most = Vector.ConditionalSelect(Vector.GreaterThan(lanes, most), lanes, most);
        }

        double min = double.PositiveInfinity, max = double.NegativeInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            (min, max) = (Math.Min(min, least[lane]), Math.Max(max, most[lane]));
        }

        foreach (double value in values[^(values.Length % Vector<double>.Count)..])
        {
            min = value < min ? value : min;
            max = value > max ? value : max;
        }

        return new ValueRange(min, max);
    }
}
