using System.Globalization;
using Tensite.Fields;

namespace Tensite.Derivatives.Clouds;

/// <summary>Distinct points that fill no grid, sorted by place, and the graph over which their stencils grow.</summary>
internal sealed class Cloud
{
    private readonly KdTree _tree;
    private readonly double[] _widened;

    public Cloud(IReadOnlyList<double[]> coordinates, Adjacency? topology, ParallelOptions parallel)
    {
        Parallelism = parallel;
        int count = coordinates[0].Length, least = LeastPoints(coordinates.Count);
        if (count < least)
        {
            throw new InputException(
                $"Too few points for a derivative: {count} points that fill no grid, where {coordinates.Count} dimensions need "
                + $"at least {least}.");
        }

        // A direction with few layers comes last, so that whitening mixes it into no other.
        int[] layers = [.. coordinates.Select(column => column.Distinct().Take(Monomials.HighestDegree + 1).Count())];
        Axes = [.. Enumerable.Range(0, layers.Length).OrderByDescending(axis => layers[axis])];
        Layers = Array.ConvertAll(Axes, axis => layers[axis]);
        double[][] ordered = Array.ConvertAll(Axes, axis => coordinates[axis]);
        double At(int axis, int row, double[] scales) => axis < ordered.Length ? scales[axis] * ordered[axis][row] : 0;
        Point PointAt(int row, double[] scales) => new(At(0, row, scales), At(1, row, scales), At(2, row, scales));
        double[] widened = SearchScales(ordered), unit = [1, 1, 1];
        var tree = new KdTree([.. Enumerable.Range(0, count).Select(row => PointAt(row, widened))]);
        (_tree, _widened, Rows) = (tree, widened, tree.Rows);
        Points = Array.ConvertAll(Rows, row => PointAt(row, unit));
        if (NeighbourGraph.IsCurvedSheet(tree, Axes.Length))
        {
            throw new InputException(
                $"Degenerate stencils: the points lie on a curved {(Axes.Length == 2 ? "line" : "line or surface")}, so the "
                + "derivative across it is unknown. Give points that fill a region, or coordinates that run along it.");
        }

        HasTopology = topology?.Starts.Length == count + 1 && Enumerable.Range(0, count).All(row => !topology[row].IsEmpty);
        Graph = HasTopology ? Groups.Among(tree.Rows, topology!) : NeighbourGraph.Build(tree, Axes.Length, parallel);
    }

    public Point[] Points { get; }

    /// <summary>The row of each point.</summary>
    public int[] Rows { get; }

    /// <summary>Which of the given coordinates each component of a point is.</summary>
    public int[] Axes { get; }

    /// <summary>For each component, how many values it takes, counted no further than a polynomial could use.</summary>
    public int[] Layers { get; }

    public Adjacency Graph { get; }

    public bool HasTopology { get; }

    public ParallelOptions Parallelism { get; }

    /// <summary>In three dimensions a quartic has 35 terms, and would cost four times as much as the cubic.</summary>
    public int UsualDegree => Layers.Count(layers => layers > 2) == 3 ? 3 : 4;

    public static int LeastPoints(int dimensions) => (dimensions + 1) * (dimensions + 2);

    /// <summary>A place in the given coordinates as a point like the cloud's own, and the nearest of those.</summary>
    public (Point Place, int Nearest) Locate(Point place)
    {
        double At(int axis) => axis < Axes.Length ? place[Axes[axis]] : 0;
        double Widened(int axis) => axis < Axes.Length ? _widened[axis] * At(axis) : 0;
        return (new(At(0), At(1), At(2)), _tree.NearestTo(new(Widened(0), Widened(1), Widened(2))));
    }

    public InputException Degenerate(int point)
    {
        var place =
            Axes.Order().Select(axis => Points[point][Array.IndexOf(Axes, axis)].ToString("G6", CultureInfo.InvariantCulture));
        return new InputException(
            $"Degenerate stencil at ({string.Join(", ", place)}): the points around it are too few, or lie on one line or plane, "
            + "so they fix no derivative. Remove stray points, or give points that fill a region.");
    }

    // In a film far thinner than it is long, the nearest points would span its whole thickness. So for the search of
    // neighbours it is thickened until some tens of points lie across it.
    private double[] SearchScales(double[][] coordinates)
    {
        double[] extents = [.. coordinates.Select(Arrays.Range).Select(range => range.Most - range.Least)];
        double[] widened = extents[..Math.Max(1, Layers.Count(layers => layers > 2))];
        double root = 1.0 / widened.Length, across = Math.Pow(coordinates[0].Length, root);
        for (int pass = 0; pass < 20; pass++)
        {
            double spacing = widened.Aggregate(1.0, (product, extent) => product * Math.Pow(extent, root)) / across;
            widened = Array.ConvertAll(widened, extent => Math.Max(extent, Math.Min(30, across / 2) * spacing));
        }

        return [.. extents.Select((extent, axis) => axis < widened.Length ? widened[axis] / extent : 1)];
    }
}
