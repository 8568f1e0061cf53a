using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Terms;
using Tensite.Units;

namespace Tensite.Search.Formulas;

/// <summary>Turns formulas without free exponents into the terms of a law.</summary>
/// <param name="family">The structure that they multiply.</param>
/// <param name="unit">That of the target.</param>
/// <param name="coefficientUnits">The units that a coefficient may carry.</param>
internal sealed class FormulaWriter(TermFamily family, Dimension unit, IReadOnlyList<Dimension> coefficientUnits)
{
    /// <summary>
    /// Multiplies out the formula's longest plain sum, so that its coefficients are the law's linear ones. None if one of them
    /// would need a unit that it may not carry.
    /// </summary>
    public LawTerm[] Terms(Product formula)
    {
        Bracket? sum = formula.Factors.Where(factor => factor.IsSum).MaxBy(factor => factor.Sum.Length);
        Curve[] shared = Curves(sum is null ? formula : formula.Without(sum));
        Product[] terms = Array.ConvertAll(
            sum?.Sum ?? [new Product(1, formula.Monomial.One, [])],
            term => term with { Monomial = formula.Monomial.Times(term.Monomial) });
        return Array.TrueForAll(terms, term => HasRightUnit(term.Monomial))
            ? Array.ConvertAll(
                terms, term => new LawTerm(term.Monomial.Expression, family.Structure.Expression, [.. shared, .. Curves(term)]))
            : [];
    }

    /// <summary>The formula with its fitted numbers as constants of a curve.</summary>
    public static Expression Write(Product product)
    {
        IEnumerable<Expression> factors = product.Factors.Select(Write);
        Expression? rest = (product.Monomial.IsOne ? factors : factors.Prepend(product.Monomial.Expression))
            .Aggregate((Expression?)null, (left, right) => left is null ? right : left * right);
        Expression coefficient = product.IsFixed ? product.Coefficient : Curve.Constant(product.Coefficient);
        return (coefficient.ConstantValue, rest) switch
        {
            (_, null) => coefficient,
            (1, _) => rest,
            (-1, _) => -rest,
            _ => coefficient * rest,
        };
    }

    private bool HasRightUnit(Powers monomial) =>
        monomial.IsAllowed && coefficientUnits.Contains(unit / family.Structure.Dimension / monomial.Dimension);

    private static Curve[] Curves(Product product) => Array.ConvertAll(product.Factors, factor => new Curve(Write(factor)));

    private static Expression Write(Bracket factor)
    {
        Expression sum = factor.Sum.Select(Write).Aggregate((a, b) => a + b), inner = factor.Function?.Of(sum) ?? sum;
        return factor.IsFree ? inner.Pow(Curve.Constant(factor.Power)) : factor.Power switch
        {
            1 => inner,
            0.5 => inner.Apply(Operator.Sqrt),
            -0.5 => inner.Apply(Operator.Sqrt).Pow(-1),
            _ => inner.Pow(factor.Power),
        };
    }
}
