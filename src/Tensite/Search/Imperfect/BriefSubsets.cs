using Tensite.Fitting;
using Tensite.Search.Subsets;
using Tensite.Terms;

namespace Tensite.Search.Imperfect;

/// <summary>A small subset search, for a stage that needs only the large terms under its own view of the data.</summary>
/// <param name="state">Has the terms, and those that are given.</param>
/// <param name="terms">How many are listed.</param>
/// <param name="penalty">The price of a term and of a symbol.</param>
internal sealed class BriefSubsets(SearchState state, int terms, ComplexityPenalty penalty)
{
    private readonly IReadOnlyList<TermFamily> _families = state.Library.List(new TermBudget(terms, terms));

    /// <summary>The given terms and the best subset.</summary>
    /// <param name="weighted">The weights.</param>
    /// <param name="free">Columns that every subset has for free.</param>
    /// <param name="known">Terms to start from.</param>
    public Law Best(WeightedSample weighted, double[][] free, LawTerm[] known)
    {
        var matrix = new TermMatrix(weighted, _families, [[]], state.Prior.Allows, state.Context);
        var given = new LawFit(weighted, state.Given);
        var span = new QrFactorization([.. given.Span.Basis, .. free]);
        var search = new SubsetSearch(matrix, span, span.Remainder(given.Residual), penalty, state.Context);
        int[] start = [.. known.Select(matrix.IndexOf).Where(index => index >= 0).Distinct()];
        int mostTerms = Math.Min(Tuning.Series.TermsBesideSeries, state.Prior.MostTerms - state.Given.Terms.Length);
        search.Run(Tuning.Faults.BriefBeam, mostTerms, [start]);
        return new Law([.. state.Given.Terms, .. search.Best.Terms.Select(matrix.Term)]);
    }
}
