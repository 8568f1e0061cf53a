namespace Tensite.Observations.Weak;

/// <summary>The stored components of one case on a rectilinear grid. The first axis varies fastest.</summary>
/// <param name="Axes">Those along which the data extends.</param>
/// <param name="Sources">Over the nodes, or one value for a constant.</param>
/// <param name="Holes">1 at each node whose values only fill a gap, and else 0. Null if there is none.</param>
internal sealed record SampledGrid(SampledAxis[] Axes, double[][] Sources, double[]? Holes)
{
    public int Count { get; } = Axes.Aggregate(1, (count, axis) => count * axis.Count);

    /// <summary>Where values were interpolated, the same by fits of a lower degree, which show the error of that.</summary>
    public double[][]? Rougher { get; init; }

    public int Stride(int axis) => Axes.Take(axis).Aggregate(1, (stride, earlier) => stride * earlier.Count);

    /// <summary>Only some points of each axis.</summary>
    public SampledGrid Part(int[][] points, double[] periods)
    {
        int[] nodes = [0];
        for (int axis = 0; axis < Axes.Length; axis++)
        {
            (int[] before, int stride) = (nodes, Stride(axis));
            nodes = [.. points[axis].SelectMany(point => before.Select(node => node + point * stride))];
        }

        double[] Cut(double[] values) => values.Length == 1 ? values : Array.ConvertAll(nodes, node => values[node]);
        SampledAxis[] axes = [.. Axes.Select((axis, a) =>
            new SampledAxis(axis.Direction, Array.ConvertAll(points[a], point => axis.Positions[point]), periods[a]))];
        return new SampledGrid(axes, Array.ConvertAll(Sources, Cut), Holes is null ? null : Cut(Holes))
        {
            Rougher = Rougher is null ? null : Array.ConvertAll(Rougher, Cut),
        };
    }

    /// <summary>
    /// Nodes from which so many points along each axis lie inside the grid, with no hole at the ends or the middle.
    /// </summary>
    public int[] Starts(int count, int[] spans)
    {
        const int Attempts = 8;
        var random = new RandomStream(0);
        int[] strides = [.. Enumerable.Range(0, Axes.Length).Select(Stride)];
        int diagonal = spans.Select((span, axis) => span * strides[axis]).Sum();
        int half = spans.Select((span, axis) => span / 2 * strides[axis]).Sum();
        List<int> starts = [];
        count = Math.Min(count, Count);
        for (int attempt = 0; attempt < Attempts * count && starts.Count < count; attempt++)
        {
            int node = 0;
            for (int axis = 0; axis < Axes.Length; axis++)
            {
                node += strides[axis] * random.Next(Axes[axis].Count - spans[axis]);
            }

            if (Holes is null || Holes[node] + Holes[node + half] + Holes[node + diagonal] == 0)
            {
                starts.Add(node);
            }
        }

        return [.. starts];
    }

    public int[] Starts(int count, int axis, int span) => Starts(count, [.. Axes.Select((_, a) => a == axis ? span : 0)]);
}
