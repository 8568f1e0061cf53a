using Tensite.Evaluation;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>What every noise model needs of a sample's measured values, whatever the law.</summary>
internal sealed class ScaledData
{
    // Of the largest value: a channel that stays below this is zero but for the rounding of the arithmetic.
    private const double Vanishing = 1e-12;

    // Of a row's mean square. It keeps the logarithm of a residual that is exactly zero finite.
    private const double SmallestSquare = 1e-29;

    public ScaledData(Sample sample, double unit)
    {
        (Unit, Observed) = (unit, Columns.Scaled(sample.Observed, 1 / unit));
        IsLive = [.. sample.Channels.Select(channel => Kernels.Largest(channel.In(Observed)) > Vanishing)];
        LiveAtRows = NoiseModel.LiveAtRows(sample, IsLive);
        Rounding = Columns.Product(Observed, Observed);
        double[] level = NoiseShape.MeanSquares(Observed, sample.Count);
        for (int start = 0; start < Rounding.Length; start += sample.Count)
        {
            Kernels.Combine(
                level, SmallestSquare, Rounding.AsSpan(start), sample.Resolution * sample.Resolution, Rounding.AsSpan(start));
        }

        for (int start = 0; start < sample.Count; start += Runs[^1].Length)
        {
            int other = LiveAtRows.AsSpan(start).IndexOfAnyExcept(LiveAtRows[start]);
            Runs.Add(new Run(start, other > 0 ? other : sample.Count - start, LiveAtRows[start]));
        }
    }

    /// <summary>What the values were divided by, so that their squares stay in range.</summary>
    public double Unit { get; }

    public double[] Observed { get; }

    /// <summary>
    /// The square of each value's rounding. It is the floor of every residual, so fitting below it gains nothing.
    /// </summary>
    public double[] Rounding { get; }

    /// <inheritdoc cref="NoiseModel.IsLive"/>
    public bool[] IsLive { get; }

    /// <inheritdoc cref="NoiseModel.LiveAtRows"/>
    public double[] LiveAtRows { get; }

    public List<Run> Runs { get; } = [];

    /// <summary>Consecutive rows with the same number of live values.</summary>
    internal readonly record struct Run(int Start, int Length, double Live);
}
