using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;

namespace Tensite.Terms;

/// <summary>A scalar monomial. Most are never chosen, so the tree is built only on demand.</summary>
internal sealed class PowerProduct((Atom Atom, double Exponent)[] powers, int cost)
{
    private Expression? _expression;

    public (Atom Atom, double Exponent)[] Powers => powers;

    public int Cost => cost;

    /// <summary>False where the factors are constants, or cancel in this data.</summary>
    public bool Varies => powers.Length > 0 && Values(powers[0].Atom.Power(1).Length) is var values
        && values.Max() - values.Min() > 1e-6 * Kernels.Largest(values);

    /// <summary>The logarithm of the factor that <see cref="Values"/> leaves out, which is the product's typical size.</summary>
    public double LogScale => powers.Sum(power => power.Exponent * Math.Log(power.Atom.Median));

    public Expression Expression => _expression ??= Build();

    /// <summary>A product of powers with its factors merged and in order, and any constant factor dropped.</summary>
    public static Expression Canonical(Expression product) =>
        Polynomial.Of(product).Terms is [var only] ? only.Monomial.Expression : product;

    /// <summary>Whether this is the given canonical product. Most others are ruled out without building a tree.</summary>
    public bool Is(Expression product) =>
        (_expression is not null || Array.TrueForAll(powers, power =>
            product.Text.Contains((power.Atom.IsNorm ? power.Atom.Word.Expression.Arguments[0] : power.Atom.Word.Expression).Text,
                StringComparison.Ordinal)))
        && Expression.Text == product.Text;

    /// <summary>The values, up to a constant factor.</summary>
    public double[] Values(int points) => MonomialColumns.Of([this], points, null).Column(0);

    private static Expression Raised((Atom Atom, double Exponent) power) =>
        power.Exponent == 1 ? power.Atom.Word.Expression : power.Atom.Word.Expression.Pow(power.Exponent);

    // The canonical form would expand a sum above the fraction bar, so such a sum stays a factor of its own.
    private Expression Build()
    {
        ILookup<bool, Expression> factors = powers.ToLookup(
            power => power is { Exponent: > 0, Atom.Word.Expression: Operation { Operator: Operator.Add or Operator.Subtract } },
                Raised);
        Expression plain = Canonical(factors[false].DefaultIfEmpty(1).Aggregate((product, factor) => product * factor));
        return factors[true].Aggregate(plain, (product, sum) => product * sum);
    }
}
