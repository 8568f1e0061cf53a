using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;

namespace Tensite.Search.Formulas;

/// <summary>A match at one place in a formula, and the formulas that hold it there.</summary>
internal sealed record Suggestion(Match Match, int Cost, IEnumerable<Product> Formulas)
{
    /// <summary>The formulas of the best at a low and at a high price of symbols.</summary>
    public static IEnumerable<Product> Best(List<Suggestion> all, int count)
    {
        IEnumerable<Suggestion> At(double price) => all.OrderBy(one => one.Match.Rating(price, one.Cost)).Take(count);
        return At(Tuning.Formulas.LowMatchPrice).Union(At(Tuning.Formulas.HighMatchPrice)).SelectMany(one => one.Formulas);
    }
}

/// <summary>
/// The formulas one step richer than a fitted one. At each place in it, the whole library is matched against the residual,
/// and only the best few matches are suggested.
/// </summary>
internal sealed class Growth(FormulaFit fit, FactorLibrary library)
{
    private readonly Projector _projector = new(fit.Slopes(), fit.Residual);
    private readonly Product _one = new(1, fit.Loss.Points.Groups.One, []);

    private Product Formula => fit.Formula;

    private PointSet Points => fit.Loss.Points;

    /// <summary>With one more bracket, to any power, in any product or only in the whole formula.</summary>
    public List<Suggestion> Factors(RunContext context, bool leadingOnly = false)
    {
        List<(ProductValues Product, bool Frees)> sites =
            [.. fit.Values.All().Take(leadingOnly ? 1 : int.MaxValue).Select(site => (site, true))];
        if (Formula.FreeExponents is null)
        {
            // With its exponents held, the formula may lack a power of a group.
            sites.Add((fit.Values, false));
        }

        FactorMatching[] matchings =
            context.Map(sites, site => new FactorMatching(library, Points, site.Product.Leverage, _projector, site.Frees));
        int[][] shortlists = library.Logs.Shortlists(Array.ConvertAll(matchings, matching => matching.WeightedResidual));
        return Gather(context, sites.Count, i => Factors(sites[i].Product, matchings[i], shortlists[i]));
    }

    /// <summary>With a further term at any place: a monomial, or a bracket with the monomial that suits it best.</summary>
    public List<Suggestion> Terms(RunContext context)
    {
        Slot[] slots = [.. fit.Values.All().SelectMany(Slots).OrderBy(slot => !slot.TakesBrackets)];
        int[][] shortlists = library.Values.Shortlists([.. slots.Where(slot => slot.TakesBrackets)
            .Select(slot => FormulaFit.Finite(Columns.Product(_projector.Residual, slot.Weights)))]);
        return Gather(context, slots.Length, i => Terms(slots[i], shortlists.ElementAtOrDefault(i) ?? []));
    }

    private static List<Suggestion> Gather(RunContext context, int count, Func<int, IEnumerable<Suggestion>> search) =>
        [.. context.Map([.. Enumerable.Range(0, count)], i => search(i).ToArray()).SelectMany(some => some)];

    // A new term starts tiny, so that the first step of the fit adjusts all constants together.
    private static Product Tiny(Product term) => term.Scaled(Tuning.Formulas.NewTermShare);

    private IEnumerable<Suggestion> Factors(ProductValues site, FactorMatching matching, int[] shortlist)
    {
        bool isWhole = site == fit.Values;
        IEnumerable<Product> Grown(Match match)
        {
            yield return isWhole
                ? Levelling.Of(fit.Loss, Formula.Times(matching.Factor(match)))
                : Formula.Replace(site.Product, matching.Multiply(site.Product, match));
        }

        return matching.Best(shortlist, isWhole ? Tuning.Formulas.LeadingFactorsTried : Tuning.Formulas.InnerFactorsTried)
            .Select(match => new Suggestion(match, library.Logs.Costs[match.Index], Grown(match)));
    }

    private IEnumerable<Suggestion> Terms(Slot slot, int[] shortlist)
    {
        IEnumerable<Suggestion> With(Bracket[] factors, int cost, IEnumerable<Match> monomials) =>
            from match in monomials
            let term = new Product(match.Coefficient, library.Monomials[match.Index], factors)
            select new Suggestion(match, cost + term.Monomial.Cost, slot.Insert(term));

        FactorTable table = library.Values;
        IEnumerable<Suggestion> bracketed =
            from match in table.Best(_projector.Matches(table, shortlist, slot.Weights), Tuning.Formulas.BracketedTermsTried)
            from factor in Spellings(table.Brackets[match.Index])
            let weights = Columns.Product(slot.Weights, new BracketValues(factor, Points).Value)
            from suggestion in With(
                [factor], table.Costs[match.Index], Monomials(weights, Tuning.Formulas.MonomialsBesideBracket, 1))
            select suggestion;
        return With([], 0, Monomials(slot.Weights, int.MaxValue, Tuning.Formulas.SummandsTried)).Concat(bracketed);
    }

    private IEnumerable<Match> Monomials(double[] weights, int among, int count)
    {
        Match[] matches =
            _projector.Matches(library.MonomialColumns.AsSpan(0, Math.Min(among, library.Monomials.Length)), weights);
        return Match.Best(matches, library.MonomialCosts, Tuning.Formulas.HighMatchPrice, (count + 1) / 2)
            .Union(Match.Best(matches, library.MonomialCosts, Tuning.Formulas.LowMatchPrice, count / 2));
    }

    // A cosine matches wherever the square of a wave of half its angle does.
    private IEnumerable<Bracket> Spellings(Bracket bracket)
    {
        Product[] half = Array.ConvertAll(bracket.Sum, term => term.Scaled(0.5));
        return bracket.Function?.Operator == Operator.Cos
            ? [bracket, .. library.Waves.Select(wave => new Bracket(wave, half, 2))]
            : [bracket];
    }

    private IEnumerable<Slot> Slots(ProductValues site)
    {
        (Product product, bool isWhole) = (site.Product, site == fit.Values);
        Product[] With(Product changed) => [Formula.Replace(product, changed)];
        Bracket Plus(Bracket[] factors, Product term) => new(null, [_one with { Factors = factors }, Tiny(term)]);

        yield return new Slot(site.Leverage, term => InNewBracket(product, term), TakesBrackets: true);
        foreach (BracketValues values in site.Factors)
        {
            // Inside a bracket. Where it has a constant term, a new bracket beside that term looks at the same columns.
            Bracket factor = values.Bracket;
            yield return new Slot(
                values.Terms[0].Adjoint,
                term => With(product.With(factor, factor with { Sum = [.. factor.Sum, Tiny(term)] })),
                TakesBrackets: !Array.Exists(factor.Sum, term => term.IsNumber));

            // Added to one bracket.
            if (!factor.IsSum)
            {
                yield return new Slot(values.Adjoint, term => With(product.With(factor, Plus([factor], term))), isWhole);
            }
        }

        // Added to the product of all brackets.
        if (product.Factors.Length > 1)
        {
            double[] weights = Columns.Scaled(Columns.Product(site.Adjoint, site.Monomial), product.Coefficient);
            yield return new Slot(weights, term => With(product with { Factors = [Plus(product.Factors, term)] }), isWhole);
        }
    }

    // To first order these are alike: times 1 + t, over 1 - t, times exp(t), and times a large t.
    private IEnumerable<Product> InNewBracket(Product product, Product term)
    {
        Product Times(Bracket factor) => Formula.Replace(product, product.Times(factor));

        yield return Times(new Bracket(null, [_one, Tiny(term)]));
        yield return Times(new Bracket(null, [_one, Tiny(term).Scaled(-1)], -1));
        if (term.Factors.Length == 0)
        {
            yield break;
        }

        if (library.Exponential is { } exp)
        {
            yield return Times(new Bracket(exp, [Tiny(term)]));
        }

        Product direct = Times(new Bracket(null, [term]));
        yield return ReferenceEquals(product, Formula) ? Levelling.Of(fit.Loss, direct) : direct;
    }

    /// <summary>A place for a further term.</summary>
    /// <param name="Weights">The derivative of the fit in that term's value.</param>
    /// <param name="Insert">Gives the formulas that hold a term there.</param>
    /// <param name="TakesBrackets">Whether terms with a bracket are tried, and not only monomials.</param>
    private sealed record Slot(double[] Weights, Func<Product, IEnumerable<Product>> Insert, bool TakesBrackets);
}
