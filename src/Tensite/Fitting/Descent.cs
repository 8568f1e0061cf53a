namespace Tensite.Fitting;

/// <summary>How far a fit goes.</summary>
/// <param name="Steps">The most steps to take.</param>
/// <param name="Tolerance">It stops when a step gains less than this share of the sum of squares.</param>
/// <param name="IsRough">Whether the sum of squares needs only the digits that rank it among others.</param>
/// <param name="Hurry">Tells when to stop early.</param>
internal sealed record Descent(int Steps, double Tolerance = 1e-4, bool IsRough = false, Func<bool>? Hurry = null)
{
    public T From<T>(T start)
        where T : class, IDescentPoint<T> => LevenbergMarquardt.Minimise(start, Steps, Tolerance, Hurry);
}
