using Tensite.Derivatives.Clouds;
using Tensite.Derivatives.Curvilinear;
using Tensite.Derivatives.Grids;
using Tensite.Fields;

namespace Tensite.Derivatives;

/// <summary>Recognises how points are laid out, and makes the scheme for it.</summary>
/// <param name="subspace">The axes that the coordinates of every domain given here lie along.</param>
/// <param name="options">The method is not the network.</param>
/// <param name="parallel">Threads and cancellation.</param>
internal sealed class Layouts(Subspace subspace, DerivativeOptions options, ParallelOptions parallel)
{
    private bool MayChoose => options is { Method: DerivativeMethod.Auto, Degree: null, Smoothing: null };

    public IScheme InSpace(Domain domain)
    {
        domain = WithEdges(domain);
        if (AsGrid(domain) is { } grid)
        {
            return grid;
        }

        IScheme Otherwise(Domain rest) => rest.Time is null ? OffGrid(rest) : Partition.ByTime(rest, InSpace);
        return RepeatedRows.Find(domain, merged => AsGrid(merged) ?? Otherwise(merged)) is { } repeats
            ? BlockByBlock(domain, repeats.Distinct) ?? repeats
            : Otherwise(domain);
    }

    public IScheme InTime(Domain domain) => AsGrid(domain)
        ?? RepeatedRows.Find(domain, merged => AsGrid(merged) ?? OffGridInTime(merged))
        ?? OffGridInTime(domain);

    private static double[][] ColumnsOf(Domain domain) =>
        domain.Time is null ? [.. domain.Coordinates] : [.. domain.Coordinates, domain.Time];

    // The order of the rows shows the blocks only before the points that they share are merged.
    private static Domain WithEdges(Domain domain) => domain.Neighbours is not null
        ? domain
        : domain with { Edges = () => domain.Edges() ?? new RowOrderBlocks([.. domain.Coordinates]).Edges() };

    // Points that two blocks share may be the two sides of a thin plate or of a wake cut, each with a slope of its own.
    private IScheme? BlockByBlock(Domain domain, Domain merged)
    {
        bool mayDifference = MayChoose || options.Method == DerivativeMethod.FiniteDifference;
        if (!mayDifference || GridRecognition.Find(ColumnsOf(merged), parallel) is not null || domain.Edges() is not { } edges)
        {
            return null;
        }

        if (domain.Time is not null)
        {
            return Partition.ByTime(domain with { Edges = () => edges }, InSpace);
        }

        Lazy<IScheme>? fits = MayChoose ? new(() => RepeatedRows.Find(domain, AsCloud)!) : null;
        return MeshLines.Of([.. domain.Coordinates], edges, parallel) is { IsComplete: true } lines
            ? new LineScheme(lines, "the points form structured blocks", options, fits, parallel)
            : null;
    }

    private GridScheme? AsGrid(Domain domain)
    {
        double[][] columns = ColumnsOf(domain);
        Directions[] directions =
            [.. columns.Select((_, axis) => axis < domain.Coordinates.Count ? subspace.DirectionOf(axis) : Directions.Time)];
        return GridRecognition.Find(columns, parallel) is { } grid ? new GridScheme(grid, directions, options) : null;
    }

    private IScheme OffGrid(Domain domain)
    {
        if (options.Method == DerivativeMethod.FiniteDifference)
        {
            return AlongLines(domain, fits: null) ?? throw new InputException(
                "Finite differences need points that fill a rectilinear grid or structured blocks, and these do not. "
                + "Set derivatives.method to \"auto\" or \"local-polynomial\".");
        }

        var cloud = new Lazy<IScheme>(() => AsCloud(domain));
        return (MayChoose ? AlongLines(domain, cloud) : null) ?? cloud.Value;
    }

    private CloudScheme AsCloud(Domain domain) => new(new Cloud(domain.Coordinates, domain.Neighbours, parallel), options);

    private LineScheme? AlongLines(Domain domain, Lazy<IScheme>? fits)
    {
        double[][] coordinates = [.. domain.Coordinates];
        if (BlockRecognition.Find(domain) is var (shape, edges) && shape.Max() > 2
            && MeshLines.Of(coordinates, edges, parallel) is { IsComplete: true } block)
        {
            return new(block, $"the points form a curvilinear block of {string.Join(" x ", shape)}", options, fits, parallel);
        }

        return MeshLines.Of(coordinates, domain.Edges(), parallel) is { } lines && (lines.IsComplete || fits is not null)
            ? new(lines, "the points lie on the lines of a mesh", options, fits, parallel)
            : null;
    }

    private IScheme OffGridInTime(Domain domain)
    {
        var (pointOfRow, points) = Groups.OfEqualRows(domain.Coordinates);
        if (AsHistories(pointOfRow, domain.Time!) is { } complete)
        {
            return complete;
        }

        // A point that is missing at either end would have a period of its own.
        if (options.Periodic.HasFlag(Directions.Time))
        {
            throw new InputException(
                "A derivative in a periodic time needs the same points at every time, but the coordinates change or some rows "
                + "are missing. Take the time out of derivatives.periodic.");
        }

        // A place that is seldom there belongs to a moving or adapted mesh, even if that comes back to it.
        Adjacency histories = Groups.Of(pointOfRow, points);
        int[] visits = [.. Enumerable.Range(0, points).Select(point => histories[point].Length)];
        bool moves = visits.Min() < 3 || 2 * visits.Average() < Groups.OfEqualRows([domain.Time!]).Count;
        if (moves && options.Method != DerivativeMethod.FiniteDifference
            && MovingPoints.Find(domain, options, parallel) is { } moving)
        {
            return moving;
        }

        return Partition.ByHistory(pointOfRow, points, domain.Time!, (places, times) => AsHistories(places, times)!);
    }

    // A grid whose first axis only numbers the points.
    private GridScheme? AsHistories(int[] pointOfRow, double[] times)
    {
        if (GridRecognition.Find([Array.ConvertAll(pointOfRow, point => (double)point), times], parallel) is not { } grid)
        {
            return null;
        }

        grid.Axes[0] = grid.Axes[0] with { IsLabel = true };
        return new GridScheme(grid, [Directions.None, Directions.Time], options);
    }
}
