using Tensite.Expressions;
using Tensite.Fitting;

namespace Tensite.Search.Imperfect;

/// <summary>
/// Takes stray rows that lie together at one end of a group for a regime of the law. It tries a limiter that acts in just those
/// rows. If none explains them, it lets them count again, so that the later stages can look for the function that does.
/// </summary>
internal sealed class RegimeStage : IStage
{
    private static readonly double[] Exponents = [1, 2, 0.5];

    public bool IsCalledFor(SearchState state) =>
        state.IsOpen && state.Pool.Sample.IsPointwise && !state.Diagnosis.LeavesOnlyRounding;

    public SearchState Run(SearchState state)
    {
        CandidatePool pool = state.Pool;
        Candidate[] fits = WithStrayRows(pool);
        IReadOnlyList<Group> groups = fits.Length > 0 ? state.Groups : [];
        Group?[] regimes = state.Context.Map(fits, fit => OutlierModel.Regime(fit, groups));
        foreach ((Candidate fit, Group? group) in fits.Zip(regimes).TakeWhile(_ => !pool.Best.IsExact))
        {
            if (group is { IsPositive: true })
            {
                WeightedSample everyRow = WeightedSample.Of(fit.Sample, fit.Noise.Weights(fit.Sample, fit.Prediction));
                pool.Offer(everyRow, Limited(fit, group, state).Where(state.Prior.Allows));
            }
        }

        if (pool.Best.Noise.SetsAside && OutlierModel.Regime(pool.Best, state.Groups) is not null)
        {
            pool.Steer(pool.Best.Noise with { SetsAside = false, Tails = Tuning.Noise.HeavyTails });
        }

        return state;
    }

    // A longer law may have taken those rows up in a high power, so the best of each shorter length is looked at too.
    // A series is no law, with a limiter or without.
    private static Candidate[] WithStrayRows(CandidatePool pool) => [.. pool.Candidates
        .Where(fit => fit.Law.Terms.Length <= pool.Best.Law.Terms.Length)
        .Where(fit => fit.Law.LongestSeries < Tuning.Series.SuspectLikeTerms)
        .GroupBy(fit => fit.Law.Terms.Length)
        .Select(alike => alike.MinBy(fit => fit.NegLogLikelihood)!)
        .Where(fit => fit.Noise.SetsAside || fit.Noise.HasHeavyTails)
        .Select(fit => fit with { Noise = fit.Noise with { SetsAside = true } })];

    // With a limiter on all terms or on one, whose kink starts at the innermost stray row.
    private static IEnumerable<Law> Limited(Candidate fit, Group argument, SearchState state)
    {
        double[] values = fit.Sample.Values(argument.Expression)[0], kept = fit.Noise.Kept(fit.Sample, fit.Prediction);
        double[] sorted = [.. values.Order()], stray = [.. values.Where((_, row) => kept[row] == 0).Order()];
        bool isHighEnd = stray[stray.Length / 2] > sorted[sorted.Length / 2];
        double kink = isHighEnd ? sorted[^(stray.Length + 1)] : sorted[stray.Length];
        IEnumerable<ulong> subsets = fit.Law.Terms.Select((_, k) => 1UL << k).Append(ulong.MaxValue)
            .Select(subset => subset & fit.Law.Where(_ => true)).Where(subset => subset != 0).Distinct();
        return
            from limiter in state.Functions.Rows.Select(row => row.Operator!.Value)
            where limiter is Operator.Min or Operator.Max
            from size in Exponents
            let exponent = isHighEnd == (limiter == Operator.Max) ? size : -size
            let scaled = Curve.Constant(Math.Pow(kink, -exponent)) * argument.Power(exponent)
            let curve = new Curve(new Operation(limiter, 1, scaled))
            from subset in subsets
            select fit.Law.Change(subset, term => term.With(curve));
    }
}
