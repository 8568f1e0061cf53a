using Tensite.Fitting;
using Tensite.Search;

namespace Tensite.Selection;

/// <summary>Adds the terms and functions that the data cannot tell from those of the recommended law.</summary>
internal sealed class AlternativeForms : IAnnotator
{
    public const string FormIsOpen = "Another function fits as well, so this data does not settle the form. "
        + "Do not use the equation outside the range of the data.";

    public const string RootIsOpen = "Within the noise, two terms with whole powers fit as well as the one with a root, so this "
        + "data does not settle the form. Do not use the equation outside the range of the data.";

    public const string NestedIsOpen = "Within the noise, a function inside a function can imitate many others, so this data does "
        + "not settle the form. Do not use the equation outside the range of the data.";

    public Result Annotate(Result result, ChosenLaw chosen)
    {
        (SearchState state, Candidate candidate) = (chosen.State, chosen.Candidate);
        List<Candidate> rivals = RivalForms.Of(candidate, chosen.Pool);
        EquivalenceTest? equivalence = state.IsOpen ? Equivalence(state.Pool, candidate) : null;
        List<Alternative> splits = equivalence is null || candidate.IsExact ? [] : SplitRoots.Find(state, equivalence);
        List<Alternative> equivalents = equivalence is null ? [] : EquivalentForms.Find(state, equivalence);
        bool isPliable = !chosen.Diagnosis.LeavesOnlyRounding && Series.HasNestedCurve(candidate.Law);
        string[] warnings = rivals.Count > 0 ? [FormIsOpen] : splits.Count > 0 ? [RootIsOpen] : isPliable ? [NestedIsOpen] : [];
        return result with
        {
            Alternatives = [.. rivals.Select(rival => RivalForms.Describe(candidate, rival)), .. splits, .. equivalents],
            Warnings = [.. warnings, .. result.Warnings],
        };
    }

    // The listed terms have values on the sample of the search only.
    private static EquivalenceTest Equivalence(CandidatePool pool, Candidate candidate)
    {
        Candidate searched = pool.Find(candidate.Law) ?? Candidate.Of(pool.Sample, candidate.Law, candidate.Coefficients);
        return new EquivalenceTest(searched, pool.Neighbours.Inflation(searched), pool.Fitter);
    }
}
