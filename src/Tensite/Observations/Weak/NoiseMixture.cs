using System.Runtime.CompilerServices;
using Tensite.Numerics;

namespace Tensite.Observations.Weak;

/// <summary>
/// How the noises of the stored components go together at one point. A stress and a pressure that were counted from the same
/// particles share most of theirs, and their difference is far better known than either.
/// </summary>
internal sealed class NoiseMixture
{
    // The share of a noise that is always its own, which keeps measured correlations from contradicting each other.
    private const double LeastOwn = 1e-3;

    // Row s holds the shares of independent noises in source s: the Cholesky factor of the correlations.
    private readonly double[][] _shares;

    /// <param name="count">Of the sources.</param>
    /// <param name="correlation">Of a source with an earlier one.</param>
    public NoiseMixture(int count, Func<int, int, double> correlation)
    {
        _shares = new double[count][];
        for (int source = 0; source < count; source++)
        {
            double[] row = _shares[source] = new double[source + 1];
            for (int other = 0; other < source; other++)
            {
                row[other] =
                    (correlation(source, other) - Sums.Dot(row.AsSpan(0, other), _shares[other])) / _shares[other][other];
            }

            double shared = Sums.OfSquares(row), allowed = Math.Min(shared, 1 - LeastOwn);
            for (int other = 0; other < source && shared > allowed; other++)
            {
                row[other] *= Math.Sqrt(allowed / shared);
            }

            row[source] = Math.Sqrt(1 - allowed);
        }
    }

    public double Correlation(int first, int second) =>
        Sums.Dot(_shares[Math.Min(first, second)], _shares[Math.Max(first, second)]);

    /// <summary>Adds random signs of a size. They have the covariance of normal deviates, and cost one bit each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddSigns(RandomStream random, double size, Span<double> values)
    {
        const int Bits = 64;
        ReadOnlySpan<double> signs = [-size, size];
        for (int start = 0; start < values.Length; start += Bits)
        {
            ulong bits = random.NextBits();
            foreach (ref double value in values.Slice(start, Math.Min(Bits, values.Length - start)))
            {
                value += signs[(int)(bits & 1)];
                bits >>= 1;
            }
        }
    }

    /// <summary>Writes one copy of a source's noise, white and with a variance of 1.</summary>
    public void Draw(int source, long seed, int copy, Span<double> noise)
    {
        noise.Clear();
        for (int other = 0; other <= source; other++)
        {
            if (_shares[source][other] != 0)
            {
                AddSigns(RandomStream.For(seed, copy, other), _shares[source][other], noise);
            }
        }
    }
}
