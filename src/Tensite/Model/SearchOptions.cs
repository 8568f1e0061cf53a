namespace Tensite;

/// <summary>How equations are searched for.</summary>
public enum Strategy
{
    /// <summary>Enumeration, fitted functions and evolution, with the equation chosen by likelihood and validation.</summary>
    Auto,

    /// <summary>Host-plasmid gene expression programming alone, as published by Chen, Yang, Ma and Zhang.</summary>
    Paper,
}

/// <summary>The rotations and reflections that leave a material as it is. Its planes of symmetry are those of the axes.</summary>
public enum MaterialSymmetry
{
    /// <summary>All of them: the only directions in the law are those of the inputs.</summary>
    Isotropic,

    /// <summary>Those of a cube.</summary>
    Cubic,

    /// <summary>Every rotation about z, and the reflections in the planes of the axes.</summary>
    Transverse,

    /// <summary>The reflections in the planes of the axes.</summary>
    Orthotropic,
}

/// <summary>Settings and prior knowledge. The defaults need no tuning.</summary>
public sealed record SearchOptions
{
    /// <summary>The search to run.</summary>
    public Strategy Strategy { get; init; }

    /// <summary>One seed gives one result on any number of threads, unless a time limit cuts the run.</summary>
    public long Seed { get; init; }

    /// <summary>At least 1. By default all processors.</summary>
    public int? Threads { get; init; }

    /// <summary>When it is reached, the best equations so far are returned.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Scales how widely and how long the search looks before it gives up: 0.1 to 100.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>The memory that the search's tables and caches are sized for, in MB. The data itself comes on top.</summary>
    public int MemoryMegabytes { get; init; } = 512;

    internal double MemoryBytes => 1e6 * MemoryMegabytes;

    /// <summary>
    /// Units that a coefficient may carry, for laws with unknown material constants. A pure number is always allowed.
    /// </summary>
    public IReadOnlyList<string> CoefficientUnits { get; init; } = [];

    /// <summary>The material's class. Any other than isotropic lets terms hold <c>e_x</c>, <c>e_y</c> and <c>e_z</c>.</summary>
    public MaterialSymmetry Symmetry { get; init; }

    /// <summary>
    /// The most derivatives in space that one term may hold, counted from the inputs: 0 to 4. Above 0 it needs whole fields, as
    /// <see cref="Discovery.DiscoverGoverning"/> takes them.
    /// </summary>
    public int DerivativeOrder { get; init; }

    /// <summary>
    /// The name of an input, such as <c>F</c>. The target is then the derivative of an energy in that input, and the energy is
    /// searched. A template, and the terms that are required or forbidden, are those of the energy, such as <c>c*(I1 - 3)</c>.
    /// A template may also be the name of a model, such as <c>ogden</c>.
    /// </summary>
    public string? Potential { get; init; }

    /// <summary>The model that the template named, once the problem has been restated for its energy.</summary>
    internal string? EnergyModel { get; init; }

    /// <summary>Terms that every equation must have, such as <c>p*I</c>.</summary>
    public IReadOnlyList<string> Require { get; init; } = [];

    /// <summary>Terms that no equation may have.</summary>
    public IReadOnlyList<string> Forbid { get; init; } = [];

    /// <summary>What every equation must obey. They steer the search and the fit.</summary>
    public ConstraintSet? Constraints { get; init; }

    /// <summary>
    /// An expression of the target and the inputs, such as <c>dev(R)/k</c>. Its error is reported for each case, and is what the
    /// search minimises where the data has no exact law.
    /// </summary>
    public string? Measure { get; init; }

    /// <summary>A known law, whose error on each case is given beside that of the equation.</summary>
    public string? Baseline { get; init; }

    /// <summary>The most terms that an equation may have: 1 to 64.</summary>
    public int MaxTerms { get; init; } = 16;

    /// <summary>
    /// What may be applied to dimensionless groups: any of <c>rational</c>, <c>power</c>, <c>sqrt</c>, <c>exp</c>,
    /// <c>log</c>, <c>tanh</c>, <c>trigonometric</c>, <c>erf</c> and <c>limiter</c> (min and max). By default all; with none,
    /// only sums of monomials are tried.
    /// </summary>
    public IReadOnlyList<string>? Functions { get; init; }

    /// <summary>
    /// A form whose unknowns alone are searched, such as <c>2/3*k*I + f1*S + c*p*I</c>. A name that is no input is an
    /// unknown scalar function if it is <c>f</c> or <c>g</c> with or without digits, and otherwise an unknown constant.
    /// </summary>
    public string? Template { get; init; }

    /// <summary>How many further searches run on random subsamples, to give each term's frequency.</summary>
    public int Ensemble { get; init; }

    /// <summary>The points in each subsample. By default half of them, and at most 2,000.</summary>
    public int? Subsample { get; init; }

    /// <summary>The settings of the evolution.</summary>
    public EvolutionOptions Evolution { get; init; } = new();
}
