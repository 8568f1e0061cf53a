using Tensite.Units;

namespace Tensite.Expressions.Canonical;

/// <summary>A scalar that cannot be taken apart, to a constant power.</summary>
internal sealed record Factor(Expression Atom, double Exponent)
{
    /// <summary>The factor with a positive sign on the exponent, as it stands above or below a fraction bar.</summary>
    public Expression Magnitude()
    {
        double exponent = Math.Abs(Exponent);
        bool isSquare = Atom is Operation { Operator: Operator.Dot or Operator.DoubleDot, IsNonNegative: true };
        return isSquare && exponent % 1 != 0
            ? Raise(Atom.Arguments[0].Apply(Operator.Norm), 2 * exponent)
            : Raise(Atom, exponent);
    }

    private static Expression Raise(Expression atom, double exponent) =>
        exponent == 1 ? atom
        : exponent == 0.5 ? atom.Apply(Operator.Sqrt)
        : exponent % 0.25 != 0 && Rational.Near(exponent, 9, 0) is { Denominator: not 5 } ratio
            ? atom.Pow((Expression)ratio.Numerator / ratio.Denominator)
            : atom.Pow(exponent);
}

/// <summary>A product of scalar factors, in a fixed order, and one structure.</summary>
internal sealed class Monomial
{
    private Expression? _expression;

    public Monomial(IEnumerable<Factor> factors, Structure structure)
    {
        Structure = structure;
        List<Factor> merged = [];
        foreach (Factor factor in factors)
        {
            int place = 0;
            while (place < merged.Count && Compare(merged[place].Atom, factor.Atom) < 0)
            {
                place++;
            }

            if (place < merged.Count && merged[place].Atom.Text == factor.Atom.Text)
            {
                merged[place] = merged[place] with { Exponent = merged[place].Exponent + factor.Exponent };
            }
            else
            {
                merged.Insert(place, factor);
            }
        }

        Factors = merged.ConvertAll(Snapped).FindAll(factor => factor.Exponent != 0);
    }

    public static Monomial One { get; } = new([], Structure.Scalar);

    public IReadOnlyList<Factor> Factors { get; }

    public Structure Structure { get; }

    /// <summary>Such as <c>k^2/epsilon*tr(S)*I</c>. Its text is the monomial's key.</summary>
    public Expression Expression => _expression ??= Build();

    public double ExponentOf(Expression atom) => Factors.FirstOrDefault(factor => factor.Atom.Text == atom.Text)?.Exponent ?? 0;

    public Monomial Times(Monomial other) =>
        new(Factors.Concat(other.Factors), Structure.Size > 0 ? Structure : other.Structure);

    private static int Compare(Expression a, Expression b) =>
        Kind(a) != Kind(b) ? Kind(a) - Kind(b) : string.CompareOrdinal(a.Text, b.Text);

    private static int Kind(Expression atom) =>
        atom switch { Number or Parameter => 0, Symbol => 1, _ => IsInvariant(atom) ? 2 : 3 };

    private static bool IsInvariant(Expression atom) =>
        atom is Operation { Operator: Operator.Trace or Operator.Dot or Operator.DoubleDot or Operator.Determinant };

    // Sums of thirds must land on whole numbers.
    private static Factor Snapped(Factor factor) => double.IsInteger(2 * factor.Exponent)
        ? factor
        : factor with { Exponent = Rational.Near(factor.Exponent, 36, 1e-14)?.Value ?? factor.Exponent };

    private static Expression? Product(IEnumerable<Expression?> factors) =>
        factors.Aggregate(
            (Expression?)null, (product, next) => next is null ? product : product is null ? next : next.ScaledBy(product));

    // The order that people write: named quantities over their divisors, then invariants and functions, then tensors.
    private Expression Build()
    {
        Expression? named = Product(Factors.Where(f => f.Exponent > 0 && f.Atom is not Operation).Select(f => f.Magnitude()));
        Expression? below = Product(Factors.Where(f => f.Exponent < 0).Select(f => f.Magnitude()));
        Expression?[] rest =
            [.. Factors.Where(f => f.Exponent > 0 && f.Atom is Operation).Select(f => f.Magnitude()), Structure.ToExpression()];
        return below is null ? Product([named, .. rest]) ?? 1
            : named is null ? (Product(rest) ?? 1) / below
            : Product([named / below, .. rest])!;
    }
}
