using Tensite.Evaluation;
using Tensite.Observations;
using Tensite.Units;

namespace Tensite.Fitting;

/// <summary>The distribution of the residual: a scale for each channel, a shape, and Student's tails shared by a row.</summary>
/// <param name="Unit">Values are divided by this first, so that their squares stay in range.</param>
/// <param name="Shape">How the variance follows the prediction.</param>
/// <param name="Variances">One per channel.</param>
/// <param name="IsLive">For each channel, whether it is anything but zero.</param>
/// <param name="Tails">Student's degrees of freedom; infinite for normal noise.</param>
internal sealed record NoiseModel(
    double Unit, NoiseShape Shape, double[] Variances, bool[] IsLive, double Tails = double.PositiveInfinity)
{
    /// <summary>Whether the noise is normal but for gross errors in some rows, which then count for nothing.</summary>
    public bool SetsAside { get; init; }

    public bool HasHeavyTails => double.IsFinite(Tails);

    /// <summary>The paper's weights, where each channel is measured against its own size.</summary>
    public static NoiseModel OfPaper(Sample sample)
    {
        double[] sizes = PaperLoss.Divisors([.. sample.Channels.Select(channel => RootMeanSquare(channel.In(sample.Observed)))]);
        double unit = sizes.Max();
        double[] variances = Array.ConvertAll(sizes, size => Math.Pow(size / unit, 2));
        return new NoiseModel(unit, NoiseShape.Uniform, variances, Array.ConvertAll(sizes, _ => true));
    }

    /// <summary>At each row, the sum of the squared weighted residuals.</summary>
    public static double[] Distances(Sample sample, double[] prediction, double[] weights)
    {
        using var scratch = new Scratch(1, prediction.Length);
        Span<double> residual = scratch[0];
        Kernels.Combine(sample.Observed, 1, prediction, -1, residual);
        Columns.MultiplyBy(residual, weights);
        double[] distances = Columns.Unset(sample.Count);
        Kernels.SumOfProducts(residual, residual, distances);
        return distances;
    }

    /// <summary>For each row, how many of the live channels it has.</summary>
    public static double[] LiveAtRows(Sample sample, bool[] isLive)
    {
        double[] counts = new double[sample.Count], ones = Columns.Filled(sample.Count, 1);
        foreach (Channel channel in sample.Channels.Where((_, c) => isLive[c]))
        {
            Kernels.AddScaled(channel.RowsOf(ones), 1, channel.RowsOf(counts));
        }

        return counts;
    }

    public int LiveValues(Sample sample) => sample.Channels.Where((_, c) => IsLive[c]).Sum(channel => channel.Length);

    /// <summary>One over each value's standard deviation.</summary>
    public double[] Weights(Sample sample, double[] prediction)
    {
        double[] trust = Columns.Reciprocal(Shape.Variances(prediction, sample.Count, Unit));
        trust = sample.PointWeights is null ? trust : Columns.Product(trust, sample.PointWeights);
        Kernels.Sqrt(trust, trust);
        double[] weights = Columns.Unset(prediction.Length);
        for (int start = 0; start < weights.Length; start += trust.Length)
        {
            Kernels.Scale(trust, 1 / Unit, weights.AsSpan(start));
        }

        foreach ((Channel channel, double variance) in sample.Channels.Zip(Variances))
        {
            Kernels.Scale(channel.In(weights), 1 / Math.Sqrt(variance), channel.In(weights));
        }

        return weights;
    }

    /// <summary>For each row, 0 if it is set aside as an outlier and else 1.</summary>
    public double[] Kept(Sample sample, double[] prediction) => SetsAside
        ? OutlierModel.Kept(Distances(sample, prediction, Weights(sample, prediction)), LiveAtRows(sample, IsLive))
        : Columns.Filled(sample.Count, 1);

    /// <summary>The weights of the next least-squares step, in which rows far out in the tails count less.</summary>
    public double[] RobustWeights(Sample sample, double[] prediction)
    {
        double[] weights = Weights(sample, prediction);
        if (!HasHeavyTails)
        {
            if (SetsAside)
            {
                double[] kept = OutlierModel.Kept(Distances(sample, prediction, weights), LiveAtRows(sample, IsLive));
                Columns.MultiplyBy(weights, Array.ConvertAll(kept, flag => Math.Max(flag, Tuning.Outliers.Weight)));
            }

            return weights;
        }

        double[] trust = Distances(sample, prediction, weights), live = LiveAtRows(sample, IsLive);
        for (int row = 0; row < trust.Length; row++)
        {
            trust[row] = Math.Sqrt((Tails + live[row]) / (Tails + trust[row]));
        }

        Columns.MultiplyBy(weights, trust);
        return weights;
    }

    /// <summary>For each row, the part of its negative log-likelihood that depends on its distance.</summary>
    public double[] RowLosses(Sample sample, double[] distances)
    {
        double Loss(double distance, double live) =>
            HasHeavyTails ? (Tails + live) / 2 * Math.Log(1 + distance / Tails)
            : SetsAside ? Math.Min(distance, OutlierModel.Cutoff(live)) / 2
            : distance / 2;

        return [.. distances.Zip(LiveAtRows(sample, IsLive), Loss)];
    }

    private static double RootMeanSquare(ReadOnlySpan<double> values) =>
        Kernels.Norm(values) / Math.Sqrt(Math.Max(1, values.Length));
}
