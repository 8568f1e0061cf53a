using Tensite.Fitting;
using Tensite.Search.Subsets;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>With a law's curves held, the best of the cheapest terms, with and without each curve, are a subset search.</summary>
internal sealed class TermReselection(SearchState state, WeightedSample weighted, IReadOnlyList<TermFamily> families)
{
    private readonly Dictionary<string, double> _done = [];
    private readonly TermFamily[] _cheapest = Cheapest(families);

    /// <summary>The best law of each size. None if these curves were tried before, at a fit nearly as good.</summary>
    public List<Law> Of(Law law)
    {
        var fit = new LawFit(weighted, law);
        string key = string.Join('|', law.Curves.Select(curve => curve.Form.Text).Order(StringComparer.Ordinal));
        bool isNew = !_done.TryGetValue(key, out double before);
        bool hasMoved = law.Curves.Length > 0 && fit.SumOfSquares <= Tuning.Curves.FitForReselection * before;
        if (!(isNew || hasMoved) || !double.IsFinite(fit.SumOfSquares))
        {
            return [];
        }

        _done[key] = fit.SumOfSquares;
        return [.. Search(fit)];
    }

    // The whole costs that fit into the list.
    private static TermFamily[] Cheapest(IReadOnlyList<TermFamily> families)
    {
        static IEnumerable<int> Costs(TermFamily family) => Enumerable.Range(0, family.Count).Select(family.Cost);

        int limit = families.SelectMany(Costs).Order().Skip(Tuning.Curves.TermsReselected).FirstOrDefault(int.MaxValue);
        return [.. families.Select(family => family with { Count = Costs(family).Count(cost => cost < limit) })
            .Where(family => family.Count > 0)];
    }

    private IEnumerable<Law> Search(LawFit fit)
    {
        Law law = fit.Law;
        LawTerm[] given = [.. law.Terms.Where(term => term.IsGiven)], own = [.. law.Terms.Where(term => !term.IsGiven)];
        IEnumerable<Curve[]> multipliers = own.Select(term => term.Curves).Prepend([])
            .DistinctBy(curves => curves.Sum(curve => 1L << Array.IndexOf(law.Curves, curve)));
        var matrix = new TermMatrix(weighted, _cheapest, multipliers, state.Prior.Allows, state.Context);

        // The constants may be slightly off, so their sensitivities come for free.
        var start = new LawFit(weighted, new Law(given));
        var span = new QrFactorization([.. start.Span.Basis, .. fit.Sensitivities(fit.Coefficients)]);
        var search = new SubsetSearch(matrix, span, span.Remainder(start.Residual), state.Pool.Penalty, state.Context);
        int[] current = [.. own.Select(matrix.IndexOf).Where(index => index >= 0).Distinct()];
        int mostTerms = Math.Min(own.Length + Tuning.Curves.MostNewTerms, state.Prior.MostTerms - given.Length);
        search.Run(Tuning.Curves.ReselectionBeam, mostTerms, [current]);

        // Below the floor of the Gram matrix, only a QR fit can tell the rivals apart.
        int each = search.IsAtFloor ? Tuning.Curves.RivalsOffered : 1;
        return search.Levels.Skip(1).SelectMany(level => level.Take(each))
            .Select(subset => new Law([.. given, .. subset.Terms.Select(matrix.Term)]));
    }
}
