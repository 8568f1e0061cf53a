namespace Tensite.Observations.Weak;

/// <summary>The stored components in one plane of a grid, for a picture of them. Holes are left out.</summary>
/// <param name="Directions">Of the plane's two axes.</param>
/// <param name="Places">Of each point, along those.</param>
/// <param name="Components">Each with its name.</param>
internal sealed record GridSlice(int[] Directions, double[][] Places, (string Name, double[] Values)[] Components)
{
    // Along each axis. A picture shows no more.
    private const int MostPoints = 80;

    /// <summary>Along the first two axes, at the middle of the others. Null for a single axis.</summary>
    public static GridSlice? Of(SampledGrid grid, IReadOnlyList<string> names)
    {
        if (grid.Axes.Length < 2)
        {
            return null;
        }

        int[] Shown(SampledAxis axis, int a)
        {
            int step = (axis.Count - 1) / MostPoints + 1;
            return a < 2 ? [.. Enumerable.Range(0, axis.Count).Where(point => point % step == 0)] : [axis.Count / 2];
        }

        SampledGrid plane = grid.Part([.. grid.Axes.Select(Shown)], new double[grid.Axes.Length]);
        int[] nodes = [.. Enumerable.Range(0, plane.Count).Where(node => plane.Holes?[node] is null or 0)];
        (SampledAxis across, SampledAxis up) = (plane.Axes[0], plane.Axes[1]);
        double[] AtNodes(Func<int, double> value) => [.. nodes.Select(value)];
        return new GridSlice(
            [across.Direction, up.Direction],
            [AtNodes(node => across.Positions[node % across.Count]), AtNodes(node => up.Positions[node / across.Count])],
            [.. names.Zip(plane.Sources).Where(source => source.Second.Length > 1)
                .Select(source => (source.First, AtNodes(node => source.Second[node])))]);
    }
}
