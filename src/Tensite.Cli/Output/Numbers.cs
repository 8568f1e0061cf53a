using Tensite.Expressions;

namespace Tensite.Cli.Output;

/// <summary>Numbers as people read them.</summary>
internal static class Numbers
{
    public const int MostDigits = 8;

    /// <summary>To so many digits, but 250 rather than 2.5e2.</summary>
    public static string Short(double value, int digits = 5) => Math.Abs(value) switch
    {
        0 => "0",
        double.NaN => "undefined",
        double.PositiveInfinity => "infinite",
        >= 1 and < 1e5 and var size => ExpressionPrinter.Format(value, Math.Max(digits, (int)Math.Log10(size + 0.5) + 1)),
        _ => ExpressionPrinter.Format(value, digits),
    };

    /// <summary>A percentage, or a plain fraction where that would be all zeros.</summary>
    public static string Share(double share) =>
        Math.Abs(share) is 0 or (>= 1e-5 and < 1e3) ? Short(100 * share, Math.Abs(share) < 0.1 ? 2 : 3) + "%" : Short(share, 2);

    /// <summary>The digits that the interval supports, where that is no more than the most.</summary>
    public static int DigitsFor(double value, Uncertainty? uncertainty) =>
        Math.Min(uncertainty?.DigitsOf(value) ?? 6, MostDigits);
}
