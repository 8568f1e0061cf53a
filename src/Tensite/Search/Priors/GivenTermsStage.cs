using Tensite.Fitting;

namespace Tensite.Search.Priors;

/// <summary>Fits the terms that the user gave, before any is searched for. It runs even when time is up.</summary>
internal sealed class GivenTermsStage : IStage
{
    public bool IsCalledFor(SearchState state) => state.Given.Terms.Length > 0;

    public SearchState Run(SearchState state)
    {
        foreach (WeightedSample weighted in WeightedSample.Initial(state.Pool.Sample))
        {
            state.Given = Independent(weighted, StartingValues.Find(state.Task, state.Prior, weighted, state.Context));
            state.Pool.Offer(weighted, [state.Given]);
        }

        state.Given = state.Pool.Find(state.Given)?.Law ?? throw new InputException(
            "The given terms are zero, or not finite at some point of the data. Check their divisors, roots and logarithms.");
        return state;
    }

    // A given term that is zero in this data, or follows from the others, has no coefficient to find.
    private static Law Independent(WeightedSample weighted, Law law)
    {
        var fit = new LawFit(weighted, law);
        return fit.Span.HasFullRank || !fit.Span.IsFinite
            ? law
            : new Law(law.Terms.Where((term, k) => term.Coefficient is not null || fit.Coefficients[k] != 0));
    }
}
