using Tensite.IO.Problems.Naming;
using Tensite.IO.Problems.Syntax;
using Tensite.Units;

namespace Tensite.IO.Problems.Loading;

/// <summary>Turns stored columns into fields in SI. A column that is in SI already is shared, not copied.</summary>
internal sealed class FieldBuilder(ProblemFile problem, Geometry geometry, ICollection<string> notices)
{
    /// <summary>Whether any field in use has a unit. Set by <see cref="CheckUnits"/>.</summary>
    public bool HasUnits { get; private set; }

    /// <summary>Units are on every field in use or on none. A bare number and a mesh go with either.</summary>
    public void CheckUnits(IReadOnlyList<StoredField> stored, IEnumerable<Field> constants)
    {
        List<string> with = [.. stored.Where(field => UnitOf(field) is not null).Select(field => field.Name),
            .. constants.Where(constant => constant.DeclaredUnit is not null).Select(constant => constant.Name)];
        List<StoredField> without =
            [.. stored.Where(field => UnitOf(field) is null && !field.IsOfMesh).DistinctBy(field => field.Name)];
        HasUnits = with.Count > 0;
        if (HasUnits && without.Count > 0)
        {
            throw LacksUnits(without, with[0]);
        }

        if (!HasUnits && !problem.IgnoresUnits)
        {
            notices.Add("No field has a unit, so the unit check is off.");
        }
    }

    /// <summary>The columns that a field keeps in a space of this size.</summary>
    public Column?[] Kept(StoredField stored, int size) => stored.Rank == 0 || stored.Size >= size
        ? InPlane(stored.Components, stored.Rank, stored.Size, size)
        : throw TooSmall(stored.Name, stored.Size, size);

    public Field Build(StoredField stored, int size)
    {
        Column?[] kept = Kept(stored, size);
        Unit? unit = HasUnits ? UnitOf(stored) ?? Usual(stored) : null;
        bool declared = unit is not null && Line(stored)?.Unit == unit;
        if (declared && stored.Unit is { } stated && !IsSame(stated, unit!))
        {
            notices.Add($"{stored.Name} is in {stated.Text} according to its file, "
                + $"but is read as {unit!.Text}, as the problem says.");
        }

        if (stored.Assumption is not null && stored.Size == size)
        {
            notices.Add($"{stored.Name} {stored.Assumption}");
        }

        bool statesOrder = Line(stored) is { Order: not null } or { From.IsList: true };
        if (!statesOrder && stored.Columns[0].Array is { AssumedOrder: { } order } array)
        {
            notices.Add($"{array.Name} {order} If that is wrong, give its 'order' under [fields].");
        }

        if (stored.Rank > 0 && stored.Size > size && (problem.Dimension is null || problem.IsForNewData))
        {
            notices.Add($"Only the first {size} directions of {stored.Name} are kept, as the target has no more.");
        }

        int count = kept.Max(column => column?.Values.Length ?? 1);
        Dictionary<Column, double[]> values = [];
        foreach (Column column in kept.OfType<Column>().Distinct())
        {
            double[] own = declared ? column.Values : InUnitOf(stored, column);
            values[column] = own.Length == count ? own : [.. Enumerable.Repeat(own[0], count)];
        }

        double[]? zeros = null;
        double[][] components = Array.ConvertAll(kept, column => column is null ? zeros ??= new double[count] : values[column]);
        return Field.FromStored(stored.Name, stored.Rank, components, unit);
    }

    public Field Constant(Field constant, int size)
    {
        double[][] components = constant.Rank == 0 || constant.Size >= size
            ? InPlane(constant.Components, constant.Rank, constant.Size, size)
            : throw TooSmall(constant.Name, constant.Size, size);
        return Unified(new Field(constant.Name, constant.Rank, components, constant.DeclaredUnit));
    }

    /// <summary>Makes a bare number go with the other fields: a pure number where they have units, and else without.</summary>
    public Field Unified(Field field) => HasUnits == (field.DeclaredUnit is not null)
        ? field
        : new(field.Name, field.Rank, field.Components, HasUnits ? Unit.SI(Dimension.None) : null, field.Resolution);

    // The components of the first directions, row by row.
    private static T[] InPlane<T>(T[] components, int rank, int from, int size) => rank == 0 || from == size ? components
        : [.. Enumerable.Range(0, rank == 1 ? size : size * size).Select(k => components[k / size * from + k % size])];

    private Unit? UnitOf(StoredField stored)
    {
        bool isSpace = problem.LengthUnit is not null && geometry.IsSpace(stored);
        Unit? own = stored.Unit, earlier = problem.TrainingUnits.GetValueOrDefault(stored.Name);
        if (own is not null && earlier is not null)
        {
            return own.Dimension == earlier.Dimension ? own : Line(stored)?.Unit ?? throw new InputException(
                $"{stored.Columns[0].File.Path}: {stored.Name} is in {own.Text}, "
                + $"but the equation takes it in a unit such as {earlier.Text}.");
        }

        return problem.IgnoresUnits ? null : Line(stored)?.Unit ?? (isSpace ? problem.LengthUnit : null) ?? own ?? earlier;
    }

    // Each column of a table has a heading of its own, so x may be in mm and y in m.
    private static double[] InUnitOf(StoredField stored, Column column) =>
        column.Array.Unit is not { } own || IsSame(own, stored.Unit!) ? column.Values
        : stored.Unit is { } common && own.Dimension == common.Dimension
            ? Array.ConvertAll(column.Values, value => common.FromSI(own.ToSI(value)))
            : throw new InputException(
                $"{column.File.Path}: the column {column.Name} is in {own.Text}, but other components of {stored.Name} "
                + $"are in {stored.Unit!.Text}. Mend the heading, or give the unit under [fields].");

    private static bool IsSame(Unit a, Unit b) =>
        a.Dimension == b.Dimension && Math.Abs(a.Scale / b.Scale - 1) < 1e-12 && a.Offset == b.Offset;

    // Only coordinates, the time and a flag that `valid` tests may lack a unit.
    private Unit Usual(StoredField field) => field == geometry.Time ? Unit.SI(Dimension.OfTime)
        : !field.IsOfMesh && !geometry.IsSpace(field) ? Unit.SI(Dimension.None)
        : geometry.Space.Select(UnitOf).FirstOrDefault(unit => unit is not null) ?? Unit.SI(Dimension.OfLength);

    // A component has the line of its vector or tensor.
    private FieldLine? Line(StoredField stored) => problem.Fields.GetValueOrDefault(stored.Name)
        ?? (stored.PartOf is { } whole ? problem.Fields[whole] : null)
        ?? (geometry.Space.Contains(stored) ? problem.Fields.GetValueOrDefault(stored.Source) : null);

    private InputException LacksUnits(List<StoredField> fields, string withUnit)
    {
        string names = Wording.List(fields.Select(field => field.Name)), first = fields[0].Name;
        string unknown = string.Concat(fields.Select(field => field.Columns[0].Array.UnknownUnit is { } text
            ? $" The file gives '{text}' for {field.Name}, which is no known unit."
            : ""));
        string mend = problem.Advice(
            $"Give each a line under [fields]{(problem.Path is null ? " in a problem file ('tensite init' writes one)" : "")}, "
                + $"such as {TomlTree.Key(first)} = \"m/s\", or \"1\" for a pure number."
                + (problem.Inputs is null ? " Or list only the 'inputs' that matter." : ""),
            $"State each unit in the data, as in the heading \"{first} [m]\".");
        return (problem.Root["fields"] ?? problem.Root).Error(
            $"{names} {(fields.Count == 1 ? "has" : "have")} no unit, but {withUnit} has one.{unknown} {mend}");
    }

    private InputException TooSmall(string name, int own, int size)
    {
        string has = $"{name} has {Wording.Count(own, "dimension")}";
        return problem.IsForNewData
            ? new($"{Wording.List(problem.Cases[0].Paths)}: {has}, but the equation was found in {size}. Add the other "
                + "components to the data, as zeros if that is what they are, or discover an equation on data like this.")
            : (problem.Fields.GetValueOrDefault(name)?.Place ?? problem.Root["dimension"] ?? problem.Root).Error(
                $"{has}, but the problem has {size}. Set dimension = {own} to keep only those, "
                + "or list its columns with 'from' and write 0 for a component that is zero.");
    }
}
