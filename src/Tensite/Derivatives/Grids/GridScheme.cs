using Tensite.Numerics;

namespace Tensite.Derivatives.Grids;

/// <summary>Derivatives on a rectilinear grid: finite differences, and separable polynomial fits where there is noise.</summary>
/// <param name="nodes">The grid.</param>
/// <param name="directions">What each of its axes runs along.</param>
/// <param name="options">The method is not the network.</param>
internal sealed class GridScheme(Grid nodes, Directions[] directions, DerivativeOptions options) : IScheme
{
    private const int DefaultDegree = 4;

    // With fewer nodes the threads take a column each. With more they share each column, which needs less memory.
    private const int SmallGrid = 16_384;

    public string Layout => nodes.Axes switch
    {
        [var only] => $"the points form a series of {only.Count}",
        [{ IsLabel: true }, var time] => $"the rows are {time.Count} snapshots of the same points",
        _ => $"the points fill a grid of {string.Join(" x ", nodes.Axes.Select(axis => axis.Count))}",
    };

    public Estimate[] Differentiate(DerivativeKind kind, double[][] columns)
    {
        bool inTime = kind == DerivativeKind.Time;
        int[] axes = [.. Enumerable.Range(0, directions.Length).Where(axis => inTime == (directions[axis] == Directions.Time))];
        if (axes.Max(axis => nodes.Axes[axis].Count) < 3)
        {
            throw new InputException(
                $"Too few points for a derivative: there are only 2 {(inTime ? "times" : "along each coordinate")}, "
                + "and at least 3 are needed.");
        }

        var estimates = new Estimate[columns.Length];
        ParallelLoop.For(columns.Length, nodes.Count < SmallGrid ? 1 : columns.Length, nodes.Parallelism, (first, end) =>
        {
            var errors = new double[nodes.Count];
            for (int c = first; c < end; c++)
            {
                estimates[c] = Differentiate(kind, axes, nodes.ToNodes(columns[c]), errors);
            }
        });
        return estimates;
    }

    private Estimate Differentiate(DerivativeKind kind, int[] axes, double[] values, double[] errors)
    {
        var notices = new List<string>();
        var grid = nodes with { Axes = [.. nodes.Axes.Select((_, axis) => Closed(axis, values, notices))] };
        int order = kind == DerivativeKind.Laplacian ? 2 : 1;
        var noise = new GridNoise(grid, values);
        var differences = Array.ConvertAll(axes, axis => new FiniteDifferences(grid, axis, order, options.Degree));
        double[] fromNoise = Array.ConvertAll(differences, d => d.NoiseGain * noise.Deviation * noise.Deviation);

        // The estimate of truncation sees a part of the noise, so the two are not added.
        (double[] Values, double SquaredError)[] parts = [.. differences.Select((d, i) =>
            (d.Apply(values, errors), Math.Max(Sums.OfSquares(errors), fromNoise[i] * values.Length)))];
        double typical = NoiseLevels.RobustDeviation(values.Length, node => parts.Sum(part => Math.Abs(part.Values[node])));
        bool smooths = options.Smoothing is not null || options.Method switch
        {
            DerivativeMethod.FiniteDifference => false,
            DerivativeMethod.LocalPolynomial => noise.Deviation > 0,
            _ => Math.Sqrt(fromNoise.Sum()) > AdaptiveSmoothing.NegligibleNoise * typical,
        };
        if (smooths)
        {
            int degree = Math.Max(options.Degree ?? DefaultDegree, order);
            Func<FilterLadder, (double[], double)> smooth = Smoother(axes, values, noise);
            foreach (int i in Enumerable.Range(0, axes.Length).Where(i => grid.Axes[axes[i]].Count > order))
            {
                parts[i] = smooth(new FilterLadder(grid, axes[i], order, differences[i], degree));
            }
        }

        bool fitted = smooths || options.Method == DerivativeMethod.LocalPolynomial;
        return new Estimate(
            Array.ConvertAll(Estimate.Join(kind, Array.ConvertAll(parts, part => part.Values)), grid.ToRows),
            differences.Any(d => d.IsChecked) ? parts.Sum(part => part.SquaredError) : double.NaN,
            fitted ? DerivativeMethod.LocalPolynomial : DerivativeMethod.FiniteDifference,
            smooths && noise.Deviation > 0 ? noise.Deviation / noise.Spread : 0)
        {
            Notices = notices,
        };
    }

    // With the width that the user gave, or else with one that follows the noise.
    private Func<FilterLadder, (double[] Values, double SquaredError)> Smoother(int[] axes, double[] values, GridNoise noise)
    {
        double[] variance = noise.Deviation > 0 ? noise.LocalVariance() : new double[values.Length];
        if (options.Smoothing is { } width)
        {
            int[] halfWidths = [.. nodes.Axes.Select((_, axis) => axes.Contains(axis) ? width / 2 : 0)];
            return ladder => ladder.Fixed(values, halfWidths, variance);
        }

        double[] proportions = noise.Proportions();
        return ladder => ladder.Adaptive(values, variance, proportions);
    }

    private GridAxis Closed(int axis, double[] values, List<string> notices)
    {
        if ((options.Periodic & directions[axis]) == 0 || nodes.Axes[axis].Count < 4)
        {
            return nodes.Axes[axis];
        }

        int cycle = PeriodicSeam.Cycle(nodes, axis, values);
        if (cycle == 0)
        {
            string name = directions[axis].ToString().ToLowerInvariant();
            notices.Add($"The values jump between the ends of the periodic direction {name}, so those ends were left open.");
        }

        return nodes.Axes[axis] with { Cycle = cycle };
    }
}
