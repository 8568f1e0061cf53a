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

    /// <summary>Where every snapshot was resampled from the same places, the map from its rows to its nodes.</summary>
    public AxisMap? FromRows { get; init; }

    /// <summary>The rows that <see cref="FromRows"/> takes, over all snapshots.</summary>
    public int RowCount => Count / FromRows!.Rows.Length * FromRows.Length;

    /// <summary>How much of the standard deviation of the rows' noise is left at a node.</summary>
    public double NoiseGain { get; init; } = 1;

    /// <summary>The reciprocals of the user's weights: over the nodes, or one value.</summary>
    public double[]? Variances { get; init; }

    public int Stride(int axis)
    {
        int stride = 1;
        foreach (SampledAxis earlier in Axes.AsSpan(0, axis))
        {
            stride *= earlier.Count;
        }

        return stride;
    }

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
        int inSnapshot = FromRows?.Rows.Length < Count ? nodes.Length / points[^1].Length : nodes.Length;
        Taps[] RowsOf(Taps[] all) => Array.ConvertAll(nodes[..inSnapshot], node => all[node % all.Length]);
        return new SampledGrid(axes, Array.ConvertAll(Sources, Cut), Holes is null ? null : Cut(Holes))
        {
            Rougher = Rougher is null ? null : Array.ConvertAll(Rougher, Cut),
            FromRows = FromRows is null ? null : FromRows with { Rows = RowsOf(FromRows.Rows) },
            NoiseGain = NoiseGain,
            Variances = Variances is null ? null : Cut(Variances),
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
        count = Math.Min(count, Count);
        List<int> starts = new(count);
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
