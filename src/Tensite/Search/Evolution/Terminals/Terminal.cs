using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Search.Evolution.Genetics;
using Tensite.Units;

namespace Tensite.Search.Evolution.Terminals;

/// <summary>A leaf of genes, with its values laid out component after component.</summary>
/// <param name="expression">What it stands for.</param>
/// <param name="values">At every point.</param>
/// <param name="cost">What it adds to the complexity.</param>
internal sealed class Terminal(Expression expression, double[] values, int cost)
{
    // Makes whole numbers of the exponents that occur in units.
    private const double CommonDenominator = 216_216_000;

    public Expression Expression { get; } = expression;

    public double[] Values { get; } = values;

    public int Cost { get; } = cost;

    public int Rank { get; } = expression.Rank;

    public ulong Unit { get; } = UnitOf(expression.Dimension);

    /// <summary>Whether this is <c>I</c> or the number 1, which a product may leave out.</summary>
    public bool IsNeutral { get; } = expression is Identity || expression.ConstantValue == 1;

    /// <summary>Whether all values have one sign and none is zero, so that dividing by it gives no pole.</summary>
    public bool IsDivisor => Array.TrueForAll(Values, value => value > 0) || Array.TrueForAll(Values, value => value < 0);

    /// <summary>The search's count of symbols, with the fitted numbers that it leaves to its caller.</summary>
    public static int CostOf(Expression expression)
    {
        int fitted = expression.Nodes().OfType<Number>().Count(number => number.Value % 0.5 != 0);
        return Complexity.Of(expression) + PrimitiveCodes.NumberCost * fitted;
    }

    public static Terminal Of(Expression expression, Evaluator evaluator, int cost = 1)
    {
        double[][] components = evaluator.Evaluate(expression);
        var values = new double[components.Length * evaluator.Count];
        for (int c = 0; c < components.Length; c++)
        {
            components[c].CopyTo(values, c * evaluator.Count);
        }

        return new Terminal(expression, values, cost);
    }

    /// <summary>
    /// The paper's dimension vector as one number, a random linear combination of its exponents modulo 2^64. Products add,
    /// quotients subtract, and the unit check compares single words.
    /// </summary>
    public static ulong UnitOf(Dimension dimension)
    {
        var multipliers = new RandomStream(0);
        ulong unit = 0;
        for (int i = 0; i < Dimension.BaseCount; i++)
        {
            unit += (ulong)(long)Math.Round(dimension[i].Value * CommonDenominator) * (multipliers.NextBits() | 1);
        }

        return unit;
    }
}
