using Tensite.Derivatives;
using Tensite.Observations.Weak;

namespace Tensite.Governing;

/// <summary>
/// Joins the ends of periodic axes. Under heavy noise only the mean over all lines shows whether the last point repeats the
/// first.
/// </summary>
internal static class PeriodicEnds
{
    // Ends that differ this many times more, in the mean square, than points two apart do not belong together.
    private const double Jump = 4;

    // The standard errors by which the ends must be closer than neighbours to be one point.
    private const double Errors = 3;

    public static SampledGrid Joined(SampledGrid grid, Directions periodic, List<string> notices)
    {
        int[][] points = [.. grid.Axes.Select(axis => Enumerable.Range(0, axis.Count).ToArray())];
        var periods = new double[points.Length];
        foreach ((int a, SampledAxis axis) in grid.Axes.Index()
            .Where(one => periodic.HasFlag((Directions)(1 << one.Item.Direction)) && one.Item.Count > 4))
        {
            (int last, double[] x) = (axis.Count - 1, axis.Positions);
            double across = Change(grid, a, 0, last), lines = grid.Count / axis.Count;
            double near = (Change(grid, a, 0, 1) + Change(grid, a, last, last - 1)) / 2, far =
                (Change(grid, a, 0, 2) + Change(grid, a, last, last - 2)) / 2;

            // The field's own part of a change grows with the square of the distance, and the noise's part does not.
            bool repeats =
                across <= Math.Max(near - (far - near) / 6 - Errors * near * Math.Sqrt(3 / lines), near / (Jump * Jump));
            if (across > Jump * Math.Max(far, Change(grid, a, last / 2, last / 2 + 2)))
            {
                notices.Add($"The values jump between the ends of the periodic direction {"xyzt"[axis.Direction]}, so those "
                    + $"ends were left open.");
                continue;
            }

            points[a] = repeats ? points[a][..^1] : points[a];
            periods[a] = x[^1] - x[0] + (repeats ? 0 : (x[1] - x[0] + x[^1] - x[^2]) / 2);
        }

        return points.Zip(grid.Axes).All(pair => pair.First.Length == pair.Second.Count)
            ? grid with { Axes = [.. grid.Axes.Select((axis, a) => new SampledAxis(axis.Direction, axis.Positions, periods[a]))] }
            : grid.Part(points, periods);
    }

    // The squared change between two points of an axis, over all lines and fields.
    private static double Change(SampledGrid grid, int axis, int first, int second)
    {
        int stride = grid.Stride(axis), count = grid.Axes[axis].Count;
        return grid.Sources.Where(values => values.Length > 1).Sum(values =>
        {
            double sum = 0, size = 0;
            for (int line = 0; line < values.Length / count; line++)
            {
                int origin = line / stride * stride * count + (line % stride);
                sum += Math.Pow(values[origin + first * stride] - values[origin + second * stride], 2);
                size += Math.Pow(values[origin] - values[origin + count / 3 * stride], 2);
            }

            return size > 0 ? sum / size : 0;
        });
    }
}
