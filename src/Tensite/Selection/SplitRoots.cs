using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Formulas;
using Tensite.Terms;

namespace Tensite.Selection;

/// <summary>
/// Finds two terms with whole powers that fit as well as one with roots, which is their geometric mean. Over a narrow range
/// <c>sqrt(a*b)</c> is nearly <c>a + b</c>, and under much noise it wins for having one number less.
/// </summary>
internal static class SplitRoots
{
    /// <param name="state">Has the terms.</param>
    /// <param name="equivalence">The recommended law, on the sample of the search.</param>
    public static List<Alternative> Find(SearchState state, EquivalenceTest equivalence)
    {
        Law law = equivalence.Fit.Law;
        List<Alternative> found = [];
        foreach ((int k, LawTerm term) in law.Terms.Index().Where(own => own.Item is { IsGiven: false, Curves: [] }))
        {
            LawFit? split = Pairs(state, term).Take(Tuning.Alternatives.FittedPerShown)
                .Select(pair => new Law(law.Without(k).Terms.Concat(pair).DistinctBy(one => one.Key)))
                .Where(other => other.Terms.Length > law.Terms.Length && state.Prior.Allows(other))
                .Select(other => equivalence.Accept(other, 1))
                .FirstOrDefault(fit => fit is not null);
            if (split is not null)
            {
                string pair = new LawText(new Law(split.Law.Terms[^2..])).Sum(j => split.Coefficients[^(2 - j)]).Text;
                string whole = new LawText(split.Law).Sum(j => split.Coefficients[j]).Text;
                found.Add(new Alternative(new LawText(law).Term(term).Text, pair, whole));
            }
        }

        return found;
    }

    // The shortest first. None unless the term has a root.
    private static IEnumerable<LawTerm[]> Pairs(SearchState state, LawTerm term)
    {
        var budget = new TermBudget(Tuning.Alternatives.TermsTried, Tuning.Alternatives.TermsTried) { MostSymbols = term.Cost };
        bool hasRoot = term.Scalar.Nodes()
            .Any(node => node is Operation { Operator: Operator.Sqrt } || node.ConstantValue % 1 is not (null or 0));
        TermFamily? family = hasRoot
            ? state.Library.List(budget).FirstOrDefault(own => own.Structure.Expression.Text == term.Structure.Text)
            : null;
        if (family?.Monomials.FirstOrDefault(monomial => monomial.Is(term.Scalar)) is not { } mean)
        {
            return [];
        }

        IReadOnlyList<Atom> atoms = state.Library.Products.Atoms;
        long product = 2 * Powers.Of(atoms, mean).Key;
        var whole = Enumerable.Range(0, family.Count)
            .Select(place => (Place: place, Powers: Powers.Of(atoms, family.Monomials[place])))
            .Where(one => one.Powers.IsWhole).ToList();
        return
            from a in whole
            join b in whole on product - a.Powers.Key equals b.Powers.Key
            where a.Place < b.Place
            orderby a.Powers.Cost + b.Powers.Cost
            select new[] { family.Term(a.Place), family.Term(b.Place) };
    }
}
