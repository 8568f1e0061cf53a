using Tensite.Fitting;
using Tensite.Fitting.Noisy;

namespace Tensite.Search.Imperfect;

/// <summary>
/// Chooses again among the terms found so far, with fits that are corrected for the declared noise of the inputs. A plain fit
/// finds the true terms, but adds others that only undo the noise.
/// </summary>
/// <param name="noise">Of the sources.</param>
/// <param name="plain">The fitter that takes the inputs as exact.</param>
internal sealed class NoisyInputStage(FieldNoise noise, IFitter plain) : IStage
{
    public bool IsCalledFor(SearchState state) =>
        !state.Context.MustStop && state.Diagnosis is { FoundNothing: false, IsExact: false };

    public SearchState Run(SearchState state)
    {
        state.Context.Report("allowing for noise");
        Candidate pilot = state.Pool.Best;
        IFitter fitter = ImperfectData.AllowingForDerivatives(
            state.Task, new CorrectedFitter(state.Task, noise, pilot, plain, state.Pool.Penalty));
        SearchState corrected = state.Restart(state.Task, state.Plan with { Fitter = fitter });
        corrected.Pool.Penalty = state.Pool.Penalty;
        (corrected.Given, corrected.TermsListed) = (state.Given, state.TermsListed);

        WeightedSample start = WeightedSample.Of(corrected.Pool.Sample, pilot.Weights);
        corrected.Pool.Offer(start, state.Pool.Candidates.Select(candidate => candidate.Law).Concat(Shorter(pilot.Law)));
        LawTerm[] terms = [.. state.Pool.Candidates.SelectMany(candidate => candidate.Law.Terms)
            .Where(term => term is { IsGiven: false, Curves: [] })
            .DistinctBy(term => term.Key).OrderBy(term => term.Cost).Take(Tuning.NoisyInputs.TermsExchanged)];
        for (int round = 0; round < Tuning.NoisyInputs.MostRounds && corrected.IsOpen; round++)
        {
            Law best = corrected.Pool.Best.Law;
            bool shortened = corrected.Pool.Offer(start, Shorter(best));
            if (!shortened && !corrected.Pool.Offer(start, Exchanged(best, terms).Where(state.Prior.Allows)))
            {
                break;
            }
        }

        return corrected.Diagnosis.FoundNothing ? state : corrected;
    }

    private static IEnumerable<Law> Shorter(Law law) =>
        from term in law.Terms.Index()
        where !term.Item.IsGiven
        from shorter in term.Item.Curves.Select(curve => law.Replace(curve, null)).Append(law.Without(term.Index))
        select shorter;

    // With one more term, or with a term in place of one that has its structure or is longer.
    private static IEnumerable<Law> Exchanged(Law law, LawTerm[] terms) =>
        from added in terms
        where law.Terms.All(term => term.Key != added.Key)
        from rest in law.Terms.Index()
            .Where(own => !own.Item.IsGiven && (own.Item.Structure.Text == added.Structure.Text || own.Item.Cost > added.Cost))
            .Select(own => law.Without(own.Index))
            .Append(law)
        select rest.With(added);
}
