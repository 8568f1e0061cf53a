using Tensite.Derivatives;
using Tensite.Derivatives.Grids;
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

    public static SampledGrid Of(FieldCase data, double[][] sources, List<string> notices)
    {
        double[][] columns = [.. data.Spread.Select(axis => axis.Column)];
        SampledAxis[] Axes(IEnumerable<double[]> positions) =>
            [.. positions.Zip(data.Spread, (own, axis) => new SampledAxis(axis.Direction, own, 0))];
        bool IsSmooth(IEnumerable<double[]> axes) =>
            axes.Zip(data.Spread).All(axis => axis.Second.Direction == Jet.Time || IsGraded(axis.First));
        Grid? full = GridRecognition.Find(columns, new ParallelOptions { MaxDegreeOfParallelism = data.Options.Threads });
        if (full is not null && IsSmooth(full.Axes.Select(axis => axis.Positions)))
        {
            double[][] values = Array.ConvertAll(sources, source => source.Length == 1 ? source : full.ToNodes(source));
            return PeriodicEnds.Joined(
                new SampledGrid(Axes(full.Axes.Select(axis => axis.Positions)), values, null), data.Options.Periodic, notices);
        }

        double[][] levels = Array.ConvertAll(columns, Levels);
        bool hasSnapshots =
            columns.Length > 1 && data.Spread[^1].Direction == Jet.Time && levels[^1].Length * FewestInSnapshot <= data.Count;
        bool isGrid = levels.Aggregate(1.0, (nodes, axis) => nodes * axis.Length) <= (double)Sparsest * data.Count;
        if (isGrid && full is null && IsSmooth(levels.Select(WithGaps)))
        {
            SampledGrid holed = new Resampling(Axes(levels.Select(WithGaps)), columns, hasSnapshots).Fill(sources);
            return PeriodicEnds.Joined(holed, data.Options.Periodic, notices);
        }

        int fitted = columns.Length - (hasSnapshots ? 1 : 0);
        double[][] laid = Overlay(
            levels[..fitted], data.Count / (hasSnapshots ? levels[^1].Length : 1), data.Spread[fitted - 1].Direction == Jet.Time);
        notices.Add($"The points form no regular grid, so the fields were resampled by local fits on one of "
            + $"{string.Join(" x ", laid.Select(axis => axis.Length))}"
            + (data.Options.Periodic == Directions.None ? "." : ", with open ends."));
        return new Resampling(Axes([.. laid, .. levels[fitted..]]), columns, hasSnapshots).Resample(sources);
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

    // As many nodes as points, in square cells. Space and time have no common measure, so with both each axis gets as many.
    private static double[][] Overlay(double[][] levels, int points, bool holdsTime)
    {
        double[] extents = Array.ConvertAll(levels, axis => holdsTime ? 1 : axis[^1] - axis[0]);
        double spacing = Math.Pow(extents.Aggregate((a, b) => a * b) / points, 1.0 / levels.Length);
        return [.. levels.Select((axis, a) =>
        {
            int count = (int)Math.Clamp(Math.Round(extents[a] / spacing), 2, Math.Max(2, axis.Length));
            return Enumerable.Range(0, count).Select(i => axis[0] + (axis[^1] - axis[0]) * (i + 0.5) / count).ToArray();
        })];
    }
}
