using Tensite.Numerics;

namespace Tensite.Derivatives;

/// <summary>
/// The derivative along the long side of thin cells. It is often far smaller than that across them, so the error of the whole
/// gradient says little about it.
/// </summary>
/// <param name="Square">Its sum of squares.</param>
/// <param name="SquaredError">That of its errors.</param>
internal readonly record struct Lengthwise(double Square, double SquaredError)
{
    /// <summary>For local fits, which cannot tell how much of the steep derivative's error leaks into this one.</summary>
    public const string Unmeasured = Opening + " may be off by a far larger share, if it is much smaller than that across them.";

    private const string Opening = "The derivative along the long side of thin cells";

    // A relative error that is worth a word, if it is several times that of the whole gradient.
    private const double Notable = 0.05;

    // Against the whole gradient, an error that is only rounding.
    private const double Negligible = 1e-7;

    /// <summary>The estimates with a notice of this error if it is large, in place of the one that it is unmeasured.</summary>
    public Estimate[] NotedIn(Estimate[] estimates)
    {
        double whole = estimates.SelectMany(estimate => estimate.Values).Sum(values => Sums.OfSquares(values));
        double overall = Math.Sqrt(estimates.Sum(estimate => estimate.SquaredError) / whole);
        double own = Math.Sqrt(SquaredError / Square);
        bool isLarge = own > Math.Max(Notable, 3 * overall) && SquaredError > Negligible * Negligible * whole;
        string amount = own < 1 ? $"about {DerivativeReport.Percent(own)}" : "as large as itself";
        string[] notices = isLarge ? [$"{Opening} is far smaller than that across them, and its own error is {amount}."] : [];
        return Array.ConvertAll(
            estimates, estimate => estimate with { Notices = [.. estimate.Notices.Except([Unmeasured]), .. notices] });
    }
}
