using Tensite.Evaluation;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>
/// Lays a tensor field out as one weighted column, component after component, which turns tensor linear regression into
/// ordinary least squares. Immutable.
/// </summary>
internal sealed class Weighting
{
    /// <param name="target">The field to fit.</param>
    /// <param name="components">Which components count, by their row-by-row index.</param>
    /// <param name="weights">What multiplies each value, in the layout of a column.</param>
    public Weighting(Field target, int[] components, double[] weights)
    {
        (Components, Weights, Points) = (components, weights, target.Count);
        Target = Column(target.Components);
    }

    public int[] Components { get; }

    public double[] Weights { get; }

    public int Points { get; }

    public int Length => Weights.Length;

    /// <summary>The weighted target.</summary>
    public double[] Target { get; }

    /// <summary>The weights under which the sum of squared residuals is the paper's loss.</summary>
    public static Weighting OfPaper(Field target, double[]? pointWeights = null)
    {
        double[] divisors = PaperLoss.Divisors(target.Components), weights = new double[divisors.Length * target.Count];
        double mean = pointWeights?.Average() ?? 1;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = Math.Sqrt((pointWeights?[i % target.Count] ?? 1) / mean) / divisors[i / target.Count];
        }

        return new Weighting(target, [.. Enumerable.Range(0, divisors.Length)], weights);
    }

    /// <summary>Weights all the components of a field, given row by row.</summary>
    public double[] Column(double[][] field)
    {
        var column = new double[Length];
        for (int c = 0; c < Components.Length; c++)
        {
            Kernels.Multiply(field[Components[c]], Weights.AsSpan(c * Points), column.AsSpan(c * Points));
        }

        return column;
    }
}
