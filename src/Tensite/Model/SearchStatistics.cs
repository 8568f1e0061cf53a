namespace Tensite;

/// <summary>Why a search ended.</summary>
public enum StopReason
{
    /// <summary>More work no longer improved the equation.</summary>
    Converged,

    /// <summary>The fit was exact to the precision of the data, or reached the threshold of the paper's strategy.</summary>
    Exact,

    /// <summary>The last allowed generation was run.</summary>
    GenerationLimit,

    /// <summary>The time limit was reached.</summary>
    TimeLimit,

    /// <summary>The caller cancelled it.</summary>
    Cancelled,

    /// <summary>The budget of a solver's runs was used up.</summary>
    RunLimit,

    /// <summary>The tool's search held more memory than the problem allows it.</summary>
    MemoryLimit,
}

/// <summary>What a search did.</summary>
public sealed record SearchStatistics
{
    /// <summary>Wall time.</summary>
    public double Seconds { get; init; }

    /// <summary>Generations of evolution; 0 where none was needed.</summary>
    public int Generations { get; init; }

    /// <summary>Terms listed by enumeration.</summary>
    public int TermsListed { get; init; }

    /// <summary>The points on which the equations were fitted.</summary>
    public int Points { get; init; }

    /// <summary>The points on which the form was searched: fewer than <see cref="Points"/> on large data.</summary>
    public int SampledPoints { get; init; }

    /// <summary>Why it ended.</summary>
    public StopReason Stop { get; init; }

    /// <summary>Each improvement of the best equation, in order.</summary>
    public IReadOnlyList<SearchProgress> History { get; init; } = [];

    /// <summary>The rows on which the form was searched, or none where all were. Not saved.</summary>
    internal IReadOnlyList<int> SampledRows { get; init; } = [];
}

/// <summary>The state of a running search.</summary>
/// <param name="Stage">A few words, such as "listing terms" or "evolving".</param>
/// <param name="Seconds">Wall time so far.</param>
/// <param name="Generation">Generations of evolution so far.</param>
/// <param name="Loss">The paper's loss of the best equation so far, if there is one.</param>
/// <param name="Expression">That equation.</param>
public sealed record SearchProgress(string Stage, double Seconds, int Generation, double? Loss, string? Expression);
