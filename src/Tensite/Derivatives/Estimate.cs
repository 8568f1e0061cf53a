namespace Tensite.Derivatives;

/// <summary>The derivatives of one column, as a scheme hands them back.</summary>
/// <param name="Values">One array for each direction of a gradient; otherwise just one.</param>
/// <param name="SquaredError">Estimated, and summed over all of <paramref name="Values"/>. NaN if unknown.</param>
/// <param name="Method">What made them.</param>
/// <param name="Noise">The noise that was smoothed away, over the column's standard deviation.</param>
internal sealed record Estimate(double[][] Values, double SquaredError, DerivativeMethod Method, double Noise = 0)
{
    /// <summary>What was merged, assumed or left aside, as whole sentences.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>The squared error of truncation at each point, straight from local fits.</summary>
    public double[]? PointErrors { get; init; }

    /// <summary>Joins derivatives along single axes: side by side for a gradient, and otherwise as their sum.</summary>
    public static double[][] Join(DerivativeKind kind, double[][] alongAxes) =>
        kind == DerivativeKind.Gradient ? alongAxes : [Arrays.AddUp(alongAxes)];
}
