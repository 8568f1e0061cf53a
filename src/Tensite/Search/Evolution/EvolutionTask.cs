using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Units;

namespace Tensite.Search.Evolution;

/// <summary>What the evolution is to fit.</summary>
/// <param name="Target">The rank, size and unit of the left-hand side.</param>
/// <param name="Size">The number of space dimensions, which a scalar target does not tell.</param>
/// <param name="Inputs">The inputs as listed. Without units, all are dimensionless.</param>
/// <param name="Evaluator">Holds the inputs' values.</param>
/// <param name="Weighting">The least-squares problem whose residual is the fitness.</param>
/// <param name="Options">The strategy, seed, effort, memory cap, function set and evolution settings.</param>
internal sealed record EvolutionTask(
    TensorType Target, int Size, IReadOnlyList<Symbol> Inputs, Evaluator Evaluator, Weighting Weighting, SearchOptions Options)
{
    /// <summary>What a coefficient may carry. The first is always the pure number.</summary>
    public IReadOnlyList<Dimension> CoefficientUnits { get; init; } = [Dimension.None];

    /// <summary>The target's symmetry: a gene counts only by its symmetric or skew part.</summary>
    public Symmetry Symmetry { get; init; }

    /// <summary>Whether a gene counts only by its deviator.</summary>
    public bool Traceless { get; init; }

    /// <summary>The term library's short products of the target's rank, as host terminals of the guided evolution.</summary>
    public IReadOnlyList<Expression> Structures { get; init; } = [];

    /// <summary>The term library's scalars, from which the guided evolution makes its groups and mends units.</summary>
    public IReadOnlyList<Expression> Scalars { get; init; } = [];

    /// <summary>Good terms from the other stages, the best equation's first, for seed injection.</summary>
    public IReadOnlyList<Expression> Seeds { get; init; } = [];

    /// <summary>How many of the seeds make up the best equation. A host gets as many genes, and some to spare.</summary>
    public int SeedTerms { get; init; }

    /// <summary>Dimensionless groups of the inputs, as further plasmid terminals.</summary>
    public IReadOnlyList<Expression> Groups { get; init; } = [];

    /// <summary>A sum of squared weighted residuals at which the fit counts as exact, where the caller knows one.</summary>
    public double? ExactResidual { get; init; }

    /// <summary>The residual of the empty equation.</summary>
    public double TargetSquares => Kernels.Dot(Weighting.Target, Weighting.Target);
}

/// <summary>An individual, as its independent genes with their regression coefficients.</summary>
/// <param name="Genes">As decoded, before any projection on the target's symmetry.</param>
/// <param name="Residual">The sum of squared weighted residuals.</param>
internal sealed record EvolvedModel(IReadOnlyList<(double Coefficient, Expression Gene)> Genes, double Residual);

/// <summary>What the evolution found.</summary>
/// <param name="Models">The best individual first, then the best at other sizes. Empty if none passed the unit check.</param>
/// <param name="Generations">How many were run.</param>
/// <param name="Stop">Why it ended.</param>
internal sealed record EvolutionOutcome(IReadOnlyList<EvolvedModel> Models, int Generations, StopReason Stop);
