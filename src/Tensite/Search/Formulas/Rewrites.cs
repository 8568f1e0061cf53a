using Tensite.Expressions;

namespace Tensite.Search.Formulas;

/// <summary>Changes to a formula that need no look at the residual: parts dropped, and functions exchanged or moved.</summary>
internal static class Rewrites
{
    /// <summary>Without a term or a bracket, or with two brackets made one.</summary>
    public static IEnumerable<Product> Simpler(FormulaFit fit, FactorLibrary library) =>
        from site in fit.Values.All()
        from factor in site.Factors
        from changed in Simpler(site.Product, factor, library)
        let formula = fit.Formula.Replace(site.Product, changed)
        select site == fit.Values && changed.Factors.Length < site.Factors.Length ? Levelling.Of(fit.Loss, formula) : formula;

    /// <summary>With one wave for another, an exponential for a power or the reverse, or a bracket moved out of a term.</summary>
    public static IEnumerable<Product> Others(FormulaFit fit, FactorLibrary library) =>
        from site in fit.Values.All()
        from factor in site.Factors
        from changed in Others(site.Product, factor, library)
        let formula = fit.Formula.Replace(site.Product, changed)
        select site == fit.Values ? Levelling.Of(fit.Loss, formula) : formula;

    private static IEnumerable<Product> Simpler(Product product, BracketValues values, FactorLibrary library)
    {
        Bracket factor = values.Bracket;
        double typical = Math.Exp(factor.Power * FormulaFit.Finite(values.Log).Average());
        yield return product.Without(factor).Scaled(Math.CopySign(typical, values.Value.Sum()));
        foreach (Product term in factor.Sum.Length > 1 ? factor.Sum : [])
        {
            Bracket shorter = factor with { Sum = Array.FindAll(factor.Sum, other => !ReferenceEquals(other, term)) };
            yield return product.With(factor, shorter);

            // A phase of a quarter or half turn is another wave, or another sign.
            foreach (ScalarFunction wave in factor.IsPeriodic && term.Monomial.IsOne ? library.Waves : [])
            {
                yield return product.With(factor, shorter with { Function = wave });
                yield return product.With(factor, shorter with { Function = wave }).Scaled(-1);
            }
        }

        // The square of a wave is a constant and a cosine, and the constant may cancel.
        if (factor.Power == 2 && library.Waves.Contains(factor.Function))
        {
            Product half = new(0.5, product.Monomial.One, []);
            var cosine = new Bracket(
                library.Waves.First(wave => wave.Operator == Operator.Cos), Array.ConvertAll(factor.Sum, term => term.Scaled(2)));
            Product wave = half.Scaled(factor.Function == cosine.Function ? 1 : -1).Times(cosine);
            yield return product.With(factor, new Bracket(null, [half, wave]));
        }

        // Two powers of one base, or a quotient of waves.
        foreach (Bracket other in product.Factors.Where(other => !ReferenceEquals(other, factor) && HaveLikeSums(factor, other)))
        {
            if (other.Function == factor.Function)
            {
                yield return product.Without(other).With(factor, factor with { Power = factor.Power + other.Power });
            }
            else if (factor.Function?.Operator == Operator.Sin && other.Function?.Operator == Operator.Cos
                && library.Functions.FirstOrDefault(function => function.Operator == Operator.Tan) is { } tangent)
            {
                yield return product.Without(other).With(factor, factor with { Function = tangent });
            }
        }
    }

    private static bool HaveLikeSums(Bracket a, Bracket b) =>
        a.Sum.Select(term => term.Monomial.Key).Order().SequenceEqual(b.Sum.Select(term => term.Monomial.Key).Order());

    private static IEnumerable<Product> Others(Product product, BracketValues values, FactorLibrary library)
    {
        Bracket factor = values.Bracket;
        foreach (ScalarFunction other in library.Functions.Where(function => factor.IsPeriodic && function.Row.IsPeriodic))
        {
            yield return product.With(factor, factor with { Function = other });
        }

        Product one = new(1, product.Monomial.One, []);
        if (factor is { Function: null, Sum.Length: > 1 } && library.Exponential is { } exp
            && Array.Find(factor.Sum, term => term.IsNumber) is { } constant)
        {
            // A high power of 1 + x is an exponential.
            Product[] rest = [.. factor.Sum.Where(term => !ReferenceEquals(term, constant))
                .Select(term => term.Scaled(factor.Power / constant.Coefficient))];
            yield return product.With(factor, new Bracket(exp, rest)).Scaled(Math.Pow(constant.Coefficient, factor.Power));
        }

        if (factor.IsExponential)
        {
            foreach (double power in (double[])[-1, 1, -0.5, 0.5])
            {
                Product[] sum = [one, .. factor.Sum.Select(term => term.Scaled(0.5 / power))];
                yield return product.With(factor, new Bracket(null, sum, power));
            }
        }

        // A bracket of one term may belong to all.
        foreach (Product term in factor.IsSum && factor.Sum.Length > 1 ? factor.Sum : [])
        {
            foreach (Bracket inner in term.Factors)
            {
                Product[] sum = Array.ConvertAll(factor.Sum, other => ReferenceEquals(other, term) ? term.Without(inner) : other);
                yield return product.With(factor, factor with { Sum = sum }).Times(inner);
            }
        }
    }
}
