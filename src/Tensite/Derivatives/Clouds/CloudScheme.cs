using Tensite.Numerics;

namespace Tensite.Derivatives.Clouds;

/// <summary>Derivatives by local polynomial fits on curvilinear, unstructured and scattered points.</summary>
internal sealed class CloudScheme(Cloud cloud, DerivativeOptions options) : IScheme
{
    // The share of slender stencils that makes a wall layer.
    private const double ManySlender = 0.1;

    public string Layout => cloud.HasTopology ? "the mesh is no rectilinear grid" : "the points fill no rectilinear grid";

    public Estimate[] Differentiate(DerivativeKind kind, double[][] columns)
    {
        int degree = options.Degree ?? cloud.UsualDegree;
        var monomials = new Monomials(cloud.Layers, Math.Max(degree, kind == DerivativeKind.Gradient ? 1 : 2));
        var fitting = new Fitting(cloud, monomials, kind);
        double[][] sorted = Array.ConvertAll(columns, column => Indexing.Take(column, cloud.Rows));
        var narrow = new PointFits(fitting, sorted, adapts: options.Degree is null);
        var ladder = new PatchLadder(fitting, sorted, narrow);
        var estimates = options.Smoothing is { } points ? ladder.Fixed(StencilSize(points)) : ladder.Adaptive();

        int[] pointOfRow = Arrays.Inverse(cloud.Rows);
        int[] outputs = kind == DerivativeKind.Gradient ? Arrays.Inverse(cloud.Axes) : [0];
        bool mayLeak = kind == DerivativeKind.Gradient && narrow.SlenderShare > ManySlender;
        IReadOnlyList<string> notices = [.. options.OpenBoundaryNotices, .. mayLeak ? [Lengthwise.Unmeasured] : (string[])[]];
        return [.. estimates.Select((estimate, c) => estimate with
        {
            Values = Array.ConvertAll(outputs, output => Indexing.Take(estimate.Values[output], pointOfRow)),
            PointErrors = Indexing.Take(Arrays.AddUp(narrow.SquaredErrors[c]), pointOfRow),
            Notices = notices,
        })];
    }

    private int StencilSize(int across) =>
        (int)Math.Min(cloud.Points.Length, cloud.Layers.Aggregate(1.0, (size, layers) => size * (layers > 2 ? across : layers)));
}
