namespace Tensite;

/// <summary>What a search or a fit found. Immutable. All numbers are in SI.</summary>
public sealed record Result
{
    internal const int MostOutliersListed = 60;

    /// <summary>The name of the left-hand side.</summary>
    public required string Target { get; init; }

    /// <summary>The recommended equation, or null when nothing beats noise.</summary>
    public Equation? Equation { get; init; }

    /// <summary>The best equation at each complexity, simplest first. The recommended one is among them.</summary>
    public IReadOnlyList<Equation> Front { get; init; } = [];

    /// <summary>How far the recommended equation can be trusted.</summary>
    public Verdict Verdict { get; init; }

    /// <summary>The verdict as a plain sentence.</summary>
    public string Summary { get; init; } = "";

    /// <summary>Reasons for doubt that the user should read, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What was recognised or assumed, as sentences.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>Other forms that this data cannot tell from the recommended equation.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; init; } = [];

    /// <summary>The recommended equation as a Voigt matrix, if it is linear and a class of symmetry was asked for.</summary>
    public Stiffness? Stiffness { get; init; }

    /// <summary>The recommended equation's error on each case, where there are several cases, a measure or a baseline.</summary>
    public IReadOnlyList<CaseError> CaseErrors { get; init; } = [];

    /// <summary>The repeated runs on subsamples, if any were asked for.</summary>
    public Ensemble? Ensemble { get; init; }

    /// <summary>Each run of the solver, if the search went through one.</summary>
    public IReadOnlyList<TrialRecord> Trials { get; init; } = [];

    /// <summary>What the search did.</summary>
    public SearchStatistics Search { get; init; } = new();

    /// <summary>Where the problem is a sample: the first rows that the equation sets aside, which the report lists.</summary>
    internal Problem? FirstOutliers { get; init; }
}

/// <summary>How well an equation explains the target.</summary>
public enum Verdict
{
    /// <summary>Nothing beats noise.</summary>
    NoEquation,

    /// <summary>Much of the target is unexplained, or the residual shows structure that the equation lacks.</summary>
    Partial,

    /// <summary>What is left is small, or looks like noise.</summary>
    Good,

    /// <summary>Exact to the precision of the data.</summary>
    Exact,
}

/// <summary>A term or a function that this data cannot tell from one in the equation.</summary>
/// <param name="Term">The part of the equation. Where the function differs, it has its coefficients.</param>
/// <param name="Replacement">What could stand in its place.</param>
/// <param name="Expression">The whole right-hand side after the exchange, refitted.</param>
public sealed record Alternative(string Term, string Replacement, string Expression);

/// <summary>The outcome of repeated searches on random subsamples.</summary>
/// <param name="Members">How many searches finished.</param>
/// <param name="Subsample">The points in each.</param>
/// <param name="Terms">Every term that was found, the most frequent first.</param>
public sealed record Ensemble(int Members, int Subsample, IReadOnlyList<EnsembleTerm> Terms);

/// <summary>One term over the members of an ensemble.</summary>
/// <param name="Expression">The term, without its coefficient.</param>
/// <param name="Frequency">The share of members that have it, from 0 to 1.</param>
/// <param name="Mean">The mean coefficient over those members.</param>
/// <param name="Spread">The standard deviation of the coefficient over those members.</param>
public sealed record EnsembleTerm(string Expression, double Frequency, double Mean, double Spread);
