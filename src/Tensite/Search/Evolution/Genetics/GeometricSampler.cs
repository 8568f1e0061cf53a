using System.Runtime.CompilerServices;

namespace Tensite.Search.Evolution.Genetics;

/// <summary>
/// An event of fixed probability that may befall each item of a row. It costs one draw per event, not per item.
/// </summary>
internal sealed class GeometricSampler
{
    // Beyond any row, and yet safe to add to an index.
    private const int Never = 1 << 29;

    // The table fits the processor's first cache, and few of its bins straddle two steps.
    private const int Bins = 4096;

    private readonly double _gapPerLog;

    // The step to the next event where a whole bin of draws gives the same one, which saves the logarithm. Otherwise 0.
    private readonly byte[] _steps = new byte[Bins];

    public GeometricSampler(double probability)
    {
        _gapPerLog = probability >= 1 ? 0 : 1 / Math.Log(1 - probability);
        for (int bin = 0, step = Step(0); bin < Bins - 1 && step <= byte.MaxValue; bin++)
        {
            int next = Step((bin + 1.0) / Bins);
            (_steps[bin], step) = (next == step ? (byte)step : (byte)0, next);
        }
    }

    /// <summary>The next item after the given one that the event befalls. Start from -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int After(int item, ref RandomStream random)
    {
        double draw = random.NextDouble();
        int step = _steps[(int)(draw * Bins)];
        return item + (step > 0 ? step : Step(draw));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Step(double draw) =>
        double.IsInfinity(_gapPerLog) ? Never : 1 + (int)Math.Min(Math.Log(1 - draw) * _gapPerLog, Never);
}
