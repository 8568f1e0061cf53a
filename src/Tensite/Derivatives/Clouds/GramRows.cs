using System.Numerics;
using System.Runtime.CompilerServices;
using Tensite.Numerics;

namespace Tensite.Derivatives.Clouds;

/// <summary>Dot products of the rows of a work array. The rows' length is a whole number of vectors.</summary>
internal static class GramRows
{
    public static int Padded(int count) => (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>Fills and factors the Gram matrix of the first rows.</summary>
    public static void Factor(double[] rows, int length, int count, Cholesky gram)
    {
        for (int t = 0; t < count; t++)
        {
            Dots(rows, length, t, gram.Row(t));
        }

        gram.Factor();
    }

    /// <summary>The products of one row with the first ones. Four at a time keep the processor's adders busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dots(double[] rows, int length, int row, Span<double> dots)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rows.Length, Math.Max(row + 1, dots.Length) * length);
        ref double own = ref rows[row * length];
        for (int a = 0, last = dots.Length - 1; a <= last; a += 4)
        {
            int b = Math.Min(a + 1, last), c = Math.Min(a + 2, last), d = Math.Min(a + 3, last);
            ref double rowA = ref rows[a * length], rowB = ref rows[b * length];
            ref double rowC = ref rows[c * length], rowD = ref rows[d * length];
            Vector<double> sumA = default, sumB = default, sumC = default, sumD = default;
            for (nuint j = 0; j < (nuint)length; j += (nuint)Vector<double>.Count)
            {
                Vector<double> value = Vector.LoadUnsafe(ref own, j);
                sumA += value * Vector.LoadUnsafe(ref rowA, j);
                sumB += value * Vector.LoadUnsafe(ref rowB, j);
                sumC += value * Vector.LoadUnsafe(ref rowC, j);
                sumD += value * Vector.LoadUnsafe(ref rowD, j);
            }

            (dots[a], dots[b], dots[c], dots[d]) = (Vector.Sum(sumA), Vector.Sum(sumB), Vector.Sum(sumC), Vector.Sum(sumD));
        }
    }
}
