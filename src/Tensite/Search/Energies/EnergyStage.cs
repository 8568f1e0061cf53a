using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Search.Subsets;
using Tensite.Terms;
using Tensite.Terms.Energies;

namespace Tensite.Search.Energies;

/// <summary>
/// Searches subsets of an energy's terms. Those without inner constants go first, since the many near twins of a mixed list crowd
/// an exact polynomial out of the beam. The others enter on a grid of their constants, which only the finalists get fitted.
/// </summary>
internal sealed class EnergyStage(EnergyTerms terms) : IStage
{
    public bool IsCalledFor(SearchState state) => IsUnsolved(state);

    public SearchState Run(SearchState state)
    {
        state.Context.Report("listing terms");
        List<LawTerm> plain = Allowed(state, terms.Plain), curved = state.Functions.IsEmpty ? [] : Allowed(state, terms.Curved);
        if (terms.Model is not null)
        {
            // The model's plain terms are all fitted, whether or not they pay.
            state.Given = new Law([.. state.Given.Terms, .. plain.Select(term => term with { IsGiven = true })]);
            plain = [];
            state.Pool.Offer(WeightedSample.Initial(state.Pool.Sample).First(), [state.Given]);
        }

        state.TermsListed = plain.Count + curved.DistinctBy(term => term.Key).Count();
        foreach (WeightedSample weighted in WeightedSample.Initial(state.CurveSample).TakeWhile(_ => IsUnsolved(state)))
        {
            Search(state, weighted, plain, Tuning.Energies.ShortLaw);
        }

        SearchMixed(state, plain, curved, Tuning.Energies.ShortLaw);
        if (IsImprovable(state)
            && (state.Diagnosis.ResidualHasPattern || state.Pool.Best.Law.Terms.Length >= Tuning.Energies.ShortLaw - 1))
        {
            Search(state, BestWeighting(state), plain, int.MaxValue);
            SearchMixed(state, plain, curved, Tuning.Energies.LongMixedLaw);
        }

        return state;
    }

    private static bool IsImprovable(SearchState state) =>
        IsUnsolved(state) && state.Pool.Best.RelativeError > Tuning.Exact.MostCancelled * state.Pool.Sample.Resolution;

    private static WeightedSample BestWeighting(SearchState state) =>
        WeightedSample.ForSearch(state.CurveSample, state.Pool.Best.WeightsOn(state.CurveSample));

    private static bool IsUnsolved(SearchState state) => state.IsOpen && !state.Diagnosis.IsExact;

    private static List<LawTerm> Allowed(SearchState state, IEnumerable<LawTerm> listed) =>
        [.. listed.Where(term => state.Prior.Allows(new Law([term])))];

    // The terms of the best laws so far, with the constants that they were fitted to.
    private static IEnumerable<LawTerm> Fitted(SearchState state) => state.Pool.Candidates
        .OrderBy(candidate => candidate.NegLogLikelihood + state.Pool.Penalty.Of(candidate.Law))
        .Take(Tuning.Energies.Finalists)
        .SelectMany(candidate => candidate.Law.Terms.Where(term => term is { IsGiven: false, Curves.Length: > 0 }));

    private void SearchMixed(SearchState state, List<LawTerm> plain, List<LawTerm> curved, int mostTerms)
    {
        // Even a short sum that fits to the rounding may be the series of one function.
        bool mayBeSeries = state.Pool.Best.Law.Terms.Length is > Tuning.Series.CompactLikeTerms and <= Tuning.Energies.ShortLaw;
        bool goesOn = IsImprovable(state) || mayBeSeries;
        for (int round = 0; round < Tuning.Energies.Rounds && goesOn && !state.Context.MustStop; round++)
        {
            int most = IsImprovable(state) ? mostTerms : Math.Min(mostTerms, state.Pool.Best.Law.Terms.Length - 1);
            bool improved = Search(state, BestWeighting(state), [.. plain, .. curved, .. Fitted(state)], most);
            goesOn = (improved || round == 0) && IsImprovable(state);
        }
    }

    private bool Search(SearchState state, WeightedSample weighted, List<LawTerm> listed, int mostTerms)
    {
        if (listed.Count == 0)
        {
            return false;
        }

        ComplexityPenalty penalty = state.Pool.InflatedPenalty;

        // The search counts one unknown for each term, so inner constants are paid for in symbols.
        int Cost(LawTerm term) => (int)Math.Round((penalty.Of(new Law([term])) - penalty.PerUnknown) / penalty.PerSymbol);
        TermFamily Family(LawTerm term) =>
            TermFamily.Single(new Word(term.WithValues(), default) { Cost = Cost(term) }, weighted.Sample.Count);
        var matrix = new TermMatrix(weighted, [.. listed.Select(Family)], [[]], (_, _) => true, state.Context);
        var start = new LawFit(weighted, state.Given);
        EnergyForm[] forms = [.. listed.Select(term => terms.FormOf(term)!)];
        double size = Kernels.Norm(weighted.Target);
        var search = new SubsetSearch(matrix, start.Span, start.Residual, penalty, state.Context)
        {
            Surcharge = (members, coefficients) => Surcharge(listed, forms, members, coefficients, size, weighted.Observations),
        };
        int[] known = [.. state.Pool.Best.Law.Terms.Select(own => listed.FindLastIndex(term => term.Key == own.Key))
            .Where(index => index >= 0 && matrix.Usable[index]).Distinct()];
        int beam = listed.Exists(term => term.Curves.Length > 0) ? Tuning.Energies.MixedBeamWidth : Tuning.Energies.BeamWidth;
        int width = (int)Math.Ceiling(beam * Math.Sqrt(state.Effort));
        search.Run(width, Math.Min(mostTerms, state.Prior.MostTerms) - state.Given.Terms.Length, [known]);
        return Offer(state, weighted, search, listed);
    }

    private static double Surcharge(
        List<LawTerm> listed, EnergyForm[] forms, int[] members, double[] coefficients, double size, int observations)
    {
        List<double> shares = [];
        int curves = 0;
        for (int i = 0; i < members.Length; i++)
        {
            EnergyForm form = forms[members[i]];
            for (int j = 0; j < i && form is { Curve: not null, Repeats: false }; j++)
            {
                if (ReferenceEquals(forms[members[j]], form) && listed[members[j]].Scalar == listed[members[i]].Scalar)
                {
                    return double.PositiveInfinity;
                }
            }

            curves += form.Curve is null ? 0 : 1;
            if (coefficients[i] < 0 && !form.IsSigned)
            {
                shares.Add(-coefficients[i] / size);
            }
        }

        return curves > Tuning.Energies.MostCurves ? double.PositiveInfinity : EnergyFitter.SignPenalty(shares, observations);
    }

    // From the shortest on, so that an exact law spares the fits of the longer ones.
    private static bool Offer(SearchState state, WeightedSample weighted, SubsetSearch search, List<LawTerm> listed)
    {
        CandidatePool pool = state.Pool;
        Law LawOf(Subset subset) => new([.. state.Given.Terms, .. subset.Terms.Select(index => listed[index])]);
        bool improved = false;
        foreach (IReadOnlyList<Subset> level in search.Levels.Take(search.Best.Terms.Length + 2).Skip(1))
        {
            Law[] laws = [.. level.Select(LawOf).DistinctBy(law => law.Key).Take(Tuning.Energies.Finalists)];
            if (laws.Length == 0 || (pool.Best.IsExact && pool.Best.Law.Terms.Length < laws[0].Terms.Length))
            {
                continue;
            }

            improved |= pool.Offer(weighted.Sample == pool.Sample ? weighted : state.BestWeighting(), laws);
        }

        return improved;
    }
}
