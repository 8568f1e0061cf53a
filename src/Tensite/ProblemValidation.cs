using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Observations;
using Tensite.Search.Functions;

namespace Tensite;

/// <summary>The checks at the library's edge. Settings are named as in the problem file.</summary>
internal static class ProblemValidation
{
    private const int FewestPoints = 3;

    public static void Check(Problem problem, SearchOptions options)
    {
        Check(options);
        Refuse(
            problem.Target.IsDeclared && problem.Observation is null,
            $"The target '{problem.Target.Name}' is declared, but the data does not hold it. "
            + "Say what was measured of it, with 'observe' or 'loading'.");
        Refuse(
            options.Strategy == Strategy.Paper && problem.Observation is not (null or PartialObservation),
            "The paper's strategy needs the target, or parts of it, at each point. Use strategy auto.");
        Refuse(
            options.DerivativeOrder > 0 && problem.Space is null,
            "'derivative_order' needs whole fields with their coordinates. Give them as a FieldProblem.");
        CheckFields(problem);
        CheckDirections(problem, options);
        Field target = problem.Target;
        Refuse(
            problem.Count < FewestPoints,
            $"'{target.Name}' has {problem.Count} point(s). An equation needs at least {FewestPoints} to be tested on.");
        Refuse(
            problem.IsZero,
            $"The target '{target.Name}' is zero at every point, so there is nothing to explain. Check the columns and 'where'.");
        Refuse(
            problem.Weights is { } all && all.Count != problem.Count,
            $"There are {problem.Weights?.Count} weights for {problem.Count} points.");
        Refuse(
            problem.Weights?.Any(weight => !(weight > 0 && double.IsFinite(weight))) == true,
            "Every weight must be a positive, finite number. Leave points out with 'where'.");
        Refuse(
            problem.Cases is { } cases && cases.Count != problem.Count,
            $"There are {problem.Cases?.Count} case numbers for {problem.Count} points.");
        Refuse(
            options.Ensemble > 0 && options.Subsample > problem.Count,
            $"'subsample' is {options.Subsample}, but there are only {problem.Count} points.");
        if (problem.Test is { } test)
        {
            CheckFields(test);
            Field? missing = problem.Inputs.FirstOrDefault(
                input => !test.Inputs.Any(other => other.Name == input.Name && other.Type == input.Type));
            Refuse(missing is not null || test.Target.Type != target.Type,
                $"The test data lacks '{(missing ?? target).Name}' with the same rank and unit.");
        }
    }

    public static void Check(SearchOptions options)
    {
        Refuse(!Enum.IsDefined(options.Strategy), "'strategy' must be auto or paper.");
        Refuse(!Enum.IsDefined(options.Symmetry), "'symmetry' must be isotropic, cubic, transverse or orthotropic.");
        Range("threads", options.Threads ?? 1, 1, 4096);
        Refuse(options.TimeLimit <= TimeSpan.Zero, "'time_limit' must be more than 0 seconds.");
        Range("derivative_order", options.DerivativeOrder, 0, 4);
        Range("effort", options.Effort, 0.1, 100);
        Range("memory_megabytes", options.MemoryMegabytes, 16, 1_000_000);
        Range("max_terms", options.MaxTerms, Math.Max(1, options.Require.Count), 64);
        Range("ensemble", options.Ensemble, 0, 100_000);
        Range("subsample", options.Subsample ?? FewestPoints, FewestPoints, int.MaxValue);
        FunctionSet.Parse(options.Functions);
        options.Evolution.Validate();
        Refuse(
            options.Strategy == Strategy.Paper
                && (options.Template is not null || options.Require.Count + options.Forbid.Count > 0),
            "The paper's strategy knows no 'template', 'require' or 'forbid'. Remove them, or use strategy auto.");
        Refuse(
            options.Strategy == Strategy.Paper && options is not { Constraints: null, Measure: null, Baseline: null },
            "The paper's strategy knows no constraints, 'measure' or 'baseline'. Remove them, or use strategy auto.");
    }

    private static void CheckDirections(Problem problem, SearchOptions options)
    {
        Field[] fields = [problem.Target, .. problem.Inputs];
        int size = fields.Max(field => field.Size);
        bool isAnisotropic = options.Symmetry != MaterialSymmetry.Isotropic;
        Refuse(isAnisotropic && size < 2, "'symmetry' needs a vector or a tensor in two or three dimensions. Remove it.");
        Refuse(
            options.Symmetry == MaterialSymmetry.Transverse && size < 3,
            "'symmetry' is transverse, about z, but the data has no z. Within the plane that is isotropic; for fibres that lie "
            + "in the plane, choose orthotropic.");
        Refuse(
            options.Strategy == Strategy.Paper && (isAnisotropic || fields.Any(field => field.Rank > 2)),
            "The paper's strategy knows no 'symmetry', and no tensors of rank 3 or 4. Use strategy auto.");
    }

    public static void CheckFields(Problem problem)
    {
        Field target = problem.Target;
        Refuse(problem.Inputs.Count == 0, $"There is no input to explain '{target.Name}' with. List some under 'inputs'.");
        Refuse(problem.Inputs.Any(input => input.Name == target.Name),
            $"The target '{target.Name}' is also an input. Take it out of 'inputs'.");
        string? twice = problem.Inputs.CountBy(input => input.Name).FirstOrDefault(count => count.Value > 1).Key;
        Refuse(twice is not null, $"The input '{twice}' is listed twice.");
        Field[] fields = [target, .. problem.Inputs];
        string[] bare = [.. fields.Where(field => field.DeclaredUnit is null).Select(field => $"'{field.Name}'")];
        Refuse(
            bare.Length > 0 && bare.Length < fields.Length,
            $"Some fields have units, but {string.Join(", ", bare)} have none. Give each a unit, \"1\" for a pure number.");
        Field first = fields.FirstOrDefault(field => field.Rank > 0) ?? target;
        foreach (Field field in fields.Concat(problem.Coordinates))
        {
            Refuse(
                field.Count != problem.Count && field.Count != 1,
                $"'{field.Name}' has {field.Count} points, but '{target.Name}' has {problem.Count}.");
            Refuse(
                field.Rank > 0 && field.Size != first.Size,
                $"'{field.Name}' has {field.Size} dimensions, but '{first.Name}' has {first.Size}. "
                + "Set 'dimension' to keep the common ones.");
            foreach (double[] component in field.Components.Distinct().Where(
                component => !double.IsFinite(Kernels.Dot(component, component))))
            {
                int bad = Array.FindIndex(component, value => !double.IsFinite(value));
                Refuse(bad >= 0, $"'{field.Name}' is not a finite number at point {bad + 1}. Mend it, or leave the point out.");
            }
        }
    }

    private static void Range(string key, double value, double least, double most) => Refuse(
        !(value >= least && value <= most),
        $"'{key}' is {ExpressionPrinter.Format(value)}, "
        + $"but must be from {ExpressionPrinter.Format(least)} to {ExpressionPrinter.Format(most)}.");

    private static void Refuse(bool wrong, string message)
    {
        if (wrong)
        {
            throw new InputException(message);
        }
    }
}
