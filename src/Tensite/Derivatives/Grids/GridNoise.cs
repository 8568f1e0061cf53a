using System.Runtime.CompilerServices;
using Tensite.Numerics;

namespace Tensite.Derivatives.Grids;

/// <summary>
/// Measures the noise of a column on a grid. High differences of a smooth field fall off with their order; those of noise,
/// once normalised, do not. Medians keep shocks and corners from counting.
/// </summary>
internal sealed class GridNoise
{
    // A wave needs fewer than 4 points to keep this share of its differences over two orders.
    private const double Plateau = 0.6;

    private readonly Grid _grid;
    private readonly double[] _values;
    private readonly int[] _axes;
    private readonly int _quietAxis;
    private readonly int _lag = 1;
    private readonly double _correlatedPoints = 1;
    private readonly double _leastVariance;

    public GridNoise(Grid grid, double[] values)
    {
        _grid = grid;
        _values = values;
        Spread = Arrays.Deviation(values);

        _axes = [.. Enumerable.Range(0, grid.Axes.Length).Where(axis => !grid.Axes[axis].IsLabel && Fits(axis, 6, 1))];
        var stairs = _axes.Select(axis => Quantisation.Find(grid, axis, values, Spread)).MaxBy(found => found?.Run);

        // Along an axis in which the field is only repeated there is nothing to measure or to average.
        _axes = Array.FindAll(_axes, axis => Level(axis, 1, stairs is null ? 1 : grid.Axes[axis].Count / 3) > 1e-12 * Spread);
        if (_axes.Length == 0)
        {
            return;
        }

        _quietAxis = _axes.MinBy(axis => Level(axis, 6, 1));
        _lag = CorrelationLength(_quietAxis);
        int order = Fits(_quietAxis, 16, _lag) ? 8 : 6;
        double level = Level(_quietAxis, order, _lag);
        if (level > Plateau * Level(_quietAxis, order - 2, _lag) && level > 1e-10 * Spread)
        {
            Deviation = level;
            _correlatedPoints = _axes.Aggregate(1, (points, axis) => points * CorrelationLength(axis));
        }

        if (stairs is not null)
        {
            Deviation = Math.Max(Deviation, stairs.Deviation);
            _leastVariance = stairs.Deviation * stairs.Deviation * stairs.Run;
        }
    }

    /// <summary>The standard deviation of the column itself.</summary>
    public double Spread { get; }

    /// <summary>The typical standard deviation of the noise; 0 if none is seen.</summary>
    public double Deviation { get; }

    /// <summary>At each node, the variance of white noise that would disturb a wide fit as much.</summary>
    public double[] LocalVariance()
    {
        // Tiles of this size give the deviation to about 15%, and still follow noise that varies over the field.
        int side = _axes.Length switch { 1 => 96, 2 => 16, _ => 7 } * _lag;
        var tileOfNode = new int[_grid.Count];
        int tiles = 1;
        for (int axis = 0; axis < _grid.Axes.Length; axis++)
        {
            int count = _grid.Axes[axis].Count, stride = _grid.Stride(axis);
            int parts = _grid.Axes[axis].IsLabel && _grid.Axes[_quietAxis].Count >= 48 ? count : Math.Max(1, count / side);
            for (int node = 0; node < tileOfNode.Length; node++)
            {
                tileOfNode[node] += tiles * (int)((long)(node / stride % count) * parts / count);
            }

            tiles *= parts;
        }

        var members = Groups.Of(tileOfNode, tiles);
        var variance = new double[tiles];
        int along = _grid.Stride(_quietAxis);
        ParallelLoop.For(tiles, 32, _grid.Parallelism, (first, end) =>
        {
            for (int tile = first; tile < end; tile++)
            {
                double[] differences = Array.ConvertAll([.. members[tile]], node => Difference(node, _quietAxis, along, 6, _lag));
                double deviation = NoiseLevels.RobustDeviation(differences);
                variance[tile] = Math.Max(_leastVariance, _correlatedPoints * Math.Pow(deviation, 2));
            }
        });

        return Indexing.Take(NoiseLevels.Pooled(variance), tileOfNode);
    }

    /// <summary>For each axis, how far the field stays smooth against the noise, as a share of the farthest.</summary>
    public double[] Proportions()
    {
        var reach = new double[_grid.Axes.Length];
        foreach (int axis in _axes)
        {
            for (int step = 1; Fits(axis, 4, step) && Level(axis, 4, step) < 2 * Deviation; step += Math.Max(1, step / 3))
            {
                reach[axis] = step;
            }
        }

        reach[_quietAxis] = Math.Max(1, reach[_quietAxis]);
        double farthest = reach.Max();
        return Array.ConvertAll(reach, r => r > 0.6 * farthest ? 1 : r / farthest);
    }

    // Overlapping windows, as in particle image velocimetry, share their noise. It shows in full between points further apart.
    private int CorrelationLength(int axis)
    {
        double adjacent = Level(axis, 6, 1);
        for (int step = 2; step <= 4 && Fits(axis, 6, 2 * step); step *= 2)
        {
            double level = Level(axis, 6, step);
            if (level / adjacent is > 1.5 and < 6 && Level(axis, 6, 2 * step) / level is > 0.75 and < 1.25)
            {
                return step;
            }
        }

        return 1;
    }

    private bool Fits(int axis, int order, int step) => _grid.Axes[axis].Count > (long)order * step;

    private double Level(int axis, int order, int step)
    {
        int stride = _grid.Stride(axis);
        return NoiseLevels.RobustDeviation(_values.Length, node => Difference(node, axis, stride, order, step));
    }

    // The divided difference about a node, scaled so that white noise keeps its variance.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Difference(int node, int axis, int stride, int order, int step)
    {
        var (x, isUniform) = _grid.Axes[axis];
        int index = node / stride % x.Length, start = Math.Clamp(index - order / 2 * step, 0, x.Length - 1 - order * step);
        double sum = 0, norm = 0, weight = 1, span = x[start + order * step] - x[start];
        for (int i = 0; i <= order; i++)
        {
            if (isUniform)
            {
                weight = i == 0 ? 1 : -weight * (order - i + 1) / i;
            }
            else
            {
                double product = 1;
                for (int j = 0; j <= order; j++)
                {
                    product *= j == i ? 1 : (x[start + i * step] - x[start + j * step]) / span;
                }

                weight = 1 / product;
            }

            sum += weight * (_values[node + (start + i * step - index) * stride] - _values[node]);
            norm += weight * weight;
        }

        return sum / Math.Sqrt(norm);
    }
}
