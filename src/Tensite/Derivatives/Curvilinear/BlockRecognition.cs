using Tensite.Fields;

namespace Tensite.Derivatives.Curvilinear;

/// <summary>Finds the one structured block, I x J or I x J x K, that some points form.</summary>
internal static class BlockRecognition
{
    // Rings that follow each other in the rows also read as one long spiral. A true line goes round once at most.
    private const double MostTurning = 2.2 * Math.PI;

    /// <summary>The shape and the edges of the block, or null. Its lines follow the mesh's links, if it has any.</summary>
    public static (int[] Shape, Adjacency Edges)? Find(Domain domain)
    {
        double[][] coordinates = [.. domain.Coordinates];
        foreach (int[] rowOfNode in Orders(coordinates))
        {
            foreach (int[] shape in Shapes(rowOfNode.Length, coordinates.Length))
            {
                // One line along each axis rules out nearly every wrong shape.
                var block = new Block(coordinates, rowOfNode, shape, domain.Neighbours);
                if (block.HasSmoothLines(firstOnly: true) && block.HasSmoothLines(firstOnly: false))
                {
                    return (shape, RowOrderBlocks.EdgesOf([shape], rowOfNode));
                }
            }
        }

        return null;
    }

    // The rows as they come, and then sorted into lines along each axis that has such, as over a bump or under a growing layer.
    private static IEnumerable<int[]> Orders(double[][] coordinates)
    {
        IEnumerable<int> rows = Enumerable.Range(0, coordinates[0].Length);
        yield return [.. rows];
        foreach (double[] along in coordinates)
        {
            double[][] across = Array.FindAll(coordinates, column => column != along);
            if (across.Length > 0 && Array.TrueForAll(across, column => column.AsSpan(1).Contains(column[0])))
            {
                yield return [.. rows.OrderBy(row => across[0][row]).ThenBy(row => across[^1][row]).ThenBy(row => along[row])];
            }
        }
    }

    // Every way to write a count as a product of factors of 2 or more, the shortest first axis first.
    private static IEnumerable<int[]> Shapes(int count, int axes) => axes == 1
        ? [[count]]
        : from first in Divisors(count) from rest in Shapes(count / first, axes - 1) select (int[])[first, .. rest];

    private static IEnumerable<int> Divisors(int count) => Enumerable.Range(2, Math.Max(0, (int)Math.Sqrt(count) - 1))
        .Where(divisor => count % divisor == 0)
        .SelectMany(divisor => new[] { divisor, count / divisor })
        .Distinct()
        .Order();

    private sealed class Block(double[][] coordinates, int[] rowOfNode, int[] shape, Adjacency? links)
    {
        public bool HasSmoothLines(bool firstOnly)
        {
            for (int axis = 0, stride = 1; axis < shape.Length; stride *= shape[axis++])
            {
                for (int line = 0; line < (firstOnly ? 1 : rowOfNode.Length / shape[axis]); line++)
                {
                    if (!IsSmooth(line / stride * stride * shape[axis] + line % stride, stride, shape[axis]))
                    {
                        return false;
                    }
                }
            }

            return true;
        }

        // No step turns by a right angle from the last, or joins points that the mesh keeps apart.
        private bool IsSmooth(int first, int stride, int count)
        {
            Point last = default, turning = default;
            for (int i = 1; i < count; i++)
            {
                int from = rowOfNode[first + (i - 1) * stride], to = rowOfNode[first + i * stride];
                Point step = (Point.Of(coordinates, to) - Point.Of(coordinates, from)).Unit;
                turning += last.Cross(step);
                bool isKinked = i > 1 && !(step.Dot(last) > 0), isCut = links is not null && !links[from].Contains(to);
                if (isKinked || isCut || turning.Length > MostTurning)
                {
                    return false;
                }

                last = step;
            }

            return true;
        }
    }
}
