using Tensite.Fitting;

namespace Tensite.Search;

/// <summary>The choice of a stage that has a better test than the likelihood of independent rows.</summary>
/// <param name="Chosen">A law of the pool, or null if none is worth reporting.</param>
internal sealed record Decision(Candidate? Chosen)
{
    /// <summary>Other laws that the noise does not rule out.</summary>
    public IReadOnlyList<Candidate> Rivals { get; init; } = [];

    /// <summary>The same law with a term exchanged for one that is equal to it in this data.</summary>
    public IReadOnlyList<Candidate> Equivalents { get; init; } = [];
}

/// <summary>Takes the law that a stage decided on, or else the given one.</summary>
internal sealed class DecidedChoice : IModelChoice
{
    public int[] Folds(CandidatePool pool) => pool.Neighbours.Blocks(Math.Min(Tuning.Choice.Blocks, pool.Sample.Count));

    public Candidate? Choose(CandidatePool pool) =>
        pool.Decision is { } decision ? decision.Chosen ?? pool.Nothing : pool.Candidates.FirstOrDefault();
}
