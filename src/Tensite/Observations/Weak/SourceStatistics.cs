using Tensite.Numerics;
using static Tensite.Tuning.FieldNoise;

namespace Tensite.Observations.Weak;

/// <summary>
/// The noise and the scales of one stored component. High differences along one axis leave only noise, and show how it is
/// correlated along the others.
/// </summary>
internal sealed class SourceStatistics
{
    private static readonly double[] Sixth = [1, -6, 15, -20, 15, -6, 1], Eighth = [1, -8, 28, -56, 70, -56, 28, -8, 1];

    private readonly SampledGrid _grid;
    private readonly double[] _values;

    public SourceStatistics(SampledGrid grid, double[] values)
    {
        (_grid, _values) = (grid, values);
        int[] all = [.. Enumerable.Range(0, grid.Axes.Length)];
        int[] byLevel =
            [.. all.Where(axis => grid.Axes[axis].Count > Eighth.Length).OrderBy(axis => Level(axis, Eighth, 1, Pairs))];
        int[] white = Array.FindAll(byLevel, IsWhite), measured = white.Length > 0 ? white : byLevel;
        double[] CorrelationsAlong(int axis) => !white.Contains(axis) && measured.Except([axis]).ToList() is [int quiet, ..]
            ? Correlations(axis, quiet, isSurelyNoise: white.Length > 0)
            : [1];
        double[][] correlations = Array.ConvertAll(all, CorrelationsAlong);
        Deviation = measured.Select(axis => DeviationAlong(axis, correlations[axis])).DefaultIfEmpty().Min();
        CorrelatedPoints = Array.ConvertAll(correlations, along => 2 * along.Sum() - 1);
        double[] sample = Array.ConvertAll(grid.Starts(Differences, 0, 0), node => values[node]);
        Variance = Sums.OfSquares(sample, Sums.Of(sample) / sample.Length) / sample.Length - Deviation * Deviation;
        Lags = Array.ConvertAll(all, axis => Lag(axis, correlations[axis]));
    }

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
                Math.Pow(Sums.Dot(one, cosine), 2) + Math.Pow(Sums.Dot(one, sine), 2)) >= SignalOverFloor * floor;
        }

        double step = 2 * Math.PI / length;
        return step * Enumerable.Range(2, Math.Max(0, length / 2 - 1)).Reverse().FirstOrDefault(k => HoldsSignal(k * step), 1);
    }

    // The mean square of normal values, without those that a front has made large.
    private static double TrimmedSquare(double[] values)
    {
        const double MedianOfNormal = 0.6745;
        double[] sizes = Array.ConvertAll(values[..Math.Min(values.Length, Pairs / 4)], Math.Abs);
        Array.Sort(sizes);
        double limit = sizes.Length == 0 ? 0 : Trimmed * sizes[sizes.Length / 2] / MedianOfNormal;
        double[] kept = Array.FindAll(values, value => Math.Abs(value) <= limit);
        return Sums.OfSquares(kept) / Math.Max(1, kept.Length);
    }

    private double Difference(int start, int stride, double[] weights)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * (_values[start + i * stride] - _values[start]);
        }

        return sum;
    }

    private double Level(int axis, double[] weights, int lag, int count)
    {
        int stride = lag * _grid.Stride(axis);
        return TrimmedSquare(
            Array.ConvertAll(_grid.Starts(count, axis, lag * (weights.Length - 1)), start => Difference(start, stride, weights)));
    }

    // White noise has the same differences between neighbours as between points two apart.
    private bool IsWhite(int axis) => _grid.Axes[axis].Count > 2 * Sixth.Length
        && Math.Abs(Level(axis, Sixth, 2, Pairs) / Level(axis, Sixth, 1, Pairs) - 1) < Plateau;

    // From lag 0 on. What does not die away soon is left of the field itself, and the noise is then taken for white.
    private double[] Correlations(int axis, int across, bool isSurelyNoise)
    {
        int longest = Math.Min((isSurelyNoise ? 2 : 1) * LongestCorrelation + 2, _grid.Axes[axis].Count - 1);
        (int along, int stride) = (_grid.Stride(axis), _grid.Stride(across));
        int[] starts =
            _grid.Starts(Pairs, [.. _grid.Axes.Select((_, a) => a == axis ? longest : a == across ? Eighth.Length - 1 : 0)]);
        double[] first = Array.ConvertAll(starts, start => Difference(start, stride, Eighth));
        double At(int lag)
        {
            double[] second = Array.ConvertAll(starts, start => Difference(start + lag * along, stride, Eighth));
            double sum = TrimmedSquare([.. first.Zip(second, (a, b) => a + b)]), gap =
                TrimmedSquare([.. first.Zip(second, (a, b) => a - b)]);
            return (sum - gap) / (sum + gap);
        }

        if (!(At(1) > Uncorrelated))
        {
            return [1];
        }

        double[] all = [1, .. Enumerable.Range(1, longest).Select(At)];
        int end = Array.FindIndex(all, correlation => correlation < Uncorrelated / 2);
        bool diesAway =
            end is > 0 and <= LongestCorrelation && all.Skip(end).All(correlation => Math.Abs(correlation) < LargestSwing);
        return diesAway || (isSurelyNoise && end > 0) ? all[..(end + 1)] : isSurelyNoise ? all : [1];
    }

    private double DeviationAlong(int axis, double[] correlations)
    {
        int lag = correlations.TakeWhile(correlation => correlation > Decorrelated).Count();
        double[] weights = lag == 1 ? Eighth : Sixth;
        lag = Math.Min(lag, (_grid.Axes[axis].Count - 1) / (weights.Length - 1));
        double gain = weights.SelectMany((a, i) =>
            weights.Select((b, j) => a * b * correlations.ElementAtOrDefault(lag * Math.Abs(i - j)))).Sum();
        return Math.Sqrt(
            Level(axis, weights, lag, Differences) / Math.Max(gain, (1 - 2 * Decorrelated) * Sums.OfSquares(weights)));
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
