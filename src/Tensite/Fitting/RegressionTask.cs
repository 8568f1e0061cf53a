using Tensite.Expressions;
using Tensite.Fields;
using Tensite.Fitting.Noisy;
using Tensite.Observations;
using Tensite.Units;

namespace Tensite.Fitting;

/// <summary>
/// A valid problem and its settings, with what was recognised in it. Expressions are built on symbols without units, since a
/// fitted coefficient may carry one; the term sources take the units from the fields.
/// </summary>
internal sealed class RegressionTask
{
    public RegressionTask(Problem problem, SearchOptions options)
    {
        (Problem, Options) = (problem, options);
        Field target = problem.Target;
        Size = Math.Max(problem.Space?.Size ?? 1, problem.Inputs.Append(target).Max(field => field.Size));
        TypedScope = new Scope(Size, problem.Inputs.Select(input => input.Symbol))
        {
            Length = problem.Space?.Length ?? Dimension.OfLength,
            Time = problem.Space?.Time ?? Dimension.OfTime,
        };
        Scope = TypedScope.WithoutUnits();
        IEnumerable<Dimension> carried = HasUnits ? options.CoefficientUnits.Select(CoefficientUnit) : [];
        CoefficientUnits = [.. carried.Prepend(Dimension.None).Distinct()];

        // The paper's genes need not have the target's symmetry.
        bool keepsTraits = options.Strategy == Strategy.Auto && Size > 1;
        Symmetry = keepsTraits ? target.Symbol.Symmetry : Symmetry.General;
        IsTraceless = keepsTraits && Symmetry != Symmetry.Skew && FieldTraits.IsTraceless(target);
        All = SampleOf(problem);
        InputNoise = FieldNoise.Declared(problem).Without(target.Name);
    }

    public Problem Problem { get; }

    public SearchOptions Options { get; }

    /// <summary>The number of space dimensions.</summary>
    public int Size { get; }

    public Scope Scope { get; }

    /// <summary>The inputs with their units, for checking what the user writes.</summary>
    public Scope TypedScope { get; }

    public bool HasUnits => Problem.Target.DeclaredUnit is not null;

    /// <summary>The pure number first.</summary>
    public IReadOnlyList<Dimension> CoefficientUnits { get; }

    public Symmetry Symmetry { get; }

    public bool IsTraceless { get; }

    /// <summary>The declared noise of all sources but the target itself.</summary>
    public FieldNoise InputNoise { get; }

    public Sample All { get; private set; }

    /// <summary>The same task, with the same rows observed in another way.</summary>
    public RegressionTask With(Observation observation)
    {
        var other = (RegressionTask)MemberwiseClone();
        other.All = All.With(observation);
        return other;
    }

    /// <summary>All rows of this problem, or of its test cases.</summary>
    public Sample SampleOf(Problem problem)
    {
        Observation observation = problem.Observation ?? ComponentObservation.Of(problem.Target, Symmetry);
        double mean = problem.Weights?.Average() ?? 1;
        double[]? weights = problem.Weights?.Select(weight => weight / mean).ToArray();
        long cached = (long)Math.Min(Tuning.Samples.CachedValues, Tuning.Memory.OfCache * Options.MemoryBytes / sizeof(double));
        return new(problem.Target.Type, observation, problem.Inputs, weights, Resolution(observation, problem.Inputs), cached);
    }

    /// <summary>The rows of a random subset of at most so many points, the same for one seed.</summary>
    public int[] Rows(int most) => RandomStream.For(Options.Seed, most).Sample(All.Count, most);

    public Sample Subset(int most) => All.Count <= most ? All : All.Rows(Rows(most));

    public Expression WithoutUnits(Expression typed) =>
        typed.Replace(node => node is Symbol symbol ? Scope.Names[symbol.Name] : null);

    /// <summary>
    /// The hard unit check of a law's own curves, which are built and edited on symbols without units. With
    /// <c>coefficient_units</c> the constants' units are inferred and reported instead.
    /// </summary>
    public bool HasRightUnits(Law law) => CoefficientUnits.Count > 1 || law.Terms
        .Where(term => !term.IsGiven && term.Curves.Length > 0)
        .All(term => WithUnits(term.WithValues())?.Dimension == Problem.Target.Dimension);

    /// <summary>The tree with its units checked again, or null if it needs a constant that carries one.</summary>
    public Expression? WithUnits(Expression expression)
    {
        try
        {
            return expression.Replace(node => node is Symbol symbol ? TypedScope.Names[symbol.Name] : null);
        }
        catch (InputException)
        {
            return null;
        }
    }

    // Short inputs may be exact settings, so the target's own digits bound what counts as rounding.
    private static double Resolution(Observation observation, IReadOnlyList<Field> inputs)
    {
        double ofTarget = Math.Max(observation.Resolution, Tuning.Exact.FinestResolution);
        double ofInputs = inputs.Select(input => input.Resolution).Append(0).Max();
        double bound =
            Math.Min(Tuning.Exact.InputOverTargetRounding * observation.Resolution, Tuning.Exact.CoarsestInputRounding);
        return Math.Max(ofTarget, Math.Min(ofInputs, bound));
    }

    private static Dimension CoefficientUnit(string text)
    {
        try
        {
            return Unit.Parse(text).Dimension;
        }
        catch (InputException error)
        {
            throw new InputException($"In 'coefficient_units': {error.Message}", error);
        }
    }
}
