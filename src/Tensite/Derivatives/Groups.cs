using Tensite.Fields;

namespace Tensite.Derivatives;

/// <summary>Sorts points into numbered groups.</summary>
internal static class Groups
{
    /// <summary>The points of each group, in ascending order.</summary>
    public static Adjacency Of(int[] groupOfPoint, int groups)
    {
        var starts = new int[groups + 1];
        foreach (int group in groupOfPoint)
        {
            starts[group + 1]++;
        }

        for (int group = 0; group < groups; group++)
        {
            starts[group + 1] += starts[group];
        }

        int[] members = new int[groupOfPoint.Length], next = [.. starts];
        for (int point = 0; point < members.Length; point++)
        {
            members[next[groupOfPoint[point]]++] = point;
        }

        return new Adjacency(starts, members);
    }

    /// <summary>Which groups touch: those with points that do. Links to a point whose group is -1 are dropped.</summary>
    public static Adjacency Links(Adjacency members, int[] groupOfPoint, Adjacency neighbours)
    {
        int groups = members.Starts.Length - 1;
        int[] starts = new int[groups + 1], lastSeenBy = new int[groups];
        var links = new List<int>();
        for (int group = 0; group < groups; group++)
        {
            lastSeenBy[group] = group + 1;
            foreach (int point in members[group])
            {
                foreach (int neighbour in neighbours[point])
                {
                    if (groupOfPoint[neighbour] is >= 0 and int other && lastSeenBy[other] != group + 1)
                    {
                        lastSeenBy[other] = group + 1;
                        links.Add(other);
                    }
                }
            }

            starts[group + 1] = links.Count;
        }

        return new Adjacency(starts, [.. links]);
    }

    /// <summary>The links among some of the points, which are numbered anew in the order given.</summary>
    public static Adjacency Among(int[] points, Adjacency neighbours)
    {
        var numbers = new int[neighbours.Starts.Length - 1];
        numbers.AsSpan().Fill(-1);
        for (int i = 0; i < points.Length; i++)
        {
            numbers[points[i]] = i;
        }

        return Links(new Adjacency([.. Enumerable.Range(0, points.Length + 1)], points), numbers, neighbours);
    }

    /// <summary>How many points the smallest connected part has.</summary>
    public static int SmallestPart(Adjacency neighbours)
    {
        var seen = new bool[neighbours.Starts.Length - 1];
        var pending = new Stack<int>();
        int smallest = seen.Length;
        for (int seed = 0; seed < seen.Length; seed++)
        {
            if (seen[seed])
            {
                continue;
            }

            int size = 0;
            seen[seed] = true;
            for (pending.Push(seed); pending.TryPop(out int point); size++)
            {
                foreach (int other in neighbours[point])
                {
                    if (!seen[other])
                    {
                        seen[other] = true;
                        pending.Push(other);
                    }
                }
            }

            smallest = Math.Min(smallest, size);
        }

        return smallest;
    }

    /// <summary>Numbers the distinct rows of up to four columns as they first appear, rounding errors aside.</summary>
    public static (int[] GroupOfRow, int Count) OfEqualRows(IReadOnlyList<double[]> columns)
    {
        var ranges = columns.Select(Arrays.Range).ToArray();
        long Key(int c, int row) => c < columns.Count && ranges[c].Most > ranges[c].Least
            ? (long)Math.Round((columns[c][row] - ranges[c].Least) / (ranges[c].Most - ranges[c].Least) * 1e12)
            : 0;
        var numbers = new Dictionary<(long, long, long, long), int>();
        var groups = new int[columns[0].Length];
        for (int row = 0; row < groups.Length; row++)
        {
            var key = (Key(0, row), Key(1, row), Key(2, row), Key(3, row));
            groups[row] = numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
        }

        return (groups, numbers.Count);
    }
}
