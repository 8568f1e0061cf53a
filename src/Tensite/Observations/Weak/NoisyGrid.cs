using System.Collections.Concurrent;
using Tensite.Execution;

namespace Tensite.Observations.Weak;

/// <summary>
/// A grid with a model of its noise, and the smoothing that its derivatives get. Safe to share between threads.
/// </summary>
internal sealed class NoisyGrid
{
    private readonly ConcurrentDictionary<(Jet, Jet), double> _covariances = [];

    /// <param name="grid">The data.</param>
    /// <param name="orders">For each axis, the most derivatives along it.</param>
    /// <param name="stated">For each source, the standard deviation of its rows' noise, if the user gave one.</param>
    /// <param name="context">The threads.</param>
    public NoisyGrid(SampledGrid grid, int[] orders, double?[] stated, RunContext context)
    {
        Grid = grid;
        MostNodes = NodesThatFit(grid, orders, context);
        Statistics = context.Map([.. grid.Sources.Zip(stated)], source =>
            source.First.Length > 1 ? new SourceStatistics(grid, source.First, source.Second * grid.NoiseGain) : null);
        double Correlation(int source, int other) => (Statistics[source], Statistics[other]) is ({ } first, { } second)
            ? first.Differences.CorrelationWith(second.Differences)
            : 0;
        double[][] correlations = context.Map(
            [.. Enumerable.Range(0, Statistics.Length)],
            source => Enumerable.Range(0, source).Select(other => Correlation(source, other)).ToArray());
        Mixture = new NoiseMixture(Statistics.Length, (source, other) => correlations[source][other]);
        HighDifferences? ofUnitNoise = ResampledNoise(grid);
        RowDeviations = Array.ConvertAll(Statistics, source => ofUnitNoise is null ? null : RowDeviation(source, ofUnitNoise));
        bool IsSmooth(int axis) => grid.Axes[axis].Count >= TestFunctions.PointsNeeded(Math.Max(1, orders[axis]));
        AxisMap?[] Maps(SourceStatistics? source, Func<SourceStatistics, int, AxisMap?> along) =>
            [.. grid.Axes.Select((_, axis) => source is { Deviation: > 0 } ? along(source, axis) : null)];
        Colourings =
            Array.ConvertAll(Statistics, own => Maps(own, (source, a) => grid.Axes[a].Colouring(source.CorrelatedPoints[a])));
        Smoothings = context.Map(
            Statistics, own => Maps(own, (source, a) =>
                IsSmooth(a) ? grid.Axes[a].Smoothing(Tuning.FieldNoise.Margin * source.HighestFrequency(a)) : null));
    }

    public SampledGrid Grid { get; }

    /// <inheritdoc cref="NodesThatFit"/>
    public double MostNodes { get; }

    /// <summary>For each source; null for a constant.</summary>
    public SourceStatistics?[] Statistics { get; }

    public NoiseMixture Mixture { get; }

    /// <summary>
    /// For each source, the standard deviation of the white noise in the rows that it was resampled from. Null where the noise is
    /// modelled on the nodes, as of one size throughout.
    /// </summary>
    public double?[] RowDeviations { get; }

    /// <summary>For each source and axis, what turns white noise into its own.</summary>
    public AxisMap?[][] Colourings { get; }

    public AxisMap?[][] Smoothings { get; }

    /// <summary>The nodes whose derivatives and products the search's memory holds at one time.</summary>
    public static double NodesThatFit(SampledGrid grid, int[] orders, RunContext context)
    {
        // Partial integration leaves a factor about half of the derivatives. A source is also held noisier and smoothed.
        int order = (orders.Max() + 1) / 2, space = grid.Axes.Count(axis => axis.Direction != Jet.Time);
        int jets = Enumerable.Range(1, space).Aggregate(1, (count, axis) => count * (order + axis) / axis);
        int arrays = grid.Sources.Length * (jets + 2) + Tuning.Memory.SpareGrids;
        return Tuning.Memory.OfGrids * context.MemoryBytes / (sizeof(double) * arrays);
    }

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
            if (ShareNoise(first.Source, rest.Factors[i].Source))
            {
                result.Add(Unbiased(rest.Without(i)), -_covariances.GetOrAdd((first, rest.Factors[i]), Covariance));
            }
        }

        return result;
    }

    private static HighDifferences? ResampledNoise(SampledGrid grid)
    {
        if (grid.FromRows is not { } map)
        {
            return null;
        }

        var rows = new double[grid.RowCount];
        NoiseMixture.AddSigns(RandomStream.For(0), 1, rows);
        return new HighDifferences(grid, map.Apply(rows, 1, new double[grid.Count]));
    }

    // What is left of the field only adds to a difference, so the least of the axes counts. Noise that neighbouring rows share
    // shows as less in space than in time.
    private double? RowDeviation(SourceStatistics? source, HighDifferences ofUnitNoise)
    {
        if (source is not { IsStated: false, Differences.Axes: [_, ..] axes })
        {
            return null;
        }

        double Along(int axis) => Math.Sqrt(source.Differences.Level(axis) / ofUnitNoise.Level(axis));
        double least = axes.Min(Along);
        bool IsWhite(int axis) => Grid.Axes[axis].Direction != Jet.Time
            || (source.CorrelatedPoints[axis] <= 1 && Along(axis) < Tuning.FieldNoise.Disagreement * least);
        return double.IsFinite(least) && Array.TrueForAll(axes, IsWhite) ? least : null;
    }

    private bool ShareNoise(int first, int second) =>
        Math.Max(first, second) < Statistics.Length && Mixture.Correlation(first, second) != 0;

    // Of the noise in two jets at one node, far from the ends.
    private double Covariance((Jet First, Jet Second) pair)
    {
        (Jet first, Jet second) = pair;
        Taps Kernel(Jet jet, int a) => Taps.At(Grid.Axes[a].Count / 2)
            .Through(Grid.Axes[a].Derivative(jet.OrderAlong(Grid.Axes[a].Direction)))
            .Through(Smoothings[jet.Source][a])
            .Through(Colourings[jet.Source][a]);
        double Deviation(Jet jet) => Statistics[jet.Source]?.Deviation ?? 0;
        return Enumerable.Range(0, Grid.Axes.Length).Aggregate(
            Mixture.Correlation(first.Source, second.Source) * Deviation(first) * Deviation(second),
            (product, a) => product * Kernel(first, a).Dot(Kernel(second, a)));
    }
}
