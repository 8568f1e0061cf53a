using Tensite.Fitting;
using Tensite.Search;
using Tensite.Terms;

namespace Tensite.Selection;

/// <summary>Finds the listed terms that could stand in for one of the equation's without the data noticing.</summary>
internal static class EquivalentForms
{
    // The Gram matrix resolves no more than this share of a sum of squares.
    private const double GramRounding = 1e-6;

    /// <param name="state">Has the terms.</param>
    /// <param name="equivalence">The recommended law, on the sample of the search.</param>
    public static List<Alternative> Find(SearchState state, EquivalenceTest equivalence)
    {
        (WeightedSample weighted, Law law) = (equivalence.Fit.Weighted, equivalence.Fit.Law);
        IReadOnlyList<TermFamily> families = state.Library.List(
            new TermBudget(Tuning.Alternatives.TermsTried, Tuning.Alternatives.TermsTried)
            {
                MostSymbols = law.Terms.Max(term => term.Cost) + Tuning.Alternatives.ExtraTermSymbols,
            });
        List<Alternative> found = [];

        // The terms without a curve share one matrix.
        var own = law.Terms.Index().Where(term => !term.Item.IsGiven);
        foreach (var alike in own.GroupBy(term => term.Item.Curves.Length == 0 ? -1 : term.Index))
        {
            var matrix = new TermMatrix(weighted, families, [alike.First().Item.Curves], state.Prior.Allows, state.Context);
            List<Alternative> InPlaceOf(int k)
            {
                IEnumerable<LawTerm> others = state.Context.MustStop ? [] : Shortlist(matrix, equivalence, k);
                IEnumerable<Law> exchanged = others.Select(other => law.Change(1UL << k, _ => other));
                IEnumerable<LawFit?> fits = exchanged.Where(state.Prior.Allows).Chunk(Tuning.Alternatives.Shown)
                    .SelectMany(some => state.Context.Map(some, other => equivalence.Accept(other, 1)));
                return [.. fits.OfType<LawFit>().Take(Tuning.Alternatives.Shown).Select(fit => Describe(law, fit, k))];
            }

            found.AddRange(state.Context.Map([.. alike], term => InPlaceOf(term.Index)).SelectMany(alternatives => alternatives));
        }

        return found;
    }

    // The Gram matrix only shortlists, since it cannot resolve an exact fit.
    private static IEnumerable<LawTerm> Shortlist(TermMatrix matrix, EquivalenceTest equivalence, int replaced)
    {
        Law law = equivalence.Fit.Law;
        var rest = new LawFit(matrix.Weighted, law.Without(replaced));
        double[][] products = matrix.Correlate([rest.Residual, .. rest.Span.Basis]);
        double needed = rest.SumOfSquares * (1 - GramRounding) - equivalence.Limit(1);
        int longest = law.Terms[replaced].Cost + law.Terms[replaced].Curves.Length + Tuning.Alternatives.ExtraTermSymbols;
        bool Explains(int j)
        {
            double independent = 1 - products.Skip(1).Sum(along => along[j] * along[j]);
            return products[0][j] * products[0][j] > needed * independent;
        }

        return Enumerable.Range(0, matrix.Count)
            .Where(j => matrix.Costs[j] <= longest && Explains(j))
            .OrderBy(j => matrix.Costs[j])
            .Select(matrix.Term)
            .Where(other => !law.Terms.Any(term => term.Key == other.Key))
            .Take(Tuning.Alternatives.FittedPerShown * Tuning.Alternatives.Shown);
    }

    private static Alternative Describe(Law law, LawFit exchanged, int place)
    {
        var text = new LawText(exchanged.Law);
        return new Alternative(
            new LawText(law).Term(law.Terms[place]).Text,
            text.Term(exchanged.Law.Terms[place]).Text,
            text.Sum(k => exchanged.Coefficients[k]).Text);
    }
}
