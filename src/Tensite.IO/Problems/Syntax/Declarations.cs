using Tensite.Expressions;
using Tensite.Fields;
using Tensite.IO.Problems.Naming;
using Tensite.Units;

namespace Tensite.IO.Problems.Syntax;

/// <summary>A line of [fields].</summary>
/// <param name="Place">The line.</param>
internal sealed record FieldLine(Setting Place)
{
    public Unit? Unit { get; init; }

    /// <summary>A name or pattern, a list of columns, or a list of rows of columns.</summary>
    public Setting? From { get; init; }

    /// <summary>The component that each stored column holds, such as "xy".</summary>
    public IReadOnlyList<string>? Order { get; init; }

    /// <summary>A share such as "5%", or a quantity.</summary>
    public Setting? Noise { get; init; }

    /// <summary>Whether the stored components off the diagonal are twice the tensor's.</summary>
    public bool HasEngineeringShear { get; init; }

    public bool IsTransposed { get; init; }

    /// <summary>The line's key, where that is a heading with marks, such as <c>y+</c>.</summary>
    public string? Heading { get; init; }

    /// <summary>Of a target that is declared, and need not be stored.</summary>
    public int? Rank { get; init; }

    public bool IsSymmetric { get; init; }
}

/// <summary>Reads the tables whose keys are the user's own names.</summary>
internal static class Declarations
{
    public static OrderedDictionary<string, T> Named<T>(Setting? table, Func<string, Setting, T> read)
    {
        OrderedDictionary<string, T> entries = [];
        foreach ((string key, Setting entry) in table?.Table() ?? [])
        {
            // A field may be declared by its heading in the file.
            bool isHeading = table!.Key == "fields" && !(entry.IsTable && entry["from"] is not null);
            string name = isHeading ? FieldNames.Spelled(key) : FieldNames.Sanitise(key);
            if (name != key && (table.Key != "fields" || entries.ContainsKey(name)))
            {
                throw entry.Error(key == "I"
                    ? "'I' is the identity. Choose another name."
                    : $"a name has only letters, digits and '_', and no digit first. Call it {Wording.Clip(name)}.");
            }

            entries[name] = read(key, entry);
        }

        return entries;
    }

    public static OrderedDictionary<string, Setting> Definitions(Setting? table) =>
        Named(table, (_, line) => line with { Value = line.TextOrNumber() });

    public static FieldLine Field(string key, Setting line)
    {
        string? heading = FieldNames.HasMarks(key) ? key : null;
        if (!line.IsTable)
        {
            return new FieldLine(line) { Unit = UnitOf(line), Heading = heading };
        }

        line.Allow(["from", "unit", "order", "rank", "symmetric", "noise", "shear", "transposed"]);
        return new FieldLine(line)
        {
            Unit = line["unit"] is { } unit ? UnitOf(unit) : null,
            From = line["from"],
            Rank = (int?)line["rank"]?.Integer(0, 4) ?? (line["symmetric"] is null ? null : 2),
            IsSymmetric = line["symmetric"]?.Flag() ?? false,
            Noise = line["noise"],
            HasEngineeringShear = line["shear"]?.Choice(["tensor", "engineering"]) == 1,
            IsTransposed = line["transposed"]?.Flag() ?? false,
            Heading = line["from"] is null ? heading : null,
            Order = line["order"] is { } order ? Order(order) : null,
        };
    }

    /// <summary>A quantity, a bare number, or a table with a vector or tensor as its value. A bare number gets no unit.</summary>
    public static Field Constant(string name, Setting line)
    {
        if (!line.IsTable && !line.IsList)
        {
            Quantity quantity = line.Value is string ? line.Blame(() => Quantity.Parse(line.Text())) : new(line.Number(), null);
            return Tensite.Field.FromStored(name, 0, [[quantity.Value]], UnitFor(name, quantity.Unit, line));
        }

        if (line.IsTable)
        {
            line.Allow(["value", "voigt", "unit"]);
        }

        Unit? unit = line.IsTable && line["unit"] is { } text ? UnitFor(name, UnitOf(text), line) : null;
        (int rank, double[][] components) = (line.IsTable ? line["voigt"] : null) switch
        {
            null => Nested(line.IsList ? line : line["value"] ?? throw line.Error("it has no 'value'.")),
            _ when line["value"] is not null => throw line.Error("it has both 'value' and 'voigt'. Keep one."),
            var matrix => Voigt(matrix),
        };
        return Tensite.Field.FromStored(name, rank, components, unit);
    }

    public static Unit UnitOf(Setting text) => text.Blame(() => Unit.Parse(text.Value is 1L ? "1" : text.Text()));

    private static Unit? UnitFor(string name, Unit? unit, Setting line) =>
        unit is null ? null
        : Temperatures.Doubt(name, unit, mayBeElectrical: true) is { } doubt ? throw line.Error(doubt)
        : Temperatures.UnitFor(unit, name);

    private static (int Rank, double[][] Components) Nested(Setting value)
    {
        int rank = 0, size = value.Items().Count;
        List<Setting> entries = [value];
        for (; entries.Exists(entry => entry.IsList); rank++)
        {
            if (size is < 1 or > TensorType.LargestSize || entries.Exists(entry => entry.Items().Count != size))
            {
                throw value.Error("a vector has 1 to 3 numbers, and a tensor as many rows as each row has numbers. "
                    + "A Voigt matrix goes under 'voigt'.");
            }

            entries = [.. entries.SelectMany(entry => entry.Items())];
        }

        return rank > TensorType.HighestRank
            ? throw value.Error($"it has rank {rank}, and the highest is {TensorType.HighestRank}.")
            : (rank, [.. entries.Select(number => new[] { number.Number() })]);
    }

    private static (int Rank, double[][] Components) Voigt(Setting matrix)
    {
        double[][] rows = [.. matrix.Items().Select(row => row.Items().Select(number => number.Number()).ToArray())];
        int width = rows.Select(row => row.Length).FirstOrDefault();
        if (Array.FindIndex(rows, row => row.Length != width) is >= 0 and int odd)
        {
            throw matrix.Error(
                $"the Voigt matrix has {width} numbers in its first row, but {rows[odd].Length} in row {odd + 1}.");
        }

        var values = new double[rows.Length, width];
        for (int k = 0; k < values.Length; k++)
        {
            values[k / width, k % width] = rows[k / width][k % width];
        }

        return matrix.Blame(() => VoigtNotation.Expand(values));
    }

    private static string[] Order(Setting order)
    {
        string text = string.Join(' ', order.Items().Select(item => item.TextOrNumber())).ToLowerInvariant() switch
        {
            "vtk" or "paraview" or "ansys" => ComponentOrder.Vtk,
            "abaqus" or "calculix" or "lammps" => ComponentOrder.Abaqus,
            "openfoam" => ComponentOrder.OpenFoam,
            "voigt" => ComponentOrder.Voigt,
            var listed => listed.Replace('1', 'x').Replace('2', 'y').Replace('3', 'z'),
        };
        string[] names = text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        return names.Length > 0 && names.Distinct().Count() == names.Length
            && names.All(name => name.Length == names[0].Length && name.Length <= 4 && name.All("xyz".Contains))
            ? names
            : throw order.Error(
                $"name each stored component once, as in \"{ComponentOrder.Vtk}\", "
                + "or write vtk, openfoam, abaqus, ansys, lammps or voigt.");
    }
}
