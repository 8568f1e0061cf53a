using System.Collections.Concurrent;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Numerics;

namespace Tensite.Fitting;

/// <summary>A dimensionless group of the inputs, which stands for all its powers.</summary>
internal sealed class Group
{
    private readonly ConcurrentDictionary<double, Expression> _powers = [];

    public Group(Expression expression, double[] values)
    {
        (Expression, Cost) = (expression, Complexity.Of(expression));
        IsPositive = Array.TrueForAll(values, value => value > 0);
        Abscissa = IsPositive ? Array.ConvertAll(values, Math.Log) : values;
        Direction = DirectionOf(values);
        Order = Indexing.Ascending(values);
    }

    public static IReadOnlyList<double> Exponents { get; } = [1, 2, -1];

    public Expression Expression { get; }

    public int Cost { get; }

    public bool IsPositive { get; }

    /// <summary>The scale on which a function of it is likely to be smooth: the logarithm, where there is one.</summary>
    public double[] Abscissa { get; }

    /// <summary>The same, up to sign, for all its powers and constant multiples.</summary>
    public double[] Direction { get; }

    /// <summary>The points by ascending value.</summary>
    public int[] Order { get; }

    /// <summary>The powers that a function is tried on.</summary>
    public IEnumerable<Expression> Powers => Exponents.Where(exponent => exponent > 0 || IsPositive).Select(Power);

    /// <summary>Whether the values vary, and are no power of one of the groups.</summary>
    public static bool IsNew(double[] values, IEnumerable<Group> known) => IsNewDirection(DirectionOf(values), known);

    public static bool IsNewDirection(double[] direction, IEnumerable<Group> known) =>
        direction.AsSpan().ContainsAnyExcept(0)
        && known.All(group => Math.Abs(Kernels.Dot(group.Direction, direction)) < 1 - 1e-10);

    public static double[] DirectionOf(double[] values)
    {
        double[] logs = Columns.Unset(values.Length);
        ElementaryKernels.LogAbs(values, logs);
        double sum = 0, count = 0;
        for (int p = 0; p < values.Length; p++)
        {
            (sum, count) = values[p] == 0 ? (sum, count) : (sum + logs[p], count + 1);
        }

        for (int p = 0; p < values.Length; p++)
        {
            logs[p] = values[p] == 0 ? 0 : logs[p] - sum / count;
        }

        double norm = Kernels.Norm(logs);
        return norm > 1e-7 * Math.Sqrt(values.Length) && double.IsFinite(norm)
            ? Columns.Scaled(logs, 1 / norm)
            : new double[values.Length];
    }

    public Expression Power(double exponent) =>
        _powers.TryGetValue(exponent, out Expression? known)
            ? known
            : _powers[exponent] = Polynomial.Of(Expression.Pow(exponent)).Terms is [var only]
                ? only.Monomial.Expression
                : Expression.Pow(exponent);
}
