using Tensite.Fields;
using Tensite.Numerics;

namespace Tensite.Derivatives;

/// <summary>Differentiates sets of rows apart from each other. Sets that are laid out alike share a scheme.</summary>
internal sealed class Partition(List<(IScheme Scheme, List<int[]> RowSets)> parts, string layout) : IScheme
{
    public string Layout => layout;

    /// <summary>For derivatives in space, time by time. Snapshots that list the same points share their stencils.</summary>
    public static Partition ByTime(Domain domain, Func<Domain, IScheme> schemeFor)
    {
        var (timeOfRow, count) = Groups.OfEqualRows([domain.Time!]);
        if (3L * count > timeOfRow.Length)
        {
            throw new InputException(
                $"Too few points for a derivative in space: the {timeOfRow.Length} rows have {count} different times, and it is "
                + "taken among the rows of one time. If the field is steady, remove `time` from the problem file.");
        }

        Adjacency members = Groups.Of(timeOfRow, count);
        List<(IScheme Scheme, List<int[]> RowSets)> meshes = [];
        var edges = new Lazy<Adjacency?>(domain.Edges);
        double[][] last = [];
        for (int time = 0; time < count; time++)
        {
            int[] rows = [.. members[time]];
            double[][] coordinates = [.. domain.Coordinates.Select(column => Indexing.Take(column, rows))];
            if (time == 0 || !coordinates.Zip(last).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second)))
            {
                Adjacency? neighbours = domain.Neighbours is null ? null : Groups.Among(rows, domain.Neighbours);
                Adjacency? OwnEdges() => edges.Value is null ? null : Groups.Among(rows, edges.Value);
                meshes.Add((schemeFor(new Domain(coordinates, null, neighbours) { Edges = OwnEdges }), []));
                last = coordinates;
            }

            meshes[^1].RowSets.Add(rows);
        }

        return new Partition(meshes, $"{meshes[0].Scheme.Layout} at each time");
    }

    /// <summary>For derivatives in time where snapshots lack some of their points, as PIV does its rejected vectors.</summary>
    /// <param name="pointOfRow">Numbers the places.</param>
    /// <param name="points">How many there are.</param>
    /// <param name="times">Of each row.</param>
    /// <param name="schemeFor">Given the places and times of the points that are there at the same times.</param>
    public static Partition ByHistory(int[] pointOfRow, int points, double[] times, Func<int[], double[], IScheme> schemeFor)
    {
        Adjacency members = Groups.Of(pointOfRow, points);
        int[][] histories = [.. Enumerable.Range(0, points).Select(point => members[point].ToArray())];
        if (Array.FindAll(histories, rows => rows.Length < 3) is [var brief, ..] all)
        {
            throw new InputException(2 * all.Length > points
                ? "A time derivative needs the same points at every time, or 3 snapshots with enough points to interpolate. "
                    + "To follow one moving point, leave `coordinates` out of the problem file."
                : $"Too few points for a time derivative: the place of row {brief[0] + 1} is there at fewer than 3 times "
                    + $"({all.Length} such places). Remove their rows from the data.");
        }

        IEnumerable<int[]> alike = histories
            .GroupBy(rows => string.Join(' ', rows.Select(row => BitConverter.DoubleToInt64Bits(times[row])).Order()))
            .Select(same => same.SelectMany(rows => rows).ToArray());
        IScheme Over(int[] rows) => schemeFor(Array.ConvertAll(rows, row => pointOfRow[row]), Indexing.Take(times, rows));
        return new([.. alike.Select(rows => (Over(rows), new List<int[]> { rows }))], "the rows are snapshots with gaps");
    }

    public Estimate[] Differentiate(DerivativeKind kind, double[][] columns)
    {
        var totals = new Estimate[columns.Length];
        foreach ((IScheme scheme, List<int[]> rowSets) in parts)
        {
            double[][] stacked = [.. rowSets.SelectMany(rows => columns.Select(column => Indexing.Take(column, rows)))];
            foreach ((int index, Estimate part) in scheme.Differentiate(kind, stacked).Index())
            {
                (int set, int c) = Math.DivRem(index, columns.Length);
                totals[c] ??= new Estimate(Array.ConvertAll(part.Values, _ => new double[columns[c].Length]), 0, part.Method);
                totals[c] = Merge(totals[c], part, rowSets[set]);
            }
        }

        return totals;
    }

    // The noisiest part speaks for the whole.
    private static Estimate Merge(Estimate total, Estimate part, int[] rows)
    {
        foreach ((double[] from, double[] to) in part.Values.Zip(total.Values))
        {
            for (int i = 0; i < rows.Length; i++)
            {
                to[rows[i]] = from[i];
            }
        }

        return (part.Noise > total.Noise ? part : total) with
        {
            Values = total.Values,
            SquaredError = total.SquaredError + part.SquaredError,
            Notices = [.. total.Notices.Union(part.Notices)],
        };
    }
}
