namespace Tensite.Fitting;

/// <summary>A law with fitted inner constants, its coefficients, and the weighted sum of squares that they leave.</summary>
internal sealed record FittedLaw(Law Law, double[] Coefficients, double SumOfSquares);

/// <summary>
/// Levenberg-Marquardt on the inner constants, with the linear coefficients solved at each step (Kaufman's Jacobian).
/// </summary>
internal static class VariableProjection
{
    /// <param name="hurry">Tells when to stop early.</param>
    /// <param name="fit">The starting point.</param>
    /// <param name="iterations">The most steps to take.</param>
    /// <param name="tolerance">It stops when a step gains less than this share of the sum of squares.</param>
    public static LawFit Improve(LawFit fit, int iterations, double tolerance = 1e-4, Func<bool>? hurry = null) =>
        LevenbergMarquardt.Minimise(fit, iterations, tolerance, hurry);

    /// <summary>
    /// As <see cref="Improve"/> from the best of some starts, by the normal equations for as long as they keep enough digits.
    /// Null if the law is not finite, or its terms are dependent.
    /// </summary>
    public static FittedLaw? Fit(WeightedSample weighted, Law law, double[][] starts, Descent descent)
    {
        if (!GramForm.Suits(weighted, law))
        {
            return ByQr(weighted, law, starts, descent);
        }

        using var form = new GramForm(weighted, law);
        GramFit fit = descent.From(Best(form.At(law.Constants), starts));
        if (!double.IsFinite(fit.SumOfSquares))
        {
            return descent.IsRough ? null : ByQr(weighted, law, starts, descent);
        }

        Law fitted = law.Constants.Length == 0 ? law : law.WithConstants(fit.Constants);
        return descent.IsRough || fit.IsPrecise
            ? new FittedLaw(fitted, form.Coefficients(fit.Constants), fit.SumOfSquares)
            : ByQr(weighted, fitted, [], descent);
    }

    private static FittedLaw? ByQr(WeightedSample weighted, Law law, double[][] starts, Descent descent) =>
        descent.From(Best(new LawFit(weighted, law), starts)) is { IsSound: true } fit
            ? new FittedLaw(fit.Law, fit.Coefficients, fit.SumOfSquares)
            : null;

    private static T Best<T>(T first, double[][] others)
        where T : IDescentPoint<T>
    {
        T best = first;
        foreach (double[] constants in others)
        {
            T fit = first.At(constants);
            best = fit.SumOfSquares < best.SumOfSquares ? fit : best;
        }

        return best;
    }
}
