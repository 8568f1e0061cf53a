using Tensite.Numerics;

namespace Tensite.Derivatives.Clouds;

/// <summary>Judges what a tapered <see cref="LocalFit"/> gives for one functional, and chooses its degree by that.</summary>
internal static class FitError
{
    // A lower degree is taken where it promises less than this share of the squared error.
    private const double Preference = 0.5;

    // On analytic fields the true error is near twice the standard one, since truncation is not random.
    private const double Truncation = 3;

    /// <summary>Beside a corner or an unresolved layer, a high degree only amplifies the misfit.</summary>
    /// <param name="monomials">The basis.</param>
    /// <param name="functional">What is wanted of each polynomial of the orthonormal basis.</param>
    /// <param name="data">The values in that basis.</param>
    /// <param name="square">Their weighted sum of squares.</param>
    /// <param name="points">In the stencil.</param>
    /// <param name="degree">The highest that it bears.</param>
    /// <param name="adapts">Whether a lower one may be taken.</param>
    public static (double Value, double SquaredError) Choose(
        Monomials monomials, ReadOnlySpan<double> functional, ReadOnlySpan<double> data, double square, int points, int degree,
        bool adapts)
    {
        double error = double.PositiveInfinity;
        int chosen = degree;
        for (int d = degree; d >= (adapts ? Math.Min(2, degree) : degree); d--)
        {
            // The taper weights each point by its likely truncation, so a fit's standard error measures that of the result.
            int used = monomials.CountUpTo(d);
            double misfit = Math.Max(square - Sums.OfSquares(data[..used]), 1e-14 * square);
            double expected = misfit / Math.Max(1, points - used) * Sums.OfSquares(functional[..used]);
            if (expected < Preference * error)
            {
                (chosen, error) = (d, expected);
            }
        }

        double value = Sums.Dot(functional[..monomials.CountUpTo(chosen)], data);
        return (value, Math.Max(Truncation * error, NextTerm(monomials, functional, data, chosen)));
    }

    // Where the stencil has no more layers than the polynomial has powers, as on stretched cells, it is interpolated and leaves
    // no misfit. The square of the next term is then guessed from the last, and from how fast the terms shrink.
    private static double NextTerm(Monomials monomials, ReadOnlySpan<double> functional, ReadOnlySpan<double> data, int degree)
    {
        if (degree < 3)
        {
            return 0;
        }

        Range Terms(int d) => monomials.CountUpTo(d - 1)..monomials.CountUpTo(d);
        double term = Sums.Dot(functional[Terms(degree)], data[Terms(degree)]), top = Sums.OfSquares(data[Terms(degree)]);

        // Either of the two degrees before may vanish by chance, as at the crest of a wave.
        double shrinking = Math.Min(
            top / Sums.OfSquares(data[Terms(degree - 1)]), Math.Sqrt(top / Sums.OfSquares(data[Terms(degree - 2)])));
        return top > 0 ? term * term * Math.Min(shrinking, 1) : 0;
    }
}
