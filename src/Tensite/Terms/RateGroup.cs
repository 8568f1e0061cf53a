using Tensite.Expressions;
using Tensite.Units;

namespace Tensite.Terms;

/// <summary>
/// The inputs of one unit that can vanish or change sign, such as S and W, with a positive reference of that unit, such as omega.
/// Their scale is q, with q^2 = c^2 omega^2 + S:S + W:W. It never vanishes, and no rate exceeds it.
/// </summary>
/// <param name="Dimension">The unit of all of them.</param>
/// <param name="Rates">The inputs.</param>
/// <param name="Reference">A product of positive inputs, or 1.</param>
/// <param name="TypicalRatio">The median in the data of the rates' size over the reference.</param>
internal sealed record RateGroup(Dimension Dimension, IReadOnlyList<Symbol> Rates, Expression Reference, double TypicalRatio)
{
    public static Expression Square(Expression rate) => rate.Rank switch
    {
        0 => rate.Pow(2),
        1 => rate.Dot(rate),
        _ => new Operation(Operator.DoubleDot, rate, rate),
    };

    public static Expression SumOfSquares(IEnumerable<Symbol> rates) => rates.Select(Square).Aggregate((a, b) => a + b);

    /// <summary>c^2, to one digit, so many decades of c from the typical ratio.</summary>
    public double Weight(double decades) => OneDigit(Math.Pow(TypicalRatio * Math.Pow(10, decades), 2));

    /// <summary>q^2, for a value of c^2 or an unknown in its place.</summary>
    public Expression SquaredScale(Expression weight) => weight * Reference.Pow(2) + SumOfSquares(Rates);

    public static double OneDigit(double value) =>
        double.Parse(ExpressionPrinter.Format(value, 1), System.Globalization.CultureInfo.InvariantCulture);
}
