using Tensite.Expressions;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Results;
using Tensite.Observations;

namespace Tensite.IO.Problems;

/// <summary>A problem that is ready for the search, and the description of it that goes into the result.</summary>
internal sealed class LoadedProblem
{
    private readonly SavedResult _description;

    /// <param name="file">The problem.</param>
    /// <param name="cases">All of them, in order.</param>
    /// <param name="inputs">Their names.</param>
    /// <param name="notices">Those of the loading so far.</param>
    /// <param name="wholeOf">Gives the data behind some stacked cases, if they are samples.</param>
    public LoadedProblem(
        ProblemFile file,
        IReadOnlyList<CaseData> cases,
        IReadOnlyList<string> inputs,
        IReadOnlyList<string> notices,
        Func<Problem, List<CaseData>, WholeData?>? wholeOf = null)
    {
        string target = file.Target!.Text();
        List<CaseData> train = [.. cases.Where(data => !data.Run.IsTest)], test = [.. cases.Where(data => data.Run.IsTest)];
        Field? declared = Measurements.Target(file, cases);
        Problem Stacked(List<CaseData> part)
        {
            Problem stacked = CaseStack.ToProblem(part, target, inputs, declared);
            return stacked with
            {
                Measurements = file.IsObserved ? Measurements.Of(file, declared!, part) : [],
                Whole = wholeOf?.Invoke(stacked, part),
            };
        }

        List<string> found = [];
        Problem problem = file.HasWholeFields
            ? WholeFields.Pose(file, cases, inputs, declared, found)
            : CaseOrigins.Attach((Stacked(train) with { Test = test.Count > 0 ? Stacked(test) : null }).Observed(), file, train);
        Problem = problem with { GivenOnly = [.. inputs.Except(file.Inputs?.Select(input => input.Text()) ?? inputs)] };
        notices = [.. notices, .. found.Distinct(), .. CaseOrigins.UnusedNoise(Problem, file, train[0])];
        bool readsCauchy = declared?.Symbol.Symmetry == Symmetry.Symmetric
            && cases.Any(data => data.Run.Experiment.Loading is not null);
        Notices = readsCauchy ? [.. notices, $"{target} is symmetric, so 'loading' takes it for Cauchy's stress."] : notices;

        CaseData first = train[0];

        // The result file has scalar constants only. To exported code, a constant vector is an argument like any field.
        List<SavedField> all =
            [.. first.Fields.Keys.Where(name => name != declared?.Name).Select(name => Describe(name, file, cases))];
        if (declared is not null)
        {
            all.Insert(0, SavedField.Of(declared) with { Ranges = [] });
        }

        FurtherTargets = file.Solver?.Declare(first.Size) ?? [];
        all.InsertRange(Math.Min(1, all.Count), FurtherTargets.Select(field => SavedField.Of(field) with { Ranges = [] }));
        _description = new SavedResult
        {
            Result = new Result { Target = target },
            Dimension = first.Size,
            Inputs = inputs,
            Fields = [.. all.Where(field => field.Expression is null && (field.Values.Count == 0 || field.Rank > 0))
                .Select(field => field with { Values = [] })],
            Constants = [.. all.Where(field => field is { Rank: 0, Values.Count: > 0 })],
            Definitions = [.. all.Where(field => field.Expression is not null)],
            Coordinates = [.. file.Coordinates.Select(axis => axis.Text())],
            Time = file.Time?.Text(),
            LengthUnit = file.LengthUnit?.Text,
            Where = file.Where?.Text(),
            Valid = file.Valid?.Text(),
            Derivatives = file.Derivatives with { Seed = file.Search.Seed },
            DerivativeReports = [.. cases.SelectMany(data => data.Reports)],
            Cases = [.. cases.Select(data => new SavedCase(data.Run.Paths, data.WholeCount, data.Run.IsTest))],
            ProblemPath = file.Path,
            ProblemText = file.Text,
            Settings = file.Search,
        };
    }

    public Problem Problem { get; }

    /// <inheritdoc cref="SolverOptions.FurtherTargets"/>
    public IReadOnlyList<Field> FurtherTargets { get; }

    /// <summary>What was skipped or assumed while loading.</summary>
    public IReadOnlyList<string> Notices { get; }

    public SavedResult Save(Result result, string? command) =>
        _description with
        {
            Result = result with { Notices = [.. Notices.Union(result.Notices)] },
            Command = command,
            Fields = [.. _description.Fields.Select(field => AsSeen(field, result))],
            Definitions = [.. _description.Definitions.Select(field => AsSeen(field, result))],
        };

    // A deformation gradient and its stress are diagonal in most tests, which does not make them symmetric.
    private static SavedField AsSeen(SavedField field, Result result) =>
        result.Equation?.Energy is { IsOfDeformationGradient: true } energy
            && (field.Name == energy.Argument || field.Name == result.Target)
            ? field with { Symmetry = Symmetry.General }
            : field;

    private static SavedField Describe(string name, ProblemFile file, IReadOnlyList<CaseData> cases)
    {
        cases = [.. cases.Where(data => data.Fields.ContainsKey(name))];
        CaseData[] train = [.. cases.Where(data => !data.Run.IsTest)];
        SavedField[] parts =
            Array.ConvertAll(train, data => data.Summary?.Describe(data.Fields[name]) ?? SavedField.Of(data.Fields[name]));
        bool isConstant = cases.All(data => !data.Columns.ContainsKey(name) && !data.Definitions.ContainsKey(name));
        double[] values = isConstant ? [.. cases.Select(data => data.Fields[name].Components[0][0])] : [];
        return parts[0] with
        {
            Symmetry = parts.All(part => part.Symmetry == parts[0].Symmetry) ? parts[0].Symmetry : default,
            EqualOrders = [.. parts[0].EqualOrders.Where(order => parts.All(part => part.EqualOrders.Contains(order)))],
            Ranges = file.DefersDerivatives && WholeFields.IsDerived(name, train[0]) ? [] : [.. parts[0].Ranges.Select((_, c) =>
                new ValueRange(parts.Min(part => part.Ranges[c].Min), parts.Max(part => part.Ranges[c].Max)))],
            From = file.Fields.GetValueOrDefault(name)?.From?.Value as string,
            Columns = train[0].Columns.GetValueOrDefault(name) ?? [],

            // What a case defines for itself is, to the result, a field like a stored one.
            Expression = cases.Any(data => data.Run.Experiment.Definitions.ContainsKey(name))
                ? null
                : file.Definitions.GetValueOrDefault(name)?.Text(),
            Values = values.Distinct().Count() == 1 ? values[..1] : values,
        };
    }
}
