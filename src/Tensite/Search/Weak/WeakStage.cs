using Tensite.Fitting;
using Tensite.Fitting.Weak;
using Tensite.Observations.Weak;
using Tensite.Terms;
using static Tensite.Tuning.WeakFits;

namespace Tensite.Search.Weak;

/// <summary>
/// Chooses the terms of an equation of whole fields. Its rows overlap and its columns are noisy, so likelihood cannot judge, and
/// the stage makes the choice itself: the longest of the best sets in which every term stands out from its standard error.
/// </summary>
internal sealed class WeakStage : IStage
{
    public bool IsCalledFor(SearchState state) => state.IsOpen;

    public SearchState Run(SearchState state)
    {
        var observation = (FieldObservation)state.Pool.Sample.Observation;
        state.Context.Report("listing terms");
        int most = (int)(Tuning.WeakFits.Terms * Math.Sqrt(state.Effort));
        TermFamily[] listed =
            [.. state.Library.List(new TermBudget(most, most)).Where(family => state.Prior.Allows(new Law([family.Term(0)])))];
        ILookup<bool, LawTerm> isFree = state.Given.Terms.ToLookup(term => term.Coefficient is null);
        LawTerm[] given = [.. isFree[true]], terms = [.. given, .. listed.Select(family => family.Term(0))];
        state.TermsListed = listed.Length;
        observation.Prepare(terms.Select(term => term.Base), WeakSystem.CopiesFor(observation), state.Context);
        if (state.Context.MustStop)
        {
            return state;
        }

        var system = new WeakSystem(
            observation, Array.ConvertAll(terms, term => term.Base),
            isFree[false].Select(term => (term.Coefficient!.Value, term.Base)), state.Context);
        var search = new WeakSubsets(system, [.. given.Select(_ => 0), .. listed.Select(family => family.Cost(0))], given.Length);
        search.Run(state.Prior.MostTerms, (int)(Beam * Math.Sqrt(Math.Max(1, state.Effort))), state.Context);

        List<WeakFit> best = search.Best;
        int size = best.IndexOf(best.MinBy(search.Score)!);
        best = [.. best.Take(size + 1 + Tuning.Choice.BeyondRecommended)];
        observation.Prepare(
            best.SelectMany(fit => fit.Terms).Distinct().Select(term => system.Terms[term]), FinalCopies, state.Context);
        WeakFit chosen = state.Context.MustStop ? best[size] : Confirmed(system, best, size, given.Length);

        Law LawOf(IEnumerable<int> set) => new([.. isFree[false], .. set.Select(term => terms[term])]);
        WeightedSample start = WeightedSample.Initial(state.Pool.Sample).First();
        Candidate[] Fitted(IEnumerable<Law> laws) =>
            [.. laws.Take(Tuning.Alternatives.Shown).Select(law => state.Pool.Fitter.Fit(start, law)).OfType<Candidate>()];

        state.Pool.Offer(start, best.Select(fit => LawOf(fit.Terms)));
        state.Pool.Decision = new Decision(state.Pool.Find(LawOf(chosen.Terms)))
        {
            Rivals = Fitted(search.Rivals(chosen).Select(rival => LawOf(rival.Terms))),
            Equivalents = Fitted(search.Twins.Where(twins => chosen.Terms.Contains(twins.Kept))
                .Select(twins => LawOf(chosen.Terms.Select(term => term == twins.Kept ? twins.Dropped : term)))),
        };
        return state;
    }

    private static WeakFit Confirmed(WeakSystem system, List<WeakFit> best, int size, int given)
    {
        bool AllExceed(WeakFit fit, double errors) =>
            system.Coefficients(fit).Zip(system.StandardErrors(fit)).Skip(given)
                .All(term => Math.Abs(term.First) > errors * term.Second);

        // A time derivative has little noise at low frequencies, so a slow term may be certain and yet hardly lower the residual.
        // Such a term must come on top of the others: a set that spells one of them as two would pass the test as well.
        bool IsConfirmed(WeakFit fit, int place) => place <= size
            ? AllExceed(fit, Significant)
            : best[size].Terms.All(fit.Terms.Contains) && AllExceed(fit, Convincing);
        return best.Where(IsConfirmed).Last();
    }
}
