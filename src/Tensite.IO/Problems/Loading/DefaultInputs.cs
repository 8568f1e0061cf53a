using Tensite.IO.Problems.Naming;

namespace Tensite.IO.Problems.Loading;

/// <summary>The inputs of a problem that lists none: every field, constant and definition that can be one.</summary>
internal sealed class DefaultInputs
{
    private readonly ProblemFile _problem;
    private readonly CaseSource _source;
    private readonly Dependencies _target;
    private readonly List<StoredField> _ofTarget, _declared;
    private readonly List<string> _notStored, _leftOut = [];

    private DefaultInputs(ProblemFile problem, CaseSource source)
    {
        (_problem, _source) = (problem, source);
        _target = new Dependencies(problem.Definitions, problem.Target is null ? [] : [problem.Target], source);
        _notStored = [.. problem.Constants.Keys.Union(source.Run.Constants.Keys), .. problem.Definitions.Keys];
        _ofTarget = [.. _target.Leaves.Where(leaf => !_notStored.Contains(leaf.Key))
            .Select(leaf => source.Require(leaf.Key, leaf.Value))];
        _declared = [.. problem.Fields.Where(line => !_notStored.Contains(line.Key))
            .Select(line => source.Require(line.Key, line.Value.Place) with { Name = line.Key })];
    }

    /// <summary>They still include the target and what it is defined by, which <see cref="TargetLeakage"/> removes.</summary>
    public static List<string> Candidates(ProblemFile problem, CaseSource source, List<string> notices) =>
        new DefaultInputs(problem, source).Choose(notices);

    private static bool Overlap(StoredField field, IEnumerable<StoredField> others) =>
        others.Any(other => other.Columns.Any(field.Columns.Contains));

    private List<string> Choose(List<string> notices)
    {
        List<StoredField> others = Undeclared();
        int count = _ofTarget.Concat(_declared).Concat(others).Select(field => field.Count).FirstOrDefault(rows => rows != 1, 1);
        List<StoredField> fields = [.. _declared.Where(field => !Overlap(field, _ofTarget) && !IsMask(field))];
        foreach (StoredField field in others)
        {
            if (Objection(field, count) is { } objection)
            {
                _leftOut.Add($"{field.Name} ({objection})");
            }
            else
            {
                fields.Add(field);
            }
        }

        RemoveAxes(fields, count);
        if (_leftOut.Count > 0)
        {
            notices.Add($"Not taken as inputs: {Wording.List(_leftOut)}. List 'inputs' to choose otherwise.");
        }

        IEnumerable<string> names = fields.Select(field => field.Name).Union(_target.Leaves.Keys).Union(_notStored);
        return [.. names.Where(name => name != _problem.Weights?.Text())];
    }

    // The data's fields that the problem does not mention, under this or another name.
    private List<StoredField> Undeclared()
    {
        List<StoredField> used = [.. _ofTarget, .. _declared], all = [.. _source.Catalogue.Fields];
        bool onlyScalars = used.All(field => field.Rank == 0) && all.All(field => field.Rank == 0 || field.IsNumbered);

        // A bare table of numbers, such as NumPy's X beside y, is all that the target could be explained by.
        bool isBareTable = used.All(field => field.Rank == 0)
            && all.All(field => field.Fault is not null || Overlap(field, used) || MayBeVariables(field, all.Count));

        // Among scalars, x1, x2 and x3 are three more. So are the other columns of a group that one was picked from.
        bool FallsApart(StoredField field) => field.Rank > 0 && (field.Columns[0].Array.Columns.Length > 1
            ? isBareTable && field.Columns[0].Array.Shape.Count > 0
            : (onlyScalars && field.IsNumbered) || Overlap(field, used.Where(part => part.Rank == 0)));
        return [.. all.SelectMany(field => FallsApart(field) ? field.Columns.Select(StoredField.Scalar) : [field])
            .Where(field => !Overlap(field, used) && !_notStored.Contains(field.Name))
            .Where(field => !_problem.Fields.ContainsKey(field.Name))];
    }

    // Two or three columns of an array may be a vector too, as a unit or a customary letter would show.
    private static bool MayBeVariables(StoredField field, int fields) => fields == 2
        && field is { Rank: 1, Unit: null } && !Conventions.IsVectorName(field);

    private string? Objection(StoredField field, int count)
    {
        int size = _problem.Dimension ?? _ofTarget.Where(part => part.Rank > 0).Select(part => part.Size).DefaultIfEmpty().Min();
        return field.Fault is not null ? "no known order of components"
            : field.IsText ? "text"
            : IsOfAnotherRun(field) ? "in another group"
            : IsOfAnotherTable(field) ? "in another table"
            : field.Count != count && field.Count != 1 ? "another number of rows"
            : field.Rank > 0 && field.Size < size ? "fewer dimensions"
            : _source.Mesh is not null && Conventions.RepeatsMesh(field) ? "a coordinate"
            : IsMask(field) ? "a mask"
            : IsIndex(field) ? "an index"
            : null;
    }

    private bool IsMask(StoredField field) => ToolMasks.TestOf(field) is not null || IsFlagOfValid(field);

    private bool IsFlagOfValid(StoredField field) => _problem.Valid is { } valid
        && new Dependencies(_problem.Definitions, [valid], _source).Leaves.ContainsKey(field.Name) && ToolMasks.IsFlag(field);

    // Of several tables in a file, the first that has the target gives the inputs.
    private bool IsOfAnotherTable(StoredField field)
    {
        int row = _ofTarget.Select(part => part.Columns[0].Array.Given?.AsSpan().IndexOf(true) ?? 0).DefaultIfEmpty().Max();
        return field.Columns[0].Array.Given is { } given && !given.ElementAtOrDefault(row);
    }

    // A group that has the target's name too, as step1/p beside step2/p, is another time or run.
    private bool IsOfAnotherRun(StoredField field)
    {
        static string Group(StoredField member) => member.Source[..(member.Source.LastIndexOf('/') + 1)];
        string group = Group(field);
        bool IsRepeated(StoredField part) => Group(part).Length > 0
            && _source.Catalogue.Fields.Any(other => other.Source == group + part.Source[Group(part).Length..]);
        return group.Length > 0 && _ofTarget.TrueForAll(part => Group(part) != group) && _ofTarget.Exists(IsRepeated);
    }

    // Without a j beside it, a k of whole numbers is more likely a stiffness or a wave number.
    private bool IsIndex(StoredField field) =>
        Conventions.IsIndex(field) && (field.Name is not ("k" or "K") || _source.Has("j"));

    private void RemoveAxes(List<StoredField> fields, int count)
    {
        var everything = new Dependencies(_problem.Definitions, _problem.Definitions.Values, _source);
        Geometry geometry = Geometry.Of(_problem, _source, everything, count);

        // Along a track every row has a time of its own, but x, y and z are still no part of a law for a vector or tensor.
        List<StoredField> track = _problem.Coordinates.Count == 0 && _ofTarget.Exists(field => field.Rank > 0)
            ? Conventions.Coordinates(_source.Catalogue).FindAll(field => field.Rank == 0)
            : [];
        bool IsAxis(StoredField field) => geometry.IsAxis(field) || (track.Count > 1 && Overlap(field, track));
        if (_problem.Coordinates.Count > 0 || _problem.Time is not null)
        {
            fields.RemoveAll(IsAxis);
            return;
        }

        // A guess from the names alone gives way where it would take the target, or leave nothing to explain it with.
        if (_ofTarget.Any(IsAxis) || (_problem.Definitions.Count == 0 && fields.All(IsAxis)))
        {
            return;
        }

        // In a plain table of scalars, x and t may well be part of the law, as in F = k x, unless they lack its units.
        bool isPlain = _source.Mesh is null && (everything.SpaceDerivative ?? everything.TimeDerivative) is null
            && _ofTarget.Concat(fields).All(field => field.Rank == 0);
        bool HasUnit(StoredField field) => (_problem.Fields.GetValueOrDefault(field.Name)?.Unit ?? field.Unit) is not null;
        List<StoredField> axes = fields.FindAll(field => IsAxis(field) && !(isPlain && (HasUnit(field) || !fields.Any(HasUnit))));
        _leftOut.AddRange(axes.Select(field => $"{field.Name} (a coordinate)"));
        fields.RemoveAll(axes.Contains);
    }
}
