using System.Buffers;
using System.Collections.Concurrent;
using static Tensite.Tuning.Boxes;

namespace Tensite.Observations.Weak;

/// <summary>
/// Products of (1 - z^2)^p on a lattice of overlapping boxes. Their derivatives are the transposed differences of the grid, so
/// integration by parts holds exactly in the sums. Safe to share between threads.
/// </summary>
internal sealed class TestFunctions
{
    private readonly SampledGrid _grid;
    private readonly AxisMap[] _bumps;
    private readonly ConcurrentDictionary<(int Axis, int Order, bool IsCoarse), AxisMap> _derivatives = [];
    private readonly int[] _kept;

    private TestFunctions(SampledGrid grid, int[] orders, double[] halfWidths, double sparseness)
    {
        (_grid, HalfWidths) = (grid, halfWidths);
        _bumps = [.. grid.Axes.Select((axis, a) => Bumps(axis, halfWidths[a], Math.Max(2, orders[a]) + SparePower, sparseness))];
        _kept = [.. Enumerable.Range(0, _bumps.Aggregate(1, (count, bumps) => count * bumps.Rows.Length))];
        if (grid.Holes is { } holes)
        {
            double[] inHoles = Means(holes);
            _kept = Array.FindAll(_kept, box => inHoles[box] < WeightInHoles);
        }
    }

    /// <summary>The boxes that lie clear of holes.</summary>
    public int Count => _kept.Length;

    /// <summary>In points, for each axis. 0 where each point is a box of its own.</summary>
    public double[] HalfWidths { get; }

    /// <summary>
    /// The fewest points along an axis for so many derivatives: those of a stencil, and room to move the least box.
    /// </summary>
    public static int PointsNeeded(int order) => order == 0 ? 1 : 2 * (order + SparePoints) + 5;

    /// <param name="grid">Each axis has the points that it needs.</param>
    /// <param name="orders">For each axis, the most derivatives along it.</param>
    /// <param name="lags">For each axis, over how many points the fields stay alike.</param>
    /// <param name="most">The most boxes.</param>
    public static TestFunctions For(SampledGrid grid, int[] orders, double[] lags, int most)
    {
        const double Step = 1.15, NarrowestScale = 0.02;
        double HalfWidth(int axis, double scale)
        {
            (int count, int order) = (grid.Axes[axis].Count, orders[axis]);
            double wanted = Math.Min(LagsPerOrder * Math.Max(2, order) * lags[axis], WidestShare * count);
            return order == 0 && count < PointsNeeded(1) ? 0 : Math.Max(order + SparePoints, scale * wanted);
        }

        TestFunctions Sized(double scale, double sparseness) =>
            new(grid, orders, [.. grid.Axes.Select((_, axis) => HalfWidth(axis, scale))], sparseness);

        TestFunctions boxes = Sized(1, 1);
        for (double scale = 1 / Step; boxes.Count < Math.Min(Enough, most / 2) && scale > NarrowestScale; scale /= Step)
        {
            boxes = Sized(scale, 1);
        }

        for (double sparseness = Step; boxes.Count > most; sparseness *= Step)
        {
            boxes = new TestFunctions(grid, orders, boxes.HalfWidths, sparseness);
        }

        return boxes;
    }

    /// <summary>The weighted means over each box of some derivatives of a product.</summary>
    /// <param name="factors">Over the nodes.</param>
    /// <param name="derivatives">Each as in <see cref="Jet.Orders"/>.</param>
    /// <param name="isCoarse">Whether to use the coarser differences.</param>
    public double[][] Integrate(double[][] factors, IReadOnlyList<int> derivatives, bool isCoarse)
    {
        var results = new double[derivatives.Count][];

        // The last axis goes first, since its lines lie side by side in memory. Derivatives share the passes that they have in
        // common.
        void Contract(double[][] parts, int count, int axis, IEnumerable<int> wanted)
        {
            IGrouping<int, int>[] byOrder =
                [.. wanted.GroupBy(place => Jet.OrderIn(derivatives[place], _grid.Axes[axis].Direction))];
            AxisMap[] maps = Array.ConvertAll(byOrder, alike => Derivative(axis, alike.Key, isCoarse));
            int left = maps[0].ResultLength(count);
            double[][] partial = Array.ConvertAll(maps, _ => ArrayPool<double>.Shared.Rent(left));
            AxisMap.Apply(maps, parts, count, _grid.Stride(axis), partial);
            foreach ((double[] sums, IGrouping<int, int> alike) in partial.Zip(byOrder))
            {
                if (axis > 0)
                {
                    Contract([sums], left, axis - 1, alike);
                }
                else
                {
                    results[alike.Single()] = Kept(sums);
                }

                ArrayPool<double>.Shared.Return(sums);
            }
        }

        Contract(factors, _grid.Count, _bumps.Length - 1, Enumerable.Range(0, derivatives.Count));
        return results;
    }

    /// <summary>The weighted mean of some values over each box.</summary>
    public double[] Means(double[] values) => Integrate([values], [0], isCoarse: false)[0];

    /// <summary>The middle of each box along an axis.</summary>
    public double[] Centres(int axis)
    {
        int stride = _bumps.Take(axis).Aggregate(1, (count, bumps) => count * bumps.Rows.Length);
        double[] centres = Array.ConvertAll(
            _bumps[axis].Rows, row => _grid.Axes[axis].Positions[row.Points[Array.IndexOf(row.Weights, row.Weights.Max())]]);
        return Array.ConvertAll(_kept, box => centres[box / stride % centres.Length]);
    }

    private static AxisMap Bumps(SampledAxis axis, double halfWidth, int power, double sparseness)
    {
        double room = axis.IsPeriodic ? axis.Count : axis.Count - 1 - 2 * halfWidth;
        double spacing = Math.Max(1, Spacing * halfWidth / Math.Sqrt(2 * power + 3)) * sparseness;
        int gaps = Math.Max(1, (int)Math.Round(room / spacing));
        Taps Bump(int box)
        {
            double centre = halfWidth + room * box / gaps;
            if (halfWidth == 0)
            {
                return Taps.At(axis.Wrap((int)Math.Round(centre)));
            }

            int first = (int)Math.Floor(centre - halfWidth) + 1;
            int[] points = [.. Enumerable.Range(first, (int)Math.Ceiling(centre + halfWidth) - first)];
            double[] weights = Array.ConvertAll(points, point => Math.Pow(1 - Math.Pow((point - centre) / halfWidth, 2), power));
            double sum = weights.Sum();
            return new Taps(Array.ConvertAll(points, axis.Wrap), Array.ConvertAll(weights, weight => weight / sum));
        }

        return new AxisMap(axis.Count, [.. Enumerable.Range(0, axis.IsPeriodic ? gaps : gaps + 1).Select(Bump)]);
    }

    private double[] Kept(double[] ofAllBoxes)
    {
        var kept = new double[_kept.Length];
        for (int box = 0; box < kept.Length; box++)
        {
            kept[box] = ofAllBoxes[_kept[box]];
        }

        return kept;
    }

    private AxisMap Derivative(int axis, int order, bool isCoarse) => _derivatives.GetOrAdd((axis, order, isCoarse), _ =>
    {
        AxisMap? derivative = _grid.Axes[axis].Derivative(order, isCoarse);
        return _bumps[axis] with { Rows = Array.ConvertAll(_bumps[axis].Rows, row => row.Through(derivative)) };
    });
}
