using Tensite.Fitting;
using Tensite.Search;

namespace Tensite.Selection;

/// <summary>Adds the terms and functions that the data cannot tell from those of the recommended law.</summary>
internal sealed class AlternativeForms : IAnnotator
{
    public const string FormIsOpen = "Another function fits as well, so this data does not settle the form. "
        + "Do not use the equation outside the range of the data.";

    public Result Annotate(Result result, ChosenLaw chosen)
    {
        (SearchState state, Candidate candidate) = (chosen.State, chosen.Candidate);
        List<Candidate> rivals = RivalForms.Of(candidate, chosen.Pool);
        return result with
        {
            Alternatives = [.. rivals.Select(rival => RivalForms.Describe(candidate, rival)), .. Equivalents(state, candidate)],
            Warnings = rivals.Count > 0 ? [FormIsOpen, .. result.Warnings] : result.Warnings,
        };
    }

    // The listed terms have values on the sample of the search only.
    private static List<Alternative> Equivalents(SearchState state, Candidate candidate)
    {
        if (!state.IsOpen)
        {
            return [];
        }

        CandidatePool pool = state.Pool;
        Candidate searched = pool.Find(candidate.Law) ?? Candidate.Of(pool.Sample, candidate.Law, candidate.Coefficients);
        return EquivalentForms.Find(state, new EquivalenceTest(searched, pool.Neighbours.Inflation(searched), pool.Fitter));
    }
}
