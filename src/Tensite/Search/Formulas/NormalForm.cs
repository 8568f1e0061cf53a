namespace Tensite.Search.Formulas;

/// <summary>Removes needless brackets and merges like parts, so that one formula has few spellings.</summary>
internal static class NormalForm
{
    /// <summary>The same values, except that like parts with different constants take the constants of the first.</summary>
    public static Product Of(Product formula) => formula.Map(product =>
    {
        Product result = product with { Factors = [] };
        foreach (Bracket factor in product.Factors)
        {
            result = Multiply(result, factor with { Sum = Merged(factor.Sum.SelectMany(Spliced)) });
        }

        return result;
    });

    private static Product Multiply(Product product, Bracket factor)
    {
        if (factor.Power == 0 || factor.Sum.Length == 0)
        {
            return product;
        }

        if (factor.Sum is [{ IsNumber: true } number])
        {
            double value = factor.Function?.Of([number.Coefficient])[0] ?? number.Coefficient;
            return product.Scaled(Math.Pow(value, factor.Power));
        }

        if (factor is { Function: null, Sum: [var only] } && Unwrapped(product, only, factor) is { } unwrapped)
        {
            return unwrapped;
        }

        return factor.IsExponential ? TimesExponential(product, factor) : product.Times(factor);
    }

    // A power of a product is the product of the powers, unless it is a fitted power of a monomial.
    private static Product? Unwrapped(Product product, Product only, Bracket factor)
    {
        double power = factor.Power;
        Powers monomial = product.Monomial.Times(only.Monomial, power);
        if ((factor.IsFree && !only.Monomial.IsOne) || !monomial.IsAllowed || only.FreeExponents is not null)
        {
            return null;
        }

        return only.Factors
            .Select(inner => inner with { Power = inner.Power * power, IsFree = inner.IsFree || factor.IsFree })
            .Aggregate(product.Scaled(Math.Pow(only.Coefficient, power)) with { Monomial = monomial }, Multiply);
    }

    // A product has at most one exponential, whose power and constant term belong elsewhere.
    private static Product TimesExponential(Product product, Bracket factor)
    {
        Bracket? known = Array.Find(product.Factors, other => other.IsExponential);
        Product[] sum =
            Merged([.. known?.Sum ?? [], .. factor.Sum.Select(term => factor.Power == 1 ? term : term.Scaled(factor.Power))]);
        product = known is null ? product : product.Without(known);
        if (Array.Find(sum, term => term.IsNumber) is { } number)
        {
            (product, sum) =
                (product.Scaled(Math.Exp(number.Coefficient)), [.. sum.Where(term => !ReferenceEquals(term, number))]);
        }

        return sum.Length == 0 ? product : product.Times(new Bracket(factor.Function, sum));
    }

    // A term that is no more than a monomial times a sum joins the sum around it.
    private static IEnumerable<Product> Spliced(Product term) => term is { Factors: [{ IsSum: true } inner], FreeExponents: null }
        ? inner.Sum.Select(part => part.Scaled(term.Coefficient) with { Monomial = part.Monomial.Times(term.Monomial) })
        : [term];

    private static Product[] Merged(IEnumerable<Product> terms)
    {
        List<Product> merged = [];
        foreach (Product term in terms)
        {
            int like = term is { Factors: [], FreeExponents: null }
                ? merged.FindIndex(
                    other => other is { Factors: [], FreeExponents: null } && other.Monomial.Key == term.Monomial.Key)
                : -1;
            if (like < 0)
            {
                merged.Add(term);
            }
            else
            {
                merged[like] = new Product(merged[like].Coefficient + term.Coefficient, term.Monomial, []);
            }
        }

        return [.. merged];
    }
}
