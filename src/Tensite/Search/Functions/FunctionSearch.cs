using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Search.Formulas;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>
/// Looks for laws with functions, and offers them to the pool. Fitting curves is quicker for tensor laws and for functions of one
/// group, and the search for formulas reaches further where there are many groups or waves. Each is the other's fallback.
/// </summary>
internal sealed class FunctionSearch(SearchState state)
{
    private CandidatePool Pool => state.Pool;

    private Neighbourhood Neighbourhood => field ??= new Neighbourhood(state);

    private FormulaLaws Formulas => state.Formulas;

    private IReadOnlyList<TermFamily> Families => field ??=
        state.Library.List(new TermBudget(Tuning.Curves.TermsListed, Tuning.Curves.TermsListed) { Rows = state.CurveRows });

    private bool IsUnexplained => !state.Context.MustStop && state.Diagnosis
        is { FoundNothing: true } or { SuggestsFunction: true } or { HasFewValues: true } or { ResidualHasPattern: true };

    // Poles among the data leave heavy tails, in which no pattern shows.
    private bool ScalarIsUnexplained => IsUnexplained
        || (!state.Context.MustStop && state.Diagnosis is { HasStrayRows: true, Unexplained: > Tuning.Verdict.MuchUnexplained });

    private bool HasStandIn => !state.Context.MustStop && state.Diagnosis
        is { ResidualHasPattern: true } or { ImitatesMissingFunction: true };

    private bool MayBeErrorOfDerivatives => state.Diagnosis is
    {
        IsCompact: true, SuggestsFunction: false, ErrorsAreCorrelated: true, KnownErrorShare: > Tuning.Verdict.ExplainedByErrors,
    };

    public void Run()
    {
        bool isScalar = Pool.Sample.Length == Pool.Sample.Count && Families.Count == 1;
        if (isScalar)
        {
            SearchScalar();
        }
        else if (IsUnexplained && (!MayBeErrorOfDerivatives || CurveRemovesMuch()))
        {
            SearchTensor();
        }
        else if (state.Diagnosis.HasLikeTerms && CurveMayReplaceTerms())
        {
            SearchForLikeTerms();
        }
    }

    /// <summary>Starts a scalar's search for formulas, and offers what it finds only if that is exact.</summary>
    public void LookForExactFormula()
    {
        if (!ScalarIsUnexplained || Families.Count != 1)
        {
            return;
        }

        // A function of one group is left to the curves.
        bool Solves(FormulaBudget budget) => Formulas.SolvesScalar(Families[0], Weighting(), Scaled(budget));
        bool IsLongSeries() => state.Diagnosis.SuggestsFunction && HasStandIn && !DependsOnOneGroup();
        if (Solves(Tuning.Formulas.Opening) || (IsLongSeries() && Solves(Tuning.Formulas.WholeLaw)))
        {
            OfferFormulas(Tuning.Formulas.Opening);
        }
    }

    /// <summary>Offers some laws, and if one becomes the best, searches a little around them.</summary>
    public void Polish(IReadOnlyList<Law> seeds)
    {
        Pool.Offer(state.BestWeighting(), seeds);
        bool canSearch = !state.Functions.IsEmpty && state.Groups.Count > 0 && !state.Context.MustStop;
        if (canSearch && seeds.Any(seed => seed.Key == Pool.Best.Law.Key))
        {
            SearchLaws([Pool.Best.Law, .. seeds], Tuning.Curves.PolishingExpansions);
        }
    }

    private void SearchScalar()
    {
        // Most formulas are found at a glance. Even what looks like noise gets one, since it may be a wave.
        bool wasUnexplained = ScalarIsUnexplained;
        bool improved = OfferFormulas(wasUnexplained ? Tuning.Formulas.Opening : Tuning.Formulas.Glance);
        bool isSolved = state.Diagnosis is { IsExact: true, SuggestsFunction: false };
        if (isSolved || !(wasUnexplained || improved) || state.Context.MustStop)
        {
            return;
        }

        state.Context.Report("fitting functions");
        bool curvesFirst = DependsOnOneGroup();
        if (curvesFirst)
        {
            FitCurves([]);
        }

        bool isLong = !Pool.Best.IsExact && Pool.Best.Law.Unknowns > Tuning.Formulas.MostUnknownsOfCurve;
        if (!curvesFirst || HasStandIn || isLong)
        {
            OfferFormulas(Tuning.Formulas.WholeLaw);
        }

        // The formula was sought with the given terms held, so their constants are still to be fitted with it.
        bool hasGivenTerms = state.Given.Terms.Length > 0 && !Pool.Best.IsExact;
        if (!curvesFirst && (HasStandIn || hasGivenTerms))
        {
            FitCurves([]);
        }
    }

    // Whether some monomial times a smooth function of one group explains nearly all of the target.
    private bool DependsOnOneGroup() => WeightedSample.Initial(state.CurveSample).Any(weighted =>
    {
        double bar = Tuning.Curves.LeftByOneGroup * Kernels.Dot(weighted.Target, weighted.Target);
        var screen = new GroupScreen(state.Groups, weighted.Sample.Count, state.Context);
        return screen.NewTerms(weighted, weighted.Target, Families).Any(placement => placement.Left < bar);
    });

    private void SearchTensor()
    {
        state.Context.Report("fitting functions");
        var isolation = new FactorIsolation(state, Weighting(), Families);
        FitCurves(CurvesOfEachFactor(isolation.Factors()));

        // Correlated errors are those of a model, which no formula would remove.
        if (HasStandIn && !state.Diagnosis.ErrorsAreCorrelated)
        {
            List<IsolatedFactor> factors = new FactorIsolation(state, Weighting(), Families).Factors();
            Polish([.. Formulas.OfFactors(factors, Scaled(Tuning.Formulas.EachFactor))]);
        }
    }

    // Nothing is missing, so a curve can gain only by standing for several terms of one structure.
    private void SearchForLikeTerms()
    {
        state.Context.Report("fitting functions");
        bool HasLikeTerms(IsolatedFactor factor) =>
            Pool.Best.Law.Terms.Count(term => term.Structure.Text == factor.Families[0].Structure.Expression.Text) > 1;
        List<IsolatedFactor> factors = new FactorIsolation(state, Weighting(), Families).Factors().FindAll(HasLikeTerms);
        IEnumerable<LawTerm> others = Pool.Best.Law.Terms.Where(term =>
            !term.IsGiven && factors.TrueForAll(factor => factor.Families[0].Structure.Expression.Text != term.Structure.Text));
        List<Law> seeds = CurvesOfEachFactor(factors);
        if (factors.Count == 0 || seeds.Exists(law => law.OwnCurves.Any()))
        {
            FitCurves(seeds.Select(law => new Law([.. law.Terms, .. others])));
        }
    }

    private bool OfferFormulas(FormulaBudget budget) =>
        Pool.Offer(WeightedSample.Initial(Pool.Sample).Last(), Formulas.OfScalar(Families[0], Weighting(), Scaled(budget)));

    private void FitCurves(IEnumerable<Law> seeds)
    {
        IEnumerable<Law> bestOfEachLength = Pool.Candidates.GroupBy(candidate => candidate.Law.Terms.Length)
            .Select(same => same.MinBy(candidate => candidate.NegLogLikelihood)!.Law);
        bool improved = SearchLaws([.. seeds, .. bestOfEachLength], Tuning.Curves.Expansions);
        if (improved && !Pool.Best.IsExact && !state.Context.MustStop)
        {
            // The weights were those of a worse law.
            SearchLaws([Pool.Best.Law], Tuning.Curves.PolishingExpansions);
        }

        OfferSubstitutes();
    }

    private bool SearchLaws(IEnumerable<Law> seeds, int expansions)
    {
        var search = new LawSearch(state, Neighbourhood, Weighting(), Families);
        search.Run([state.Given, .. seeds], Scaled(expansions));
        bool isFirst = Pool.Best == Pool.Nothing;
        return Pool.Offer(isFirst ? WeightedSample.Initial(Pool.Sample).Last() : state.BestWeighting(), search.Laws);
    }

    private List<Law> CurvesOfEachFactor(List<IsolatedFactor> factors)
    {
        List<Law[]> leaders = [];
        foreach (IsolatedFactor factor in factors.TakeWhile(_ => !state.Context.MustStop))
        {
            // A curve that serves one structure often serves the next.
            IEnumerable<Law> borrowed = leaders.Select(laws => laws[0].Curves).Where(curves => curves.Length > 0)
                .Select(curves => new Law([factor.Families[0].Term(0) with { Curves = curves }]));
            var search = new LawSearch(state, Neighbourhood, factor.Problem, factor.Families);
            search.Run([new Law([]), .. borrowed], Scaled(Tuning.Curves.Expansions));
            leaders.Add(search.Leaders);
        }

        Law WithGiven(IEnumerable<LawTerm> terms) => new([.. state.Given.Terms, .. terms.Where(term => !term.IsGiven)]);
        IEnumerable<Law> joined = Enumerable.Range(0, leaders.Count == 0 ? 0 : leaders[0].Length)
            .Select(price => WithGiven(leaders.SelectMany(laws => laws[price].Terms)));

        // Each factor's curves also stand alone, since they may be all that a factor searched earlier was lacking.
        IEnumerable<Law> alone = leaders.Skip(1).Select(laws => laws[0]).Where(law => law.OwnCurves.Any());
        return [.. joined, .. alone.Select(law => WithGiven(law.Terms))];
    }

    // Whether a curve can stand for several terms of a law whose residual is noise already.
    private bool CurveMayReplaceTerms()
    {
        WeightedSample weighted = Weighting();
        var fitted = new FittedLaws(state, weighted);
        fitted.Fit([], [Pool.Best.Law]);
        if (fitted.Best(0) is not { } before)
        {
            return false;
        }

        fitted.Fit(Neighbourhood.Replacements(new LawFit(weighted, before.Law), Families), []);
        double bar = fitted.Score(before, 0) + Tuning.Curves.NearMissUnknowns * Pool.InflatedPenalty.PerUnknown;
        return fitted.Entries.Any(entry => entry.Law.Curves.Length > before.Law.Curves.Length && fitted.Score(entry, 0) < bar);
    }

    // Some curve always fits a part of a smooth error. A missing function shows by removing much of the residual at once.
    private bool CurveRemovesMuch()
    {
        var before = new LawFit(Weighting(), Pool.Best.Law);
        var fitted = new FittedLaws(state, before.Weighted);
        fitted.Fit(Neighbourhood.Richer(before, Families), []);
        return fitted.Entries.Any(entry => entry.SumOfSquares < Tuning.Curves.LeftOfKnownError * before.SumOfSquares);
    }

    // Another function may be better. If it is merely as good, the user has to know.
    private void OfferSubstitutes()
    {
        Law best = Pool.Best.Law;
        if (state.Diagnosis.LeavesOnlyRounding || Series.IsPatchwork(best) || !best.OwnCurves.Any() || state.Context.MustStop)
        {
            return;
        }

        var fitted = new FittedLaws(state, Weighting());
        fitted.Fit(Neighbourhood.Substitutes(best), []);
        Pool.Offer(state.BestWeighting(), fitted.BestLaws(Tuning.Curves.SubstitutesOffered));
    }

    private WeightedSample Weighting() => Pool.Best == Pool.Nothing
        ? WeightedSample.Initial(state.CurveSample).Last()
        : WeightedSample.ForSearch(state.CurveSample, Pool.Best.WeightsOn(state.CurveSample));

    private int Scaled(int expansions) => (int)Math.Ceiling(expansions * state.Effort);

    private FormulaBudget Scaled(FormulaBudget budget) => budget with { Expansions = Scaled(budget.Expansions) };
}
