using System.Globalization;
using Tensite.Derivatives;
using Tensite.Execution;
using Tensite.Observations.Weak;
using static Tensite.Tuning.Boxes;

namespace Tensite.Governing;

/// <summary>Sets up the weak form of one case, with sizes that come from its data.</summary>
internal sealed class WeakCase
{
    private readonly NoisyGrid _noisy;
    private readonly double?[] _stated;

    /// <param name="grid">The data.</param>
    /// <param name="orders">For each axis, the most derivatives along it.</param>
    /// <param name="share">The case's share of the points and boxes that a search can take.</param>
    /// <param name="stated">For each source, the standard deviation of its noise, if the user gave one.</param>
    /// <param name="context">The threads.</param>
    /// <param name="notices">Is told what was left out.</param>
    /// <exception cref="InputException">The grid is too small.</exception>
    public WeakCase(SampledGrid grid, int[] orders, double share, double?[] stated, RunContext context, List<string> notices)
    {
        _stated = stated;
        int[] needed = Array.ConvertAll(orders, TestFunctions.PointsNeeded);
        if (grid.Axes.Zip(needed).Any(axis => axis.First.Count < axis.Second))
        {
            throw new InputException(
                $"The grid of {Shape(grid)} is too small for the weak form with {orders.Max()} "
                    + $"derivative{(orders.Max() == 1 ? "" : "s")}. "
                + $"It needs at least {string.Join(" x ", needed)}. Use more points or times, a lower 'derivative_order', "
                + "or derivatives.method = \"finite-difference\".");
        }

        double most = Math.Min(share * MostPoints, NoisyGrid.NodesThatFit(grid, orders, context));
        if (grid.Count > most)
        {
            SampledGrid part = Reduced(grid, needed, most, context);
            notices.Add(
                $"Of the grid of {Shape(grid)}, the weak form takes {DerivativeReport.Percent((double)part.Count / grid.Count)}: "
                + $"a part of {Shape(part)}, which bounds its time and memory.");
            grid = part;
        }

        _noisy = new NoisyGrid(grid, orders, stated, context);
        Boxes = TestFunctions.For(grid, orders, NoisyGrid.LagsOf(grid, _noisy.Statistics), Math.Max(Enough, (int)(share * Most)));
        if (Boxes.Count < Fewest)
        {
            int wanted = (int)Math.Ceiling(needed.Max() * Math.Pow(Fewest, 1.0 / needed.Length) / 2);
            throw new InputException(
                $"The grid of {Shape(grid)} is too small for the weak form: {Boxes.Count} boxes fit between its ends and holes, "
                + $"and {Fewest} are needed. That takes a stretch without holes of about {Math.Max(wanted, needed.Max() + 4)} "
                + "points along each axis.");
        }
    }

    public TestFunctions Boxes { get; }

    public IFieldMeasure Measure(JetExpansion expansion, long seed) => new WeakIntegrals(_noisy, Boxes, expansion, seed);

    /// <summary>What was chosen and found, as sentences.</summary>
    /// <param name="names">Of the stored components.</param>
    public string Describe(IReadOnlyList<string> names)
    {
        (int Source, SourceStatistics Statistics)[] varying =
            [.. _noisy.Statistics.Index().Where(one => one.Item is not null).Select(one => (one.Index, one.Item!))];
        double AtRows(int source) => _noisy.RowDeviations[source] ?? _noisy.Statistics[source]!.Deviation / _noisy.Grid.NoiseGain;
        string Share(int source, double deviation) => _noisy.Statistics[source]!.Variance is > 0 and double variance
            ? $"{DerivativeReport.Percent(deviation / Math.Sqrt(variance))} of {names[source]}"
            : $"all of {names[source]}";
        bool Disagrees(int source) =>
            Math.Abs(Math.Log(_stated[source] / AtRows(source) ?? 1)) > Math.Log(Tuning.FieldNoise.Disagreement);

        string widths = string.Join(
            " x ", Boxes.HalfWidths.Select(half => Math.Max(1, 2 * half).ToString("F0", CultureInfo.InvariantCulture)));
        IEnumerable<string> levels =
            varying.Select(one => Share(one.Source, AtRows(one.Source)) + (one.Statistics.IsStated ? " as stated" : ""));
        double correlated = varying.Where(one => _noisy.RowDeviations[one.Source] is null)
            .Select(one => one.Statistics.CorrelatedPoints.Aggregate((a, b) => a * b)).DefaultIfEmpty().Max();
        string[] refuted = [.. varying.Select(one => one.Source).Where(Disagrees).Select(own => Share(own, _stated[own]!.Value))];
        string reach =
            correlated > 1.5 ? $", correlated over about {(int)Math.Round(correlated)} points" : "";
        string unused =
            refuted.Length > 0 ? $" The data shows this plainly, so the stated {string.Join(", ", refuted)} was not used." : "";
        return $"The weak form averages the equation over {Boxes.Count} boxes of {widths} points, and errors are those of the "
            + $"averages. The noise is {string.Join(", ", levels)}{reach}.{unused}";
    }

    private static string Shape(SampledGrid grid) => $"{string.Join(" x ", grid.Axes.Select(axis => axis.Count))} points in "
        + string.Join(", ", grid.Axes.Select(axis => "xyzt"[axis.Direction]));

    // Axes with points to spare are thinned, and then the longest are cut: in space about the middle, and in time at the end.
    private static SampledGrid Reduced(SampledGrid grid, int[] needed, double most, RunContext context)
    {
        const double Cut = 0.97;
        double[] lags = NoisyGrid.LagsOf(
            grid, context.Map(grid.Sources, values => values.Length > 1 ? new SourceStatistics(grid, values) : null));
        int[] steps = Array.ConvertAll(needed, _ => 1), counts = [.. grid.Axes.Select(axis => axis.Count)];
        IEnumerable<int> axes = Enumerable.Range(0, counts.Length);
        int Thinned(int axis, int step) => (grid.Axes[axis].Count + step - 1) / step;
        bool IsLarge() => counts.Aggregate(1.0, (nodes, count) => nodes * count) > most;
        bool MayThin(int axis) =>
            lags[axis] / (steps[axis] + 1) >= PointsPerLag && Thinned(axis, steps[axis] + 1) >= 2 * needed[axis];
        while (IsLarge() && axes.Any(MayThin))
        {
            int axis = axes.Where(MayThin).MaxBy(one => lags[one] / steps[one]);
            counts[axis] = Thinned(axis, ++steps[axis]);
        }

        while (IsLarge() && axes.Any(axis => counts[axis] > 2 * needed[axis]))
        {
            int axis = axes.Where(one => counts[one] > 2 * needed[one]).MaxBy(one => counts[one]);
            counts[axis] = (int)(Cut * counts[axis]);
        }

        int[] Points(int axis)
        {
            int first = grid.Axes[axis].Direction == Jet.Time ? 0 : (Thinned(axis, steps[axis]) - counts[axis]) / 2;
            return [.. Enumerable.Range(first, counts[axis]).Select(point => point * steps[axis])];
        }

        bool StaysPeriodic(int axis) => counts[axis] * steps[axis] == grid.Axes[axis].Count;
        return grid.Part([.. axes.Select(Points)], [.. axes.Select(axis => StaysPeriodic(axis) ? grid.Axes[axis].Period : 0)]);
    }
}
