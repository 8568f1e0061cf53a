using Tensite.Evaluation;
using Tensite.Numerics;
using static Tensite.Tuning.FieldNoise;

namespace Tensite.Observations.Weak;

/// <summary>The noise and the scales of one stored component.</summary>
internal sealed class SourceStatistics
{
    private readonly SampledGrid _grid;
    private readonly double[] _values;

    /// <param name="grid">Where the component lies.</param>
    /// <param name="values">Over the nodes.</param>
    /// <param name="stated">The standard deviation of their noise, if the user gave one.</param>
    public SourceStatistics(SampledGrid grid, double[] values, double? stated = null)
    {
        (_grid, _values, Differences) = (grid, values, new HighDifferences(grid, values));
        int[] all = [.. Enumerable.Range(0, grid.Axes.Length)];
        int[] white = Array.FindAll(Differences.Axes, Differences.IsWhite);
        int[] measured = white.Length > 0 ? white : Differences.Axes;
        double[] CorrelationsAlong(int axis) => !white.Contains(axis) && measured.Except([axis]).ToList() is [int quiet, ..]
            ? Differences.Correlations(axis, quiet, isSurelyNoise: white.Length > 0)
            : [1];
        double[][] correlations = Array.ConvertAll(all, CorrelationsAlong);
        Deviation = measured.Select(axis => Differences.Deviation(axis, correlations[axis])).DefaultIfEmpty().Min();

        // Along a white axis the noise is measured better than anyone states it. Without one, most of it may be out of sight.
        if (stated is { } size && white.Length == 0)
        {
            bool isHidden = size > Disagreement * Deviation;
            correlations = isHidden ? Array.ConvertAll(all, axis => Differences.CorrelationsOfSize(axis, size)) : correlations;
            (Deviation, IsStated) = (size, true);
        }

        CorrelatedPoints = Array.ConvertAll(correlations, along => 2 * along.Sum() - 1);
        double[] sample = Array.ConvertAll(grid.Starts(Tuning.FieldNoise.Differences, 0, 0), node => values[node]);
        Variance = Sums.OfSquares(sample, Sums.Of(sample) / sample.Length) / sample.Length - Deviation * Deviation;
        Lags = Array.ConvertAll(all, axis => Lag(axis, correlations[axis]));
    }

    public HighDifferences Differences { get; }

    /// <summary>Whether the size of the noise is the one that the user gave.</summary>
    public bool IsStated { get; }

    /// <summary>The standard deviation of the noise.</summary>
    public double Deviation { get; }

    /// <summary>Of the field without its noise.</summary>
    public double Variance { get; }

    /// <summary>For each axis, the sum of the noise's correlations over all lags: 1 for white noise.</summary>
    public double[] CorrelatedPoints { get; }

    /// <summary>For each axis, over how many points the field stays alike.</summary>
    public double[] Lags { get; }

    /// <summary>
    /// The highest frequency along an axis at which the field stands out from its noise, in radians for each point.
    /// </summary>
    public double HighestFrequency(int axis)
    {
        int length = Math.Min(StretchLength, _grid.Axes[axis].Count), stride = _grid.Stride(axis);
        double[] window = [.. Enumerable.Range(0, length).Select(i => Math.Pow(Math.Sin(Math.PI * (i + 0.5) / length), 2))];
        double[][] stretches = Array.ConvertAll(_grid.Starts(Stretches, axis, length - 1), start =>
        {
            var stretch = new double[length];
            for (int i = 0; i < length; i++)
            {
                stretch[i] = _values[start + i * stride] - _values[start];
            }

            return stretch;
        });
        double floor = Deviation * Deviation * CorrelatedPoints[axis] * Sums.OfSquares(window) * stretches.Length;
        bool HoldsSignal(double frequency)
        {
            double[] cosine = [.. window.Select((weight, i) => weight * Math.Cos(frequency * i))];
            double[] sine = [.. window.Select((weight, i) => weight * Math.Sin(frequency * i))];
            return stretches.Sum(one =>
                Math.Pow(Kernels.Dot(one, cosine), 2) + Math.Pow(Kernels.Dot(one, sine), 2)) >= SignalOverFloor * floor;
        }

        double step = 2 * Math.PI / length;
        return step * Enumerable.Range(2, Math.Max(0, length / 2 - 1)).Reverse().FirstOrDefault(k => HoldsSignal(k * step), 1);
    }

    private double Lag(int axis, double[] correlations)
    {
        int count = _grid.Axes[axis].Count, stride = _grid.Stride(axis), before = 0;
        double wanted = 2 * (1 - Tuning.Boxes.Correlation) * Variance, reached = 0;
        for (int lag = 1; 2 * lag <= count && wanted > 0; lag += 1 + lag / 4)
        {
            double[] changes =
                Array.ConvertAll(_grid.Starts(Pairs, axis, lag), node => _values[node + lag * stride] - _values[node]);
            double change =
                Sums.OfSquares(changes) / changes.Length - 2 * Deviation * Deviation * (1 - correlations.ElementAtOrDefault(lag));
            if (change > wanted)
            {
                return before + (lag - before)
                    * (Math.Sqrt(wanted) - Math.Sqrt(reached)) / (Math.Sqrt(change) - Math.Sqrt(reached));
            }

            (before, reached) = (lag, Math.Max(0, change));
        }

        return count;
    }
}
