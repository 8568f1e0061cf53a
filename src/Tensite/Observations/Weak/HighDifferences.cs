using Tensite.Evaluation;
using Tensite.Numerics;
using static Tensite.Tuning.FieldNoise;

namespace Tensite.Observations.Weak;

/// <summary>
/// High differences of one component. Along one axis they leave only noise, and show how it is correlated along the others.
/// </summary>
internal sealed class HighDifferences(SampledGrid grid, double[] values)
{
    private static readonly double[] Sixth = [1, -6, 15, -20, 15, -6, 1], Eighth = [1, -8, 28, -56, 70, -56, 28, -8, 1];

    /// <summary>The axes that are long enough, from that with the least differences on.</summary>
    public int[] Axes => field ??=
        [.. Enumerable.Range(0, grid.Axes.Length).Where(axis => grid.Axes[axis].Count > Eighth.Length).OrderBy(RoughLevel)];

    /// <summary>The mean square of the differences between neighbours.</summary>
    public double Level(int axis) => Level(axis, Eighth, 1, Differences);

    /// <summary>White noise has the same differences between neighbours as between points two apart.</summary>
    public bool IsWhite(int axis) => grid.Axes[axis].Count > 2 * Sixth.Length
        && Math.Abs(Level(axis, Sixth, 2, Pairs) / Level(axis, Sixth, 1, Pairs) - 1) < Plateau;

    /// <summary>
    /// From lag 0 on. What does not die away soon is left of the field itself, and the noise is then taken for white.
    /// </summary>
    public double[] Correlations(int axis, int across, bool isSurelyNoise)
    {
        int longest = Math.Min((isSurelyNoise ? 2 : 1) * LongestCorrelation + 2, grid.Axes[axis].Count - 1);
        (int along, int stride) = (grid.Stride(axis), grid.Stride(across));
        int[] starts =
            grid.Starts(Pairs, [.. grid.Axes.Select((_, a) => a == axis ? longest : a == across ? Eighth.Length - 1 : 0)]);
        double[] first = Taken(starts, 0, stride, Eighth);
        double At(int lag) => Correlation(first, Taken(starts, lag * along, stride, Eighth));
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

    /// <summary>
    /// The bell of correlations with which a noise of known size has these differences. The field itself only adds to them, so
    /// each lag gives a least width, and the largest of those counts.
    /// </summary>
    public double[] CorrelationsOfSize(int axis, double deviation)
    {
        const double Narrowest = 0.3, Step = 1.03, Widths = 3;
        double width = Narrowest, widest = Math.Min(WidestCorrelation, grid.Axes[axis].Count / (2 * Widths));
        double[] Bell(int lags) => [.. Enumerable.Range(0, 1 + lags).Select(lag => Math.Exp(-lag * lag / (2 * width * width)))];
        for (int lag = 1; lag <= widest && lag * Sixth.Length < grid.Axes[axis].Count; lag++)
        {
            double gain = Level(axis, Sixth, lag, Pairs) / (deviation * deviation);
            while (width < widest && Gain(Sixth, lag, Bell(lag * Sixth.Length)) > gain)
            {
                width *= Step;
            }
        }

        return Bell((int)(Widths * width));
    }

    /// <summary>Of the two noises at one point. Zero unless it is beyond chance.</summary>
    public double CorrelationWith(HighDifferences other)
    {
        if (Axes is not [int axis, ..])
        {
            return 0;
        }

        int[] starts = grid.Starts(Differences, axis, Eighth.Length - 1);
        double[] Standardised(HighDifferences source)
        {
            double[] differences = source.Taken(starts, 0, grid.Stride(axis), Eighth);
            return Columns.Scaled(differences, 1 / Math.Sqrt(TrimmedSquare(differences)));
        }

        double correlation = Correlation(Standardised(this), Standardised(other));
        return Math.Abs(correlation) > Uncorrelated ? correlation : 0;
    }

    /// <summary>The standard deviation of a noise with these correlations along an axis.</summary>
    public double Deviation(int axis, double[] correlations)
    {
        int lag = correlations.TakeWhile(correlation => correlation > Decorrelated).Count();
        double[] weights = lag == 1 ? Eighth : Sixth;
        lag = Math.Min(lag, (grid.Axes[axis].Count - 1) / (weights.Length - 1));
        double gain = Math.Max(Gain(weights, lag, correlations), (1 - 2 * Decorrelated) * Sums.OfSquares(weights));
        return Math.Sqrt(Level(axis, weights, lag, Differences) / gain);
    }

    // The variance of a difference of unit noise.
    private static double Gain(double[] weights, int lag, double[] correlations) =>
        weights.SelectMany((a, i) => weights.Select((b, j) => a * b * correlations.ElementAtOrDefault(lag * Math.Abs(i - j))))
            .Sum();

    // Of values with one variance.
    private static double Correlation(double[] first, double[] second)
    {
        double[] gaps = Columns.Difference(first, second), sums = Columns.Difference(first, Columns.Scaled(second, -1));
        (double sum, double gap) = (TrimmedSquare(sums), TrimmedSquare(gaps));
        return (sum - gap) / (sum + gap);
    }

    // The mean square of normal values, without those that a front has made large.
    private static double TrimmedSquare(double[] values)
    {
        const double MedianOfNormal = 0.6745;
        double[] sizes = Array.ConvertAll(values[..Math.Min(values.Length, Pairs / 4)], Math.Abs);
        Array.Sort(sizes);
        double limit = sizes.Length == 0 ? 0 : Trimmed * sizes[sizes.Length / 2] / MedianOfNormal, sum = 0;
        int kept = 0;
        foreach (double value in values)
        {
            (sum, kept) = Math.Abs(value) <= limit ? (sum + value * value, kept + 1) : (sum, kept);
        }

        return sum / Math.Max(1, kept);
    }

    private double RoughLevel(int axis) => Level(axis, Eighth, 1, Pairs);

    private double Level(int axis, double[] weights, int lag, int count) =>
        TrimmedSquare(Taken(grid.Starts(count, axis, lag * (weights.Length - 1)), 0, lag * grid.Stride(axis), weights));

    private double[] Taken(int[] starts, int shift, int stride, double[] weights)
    {
        var differences = new double[starts.Length];
        for (int k = 0; k < starts.Length; k++)
        {
            int start = starts[k] + shift;
            double sum = 0, level = values[start];
            for (int i = 1; i < weights.Length; i++)
            {
                sum += weights[i] * (values[start + i * stride] - level);
            }

            differences[k] = sum;
        }

        return differences;
    }
}
