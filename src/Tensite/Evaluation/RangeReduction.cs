using Tensite.Expressions;
using Tensite.Expressions.Functions;

namespace Tensite.Evaluation;

/// <summary>
/// Keeps products of very large or very small fields in range: with k and epsilon near 1e160, k^2/epsilon is a fine number
/// though k^2 is not. Each field is divided by a power of two, and those powers are multiplied back at the end.
/// </summary>
/// <param name="exponentOf">The power of two to take out of a symbol.</param>
internal sealed class RangeReduction(Func<Symbol, int> exponentOf)
{
    private const int Ordinary = 100;
    private const int Sampled = 32;

    /// <summary>0 for a field of ordinary size. Otherwise a multiple of 12, so that its roots are whole too.</summary>
    public static int ExponentOf(double[][] components)
    {
        double largest = 0;
        foreach (double[] component in components)
        {
            for (int i = 0; i < component.Length; i += 1 + component.Length / Sampled)
            {
                largest = Math.Max(largest, Math.Abs(component[i]));
            }
        }

        return double.IsNormal(largest) && Math.Abs(Math.ILogB(largest)) > Ordinary ? Math.ILogB(largest) / 12 * 12 : 0;
    }

    public Expression Apply(Expression expression) => Restore(Reduce(expression));

    // In two steps, since the whole factor may be out of range where the result is not.
    private static Expression Restore((Expression Tree, double Exponent) scaled)
    {
        double half = Math.Floor(scaled.Exponent / 2);
        return scaled.Exponent == 0 ? scaled.Tree : scaled.Tree * Math.Pow(2, half) * Math.Pow(2, scaled.Exponent - half);
    }

    private (Expression Tree, double Exponent) Reduce(Expression expression)
    {
        if (expression is not Operation { ConstantValue: null } operation || operation.Operator.IsDerivative())
        {
            int exponent = expression switch
            {
                Symbol symbol => exponentOf(symbol),
                Number number => ExponentOf([[number.Value]]),
                _ => 0,
            };
            return (Restore((expression, -exponent)), exponent);
        }

        (Expression Tree, double Exponent)[] parts = [.. operation.Arguments.Select(Reduce)];
        double a = parts[0].Exponent, b = parts[^1].Exponent;
        UnitRule rule = operation.Operator.Row().Units;
        Operation reduced = rule == UnitRule.Power
            ? operation.With(parts[0].Tree, operation.Arguments[1])
            : operation.With([.. parts.Select(part => part.Tree)]);

        // A factor passes through a function just as a unit does.
        return rule switch
        {
            UnitRule.Product => (reduced, a + b),
            UnitRule.Quotient => (reduced, a - b),
            UnitRule.Power when operation.Arguments[1].ConstantValue is { } power => (reduced, a * power),
            UnitRule.Root => (reduced, a / 2),
            UnitRule.Reciprocal => (reduced, -a),
            UnitRule.Volume => (reduced, a * operation.Arguments[0].Size),
            UnitRule.Alike when Array.TrueForAll(parts, part => part.Exponent == a) => (reduced, a),
            _ => (operation.With([.. parts.Select(Restore)]), 0),
        };
    }
}
