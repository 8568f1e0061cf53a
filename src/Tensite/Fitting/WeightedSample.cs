using System.Collections.Concurrent;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fields;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>One weighted least-squares problem on a sample: a weighted target, and each term weighted alike.</summary>
/// <param name="sample">The points.</param>
/// <param name="target">The weighted target.</param>
/// <param name="weigh">Gives the weighted column of a term.</param>
/// <param name="floor">The sum of squares that rounding alone leaves.</param>
/// <param name="observations">How many of the values carry information.</param>
internal sealed class WeightedSample(
    Sample sample, double[] target, Func<Expression, double[]> weigh, double floor, int observations)
{
    private readonly ConcurrentDictionary<string, double[]> _structures = new();

    public Sample Sample => sample;

    public double[] Target => target;

    public double Floor => floor;

    public int Observations => observations;

    /// <summary>What every term's column is multiplied by, where those columns are the ones that the sample keeps.</summary>
    public double[]? Weights { get; private init; }

    public StructureProducts Products => LazyInitializer.EnsureInitialized(ref field, () => new StructureProducts(this));

    /// <summary>The problem in which each value is multiplied by its weight.</summary>
    public static WeightedSample Of(Sample sample, double[] weights)
    {
        double[] target = Columns.Product(sample.Observed, weights);
        int informative = sample.Channels.Where(channel => channel.In(target).ContainsAnyExcept(0))
            .Sum(channel => channel.Length);
        double floor = Math.Pow(sample.Resolution * Kernels.Norm(target), 2);

        // Whole terms hold fitted constants, and so seldom come twice.
        double[] Weigh(Expression term) =>
            Columns.Product(sample.IsPointwise ? sample.KeptColumn(term) : sample.Column(term), weights);
        return new WeightedSample(sample, target, Weigh, floor, informative) { Weights = sample.IsPointwise ? weights : null };
    }

    /// <summary>
    /// As <see cref="Of"/>, but a channel that is already fitted down to its rounding counts less. Otherwise that rounding would
    /// be as large as the residual of the rest, and hide every further gain.
    /// </summary>
    public static WeightedSample ForSearch(Sample sample, double[] weights)
    {
        double[] target = Columns.Product(sample.Observed, weights), capped = [.. weights];
        double Rounding(Channel channel) => sample.Resolution * Kernels.Norm(channel.In(target)) / Math.Sqrt(channel.Length);
        double cap = Math.Sqrt(sample.Channels.Select(Rounding).Where(size => size > 0).DefaultIfEmpty(1).Min());
        foreach (Channel channel in sample.Channels.Where(channel => Rounding(channel) > cap))
        {
            Kernels.Scale(channel.In(weights), cap / Rounding(channel), channel.In(capped));
        }

        return Of(sample, capped);
    }

    /// <summary>Weights to start from: the paper's, and where the target spans decades also those of relative noise.</summary>
    public static IEnumerable<WeightedSample> Initial(Sample sample)
    {
        NoiseModel plain = NoiseModel.OfPaper(sample);
        yield return Of(sample, plain.Weights(sample, sample.Observed));

        double[] meanSquares = NoiseShape.MeanSquares(Columns.Scaled(sample.Observed, 1 / plain.Unit), sample.Count);
        double[] levels = Columns.Quantiles(meanSquares, Tuning.Noise.SmallValueQuantile, 1);
        if (levels[1] > Tuning.Noise.WideRangeOfSquares * levels[0])
        {
            NoiseModel relative = plain with { Shape = new NoiseShape(levels[0], 1) };
            yield return Of(sample, relative.Weights(sample, sample.Observed));
        }
    }

    /// <summary>As <see cref="Structure"/>, for a caller that keeps its own copy.</summary>
    public double[] Weigh(Expression term) => weigh(term);

    /// <summary>A term's column before it is multiplied by <see cref="Weights"/>, if there are any. Do not write to it.</summary>
    public double[] BeforeWeights(Expression term) => Weights is null ? weigh(term) : sample.KeptColumn(term);

    /// <summary>Multiplies a column by <see cref="Weights"/>, if there are any.</summary>
    public double[] Apply(double[] column) => Weights is null ? column : Columns.Product(column, Weights);

    public double[] Structure(Expression structure) => _structures.GetOrAdd(structure.Text, _ => weigh(structure));

    /// <summary>A term's column without its curves.</summary>
    public double[] Base(LawTerm term) => sample.IsPointwise
        ? Columns.Product(Structure(term.Structure), sample.Values(term.Scalar)[0])
        : Structure(term.Base);
}
