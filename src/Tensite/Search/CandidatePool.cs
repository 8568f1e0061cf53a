using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Observations;

namespace Tensite.Search;

/// <summary>The laws that the stages have found on one sample, each fitted with its own noise model.</summary>
internal sealed class CandidatePool
{
    // Values in all, below which starting threads costs more than it saves.
    private const int WorthThreads = 3_000;

    private readonly Dictionary<string, Candidate> _candidates = [];
    private readonly RegressionTask _task;

    public CandidatePool(RegressionTask task, IFitter fitter, int mostRows, RunContext context)
    {
        (_task, Fitter, Context, Rows, Sample) = (task, fitter, context, task.Rows(mostRows), task.Subset(mostRows));
        Neighbours = new SpatialOrder(task.Problem, Rows);
        Penalty = ComplexityPenalty.For(Sample.Length, 0);
        Nothing = Best = fitter.Score(Sample, new Law([]), []);
    }

    public IFitter Fitter { get; }

    public RunContext Context { get; }

    public int[] Rows { get; }

    public bool MustStop => Context.MustStop;

    public Sample Sample { get; }

    public SpatialOrder Neighbours { get; }

    public ComplexityPenalty Penalty { get; set; }

    /// <summary>The law that the target is noise around zero.</summary>
    public Candidate Nothing { get; }

    /// <summary>The candidate that pays best for its complexity.</summary>
    public Candidate Best { get; private set; }

    /// <summary>How many points are worth one, in the residual of the best.</summary>
    public double Inflation { get; private set; } = 1;

    /// <summary>
    /// The penalty to steer a search by: between those for independent points and for the correlation of the residual.
    /// </summary>
    public ComplexityPenalty InflatedPenalty => Penalty.Times(Math.Sqrt(Inflation));

    /// <summary>Cheapest first.</summary>
    public IEnumerable<Candidate> Candidates => _candidates.Values
        .OrderBy(candidate => Penalty.Of(candidate.Law))
        .ThenBy(candidate => candidate.IsExact ? double.MinValue : candidate.NegLogLikelihood);

    /// <summary>Set by a stage that makes the choice itself.</summary>
    public Decision? Decision { get; set; }

    /// <summary>Is told of each new best.</summary>
    public Action<Candidate>? Improved { get; set; }

    public Candidate? Find(Law law) => _candidates.GetValueOrDefault(law.Key);

    /// <summary>Fits the laws that are new, starting from the given weights, and tells whether one became the best.</summary>
    public bool Offer(WeightedSample start, IEnumerable<Law> laws)
    {
        // A law with inner constants may come with a better start than before.
        bool IsNew(Law law) => law.Constants.Length > 0 || Find(law) is null;
        Law[] fresh = [.. laws.Where(law => law.Terms.Length > 0 && IsNew(law)).DistinctBy(law => law.Key)];
        var fitted = new Candidate?[fresh.Length];

        // The longest are taken first, so that no thread is left with one at the end.
        int[] order = [.. Enumerable.Range(0, fresh.Length).OrderByDescending(i => fresh[i].Unknowns)];
        void Fit(int i)
        {
            fitted[i] = Fitter.Fit(start, fresh[i], () => MustStop);
            if (fitted[i] is { } fit && fit.NegLogLikelihood < Best.NegLogLikelihood)
            {
                // It is kept for the comparison with the best, which is serial.
                _ = Neighbours.Inflation(fit);
            }
        }

        Context.ForEach(fresh.Length, k => Fit(order[k]), fresh.Length * Sample.Length > WorthThreads);

        Candidate before = Best;
        IEnumerable<Candidate> accepted = fitted.OfType<Candidate>().Where(candidate => _task.HasRightUnits(candidate.Law));
        foreach (Candidate candidate in accepted.OrderBy(candidate => Penalty.Of(candidate.Law)))
        {
            Add(candidate);
        }

        if (!ReferenceEquals(Best, before))
        {
            Improved?.Invoke(Best);
        }

        return Best.Law.Key != before.Law.Key;
    }

    /// <summary>
    /// Gives the best law other weights for the stages to follow. It competes with its own likelihood as before.
    /// </summary>
    public void Steer(NoiseModel noise) => Best = Best with { Noise = noise };

    public void Add(Candidate candidate)
    {
        if (Find(candidate.Law)?.NegLogLikelihood <= candidate.NegLogLikelihood)
        {
            return;
        }

        _candidates[candidate.Law.Key] = candidate;
        bool isRicher = Penalty.Of(candidate.Law) >= Penalty.Of(Best.Law);
        if (isRicher ? RicherWins(candidate, Best) : !RicherWins(Best, candidate))
        {
            (Best, Inflation) = (candidate, Neighbours.Inflation(candidate));
        }
    }

    /// <inheritdoc cref="LikelihoodRatioTest.RicherWins"/>
    public bool RicherWins(Candidate richer, Candidate simpler) =>
        LikelihoodRatioTest.RicherWins(richer, simpler, Penalty, Neighbours);

    public LikelihoodRatioTest Compare(Candidate richer, Candidate simpler) =>
        LikelihoodRatioTest.Of(richer, simpler, Penalty, Neighbours);
}
