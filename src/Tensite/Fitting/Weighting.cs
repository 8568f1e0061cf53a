using Tensite.Evaluation;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>A component of a field, by its row-by-row index, with what multiplies it at each point.</summary>
internal sealed record WeightedComponent(int Component, double[] Weights);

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
        (Weights, Points) = (weights, target.Count);
        Layers = [.. components.Select((component, c) => new[] { new WeightedComponent(component, Layer(c)) })];
        Target = Column(target.Components);
    }

    /// <param name="observation">What was measured of the field.</param>
    /// <param name="weights">What multiplies each value, in the layout of a column.</param>
    public Weighting(PartialObservation observation, double[] weights)
    {
        (Weights, Points, Target) = (weights, observation.RowCount, Columns.Product(observation.Measured, weights));
        int count = observation.Readings[0].Weights.Length;
        double[][] shares = [.. Enumerable.Range(0, count).Select(component => Columns.Product(
            weights, observation.Apply(
                [.. Enumerable.Range(0, count).Select(c => Columns.Filled(Points, c == component ? 1 : 0))])))];
        Layers = [.. Enumerable.Range(0, Length / Points).Select(layer => shares
            .Select((share, component) => new WeightedComponent(component, share[(layer * Points)..((layer + 1) * Points)]))
            .Where(part => part.Component == 0 || part.Weights.AsSpan().ContainsAnyExcept(0)).ToArray())];
    }

    /// <summary>For each stretch of a column, the components that add up to it. There is at least one.</summary>
    public WeightedComponent[][] Layers { get; }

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

    /// <summary>The same for a sample, in which each reading may take the place of a component.</summary>
    public static Weighting OfPaper(Sample sample)
    {
        if (sample.Observation is not PartialObservation partial)
        {
            return OfPaper(((ComponentObservation)sample.Observation).Target, sample.PointWeights);
        }

        var weights = new double[sample.Length];
        foreach ((Channel channel, double divisor) in sample.Channels.Zip(PaperLoss.Divisors(sample.Norms(sample.Observed))))
        {
            channel.In(weights).Fill(1 / divisor);
        }

        return new Weighting(
            partial, sample.PointWeights is { } own ? Columns.Product(weights, Array.ConvertAll(own, Math.Sqrt)) : weights);
    }

    /// <summary>Weights all the components of a field, given row by row.</summary>
    public double[] Column(double[][] field)
    {
        var column = new double[Length];
        for (int c = 0; c < Layers.Length; c++)
        {
            foreach ((int component, double[] weights) in Layers[c])
            {
                Kernels.AddProduct(field[component], weights, column.AsSpan(c * Points));
            }
        }

        return column;
    }

    private double[] Layer(int index) => Weights[(index * Points)..((index + 1) * Points)];
}
