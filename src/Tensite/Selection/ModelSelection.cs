using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;

namespace Tensite.Selection;

/// <summary>Picks the recommended law and the front from a pool.</summary>
internal sealed class ModelSelection
{
    private readonly Dictionary<Candidate, CrossValidation> _validated = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(Candidate, Candidate), bool> _beats = [];
    private readonly IModelChoice? _choice;
    private readonly int[] _folds;

    /// <param name="pool">The candidates. It gains the recommended law's parts.</param>
    /// <param name="hasGivenTerms">Whether the user asked for terms, which are then reported however badly they fit.</param>
    /// <param name="choice">Takes the place of the choice by likelihood.</param>
    public ModelSelection(CandidatePool pool, bool hasGivenTerms, IModelChoice? choice = null)
    {
        (Pool, _choice) = (pool, choice);
        _folds = choice?.Folds(pool) ?? pool.Neighbours.Blocks(Math.Min(Tuning.Choice.Blocks, pool.Sample.Count));
        Candidate winner = Winner(hasGivenTerms), before;
        do
        {
            before = winner;
            IEnumerable<Law> parts = before.Law.Terms.Index()
                .Where(term => !term.Item.IsGiven && !pool.MustStop)
                .Select(term => before.Law.Without(term.Index));
            pool.Offer(before.Weighted, parts);
            winner = Winner(hasGivenTerms);
        }
        while (winner.Law.Key != before.Law.Key);

        Inflation = pool.Neighbours.Inflation(winner);
        bool isWorthReporting = winner.Law.Terms.Length > 0 && (hasGivenTerms || BeatsConstant(winner));
        Recommended = isWorthReporting ? winner : null;
    }

    public CandidatePool Pool { get; }

    public Candidate? Recommended { get; }

    /// <summary>How many points are worth one, in the residual of the recommended law.</summary>
    public double Inflation { get; }

    /// <summary>The candidates that fit better than every simpler one, simplest first.</summary>
    public static List<Candidate> Frontier(IEnumerable<Candidate> candidates)
    {
        List<Candidate> front = [];
        foreach (Candidate candidate in candidates.OrderBy(one => one.Law.Size).ThenBy(one => one.NegLogLikelihood))
        {
            if (front.Count == 0 || Gain(front[^1], candidate) > Tuning.Choice.LeastStep)
            {
                front.Add(candidate);
            }
        }

        return front;
    }

    public List<Candidate> Front()
    {
        List<Candidate> front = Frontier(Pool.Candidates);
        int size = Recommended?.Law.Size ?? 0;
        List<Candidate> simpler = front.FindAll(candidate => candidate.Law.Size < size);
        while (simpler.Count >= Tuning.Choice.LongestFront - Tuning.Choice.BeyondRecommended)
        {
            // The smallest step goes first.
            simpler.RemoveAt(Enumerable.Range(1, simpler.Count - 1).MinBy(i => Gain(simpler[i - 1], simpler[i])));
        }

        bool Improves(Candidate candidate) => Recommended is null || Gain(Recommended, candidate) > 0;
        IEnumerable<Candidate> richer = front.Where(candidate => candidate.Law.Size > size && Improves(candidate));
        return [.. simpler, .. new[] { Recommended }.OfType<Candidate>(), .. richer.Take(Tuning.Choice.BeyondRecommended)];
    }

    public CrossValidation Validate(Candidate candidate) => _validated.TryGetValue(candidate, out CrossValidation? known)
        ? known
        : _validated[candidate] = CrossValidation.Of(candidate, _folds);

    /// <summary>Validates several at once, so that each is known when it is asked for.</summary>
    public void Validate(IEnumerable<Candidate> candidates)
    {
        Candidate[] unknown = [.. candidates.Where(candidate => !_validated.ContainsKey(candidate))];
        foreach ((Candidate candidate, CrossValidation validation) in unknown.Zip(
            Pool.Context.Map(unknown, one => CrossValidation.Of(one, _folds))))
        {
            _validated[candidate] = validation;
        }
    }

    // Nothing gains over an exact law.
    private static double Gain(Candidate simpler, Candidate richer) =>
        simpler.IsExact ? 0 : simpler.NegLogLikelihood - richer.NegLogLikelihood;

    // From the simplest on, a law has to beat the best so far.
    private Candidate Winner(bool hasGivenTerms) => _choice?.Choose(Pool) ?? Pool.Candidates.Aggregate(
        hasGivenTerms ? Pool.Candidates.First() : Pool.Nothing, (simpler, richer) => Beats(richer, simpler) ? richer : simpler);

    // The choice is made again whenever the pool has grown, and most of its comparisons are the same.
    private bool Beats(Candidate richer, Candidate simpler) =>
        _beats.TryGetValue((richer, simpler), out bool known) ? known : _beats[(richer, simpler)] = Wins(richer, simpler);

    private bool Wins(Candidate richer, Candidate simpler)
    {
        bool wins = Pool.RicherWins(richer, simpler);
        bool hasMoreUnknowns = richer.Law.Unknowns > simpler.Law.Unknowns;
        return wins && (richer.IsExact || !hasMoreUnknowns
            || (WinsOnHeldOutBlocks(richer, simpler) && Pool.Fitter.Prefers(richer, simpler)));
    }

    private bool WinsOnHeldOutBlocks(Candidate richer, Candidate simpler)
    {
        LikelihoodRatioTest test = default;
        Pool.Context.Both(() => Validate([richer, simpler]), () => test = Pool.Compare(richer, simpler));
        double[] gains = Columns.Difference(Validate(simpler).NegLogLikelihood, Validate(richer).NegLogLikelihood);
        double won = gains.Where(gain => gain > 0).Sum(), total = gains.Sum();

        // A term that fits correlated errors helps in some regions and harms in others.
        bool isStable = test.Inflation == 1 || won - total < Tuning.Choice.ToleratedLoss * won;
        bool winsInSeveralBlocks = total > gains.Max();
        return isStable && winsInSeveralBlocks && total > Tuning.Choice.HeldOutShare * test.Threshold;
    }

    // Noise around a mean is still noise, though any input of one sign would beat zero.
    private bool BeatsConstant(Candidate candidate)
    {
        Sample sample = Pool.Sample;
        if (_choice is not null)
        {
            return Validate(candidate).RelativeError < Tuning.Prediction.Useless;
        }

        NoiseFit constant = NoiseEstimator.Fit(sample, sample.Means(), candidate.Noise with { Shape = NoiseShape.Uniform });
        double penalty = Pool.Penalty.Of(candidate.Law.Unknowns - 1 - sample.Channels.Count, 0);
        return candidate.IsExact || constant.NegLogLikelihood - candidate.NegLogLikelihood > penalty;
    }
}
