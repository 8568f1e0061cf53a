using Tensite.Expressions;
using Tensite.IO.Problems.Naming;
using Tensite.IO.Problems.Syntax;

namespace Tensite.IO.Problems.Loading;

/// <summary>Takes the stored fields, constants and coordinates in use out of one case's files, and checks them.</summary>
internal sealed class StoredData(ProblemFile problem, CaseSource source, Dependencies needs, List<string> notices)
{
    private readonly List<StoredField> _stored = [];
    private readonly List<Field> _constants = [];
    private readonly Holes _holes = new(problem, source, notices);

    public (CaseData Data, FieldBuilder Builder, Geometry Geometry) Load()
    {
        notices.AddRange(source.Catalogue.Files.SelectMany(file => file.Notices));
        Resolve();
        int count = Math.Max(1, _stored.Select(field => field.Count).FirstOrDefault(rows => rows != 1));
        if (count == 1 && source.Mesh is { } mesh && _stored.All(field => field.Columns[0].Array.IsUniform))
        {
            count = mesh.Coordinates.Value.FirstOrDefault()?.Length ?? 1;
        }

        Geometry geometry = Geometry.Of(problem, source, needs, count);
        if (needs is { SpaceDerivative: null, TimeDerivative: null } && problem.Search.DerivativeOrder == 0)
        {
            // They then only label the rows, which is not worth a refusal.
            bool Usable(StoredField axis) => axis.Count is 1 || (axis.Count == count && BadRows.IsFinite(axis.Columns[0].Values));
            geometry = new([.. geometry.Space.Where(Usable)], geometry.Time is { } time && Usable(time) ? time : null);
        }

        if (needs.SpaceDerivative is not null && problem.Coordinates.Count == 0 && !geometry.IsMesh)
        {
            notices.Add($"The coordinates are taken to be {Wording.List(geometry.Space.Select(axis => axis.Name))}.");
        }

        if ((needs.SpaceDerivative ?? needs.TimeDerivative) is not null)
        {
            _holes.MentionFlags();
        }

        // A field that only `valid` tests needs no unit, and a cell of it that is no number just fails the test.
        List<StoredField> used = _stored.FindAll(field => needs.Leaves.ContainsKey(field.Name));
        var builder = new FieldBuilder(problem, geometry, notices);
        List<StoredField> measured = [.. used, .. needs.SpaceDerivative is null ? [] : geometry.Space];
        builder.CheckUnits(needs.TimeDerivative is null ? measured : [.. measured, geometry.Time!], _constants);
        int size = problem.Dimension ?? Size(geometry);
        List<Column> ColumnsOf(List<StoredField> fields) =>
            [.. fields.Concat(geometry.Axes).SelectMany(field => builder.Kept(field, size)).OfType<Column>()];
        List<Column> columns = ColumnsOf(_stored);
        RequireLength(columns, count);
        var data = new CaseData(source.Run, count, size, [])
        {
            Columns = _stored.ToDictionary(field => field.Name, field => field.Columns.Select(column => column.Name).ToArray()),
            Definitions = new Dictionary<string, Expression>(),
            Space = [.. geometry.Space.Select(axis => builder.Build(axis, size).Broadcast(count))],
            Time = geometry.Time is null ? null : builder.Build(geometry.Time, size).Broadcast(count),
            PlaceOf = columns.Find(column => column.Values.Length == count)?.Array.PlaceOf ?? (static row => $"row {row + 1}"),
        };
        foreach (Field field in _stored.Select(stored => builder.Build(stored, size))
            .Concat(_constants.Select(constant => builder.Constant(constant, size))))
        {
            data.Fields[field.Name] = field;
        }

        data = data with { Cells = new(geometry.IsMesh ? source.Mesh : null, data.Space, data.Time) };
        List<Column> inUse = ColumnsOf(used);
        return (data.Keep(GoodRows(inUse, count, _holes.Filled(data, builder, inUse))), builder, geometry);
    }

    private void RequireLength(List<Column> columns, int count)
    {
        if (columns.Find(column => column.Values.Length == 0) is { } empty)
        {
            throw new InputException($"{empty.File.Path}: {empty.Name} holds no rows.");
        }

        if (columns.Find(column => column.Array.WhyShort is not null) is { } unplaced
            && columns.Exists(column => column.Values.Length > unplaced.Values.Length))
        {
            throw new InputException($"{unplaced.File.Path}: {unplaced.Array.WhyShort}");
        }

        // The one row of a table is not a constant that holds for another file's rows.
        if (columns.Find(column => column.Values.Length != count
            && (column.Values.Length > 1 || column.Array.PlaceOf is not null && !column.Array.IsUniform)) is { } odd
            && columns.Find(column => column.Values.Length == count) is { } usual)
        {
            throw new InputException(
                $"{odd.Name} in {odd.File.Path} has {Wording.Count(odd.Values.Length, "row")}, but {usual.Name} in "
                + $"{usual.File.Path} has {Wording.Count(count, "row")}. Fields are joined side by side and need the same rows; "
                + problem.Advice("separate runs go in [[case]] tables.", "predict one run at a time."));
        }
    }

    private void Resolve()
    {
        foreach ((string name, Setting user) in needs.Leaves.UnionBy(_holes.Needs.Leaves, leaf => leaf.Key))
        {
            if (source.Constant(name) is { } constant)
            {
                _constants.Add(constant);
                continue;
            }

            StoredField field = source.Require(name, user);
            bool hidesMarks = FieldNames.HasMarks(field.Source) && FieldNames.Spelled(field.Source) != name;
            if ((field.Name != name || hidesMarks) && problem.Fields.GetValueOrDefault(name)?.From is null)
            {
                notices.Add($"{name} is read from '{field.Source}'.");
            }

            _stored.Add(field with { Name = name });
        }
    }

    // The target's size. A scalar target that no vector or tensor went into leaves it to the other fields.
    private int Size(Geometry geometry)
    {
        List<(string Name, int Size)> shaped =
        [
            .. _stored.Where(field => field.Rank > 0).Select(field => (field.Name, field.Size)),
            .. _constants.Where(field => field.Rank > 0).Select(field => (field.Name, field.Size)),
        ];
        var target = new Dependencies(problem.Definitions, problem.Target is null ? [] : [problem.Target], source);
        List<int> own = [.. shaped.Where(field => target.Leaves.ContainsKey(field.Name)).Select(field => field.Size)];
        return own.Count > 0 ? own.Min() : shaped.Count > 0 ? shaped.Max(field => field.Size) : SizeOfScalars(geometry);
    }

    // Among scalars alone, a literal or a unit vector shows the size.
    private int SizeOfScalars(Geometry geometry)
    {
        int written = needs.Order.Select(name => Lexer.SizeIn(problem.Definitions[name].Text())).DefaultIfEmpty().Max();
        return written > 0 && needs.SpaceDerivative is null ? written : geometry.Spread();
    }

    // A hole may hold anything.
    private int[]? GoodRows(List<Column> columns, int count, bool[]? filled)
    {
        int[]? candidates = filled is null ? null : BadRows.Chosen(filled);
        int[]? good = BadRows.Good(columns.Select(column => column.Values), count);
        good = filled is null || good is null ? good : Array.FindAll(good, row => filled[row]);
        count = candidates?.Length ?? count;
        if (good is null || good.Length == count)
        {
            return candidates;
        }

        if (!problem.DropBadRows || good.Length == 0)
        {
            throw BadRows.Refusal(columns, count - good.Length, count, filled);
        }

        string rows = Wording.Count(count - good.Length, "row");
        notices.Add($"Left out {rows} of {source.Catalogue.Paths} with a cell that is not a finite number.");
        return good;
    }
}
