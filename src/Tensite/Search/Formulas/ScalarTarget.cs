using Tensite.Evaluation;

namespace Tensite.Search.Formulas;

/// <summary>The values that a formula should take, with their weights. Points without weight or value are left out.</summary>
internal sealed class ScalarTarget(double[] values, double[] weights, double resolution)
{
    public double[] Values => values;

    public double Resolution => resolution;

    public int[] Rows { get; } = [.. Enumerable.Range(0, values.Length).Where(p => double.IsNormal(values[p] * weights[p]))];

    public bool ChangesSign => Rows.Any(p => values[p] > 0) && Rows.Any(p => values[p] < 0);

    /// <summary>The target for the argument of a function, or null if the target leaves that function's range.</summary>
    public ScalarTarget? Inside(ScalarFunction function)
    {
        if (function.Inverse(values) is not { } arguments)
        {
            return null;
        }

        double[] back = function.Of(arguments);
        double[] passedOn = Columns.Product(weights, function.Slope(arguments, back));
        for (int p = 0; p < values.Length; p++)
        {
            bool returns = Math.Abs(back[p] - values[p]) < 1e-6 * Math.Abs(values[p]);
            passedOn[p] = returns ? Math.Abs(passedOn[p]) : 0;
        }

        var inner = new ScalarTarget(arguments, passedOn, resolution);
        return inner.Rows.Length >= Tuning.Formulas.ShareWithinRange * Rows.Length ? inner : null;
    }

    /// <summary>The target divided by a factor that is known at some points. It has no other rows.</summary>
    public ScalarTarget Over(PointSet points, double[] factor)
    {
        double[] quotient = new double[values.Length], passedOn = new double[values.Length];
        foreach ((int row, double divisor) in points.Rows.Zip(factor))
        {
            (quotient[row], passedOn[row]) = (values[row] / divisor, weights[row]);
        }

        return new ScalarTarget(quotient, passedOn, resolution);
    }

    /// <param name="points">Some of the <see cref="Rows"/>.</param>
    /// <param name="share">The share of the points whose error is taken to be absolute, and not relative.</param>
    public LogLoss LogLoss(PointSet points, double share) => new(points, points.Pick(values), Scales(points, share), resolution);

    /// <inheritdoc cref="LogLoss"/>
    public SignedLoss SignedLoss(PointSet points, double share) =>
        new(points, points.Pick(values), Scales(points, share), resolution);

    private double[] Scales(PointSet points, double share)
    {
        double[] own = points.Pick(weights);
        double level = Columns.Quantiles(Columns.Product(own, points.Pick(values)), share)[0];
        return Array.ConvertAll(own, weight => level / Math.Abs(weight));
    }
}
