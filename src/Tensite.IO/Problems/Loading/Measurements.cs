using Tensite.Expressions;
using Tensite.IO.Problems.Syntax;
using Tensite.Observations;

namespace Tensite.IO.Problems.Loading;

/// <summary>
/// Loads a target that is declared, or of which the data holds only what <c>observe</c> and <c>loading</c> say.
/// </summary>
internal static class Measurements
{
    /// <summary>Whether the target's values are read, as data or to learn its kind.</summary>
    public static bool ReadsTarget(ProblemFile file, CaseSource source)
    {
        string target = file.Target!.Text();
        if (!source.Run.Experiment.IsObserved)
        {
            return file.Declared(target) is null || source.Has(target) || file.IsObserved;
        }

        return file.Declared(target) is null && source.Run.Experiment.Loading is null;
    }

    /// <summary>The inputs of a problem that lists none. What was measured, or only sets a loading, is no input.</summary>
    public static List<string> DefaultInputs(ProblemFile file, CaseSource source, List<string> notices)
    {
        Experiment experiment = source.Run.Experiment;
        if ((file.Search.Potential ?? (experiment.Loading is null ? null : LoadingLine.Deformation)) is { } argument)
        {
            return [argument, .. file.Constants.Keys.Union(source.Run.Constants.Keys)];
        }

        string target = file.Target!.Text();
        ProblemFile seen = ReadsTarget(file, source) ? file : file with
        {
            Target = null,
            Fields = new(file.Fields.Where(line => line.Key != target && source.Has(line.Key))),
        };
        var measured = new Dependencies(file.Definitions, experiment.Observed.Select(line => line.Data), source);
        HashSet<string> names = [.. measured.Leaves.Keys.Where(name => source.Constant(name) is null), .. measured.Order];
        IEnumerable<string> wholes = names.Select(Scope.WholeOf).OfType<string>();
        return [.. Loading.DefaultInputs.Candidates(seen, source, notices).Except(names).Except(wholes)];
    }

    /// <summary>All that the case's observations use, but for the law.</summary>
    public static IEnumerable<Setting> Needs(ProblemFile file, Experiment experiment) =>
        experiment.Observed.SelectMany(line => Factors(file, line).Prepend(line.Data));

    /// <summary>The names on the right of an observation that are not the law.</summary>
    public static IEnumerable<Setting> Factors(ProblemFile file, ObserveLine line) => Lexer.NamesIn(line.Expression.Text())
        .Where(name => name != file.Target!.Text() && Scope.WholeOf(name) != file.Target.Text())
        .Select(name => line.Expression with { Value = name });

    /// <summary>The kind of the law, or null where it is simply the stored target.</summary>
    public static Field? Target(ProblemFile file, IReadOnlyList<CaseData> cases)
    {
        string name = file.Target!.Text();
        CaseData first = cases[0];
        Field? stored = cases.Select(data => data.Fields.GetValueOrDefault(name)).OfType<Field>().FirstOrDefault();
        FieldLine? line = file.Fields.GetValueOrDefault(name);
        if (line?.Rank is not { } rank)
        {
            return !file.IsObserved ? null
                : stored is not null
                    ? Field.Declared(name, stored.DeclaredUnit?.Text, stored.Rank, first.Size, IsSymmetric(stored))
                : Field.Declared(name, (line?.Unit ?? FirstData(cases).DeclaredUnit)?.Text, rank: 2);
        }

        if (stored is not null && stored.Rank != rank)
        {
            throw line.Place.Error($"it has rank {rank} here, but is a {stored.Type.RankName} in the data.");
        }

        bool hasUnits = first.Fields.Values.Any(field => field.DeclaredUnit is not null);
        if (hasUnits != line.Unit is not null && stored is null)
        {
            throw line.Place.Error(hasUnits
                ? "other fields have units, so it needs a 'unit' too; \"1\" is a pure number."
                : "it has a unit, but no field of the data has. Give each a line under [fields].");
        }

        return stored is not null && !file.IsObserved
            ? null
            : line.Place.Blame(
                () => Field.Declared(name, (line.Unit ?? stored?.DeclaredUnit)?.Text, rank, first.Size, line.IsSymmetric));
    }

    /// <summary>The measurements of stacked cases. A case that observes nothing else has the whole target.</summary>
    public static List<Measurement> Of(ProblemFile file, Field target, IReadOnlyList<CaseData> cases)
    {
        List<Measurement> all = [];
        int start = 0;
        foreach (CaseData data in cases)
        {
            IReadOnlyList<ObserveLine> lines = data.Run.Experiment.Observed is [_, ..] own
                ? own
                : [new(file.Target!, file.Target!)];
            string source = cases.Count > 1 ? $" ({Label(data, cases)})" : "";
            foreach (ObserveLine line in lines)
            {
                Measurement measurement = Of(line, data);
                line.Expression.Blame(() => Reading.Of(measurement, target, []));
                all.Add(measurement with { FirstPoint = start, Label = measurement.Data.Name + source });
            }

            start += data.Count;
        }

        return all;
    }

    /// <summary>One observation of one case, by itself.</summary>
    public static Measurement Of(ObserveLine line, CaseData data) =>
        new(data.Fields[line.Data.Text()].Broadcast(data.Count), line.Expression.Text())
        {
            Fields = [.. data.Fields.Values],
            Abscissa = Abscissa(data),
        };

    /// <summary>Refuses an input that changes with an energy's argument, since the derivative holds the others fixed.</summary>
    public static void CheckIndependence(ProblemFile file, CaseSource source, IEnumerable<string> inputs)
    {
        if (file.Search.Potential is not { } argument)
        {
            return;
        }

        HashSet<string> Sources(string name) =>
        [
            .. new Dependencies(file.Definitions, [file.Root with { Value = name }], source).Leaves.Keys
                .Where(leaf => source.Constant(leaf) is null),
        ];
        if (inputs.Contains(argument) && inputs.FirstOrDefault(Depends) is { } dependent)
        {
            throw (file.Root["inputs"] ?? file.Root).Error(
                $"{dependent} changes with {argument}, but the derivative of an energy holds the other inputs fixed. Leave it "
                + "out.");
        }

        bool Depends(string input) => input != argument && Sources(input).Overlaps(Sources(argument));
    }

    /// <summary>Refuses a stretch of a loading that no body can have.</summary>
    public static void CheckStretch(CaseData data)
    {
        if (data.Run.Experiment.Loading is not { } loading || !data.Fields.TryGetValue(loading.Varied.Text(), out Field? varied))
        {
            return;
        }

        if (varied.Rank != 0 || !varied.Dimension.IsNone)
        {
            throw loading.Varied.Error($"{varied.Name} must be a scalar and a pure number.");
        }

        double[] stretches = data.Fields[LoadingLine.Deformation].Components[0];
        if (Array.FindIndex(stretches, stretch => stretch <= 0) is >= 0 and int row)
        {
            throw loading.Varied.Error(
                $"the stretch is not positive at {data.PlaceOf(data.Rows?[row] ?? row)} of {Wording.List(data.Run.Paths)}. "
                + "A stretch is the length over the unloaded length. A column that is 0 when unloaded is a 'strain'.");
        }
    }

    private static bool IsSymmetric(Field field) => field.Symbol.Symmetry == Symmetry.Symmetric;

    private static Field FirstData(IReadOnlyList<CaseData> cases) =>
        cases.SelectMany(data => data.Run.Experiment.Observed.Select(line => data.Fields[line.Data.Text()])).First();

    private static string Label(CaseData data, IReadOnlyList<CaseData> cases)
    {
        static string FileOf(CaseData one) => Path.GetFileNameWithoutExtension(one.Run.Paths[0]);
        bool isUnique = cases.Count(other => FileOf(other) == FileOf(data)) == 1;
        return isUnique ? FileOf(data) : $"case {cases.TakeWhile(other => !ReferenceEquals(other, data)).Count() + 1}";
    }

    // Of the stored scalars that were not observed, the only one.
    private static Field? Abscissa(CaseData data)
    {
        Experiment experiment = data.Run.Experiment;
        if (experiment.Loading is { } loading)
        {
            return data.Fields.GetValueOrDefault(loading.Varied.Text());
        }

        IEnumerable<string> set = data.Columns.Keys.Except(experiment.Observed.Select(line => line.Data.Text()));
        return set.Select(name => data.Fields[name]).Where(field => field.Count > 1).ToList() is [{ Rank: 0 } only] ? only : null;
    }
}
