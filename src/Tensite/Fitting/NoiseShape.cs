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
    public double[] Variances(double[] prediction, int points)
    {
        double[] variances = Columns.Filled(points, Constant);
        if (OfPoint != 0)
        {
            Kernels.AddScaled(MeanSquares(prediction, points), OfPoint, variances);
        }

        if (OfComponent != 0)
        {
            double[] squares = Columns.Product(prediction, prediction);
            for (int start = 0; start < squares.Length; start += points)
            {
                Kernels.Combine(variances, 1, squares.AsSpan(start), OfComponent, squares.AsSpan(start));
            }

            variances = squares;
        }

        if (Root)
        {
            Kernels.Sqrt(variances, variances);
        }

        return variances;
    }
}
