namespace Tensite.Numerics;

/// <summary>The error function, which the runtime lacks.</summary>
internal static class ErrorFunction
{
    // From here on it differs from 1 by less than the rounding.
    private const double Saturated = 6;

    /// <summary>By the series whose terms all have one sign, so that no digits cancel.</summary>
    public static double Of(double x)
    {
        if (Math.Abs(x) >= Saturated)
        {
            return Math.Sign(x);
        }

        double term = x, sum = x;
        for (int odd = 3; Math.Abs(term) > 1e-17 * Math.Abs(sum); odd += 2)
        {
            term *= 2 * x * x / odd;
            sum += term;
        }

        return Math.Clamp(2 / Math.Sqrt(Math.PI) * Math.Exp(-x * x) * sum, -1, 1);
    }
}
