using System.Collections.Concurrent;
using Tensite.Numerics;

namespace Tensite.Observations.Weak;

/// <summary>One direction of a rectilinear grid, with its derivatives and filters. Safe to share between threads.</summary>
/// <param name="direction">0 to 2 for x to z, and 3 for the time.</param>
/// <param name="positions">Ascending.</param>
/// <param name="period">0 where the ends are open.</param>
internal sealed class SampledAxis(int direction, double[] positions, double period)
{
    // Differences are of tenth order, since the boxes average away the noise that a wide stencil lets in.
    private const int Reach = 4;

    private readonly ConcurrentDictionary<(int Order, int Reach, int Degree), AxisMap> _fits = [];

    public int Direction => direction;

    public double[] Positions => positions;

    public double Period => period;

    public int Count => positions.Length;

    public bool IsPeriodic => period > 0;

    /// <summary>The point that a number stands for, which may lie beyond the ends of a periodic axis.</summary>
    public int Wrap(int point) => ((point % Count) + Count) % Count;

    /// <summary>Null for order 0.</summary>
    /// <param name="order">Of the derivative.</param>
    /// <param name="isCoarse">Whether to use two points fewer, which shows the error of truncation.</param>
    public AxisMap? Derivative(int order, bool isCoarse = false)
    {
        int reach = Math.Min(Reach + (order + 1) / 2, (Count - 1) / 2) - (isCoarse ? 1 : 0);
        return order == 0 ? null : Fit(order, reach, 2 * reach);
    }

    /// <summary>The widest smoothing that keeps a frequency, in radians for each point. Null if none does.</summary>
    public AxisMap? Smoothing(double frequency)
    {
        const int Degree = Tuning.FieldNoise.SmoothingDegree;
        bool Keeps(int reach)
        {
            double[] offsets = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(offset => (double)offset)];
            return Weights(offsets, 0, Degree).Zip(offsets, (weight, x) => weight * Math.Cos(frequency * x))
                .Sum() > Tuning.FieldNoise.Kept;
        }

        int widest = Math.Min(Tuning.FieldNoise.WidestSmoothing, (Count - 1) / 2);
        int chosen = Enumerable.Range(Degree / 2 + 1, widest)
            .TakeWhile(reach => reach <= widest && frequency < Math.PI && Keeps(reach)).LastOrDefault();
        return chosen == 0 ? null : Fit(0, chosen, Degree);
    }

    /// <summary>
    /// The Gaussian filter that gives white noise these summed correlations, and keeps its variance. Null for white.
    /// </summary>
    public AxisMap? Colouring(double correlatedPoints)
    {
        if (correlatedPoints <= 1)
        {
            return null;
        }

        int reach = (int)Math.Ceiling(correlatedPoints);
        static double Bell(int offset, double width) => Math.Exp(-offset * offset / (2 * width * width));
        double Summed(double width)
        {
            double[] kernel = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(offset => Bell(offset, width))];
            return Math.Pow(kernel.Sum(), 2) / Sums.OfSquares(kernel);
        }

        double width = 0.3;
        while (Summed(width) < correlatedPoints)
        {
            width *= 1.01;
        }

        Taps Row(int point)
        {
            int[] near = [.. Enumerable.Range(point - reach, 2 * reach + 1).Where(other => IsPeriodic || other == Wrap(other))];
            double[] weights = Array.ConvertAll(near, other => Bell(other - point, width));
            double norm = Math.Sqrt(Sums.OfSquares(weights));
            return new Taps(Array.ConvertAll(near, Wrap), Array.ConvertAll(weights, weight => weight / norm));
        }

        return new AxisMap(Count, [.. Enumerable.Range(0, Count).Select(Row)]);
    }

    // Those that give a derivative at 0 of the polynomial fitted at these offsets, by the recurrence of orthogonal polynomials.
    private static double[] Weights(double[] offsets, int order, int degree)
    {
        double scale = offsets[^1] - offsets[0], normBefore = 1;
        double[] x = Array.ConvertAll(offsets, offset => offset / scale), weights = new double[x.Length];
        double[] values = Array.ConvertAll(x, _ => 1.0), valuesBefore = new double[x.Length];
        double[] slopes = [1, .. new double[order]], slopesBefore = new double[order + 1];
        for (int k = 0; k <= degree; k++)
        {
            double norm = Sums.OfSquares(values), centre = 0, share = slopes[order] / norm / Math.Pow(scale, order);
            for (int i = 0; i < x.Length; i++)
            {
                weights[i] += share * values[i];
                centre += x[i] * values[i] * values[i] / norm;
            }

            for (int i = 0; i < x.Length; i++)
            {
                valuesBefore[i] = (x[i] - centre) * values[i] - norm / normBefore * valuesBefore[i];
            }

            for (int m = 0; m <= order; m++)
            {
                slopesBefore[m] = (m > 0 ? m * slopes[m - 1] : 0) - centre * slopes[m] - norm / normBefore * slopesBefore[m];
            }

            (values, valuesBefore, slopes, slopesBefore, normBefore) = (valuesBefore, values, slopesBefore, slopes, norm);
        }

        return weights;
    }

    private AxisMap Fit(int order, int reach, int degree) => _fits.GetOrAdd((order, reach, degree), _ =>
    {
        Taps Row(int point)
        {
            int first = IsPeriodic ? point - reach : Math.Clamp(point - reach, 0, Count - 1 - 2 * reach);
            int[] near = [.. Enumerable.Range(first, 2 * reach + 1)];
            double[] offsets = Array.ConvertAll(near, other =>
                positions[Wrap(other)] + (other - Wrap(other)) / Count * period - positions[point]);
            return new Taps(Array.ConvertAll(near, Wrap), Weights(offsets, order, degree));
        }

        return new AxisMap(Count, [.. Enumerable.Range(0, Count).Select(Row)]);
    });
}
