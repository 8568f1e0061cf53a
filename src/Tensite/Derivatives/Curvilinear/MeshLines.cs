using Tensite.Fields;

namespace Tensite.Derivatives.Curvilinear;

/// <summary>
/// The lines of a mesh of quadrilaterals or bricks, found from its edges alone. They run on across the joints of blocks, the
/// cut of a C-grid and the seam of an O-grid, in whatever order the points come.
/// </summary>
internal sealed class MeshLines
{
    // The cosine of the sharpest turn that a line takes from one edge to the next.
    private const double Straight = 0.5;

    // A shorter line has no higher difference by which to judge its error.
    private const int Shortest = 4;

    // The volume between the lines' directions, which is 1 where they are orthogonal. Across two layers no error can be
    // estimated, so those must stand nearly upright, as the layers of an extrusion do.
    private const double Upright = 0.05, UprightLayers = 0.5;

    private readonly Adjacency _edges;

    // For each edge from a point, the neighbour on the other side of that point, or -1.
    private readonly int[] _opposite;

    // For each point and line through it, a neighbour on that line, the farthest first. -1 at an irregular point.
    private readonly int[] _leads;

    private MeshLines(double[][] coordinates, Adjacency edges, ParallelOptions parallel)
    {
        (Dimensions, _edges) = (coordinates.Length, edges);
        Points = [.. Enumerable.Range(0, coordinates[0].Length).Select(row => Point.Of(coordinates, row))];
        _opposite = new int[edges.Indices.Length];
        _leads = new int[Points.Length * Dimensions];
        bool[] hasTwoLayers = new bool[Points.Length];
        ForEachPoint(parallel, Pair);
        ForEachPoint(parallel, point => hasTwoLayers[point] = ChooseLeads(point));

        // A line of two points is sound only where the whole mesh is one cell thick.
        bool isExtrusion = hasTwoLayers.AsSpan().Count(true) > Points.Length / 2;
        for (int point = 0; point < Points.Length; point++)
        {
            _leads[point * Dimensions] = hasTwoLayers[point] && !isExtrusion ? -1 : _leads[point * Dimensions];
            RegularCount += IsRegular(point) ? 1 : 0;
        }
    }

    public Point[] Points { get; }

    public int Dimensions { get; }

    public int RegularCount { get; }

    public bool IsComplete => RegularCount == Points.Length;

    /// <summary>Null unless at least a tenth of the points are regular, as in the wall layers of a mesh of triangles.</summary>
    public static MeshLines? Of(double[][] coordinates, Adjacency? edges, ParallelOptions parallel)
    {
        bool fits = coordinates.Length > 1 && edges?.Starts.Length == coordinates[0].Length + 1;
        MeshLines? lines = fits ? new(coordinates, edges!, parallel) : null;
        return 10L * lines?.RegularCount >= coordinates[0].Length ? lines : null;
    }

    /// <summary>Whether one line for each dimension runs through the point.</summary>
    public bool IsRegular(int point) => _leads[point * Dimensions] >= 0;

    /// <summary>Fills the spans with the points that follow on either side, and returns how many there are.</summary>
    /// <param name="point">A regular point.</param>
    /// <param name="line">From 0, which runs along the long side of the cells.</param>
    /// <param name="ahead">On one side.</param>
    /// <param name="behind">On the other.</param>
    public (int Ahead, int Behind) Follow(int point, int line, Span<int> ahead, Span<int> behind)
    {
        int lead = _leads[point * Dimensions + line];
        return (Walk(point, lead, ahead), Walk(point, Opposite(point, lead), behind));
    }

    private void ForEachPoint(ParallelOptions parallel, Action<int> body) =>
        ParallelLoop.For(Points.Length, 4096, parallel, (first, end) =>
        {
            for (int point = first; point < end; point++)
            {
                body(point);
            }
        });

    private int Opposite(int point, int neighbour) =>
        _edges[point].IndexOf(neighbour) is >= 0 and int edge ? _opposite[_edges.Starts[point] + edge] : -1;

    private int Walk(int start, int next, Span<int> found)
    {
        int count = 0;
        for (int last = start; next >= 0 && next != start && count < found.Length; (last, next) = (next, Opposite(next, last)))
        {
            found[count++] = next;
        }

        return count;
    }

    // Two neighbours of a point lie on one cell with it if they have another neighbour in common.
    private bool ShareCell(int point, int first, int second)
    {
        foreach (int other in _edges[first])
        {
            if (other != point && _edges[second].Contains(other))
            {
                return true;
            }
        }

        return false;
    }

    // Neighbours are opposite if they share no cell, and each is the other's straightest continuation.
    private void Pair(int point)
    {
        ReadOnlySpan<int> around = _edges[point];
        Span<int> opposite = _opposite.AsSpan(_edges.Starts[point], around.Length);
        opposite.Fill(-1);
        if (around.Length > 2 * Dimensions + 2)
        {
            return;
        }

        Span<int> best = stackalloc int[around.Length];
        for (int i = 0; i < around.Length; i++)
        {
            Point arrival = (Points[point] - Points[around[i]]).Unit;
            double straightest = Straight;
            best[i] = -1;
            for (int j = 0; j < around.Length; j++)
            {
                double cosine = arrival.Dot((Points[around[j]] - Points[point]).Unit);
                if (cosine > straightest && !ShareCell(point, around[i], around[j]))
                {
                    (straightest, best[i]) = (cosine, j);
                }
            }
        }

        for (int i = 0; i < around.Length; i++)
        {
            opposite[i] = best[i] >= 0 && best[best[i]] == i ? around[best[i]] : -1;
        }
    }

    // Returns whether one of the lines has two points only.
    private bool ChooseLeads(int point)
    {
        Span<int> leads = _leads.AsSpan(point * Dimensions, Dimensions), walked = stackalloc int[Shortest];
        Span<double> nearness = stackalloc double[Dimensions];
        int count = 0;
        bool hasTwoLayers = false, isSound = true;
        foreach (int neighbour in _edges[point])
        {
            int opposite = Opposite(point, neighbour);
            if (opposite < neighbour && count++ < Dimensions)
            {
                int length = 1 + Walk(point, neighbour, walked) + Walk(point, opposite, walked);
                (leads[count - 1], nearness[count - 1]) = (neighbour, -(Points[neighbour] - Points[point]).Length);
                hasTwoLayers |= length == 2;
                isSound &= length is 2 or >= Shortest;
            }
        }

        if (count != Dimensions || !isSound || !SpanCells(point, leads, hasTwoLayers ? UprightLayers : Upright))
        {
            leads[0] = -1;
            return false;
        }

        nearness.Sort(leads);
        return hasTwoLayers;
    }

    private bool SpanCells(int point, ReadOnlySpan<int> leads, double leastVolume)
    {
        bool Meets(int end, int lead) => end >= 0
            && (ShareCell(point, end, lead) || (Opposite(point, lead) is >= 0 and int other && ShareCell(point, end, other)));
        for (int i = 0; i < Dimensions; i++)
        {
            int lead = leads[i], next = leads[(i + 1) % Dimensions];
            if (!Meets(lead, next) && !Meets(Opposite(point, lead), next))
            {
                return false;
            }
        }

        Point Direction(int lead) => (Points[lead] - Points[point]).Unit;
        var frame = new Matrix(Direction(leads[0]), Direction(leads[1]), Dimensions == 3 ? Direction(leads[2]) : Point.Along(2));
        return Math.Abs(frame.Determinant) > leastVolume;
    }
}
