using System.Numerics;

namespace Tensite.Derivatives.Clouds;

/// <summary>
/// A balanced k-d tree. It sorts the points, so that those near in number are near in space, and speaks of them by their
/// new numbers. Node n has the children 2n and 2n + 1, which halve its range of points.
/// </summary>
internal sealed class KdTree
{
    private const int LeafSize = 12;

    private readonly (Point Low, Point High)[] _boxes;

    /// <summary>Reorders <paramref name="points"/>.</summary>
    public KdTree(Point[] points)
    {
        Points = points;
        Rows = [.. Enumerable.Range(0, points.Length)];
        _boxes = new (Point, Point)[2 * BitOperations.RoundUpToPowerOf2((uint)(points.Length / LeafSize) + 1)];
        Build(1, 0, points.Length);
    }

    public Point[] Points { get; }

    /// <summary>Where each point stood before.</summary>
    public int[] Rows { get; }

    /// <summary>Fills <paramref name="found"/> with the nearest other points, nearest first. There must be enough.</summary>
    public void Nearest(int point, Span<int> found)
    {
        Span<double> distances = stackalloc double[found.Length];
        distances.Fill(double.PositiveInfinity);
        Search(1, 0, Points.Length, Points[point], point, found, distances);
    }

    /// <inheritdoc cref="Nearest"/>
    public void NearestTo(Point place, Span<int> found)
    {
        Span<double> distances = stackalloc double[found.Length];
        distances.Fill(double.PositiveInfinity);
        Search(1, 0, Points.Length, place, -1, found, distances);
    }

    public int NearestTo(Point place)
    {
        Span<int> found = [0];
        Search(1, 0, Points.Length, place, -1, found, [double.PositiveInfinity]);
        return found[0];
    }

    /// <summary>The nearest point within a cone about a unit direction, or -1.</summary>
    public int NearestInCone(int point, Point direction, double cosine, double limit = double.PositiveInfinity)
    {
        var origin = Points[point];
        int best = -1;
        double bestDistance = limit * limit;
        Visit(1, 0, Points.Length);
        return best;

        void Visit(int node, int start, int end)
        {
            Point low = _boxes[node].Low - origin, high = _boxes[node].High - origin;
            double distance = DistanceToBox(node, origin);
            double ahead = Math.Max(low.X * direction.X, high.X * direction.X)
                + Math.Max(low.Y * direction.Y, high.Y * direction.Y)
                + Math.Max(low.Z * direction.Z, high.Z * direction.Z);
            if (distance >= bestDistance || ahead <= 0 || ahead * ahead < cosine * cosine * distance)
            {
                return;
            }

            if (end - start > LeafSize)
            {
                int middle = (start + end) / 2;
                bool leftFirst = DistanceToBox(2 * node, origin) <= DistanceToBox(2 * node + 1, origin);
                Visit(leftFirst ? 2 * node : 2 * node + 1, leftFirst ? start : middle, leftFirst ? middle : end);
                Visit(leftFirst ? 2 * node + 1 : 2 * node, leftFirst ? middle : start, leftFirst ? end : middle);
                return;
            }

            for (int other = start; other < end; other++)
            {
                var offset = Points[other] - origin;
                double along = offset.Dot(direction), squared = offset.Dot(offset);
                if (along > 0 && squared < bestDistance && along * along >= cosine * cosine * squared)
                {
                    (best, bestDistance) = (other, squared);
                }
            }
        }
    }

    private double DistanceToBox(int node, Point point)
    {
        ref readonly var box = ref _boxes[node];
        var outside = point - new Point(
            double.MinNative(double.MaxNative(point.X, box.Low.X), box.High.X),
            double.MinNative(double.MaxNative(point.Y, box.Low.Y), box.High.Y),
            double.MinNative(double.MaxNative(point.Z, box.Low.Z), box.High.Z));
        return outside.Dot(outside);
    }

    private void Search(int node, int start, int end, Point origin, int point, Span<int> found, Span<double> distances)
    {
        if (end - start > LeafSize)
        {
            int middle = (start + end) / 2;
            double left = DistanceToBox(2 * node, origin), right = DistanceToBox(2 * node + 1, origin);
            if (left <= right && left < distances[^1])
            {
                Search(2 * node, start, middle, origin, point, found, distances);
            }

            if (right < distances[^1])
            {
                Search(2 * node + 1, middle, end, origin, point, found, distances);
            }

            if (left > right && left < distances[^1])
            {
                Search(2 * node, start, middle, origin, point, found, distances);
            }

            return;
        }

        for (int other = start; other < end; other++)
        {
            var offset = Points[other] - origin;
            double squared = offset.Dot(offset);
            if (squared < distances[^1] && other != point)
            {
                int slot = found.Length - 1;
                for (; slot > 0 && distances[slot - 1] > squared; slot--)
                {
                    (distances[slot], found[slot]) = (distances[slot - 1], found[slot - 1]);
                }

                (distances[slot], found[slot]) = (squared, other);
            }
        }
    }

    private void Build(int node, int start, int end)
    {
        Point low = Points[start], high = low;
        foreach (var p in Points.AsSpan(start..end))
        {
            low = new Point(double.MinNative(low.X, p.X), double.MinNative(low.Y, p.Y), double.MinNative(low.Z, p.Z));
            high = new Point(double.MaxNative(high.X, p.X), double.MaxNative(high.Y, p.Y), double.MaxNative(high.Z, p.Z));
        }

        _boxes[node] = (low, high);
        if (end - start > LeafSize)
        {
            var size = high - low;
            int middle = (start + end) / 2;
            Select(start, end - 1, middle, size.X >= size.Y && size.X >= size.Z ? 0 : size.Y >= size.Z ? 1 : 2);
            Build(2 * node, start, middle);
            Build(2 * node + 1, middle, end);
        }
    }

    // Hoare's selection: puts the point of one rank in its place, with none greater before it and none less after it.
    private void Select(int first, int last, int rank, int axis)
    {
        var random = new RandomStream((ulong)rank);
        while (first < last)
        {
            double pivot = Points[first + random.Next(last - first + 1)][axis];
            int i = first, j = last;
            while (i <= j)
            {
                while (Points[i][axis] < pivot)
                {
                    i++;
                }

                while (Points[j][axis] > pivot)
                {
                    j--;
                }

                if (i <= j)
                {
                    (Points[i], Points[j], Rows[i], Rows[j]) = (Points[j], Points[i], Rows[j], Rows[i]);
                    (i, j) = (i + 1, j - 1);
                }
            }

            (first, last) = (j < rank ? i : first, rank < i ? j : last);
        }
    }
}
