using Tensite.Derivatives;
using Tensite.Derivatives.Grids;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fields;
using Tensite.Numerics;
using Tensite.Observations.Weak;

namespace Tensite.Governing;

/// <summary>
/// Puts the rows of a case on a rectilinear grid: their own, perhaps with holes, or one laid over scattered points.
/// </summary>
internal static class Gridding
{
    // A grid may have so many nodes for each row before its rows count as scattered.
    private const int Sparsest = 4;

    // Coordinates that differ by less than this share of their range are one.
    private const double Tolerance = 1e-5;

    // The fewest rows at one time that make a snapshot.
    private const int FewestInSnapshot = 8;

    public static SampledGrid Of(FieldCase data, double[][] sources, RunContext context, List<string> notices)
    {
        double[][] all = data.Weights is { } weights ? [.. sources, Array.ConvertAll(weights, weight => 1 / weight)] : sources;
        (SampledGrid grid, bool isOwn) = Laid(data, all, context);
        if (data.Weights is not null)
        {
            // A polynomial overshoots where the weights jump.
            (double least, double most) = Arrays.Range(all[^1]);
            double[] variances = Array.ConvertAll(grid.Sources[^1], variance => Math.Clamp(variance, least, most));
            grid = grid with { Sources = grid.Sources[..^1], Rougher = grid.Rougher?[..^1], Variances = variances };
        }

        if (!isOwn)
        {
            notices.Add("The points form no regular grid, so the fields were resampled by local fits on one with these nodes: "
                + string.Join(", ", grid.Axes.Select(axis => $"{axis.Count} in {"xyzt"[axis.Direction]}"))
                + (data.Options.Periodic == Directions.None ? "." : ", with open ends."));
        }

        return isOwn ? PeriodicEnds.Joined(grid, data.Options.Periodic, notices) : grid;
    }

    private static (SampledGrid Grid, bool IsOwn) Laid(FieldCase data, double[][] sources, RunContext context)
    {
        double[][] columns = [.. data.Spread.Select(axis => axis.Column)];
        SampledAxis[] Axes(IEnumerable<double[]> positions) =>
            [.. positions.Zip(data.Spread, (own, axis) => new SampledAxis(axis.Direction, own, 0))];
        bool IsSmooth(IEnumerable<double[]> axes) =>
            axes.Zip(data.Spread).All(axis => axis.Second.Direction == Jet.Time || IsGraded(axis.First));
        Grid? full = GridRecognition.Find(columns, new ParallelOptions { MaxDegreeOfParallelism = context.Threads });
        if (full is not null && IsSmooth(full.Axes.Select(axis => axis.Positions)))
        {
            double[][] values = context.Map(sources, source => source.Length == 1 ? source : full.ToNodes(source));
            return (new SampledGrid(Axes(full.Axes.Select(axis => axis.Positions)), values, null), true);
        }

        double[][] levels = context.Map(columns, Levels);
        bool hasSnapshots =
            columns.Length > 1 && data.Spread[^1].Direction == Jet.Time && levels[^1].Length * FewestInSnapshot <= data.Count;
        int fitted = columns.Length - (hasSnapshots ? 1 : 0);
        if (fitted > TensorType.LargestSize)
        {
            throw new InputException(
                "The weak form needs snapshots in three dimensions, but nearly every row has a time of its own.");
        }

        bool isGrid = levels.Aggregate(1.0, (nodes, axis) => nodes * axis.Length) <= (double)Sparsest * data.Count;
        if (isGrid && full is null && IsSmooth(levels.Select(WithGaps)))
        {
            return (new Resampling(Axes(levels.Select(WithGaps)), columns, hasSnapshots, context).Fill(sources), true);
        }

        int[] rows = hasSnapshots ? TypicalSnapshot(columns[^1], levels[^1]) : [.. Enumerable.Range(0, data.Count)];
        double[][] laid = Overlay.Axes(
            Array.ConvertAll(columns[..fitted], column => Indexing.Take(column, rows)), levels[..fitted],
            holdsTime: data.Spread[fitted - 1].Direction == Jet.Time);
        return (new Resampling(Axes([.. laid, .. levels[fitted..]]), columns, hasSnapshots, context).Resample(sources), false);
    }

    // The rows of the one with the median number of them.
    private static int[] TypicalSnapshot(double[] times, double[] levels)
    {
        Adjacency rows = Groups.Of(Array.ConvertAll(times, time => (int)Math.Round(Overlay.Steps(levels, time))), levels.Length);
        return [.. rows[Enumerable.Range(0, levels.Length).OrderBy(level => rows[level].Length).ElementAt(levels.Length / 2)]];
    }

    // Steps that jump about, as between probes, would make the derivatives of the test functions rough.
    private static bool IsGraded(double[] positions)
    {
        const double Jump = 1.5, ShareOfJumps = 0.1;
        double[] steps = [.. positions.Skip(1).Zip(positions, (next, position) => next - position)];
        return steps.Skip(1).Zip(steps)
            .Count(pair => Math.Abs(Math.Log(pair.First / pair.Second)) > Math.Log(Jump)) <= 2 + ShareOfJumps * steps.Length;
    }

    private static double[] Levels(double[] column)
    {
        double[] sorted = [.. column.Distinct().Order()];
        return [.. sorted.Where((value, i) => i == 0 || value - sorted[i - 1] > Tolerance * (sorted[^1] - sorted[0]))];
    }

    // A whole line or snapshot that is missing from an even axis is a hole, and no wide step.
    private static double[] WithGaps(double[] levels)
    {
        const double Uneven = 0.05;
        double step = levels.Skip(1).Zip(levels, (next, level) => next - level).Order().ElementAt((levels.Length - 1) / 2);
        int count = (int)Math.Min(Math.Round((levels[^1] - levels[0]) / step) + 1, int.MaxValue);
        step = (levels[^1] - levels[0]) / (count - 1);
        bool isEven = count <= Sparsest * levels.Length
            && Array.TrueForAll(levels, level => Math.Abs(Math.IEEERemainder(level - levels[0], step)) < Uneven * step);
        return isEven ? [.. Enumerable.Range(0, count).Select(i => levels[0] + i * step)] : levels;
    }
}
