namespace Tensite.Fitting;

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
}
