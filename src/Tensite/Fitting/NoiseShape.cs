using Tensite.Evaluation;

namespace Tensite.Fitting;

/// <summary>
/// How the variance of the noise follows the predicted value: not at all, as a whole tensor, or component by component.
/// </summary>
/// <param name="Constant">The part that is the same everywhere.</param>
/// <param name="OfPoint">The weight of the mean square of the point's components.</param>
/// <param name="OfComponent">The weight of the square of the value itself.</param>
/// <param name="Root">Whether the variance is the square root of that sum, as for counting noise.</param>
internal sealed record NoiseShape(double Constant, double OfPoint = 0, double OfComponent = 0, bool Root = false)
{
    public static NoiseShape Uniform { get; } = new(1);

    /// <summary>The shapes worth trying, for a prediction whose largest value is near 1.</summary>
    public static IEnumerable<NoiseShape> Candidates(double[] prediction, int points)
    {
        double[] levels = Columns.Quantiles(MeanSquares(prediction, points), 0.01, 0.15, 0.5, 0.85);
        if (levels[0] > 0)
        {
            yield return new NoiseShape(0.1 * levels[0], 1);
            yield return new NoiseShape(levels[1], 1);
            yield return new NoiseShape(levels[2], 1);
            yield return new NoiseShape(levels[3], 1);
            yield return new NoiseShape(levels[0], 1, Root: true);
            if (prediction.Length > points)
            {
                yield return new NoiseShape(1e-4 * levels[0], 1e-4, 1);
                yield return new NoiseShape(0.01 * levels[0], 0.03, 1);
            }
        }
    }

    public static double[] MeanSquares(double[] values, int points) =>
        Columns.Scaled(Columns.PointwiseDot(values, values, points), (double)points / values.Length);

    /// <summary>One for each row where all its components share it, and else one for each value.</summary>
    /// <param name="prediction">In the layout of a column.</param>
    /// <param name="points">Its rows.</param>
    /// <param name="unit">What it is divided by first.</param>
    public double[] Variances(double[] prediction, int points, double unit = 1)
    {
        double[] variances = Columns.Filled(points, Constant);
        if (OfPoint != 0 || OfComponent != 0)
        {
            using var scratch = new Scratch(2, prediction.Length);
            Span<double> scaled = scratch[0], squares = scratch[1][..points];
            Kernels.Scale(prediction, 1 / unit, scaled);
            Kernels.SumOfProducts(scaled, scaled, squares);
            Kernels.AddScaled(squares, OfPoint * points / prediction.Length, variances);
            variances = OfComponent == 0 ? variances : WithComponents(variances, scaled);
        }

        if (Root)
        {
            Kernels.Sqrt(variances, variances);
        }

        return variances;
    }

    private double[] WithComponents(double[] ofRows, ReadOnlySpan<double> prediction)
    {
        double[] variances = Columns.Unset(prediction.Length);
        Kernels.Multiply(prediction, prediction, variances);
        for (int start = 0; start < variances.Length; start += ofRows.Length)
        {
            Kernels.Combine(ofRows, 1, variances.AsSpan(start), OfComponent, variances.AsSpan(start));
        }

        return variances;
    }
}
