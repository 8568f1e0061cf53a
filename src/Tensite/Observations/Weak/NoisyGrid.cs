using System.Collections.Concurrent;

namespace Tensite.Observations.Weak;

/// <summary>
/// A grid with a model of its noise, and the smoothing that its derivatives get. Safe to share between threads.
/// </summary>
internal sealed class NoisyGrid
{
    private readonly ConcurrentDictionary<(Jet, Jet), double> _covariances = [];

    /// <param name="grid">The data.</param>
    /// <param name="orders">For each axis, the most derivatives along it.</param>
    public NoisyGrid(SampledGrid grid, int[] orders)
    {
        Grid = grid;
        Statistics = Array.ConvertAll(grid.Sources, values => values.Length > 1 ? new SourceStatistics(grid, values) : null);
        bool IsSmooth(int axis) => grid.Axes[axis].Count >= TestFunctions.PointsNeeded(Math.Max(1, orders[axis]));
        AxisMap?[] Maps(SourceStatistics? source, Func<SourceStatistics, int, AxisMap?> along) =>
            [.. grid.Axes.Select((_, axis) => source is { Deviation: > 0 } ? along(source, axis) : null)];
        Colourings =
            Array.ConvertAll(Statistics, own => Maps(own, (source, a) => grid.Axes[a].Colouring(source.CorrelatedPoints[a])));
        Smoothings = Array.ConvertAll(
            Statistics, own => Maps(own, (source, a) =>
                IsSmooth(a) ? grid.Axes[a].Smoothing(Tuning.FieldNoise.Margin * source.HighestFrequency(a)) : null));
    }

    public SampledGrid Grid { get; }

    /// <summary>For each source; null for a constant.</summary>
    public SourceStatistics?[] Statistics { get; }

    /// <summary>For each source and axis, what turns white noise into its own.</summary>
    public AxisMap?[][] Colourings { get; }

    public AxisMap?[][] Smoothings { get; }

    /// <summary>For each axis, over how many points the fields stay alike. The finer fields count more.</summary>
    public static double[] LagsOf(SampledGrid grid, IEnumerable<SourceStatistics?> statistics)
    {
        SourceStatistics[] varying =
            [.. statistics.OfType<SourceStatistics>().Where(source => source.Variance > source.Deviation * source.Deviation / 4)];
        return [.. grid.Axes.Select((axis, a) =>
            1 / varying.Select(source => 1 / source.Lags[a]).DefaultIfEmpty(1.0 / axis.Count).Average())];
    }

    /// <summary>The product less what noise adds to its mean, by Wick's theorem: u^3 becomes u^3 - 3 var(u) u.</summary>
    public JetPolynomial Unbiased(JetProduct product)
    {
        if (product.Factors.Length < 2)
        {
            return new JetPolynomial().Add(product, 1);
        }

        (Jet first, JetProduct rest) = (product.Factors[0], product.Without(0));
        JetPolynomial result = Unbiased(rest).Times(JetPolynomial.Of(1, first));
        for (int i = 0; i < rest.Factors.Length; i++)
        {
            if (rest.Factors[i].Source == first.Source && first.Source < Statistics.Length)
            {
                result.Add(Unbiased(rest.Without(i)), -_covariances.GetOrAdd((first, rest.Factors[i]), Covariance));
            }
        }

        return result;
    }

    // Of the noise in two jets of one source at one node, far from the ends.
    private double Covariance((Jet First, Jet Second) pair)
    {
        int source = pair.First.Source;
        Taps Kernel(Jet jet, int a) => Taps.At(Grid.Axes[a].Count / 2)
            .Through(Grid.Axes[a].Derivative(jet.OrderAlong(Grid.Axes[a].Direction)))
            .Through(Smoothings[source][a])
            .Through(Colourings[source][a]);
        return Enumerable.Range(0, Grid.Axes.Length).Aggregate(
            Math.Pow(Statistics[source]?.Deviation ?? 0, 2), (product, a) =>
                product * Kernel(pair.First, a).Dot(Kernel(pair.Second, a)));
    }
}
