using Tensite.Expressions;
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
    public void CheckUnits(IReadOnlyList<StoredField> stored, IReadOnlyList<Field> constants)
    {
        RefuseDoubts(stored, constants);
        List<string> with = [.. stored.Where(field => UnitOf(field) is not null).Select(field => field.Name),
            .. constants.Where(constant => constant.DeclaredUnit is not null).Select(constant => constant.Name)];
        List<StoredField> without =
            [.. stored.Where(field => UnitOf(field) is null && !field.IsOfMesh).DistinctBy(field => field.Name)];
        HasUnits = with.Count > 0;
        if (HasUnits && without.Count > 0)
        {
            // A heading such as "Strain %" does not by itself ask for the unit of every other column.
            string[] percents = [.. stored.Where(field => field.Unit?.Text == "%" && Line(field)?.Unit is null)
                .Select(field => field.Name)];
            if (with.Except(percents).FirstOrDefault() is { } other)
            {
                throw LacksUnits(without, other);
            }

            HasUnits = false;
            notices.Add($"The values of {Wording.List(percents)} stay in percent, since the other fields have no unit.");
        }
        else if (!HasUnits && !problem.IgnoresUnits)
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
        if (declared && stored.Unit is { } stated && !stated.IsSameAs(unit!))
        {
            notices.Add($"{stored.Name} is in {stated.Text} according to its file, "
                + $"but is read as {unit!.Text}, as the problem says.");
        }

        if (unit is not null)
        {
            Unit written = unit;
            unit = WithRightZero(stored, written, declared);
            Explain(stored.Name, written, unit);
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
        if (constant.DeclaredUnit is { } unit)
        {
            // A constant was converted when the problem was read.
            bool lostOffset = unit.IsDifference && Temperatures.IsDifference(constant.Name);
            Explain(constant.Name, lostOffset ? Unit.Parse(unit.Text[(unit.Text.IndexOf('_') + 1)..]) : unit, unit);
        }

        return Unified(new Field(constant.Name, constant.Rank, components, constant.DeclaredUnit));
    }

    /// <summary>Makes a bare number go with the other fields: a pure number where they have units, and else without.</summary>
    public Field Unified(Field field) => HasUnits == (field.DeclaredUnit is not null)
        ? field
        : new(field.Name, field.Rank, field.Components, HasUnits ? Unit.SI(Dimension.None) : null, field.Resolution);

    // The components of the first directions, row by row.
    private static T[] InPlane<T>(T[] components, int rank, int from, int size)
    {
        TensorType whole = TensorType.Of(rank, from, default), kept = TensorType.Of(rank, size, default);
        return [.. Enumerable.Range(0, kept.ComponentCount).Select(k => components[whole.Component(kept.Indices(k))])];
    }

    private void RefuseDoubts(IReadOnlyList<StoredField> stored, IReadOnlyList<Field> constants)
    {
        bool hasElectrical = stored.Select(UnitOf).Concat(constants.Select(constant => constant.DeclaredUnit))
            .Any(unit => unit is { DegreeLetter: null, Dimension.Current.IsZero: false });
        foreach (StoredField field in stored.Where(field => UnitOf(field) is not null))
        {
            FieldLine? line = Line(field)?.Unit is null ? null : Line(field);
            string path = field.Columns[0].File.Path;
            string mend = problem.Advice("Mend the file, or give the unit under [fields].", "Mend the file.");
            if (line is null && field.Columns.FirstOrDefault(column => column.Array.RivalUnit is not null) is { } column)
            {
                throw new InputException($"{path}: the heading of {column.Name} says {column.Array.RivalUnit!.Text}, but the "
                    + $"row of units says {column.Array.Unit!.Text}. {mend}");
            }

            // Only a bare C or F is in doubt whatever the name: C/m^2 is most likely a density of charge.
            Unit unit = UnitOf(field)!;
            bool mayBeElectrical = hasElectrical || line is not null || unit.Text.Length > 1 || problem.IsForNewData;
            if (Temperatures.Doubt(line is null ? field.Source : field.Name, unit, mayBeElectrical) is { } doubt)
            {
                throw line?.Place.Error(doubt) ?? new InputException($"{path}: {doubt} {mend}");
            }
        }
    }

    // New data is converted as the training data was, whatever its name suggests.
    private Unit WithRightZero(StoredField stored, Unit unit, bool declared)
    {
        if (problem.TrainingUnits.GetValueOrDefault(stored.Name) is { } earlier && (earlier.IsDifference || earlier.Offset != 0))
        {
            return unit.Like(earlier);
        }

        unit = Temperatures.UnitFor(unit, stored.Name);
        return declared && Line(stored)!.From is not null ? unit : Temperatures.UnitFor(unit, stored.Source);
    }

    private void Explain(string name, Unit written, Unit used)
    {
        if (written.Reading is { } reading)
        {
            notices.Add($"In '{written.Text}', the unit of {name}, {reading}.");
        }

        if (Temperatures.Notice(name, written, used) is { } notice)
        {
            notices.Add(notice);
        }
    }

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
        column.Array.Unit is not { } own || own.IsSameAs(stored.Unit!) ? column.Values
        : stored.Unit is { } common && own.Dimension == common.Dimension
            ? Array.ConvertAll(column.Values, value => common.FromSI(own.ToSI(value)))
            : throw new InputException(
                $"{column.File.Path}: the column {column.Name} is in {own.Text}, but other components of {stored.Name} "
                + $"are in {stored.Unit!.Text}. Mend the heading, or give the unit under [fields].");

    // Only coordinates, the time and a flag that `valid` tests may lack a unit.
    private Unit Usual(StoredField field) => field == geometry.Time ? Unit.SI(Dimension.OfTime)
        : !field.IsOfMesh && !geometry.IsSpace(field) ? Unit.SI(Dimension.None)
        : geometry.Space.Select(UnitOf).FirstOrDefault(unit => unit is not null) ?? Unit.SI(Dimension.OfLength);

    // A component has the line of its vector or tensor.
    private FieldLine? Line(StoredField stored) => problem.Fields.GetValueOrDefault(stored.Name)
        ?? (stored.PartOf is { } whole ? problem.Fields[whole] : null)
        ?? (Scope.WholeOf(stored.Name) is { } target ? problem.Declared(target) : null)
        ?? (geometry.Axes.Contains(stored) ? LineOfAxis(stored) : null);

    // The coordinate grid/x goes by the line of its vector, or by that of x.
    private FieldLine? LineOfAxis(StoredField axis) => problem.Fields.GetValueOrDefault(axis.Source)
        ?? (axis.IsOfMesh ? null : problem.Fields.GetValueOrDefault(FieldNames.LastPart(axis.Columns[0].Name)));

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
