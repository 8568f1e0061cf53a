using Tensite.Fields;

namespace Tensite.Derivatives.Curvilinear;

/// <summary>Finds the edges of structured blocks that follow each other in the rows, each in the order of its indices.</summary>
internal sealed class RowOrderBlocks(double[][] coordinates)
{
    // From one step along a line to the next: the cosine of the sharpest turn, and the greatest change of length.
    private const double Straight = 0.2, Stretch = 5;

    private readonly int _rows = coordinates[0].Length;

    /// <summary>The edges of blocks of these shapes, whose first index runs fastest.</summary>
    /// <param name="shapes">In the order of the nodes.</param>
    /// <param name="rowOfNode">Numbers the nodes of all blocks.</param>
    public static Adjacency EdgesOf(IEnumerable<int[]> shapes, int[] rowOfNode)
    {
        int[] starts = new int[rowOfNode.Length + 1];
        List<int> links = [];
        int node = 0;
        foreach (int[] shape in shapes)
        {
            int count = shape.Aggregate(1, (product, size) => product * size);
            for (int local = 0; local < count; local++, starts[++node] = links.Count)
            {
                for (int axis = 0, stride = 1; axis < shape.Length; stride *= shape[axis++])
                {
                    int index = local / stride % shape[axis];
                    links.AddRange(index > 0 ? [node - stride] : (ReadOnlySpan<int>)[]);
                    links.AddRange(index < shape[axis] - 1 ? [node + stride] : (ReadOnlySpan<int>)[]);
                }
            }
        }

        return Groups.Among(Arrays.Inverse(rowOfNode), new Adjacency(starts, [.. links]));
    }

    /// <summary>Null unless blocks take up all rows.</summary>
    public Adjacency? Edges()
    {
        List<int[]> shapes = [];
        for (int first = 0; first < _rows;)
        {
            int[] shape = new int[coordinates.Length];
            int size = 1;
            for (int axis = 0; axis < shape.Length; size *= shape[axis++])
            {
                shape[axis] = CountLayers(first, shape[..axis], size);
                if (shape[axis] < (axis == 2 ? 2 : 3))
                {
                    return null;
                }
            }

            shapes.Add(shape);
            first += size;
        }

        return EdgesOf(shapes, [.. Enumerable.Range(0, _rows)]);
    }

    // How many points, lines or sheets of this shape follow each other smoothly.
    private int CountLayers(int first, int[] inner, int size)
    {
        int count = 1;
        for (int start = first + size; start + size <= _rows && Continues(start, inner, size, count); start += size)
        {
            count++;

            // A ring ends where it repeats its first point.
            if (Step(first, start).Length <= 1e-6 * Step(first, first + size).Length)
            {
                break;
            }
        }

        return count;
    }

    private bool Continues(int start, int[] inner, int size, int layersBefore)
    {
        for (int row = start; row < start + size; row++)
        {
            for (int axis = 0, stride = 1; axis < inner.Length; stride *= inner[axis++])
            {
                if ((row - start) / stride % inner[axis] >= 2 && !IsSmooth(row, stride))
                {
                    return false;
                }
            }

            if (layersBefore >= 2 && !IsSmooth(row, size))
            {
                return false;
            }
        }

        return true;
    }

    private bool IsSmooth(int row, int stride)
    {
        Point before = Step(row - 2 * stride, row - stride), after = Step(row - stride, row);
        return before.Unit.Dot(after.Unit) > Straight && after.Length / before.Length is > 1 / Stretch and < Stretch;
    }

    private Point Step(int from, int to) => Point.Of(coordinates, to) - Point.Of(coordinates, from);
}
