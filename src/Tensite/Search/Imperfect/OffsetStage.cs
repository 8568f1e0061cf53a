using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Observations;

namespace Tensite.Search.Imperfect;

/// <summary>
/// Looks for a constant in each channel, as a sensor that was not zeroed leaves. If one explains the data better than any terms
/// do, and leaves only noise, the search starts again on the data without it.
/// </summary>
/// <param name="repeated">The stages to run again.</param>
internal sealed class OffsetStage(IReadOnlyList<IStage> repeated) : IStage
{
    /// <summary>
    /// Whether it only looks again at a law that has gained functions since the first look, or still leaves a pattern.
    /// </summary>
    public bool AfterFunctions { get; init; }

    public bool IsCalledFor(SearchState state)
    {
        Observation observation = state.Pool.Sample.Observation;
        bool isAsMeasured = observation is PointwiseObservation { Offsets: [] } && observation.Unrotated == observation;
        bool isNew = !AfterFunctions || state.Pool.Best.Law.OwnCurves.Any() || state.Diagnosis.ResidualHasPattern;
        return isAsMeasured && isNew && !state.Context.MustStop
            && state.Diagnosis is { LeavesOnlyRounding: false, FoundNothing: false, HasFewValues: false };
    }

    public SearchState Run(SearchState state)
    {
        CandidatePool pool = state.Pool;
        WeightedSample weighted = pool.Best.Weighted;
        double[][] constants = Columns.Each(pool.Sample.Indicators(), pool.Best.Weights);
        Law known = pool.Best.Law;
        double score = Score(weighted, known, constants, pool);
        if (state.Diagnosis.IsCompact && !MayHelp(Score(weighted, known, [], pool) - score, pool))
        {
            return state;
        }

        Law best = JointSearch(state, weighted, constants)
            .FirstOrDefault(joint => Score(weighted, joint, constants, pool) < score, known);
        double[] offsets = Offsets(weighted, best, constants);
        Sample shifted = pool.Sample.With(Without(pool.Sample, offsets));
        Candidate? fit = pool.Fitter.Fit(WeightedSample.Of(shifted, pool.Best.Weights), best);
        if (fit is null || !Pays(fit, pool))
        {
            return state;
        }

        // Constants help any series a little, and a second search is long. So where a pattern stays, functions are tried first.
        bool isSeries = state.Diagnosis.IsUnfinishedSeries, changesLittle = ChangesLittle(pool.Best, fit);
        bool canWait = AfterFunctions ? isSeries && changesLittle : isSeries || changesLittle;
        if (canWait && state.Diagnosis.ResidualHasPattern && LeavesPattern(state, fit, offsets))
        {
            return state;
        }

        // The weights were those of a law that had the offsets in its residual.
        offsets = Refined(offsets, fit, fit.Law);
        SearchState again = Repeat(state, offsets, fit.Law);

        // If that law lacked a term, the offsets were a little off, and a further term has now made up for it.
        Candidate found = again.Pool.Best;
        Law leaner = Leanest(found, pool);
        again = leaner == found.Law ? again : Repeat(state, Refined(offsets, found, leaner), leaner);
        bool leavesNoise = again.Diagnosis is { FoundNothing: false, ResidualHasPattern: false, ErrorsAreCorrelated: false };
        return leavesNoise && !state.Context.MustStop ? again : state;
    }

    private SearchState Repeat(SearchState state, double[] offsets, Law known)
    {
        SearchState again = state.Restart(state.Task.With(Without(state.Task.All, offsets))).Through(repeated);
        again.Pool.Offer(again.Pool.Best.Weighted, [known]);
        return again;
    }

    private static bool ChangesLittle(Candidate before, Candidate fit)
    {
        double[] weights = before.Weights;
        double Size(Candidate candidate) => Kernels.Norm(Columns.Product(candidate.Residual, weights));
        return Size(fit) > Tuning.Faults.LeftByOffsets * Size(before);
    }

    private static bool LeavesPattern(SearchState state, Candidate fit, double[] offsets)
    {
        Sample shifted = state.CurveSample.With(Without(state.CurveSample, offsets));
        return Screening.HasPattern(new LawFit(WeightedSample.Of(shifted, fit.WeightsOn(shifted)), fit.Law), state.Groups);
    }

    private static double[] Refined(double[] offsets, Candidate weighing, Law law)
    {
        double[] rest = Offsets(weighing.Weighted, law, Columns.Each(weighing.Sample.Indicators(), weighing.Weights));
        return [.. offsets.Zip(rest, (known, more) => known + more)];
    }

    // The law, or the law without one term, whichever scores best when the constants are free.
    private static Law Leanest(Candidate fit, CandidatePool pool)
    {
        WeightedSample weighted = fit.Weighted;
        double[][] constants = Columns.Each(fit.Sample.Indicators(), fit.Weights);
        IEnumerable<Law> shorter = fit.Law.Terms.Index().Where(term => !term.Item.IsGiven)
            .Select(term => fit.Law.Without(term.Index));
        return shorter.Prepend(fit.Law).MinBy(law => Score(weighted, law, constants, pool))!;
    }

    private static ShiftedObservation Without(Sample sample, double[] offsets) =>
        ShiftedObservation.WithoutOffsets((PointwiseObservation)sample.Observation, offsets);

    private static (double[] Offsets, double SumOfSquares) Solve(WeightedSample weighted, Law law, double[][] constants)
    {
        var fit = new LawFit(weighted, law);

        // The terms come first, so that a constant which they already hold is no offset.
        double[][] columns = [.. fit.Jacobian(fit.Coefficients), .. constants];
        (double[] solved, double[] residual) = new QrFactorization(columns).Solve(fit.Residual);
        return (solved[^constants.Length..], Kernels.Dot(residual, residual));
    }

    private static double[] Offsets(WeightedSample weighted, Law law, double[][] constants) =>
        Solve(weighted, law, constants).Offsets;

    private static double Score(WeightedSample weighted, Law law, double[][] constants, CandidatePool pool) =>
        ComplexityPenalty.Misfit(weighted, Solve(weighted, law, constants).SumOfSquares + weighted.Floor) + pool.Penalty.Of(law);

    // Whether the constants are worth one fitted number, as they are beside a term that stands in for them only in part. With one
    // channel, a few terms can stand in for the constant so well that it shows no gain.
    private static bool MayHelp(double gain, CandidatePool pool) =>
        gain > pool.Penalty.PerUnknown || (pool.Sample.Channels.Count == 1 && pool.Best.Law.Terms.Length > 1);

    private static bool Pays(Candidate fit, CandidatePool pool)
    {
        Candidate best = pool.Best;
        double gain = fit.GainOver(best) / pool.Neighbours.Inflation(fit);
        double penalty = pool.Penalty.Of(fit.Law) - pool.Penalty.Of(best.Law) + pool.Penalty.Of(fit.Sample.Channels.Count, 0);
        return gain > penalty + Tuning.Faults.Evidence;
    }

    // The best subsets of the listed terms when every set has the constants for free.
    private static IEnumerable<Law> JointSearch(SearchState state, WeightedSample weighted, double[][] constants)
    {
        if (!state.IsOpen)
        {
            return [];
        }

        Law law = new BriefSubsets(state, Tuning.Faults.OffsetTerms, state.Pool.Penalty)
            .Best(weighted, constants, state.Pool.Best.Law.Terms);
        return law.Terms.Length > 0 ? [law] : [];
    }
}
