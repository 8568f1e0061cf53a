using Tensite.Derivatives;
using Tensite.Derivatives.Clouds;

namespace Tensite.Governing;

/// <summary>
/// Lays a rectilinear grid over points that form none. It has about as many nodes as there are points, is graded as they are
/// along each axis, and has the shape of their cells.
/// </summary>
internal static class Overlay
{
    // The density along an axis is measured in so many bins, each with at least so many distinct positions.
    private const int MostBins = 24, LevelsInBin = 3;

    // Steps that differ by less than this factor are made even. None is finer than this share of the even one.
    private const double Even = 1.5, Finest = 1e-3;

    /// <param name="places">Of the points of one snapshot, along each axis.</param>
    /// <param name="levels">The distinct positions of all rows, ascending.</param>
    /// <param name="holdsTime">Whether one axis is a time, which has no common measure with the others.</param>
    public static double[][] Axes(double[][] places, double[][] levels, bool holdsTime)
    {
        const int Fine = 256;
        double[][] gradings = [.. places.Zip(levels, Grading)];
        double[][] shares = [.. places.Select((own, axis) =>
        {
            double[] positions = Positions(gradings[axis], levels[axis], Fine);
            return Array.ConvertAll(own, place => Steps(positions, place) / Fine);
        })];
        double[] extents = Shape(shares, Array.ConvertAll(levels, axis => holdsTime ? 1 : axis[^1] - axis[0]));
        double spacing = Math.Pow(extents.Aggregate((a, b) => a * b) / places[0].Length, 1.0 / levels.Length);
        int Count(int axis) => (int)Math.Clamp(Math.Round(extents[axis] / spacing), 2, Math.Max(2, levels[axis].Length));
        return [.. levels.Select((own, axis) => Positions(gradings[axis], own, Count(axis)))];
    }

    /// <summary>Where a place lies among ascending positions, from 0 at the first.</summary>
    public static double Steps(double[] positions, double place)
    {
        int found = Array.BinarySearch(positions, place);
        int below = Math.Clamp(found >= 0 ? found : ~found - 1, 0, positions.Length - 2);
        return below + (place - positions[below]) / (positions[below + 1] - positions[below]);
    }

    public static Point[] Points(double[][] columns) => [.. columns[0].Select((_, row) => Point.Of(columns, row))];

    // The logarithms of the widths of bins that hold equally many points.
    private static double[] Grading(double[] places, double[] levels)
    {
        int bins = Math.Clamp(levels.Length / LevelsInBin, 1, MostBins);
        double[] sorted = [.. places.Order()];
        double Edge(int bin) => sorted[(int)((long)bin * (sorted.Length - 1) / bins)];
        double least = Finest * (levels[^1] - levels[0]) / bins;
        return [.. Enumerable.Range(0, bins).Select(bin => Math.Log(Math.Max(least, Edge(bin + 1) - Edge(bin))))];
    }

    // The middles of cells whose widths follow the grading smoothly, since a jump would make the test functions rough.
    private static double[] Positions(double[] grading, double[] levels, int count)
    {
        double Width(int cell)
        {
            double at = (cell + 0.5) * grading.Length / count - 0.5;
            double[] bell = [.. grading.Select((_, bin) => Math.Exp(-(bin - at) * (bin - at) / 2))];
            return Math.Exp(Numerics.Sums.Dot(bell, grading) / bell.Sum());
        }

        double[] widths = [.. Enumerable.Range(0, count).Select(Width)];
        widths = widths.Max() < Even * widths.Min() ? Array.ConvertAll(widths, _ => 1.0) : widths;
        double scale = (levels[^1] - levels[0]) / widths.Sum(), edge = 0;
        return Array.ConvertAll(widths, width => levels[0] + scale * ((edge += width) - width / 2));
    }

    // Shrinks the axes along which a point's nearest neighbours do not lie, until they lie all around it.
    private static double[] Shape(double[][] shares, double[] extents)
    {
        const int Rounds = 10, Tried = 400, NeighboursPerAxis = 6;
        const double Round = 0.8, LeastFactor = 0.4;
        var near = new int[NeighboursPerAxis * shares.Length];
        for (int round = 0; round < Rounds && shares.Length > 1 && shares[0].Length > near.Length; round++)
        {
            var tree = new KdTree(Points([.. shares.Zip(extents, Evaluation.Columns.Scaled)]));
            int[] tried = RandomStream.For(0).Sample(tree.Points.Length, Tried);
            var spread = new double[shares.Length];
            foreach (int point in tried)
            {
                tree.Nearest(point, near);
                Point[] offsets = Array.ConvertAll(near, other => tree.Points[other] - tree.Points[point]);
                double total = offsets.Sum(offset => offset.Dot(offset));
                for (int axis = 0; axis < spread.Length && total > 0; axis++)
                {
                    spread[axis] += offsets.Sum(offset => offset[axis] * offset[axis]) / total * spread.Length / tried.Length;
                }
            }

            if (spread.Min() > Round)
            {
                break;
            }

            extents = [.. extents.Zip(spread, (extent, share) => extent * Math.Max(LeastFactor, Math.Sqrt(share)))];
        }

        return extents;
    }
}
