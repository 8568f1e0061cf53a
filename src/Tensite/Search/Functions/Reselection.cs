using Tensite.Fitting;
using Tensite.Search.Subsets;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>
/// With a law's curves held, the best terms among all listed ones, with and without each curve, are a subset search.
/// </summary>
internal sealed class Reselection(SearchState state, WeightedSample weighted, IReadOnlyList<TermFamily> families)
{
    // Among thousands of terms a narrow beam is led astray, so the cheapest are also searched by themselves, more widely.
    private const int ShortList = 150;
    private const int ShortBeam = 12;
    private const int LongBeam = 4;
    private const int MostNewTerms = 5;

    private readonly Dictionary<string, double> _done = [];
    private readonly TermFamily[] _short = Cheapest(families);

    /// <summary>The best law of each size. None if these curves were tried before, at a fit nearly as good.</summary>
    public List<Law> Of(Law law)
    {
        var fit = new LawFit(weighted, law);
        string key = string.Join('|', law.Curves.Select(curve => curve.Form.Text).Order(StringComparer.Ordinal));
        bool known = _done.TryGetValue(key, out double before) && (fit.SumOfSquares > before / 10 || law.Curves.Length == 0);
        if (known || !double.IsFinite(fit.SumOfSquares))
        {
            return [];
        }

        _done[key] = fit.SumOfSquares;
        return [.. Search(fit, _short, ShortBeam).Concat(Search(fit, families, LongBeam)).DistinctBy(found => found.Key)];
    }

    // The whole costs that fit into a short list.
    private static TermFamily[] Cheapest(IReadOnlyList<TermFamily> families)
    {
        IEnumerable<int> Costs(TermFamily family) =>
            family.Monomials.Take(family.Count).Select(monomial => monomial.Cost + family.Structure.Cost);

        int limit = families.SelectMany(Costs).Order().Skip(ShortList).FirstOrDefault(int.MaxValue);
        return [.. families.Select(family => family with { Count = Costs(family).Count(cost => cost < limit) })
            .Where(family => family.Count > 0)];
    }

    private IEnumerable<Law> Search(LawFit fit, IReadOnlyList<TermFamily> listed, int width)
    {
        Law law = fit.Law;
        LawTerm[] given = [.. law.Terms.Where(term => term.IsGiven)], own = [.. law.Terms.Where(term => !term.IsGiven)];
        IEnumerable<Curve[]> multipliers = own.Select(term => term.Curves).Prepend([])
            .DistinctBy(curves => curves.Sum(curve => 1L << Array.IndexOf(law.Curves, curve)));
        var matrix = new TermMatrix(weighted, listed, multipliers, state.Prior.Allows, state.Context);

        // The constants may be slightly off, so their sensitivities come for free.
        var start = new LawFit(weighted, new Law(given));
        var span = new QrFactorization([.. start.Span.Basis, .. fit.Sensitivities(fit.Coefficients)]);
        var search = new SubsetSearch(matrix, span, span.Remainder(start.Residual), state.Pool.Penalty, state.Context);
        int[] current = [.. own.Select(matrix.IndexOf).Where(index => index >= 0).Distinct()];
        search.Run(width, Math.Min(own.Length + MostNewTerms, state.Prior.MostTerms - given.Length), [current]);

        // Below the floor of the Gram matrix, only a QR fit can tell the rivals apart.
        IEnumerable<Subset> best = search.Levels.Skip(1).SelectMany(level => level.Take(search.IsAtFloor ? LongBeam : 1));
        return best.Select(subset => new Law([.. given, .. subset.Terms.Select(matrix.Term)]));
    }
}
