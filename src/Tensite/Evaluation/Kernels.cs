using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Tensite.Evaluation;

/// <summary>
/// Loops over columns: 512 bits wide where the processor can, narrower otherwise. They are few and small because each is
/// compiled at start-up, for the processor at hand. Spans must be at least as long as the first one.
/// </summary>
internal static class Kernels
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double x = ref Start(a, a.Length), y = ref Start(b, a.Length);
        nuint i = 0, length = (nuint)a.Length;
        double sum = 0;
        if (Vector512.IsHardwareAccelerated)
        {
            Vector512<double> s0 = default, s1 = default, s2 = default, s3 = default;
            for (; i + 32 <= length; i += 32)
            {
                s0 = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref x, i), Vector512.LoadUnsafe(ref y, i), s0);
                s1 = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref x, i + 8), Vector512.LoadUnsafe(ref y, i + 8), s1);
                s2 = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref x, i + 16), Vector512.LoadUnsafe(ref y, i + 16), s2);
                s3 = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref x, i + 24), Vector512.LoadUnsafe(ref y, i + 24), s3);
            }

            sum = Vector512.Sum(s0 + s1 + (s2 + s3));
        }

        // Four sums, since each multiply-add has to wait for the one before it.
        Vector<double> p = default, q = default, r = default, s = default;
        nuint width = (nuint)Vector<double>.Count;
        for (; i + 4 * width <= length; i += 4 * width)
        {
            p = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i), Vector.LoadUnsafe(ref y, i), p);
            q = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i + width), Vector.LoadUnsafe(ref y, i + width), q);
            r = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i + 2 * width), Vector.LoadUnsafe(ref y, i + 2 * width), r);
            s = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i + 3 * width), Vector.LoadUnsafe(ref y, i + 3 * width), s);
        }

        for (; i + width <= length; i += width)
        {
            p = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i), Vector.LoadUnsafe(ref y, i), p);
        }

        for (sum += Vector.Sum(p + q + (r + s)); i < length; i++)
        {
            sum += Unsafe.Add(ref x, i) * Unsafe.Add(ref y, i);
        }

        return sum;
    }

    /// <summary>The sum of a * b * weights.</summary>
    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> weights)
    {
        ref double x = ref Start(a, a.Length), y = ref Start(b, a.Length), w = ref Start(weights, a.Length);
        nuint i = 0, length = (nuint)a.Length, width = (nuint)Vector<double>.Count;
        Vector<double> even = default, odd = default;
        for (; i + 2 * width <= length; i += 2 * width)
        {
            Vector<double> first = Vector.LoadUnsafe(ref x, i) * Vector.LoadUnsafe(ref w, i);
            Vector<double> second = Vector.LoadUnsafe(ref x, i + width) * Vector.LoadUnsafe(ref w, i + width);
            even = Vector.MultiplyAddEstimate(first, Vector.LoadUnsafe(ref y, i), even);
            odd = Vector.MultiplyAddEstimate(second, Vector.LoadUnsafe(ref y, i + width), odd);
        }

        double sum = Vector.Sum(even + odd);
        for (; i < length; i++)
        {
            sum += Unsafe.Add(ref x, i) * Unsafe.Add(ref w, i) * Unsafe.Add(ref y, i);
        }

        return sum;
    }

    /// <summary>sum += factor * a.</summary>
    public static void AddScaled(ReadOnlySpan<double> a, double factor, Span<double> sum) => Combine(a, factor, sum, 1, sum);

    /// <summary>result = factor * a.</summary>
    public static void Scale(ReadOnlySpan<double> a, double factor, Span<double> result) => Combine(a, factor, a, 0, result);

    /// <summary>result = p * a + q * b.</summary>
    [MethodImpl(Hot)]
    public static void Combine(ReadOnlySpan<double> a, double p, ReadOnlySpan<double> b, double q, Span<double> result)
    {
        ref double x = ref Start(a, a.Length), y = ref Start(b, a.Length), z = ref Start(result, a.Length);
        nuint i = 0, length = (nuint)a.Length;
        for (; Vector512.IsHardwareAccelerated && i + 8 <= length; i += 8)
        {
            (Vector512.LoadUnsafe(ref x, i) * p + Vector512.LoadUnsafe(ref y, i) * q).StoreUnsafe(ref z, i);
        }

        for (; i + (nuint)Vector<double>.Count <= length; i += (nuint)Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref x, i) * p + Vector.LoadUnsafe(ref y, i) * q).StoreUnsafe(ref z, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref z, i) = Unsafe.Add(ref x, i) * p + Unsafe.Add(ref y, i) * q;
        }
    }

    [MethodImpl(Hot)]
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        ref double x = ref Start(a, a.Length), y = ref Start(b, a.Length), z = ref Start(result, a.Length);
        nuint i = 0, length = (nuint)a.Length;
        for (; Vector512.IsHardwareAccelerated && i + 8 <= length; i += 8)
        {
            (Vector512.LoadUnsafe(ref x, i) * Vector512.LoadUnsafe(ref y, i)).StoreUnsafe(ref z, i);
        }

        for (; i + (nuint)Vector<double>.Count <= length; i += (nuint)Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref x, i) * Vector.LoadUnsafe(ref y, i)).StoreUnsafe(ref z, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref z, i) = Unsafe.Add(ref x, i) * Unsafe.Add(ref y, i);
        }
    }

    /// <summary>result = the product of at least one column, from a point on.</summary>
    [MethodImpl(Hot)]
    public static void Product(double[][] columns, int start, Span<double> result)
    {
        ref double z = ref Start(result, result.Length);
        nuint i = 0, length = (nuint)result.Length, width = (nuint)Vector<double>.Count;

        // The one bounds check of each column.
        foreach (double[] column in columns)
        {
            _ = column.AsSpan(start, result.Length);
        }

        // The product stays in registers until its last factor.
        for (; i + 8 * width <= length; i += 8 * width)
        {
            Vector<double> a = Vector<double>.One, b = a, c = a, d = a, e = a, f = a, g = a, h = a;
            foreach (double[] column in columns)
            {
                ref double x = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(column), (nuint)start + i);
                a *= Vector.LoadUnsafe(ref x);
                b *= Vector.LoadUnsafe(ref x, width);
                c *= Vector.LoadUnsafe(ref x, 2 * width);
                d *= Vector.LoadUnsafe(ref x, 3 * width);
                e *= Vector.LoadUnsafe(ref x, 4 * width);
                f *= Vector.LoadUnsafe(ref x, 5 * width);
                g *= Vector.LoadUnsafe(ref x, 6 * width);
                h *= Vector.LoadUnsafe(ref x, 7 * width);
            }

            ref double y = ref Unsafe.Add(ref z, i);
            a.StoreUnsafe(ref y);
            b.StoreUnsafe(ref y, width);
            c.StoreUnsafe(ref y, 2 * width);
            d.StoreUnsafe(ref y, 3 * width);
            e.StoreUnsafe(ref y, 4 * width);
            f.StoreUnsafe(ref y, 5 * width);
            g.StoreUnsafe(ref y, 6 * width);
            h.StoreUnsafe(ref y, 7 * width);
        }

        for (; i + width <= length; i += width)
        {
            Vector<double> product = Vector<double>.One;
            foreach (double[] column in columns)
            {
                product *= Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(column), (nuint)start + i);
            }

            product.StoreUnsafe(ref z, i);
        }

        for (; i < length; i++)
        {
            double product = 1;
            foreach (double[] column in columns)
            {
                product *= column[start + (int)i];
            }

            Unsafe.Add(ref z, i) = product;
        }
    }

    /// <summary>sum += a * b.</summary>
    [MethodImpl(Hot)]
    public static void AddProduct(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> sum)
    {
        ref double x = ref Start(a, a.Length), y = ref Start(b, a.Length), z = ref Start(sum, a.Length);
        nuint i = 0, length = (nuint)a.Length;
        for (; Vector512.IsHardwareAccelerated && i + 8 <= length; i += 8)
        {
            Vector512<double> product = Vector512.LoadUnsafe(ref x, i) * Vector512.LoadUnsafe(ref y, i);
            (Vector512.LoadUnsafe(ref z, i) + product).StoreUnsafe(ref z, i);
        }

        for (; i + (nuint)Vector<double>.Count <= length; i += (nuint)Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref z, i) + Vector.LoadUnsafe(ref x, i) * Vector.LoadUnsafe(ref y, i)).StoreUnsafe(ref z, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref z, i) += Unsafe.Add(ref x, i) * Unsafe.Add(ref y, i);
        }
    }

    /// <summary>result = the sum of weights[k] * row k, for rows as long as the result that follow each other.</summary>
    [MethodImpl(Hot)]
    public static void Mix(ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, Span<double> result)
    {
        ref double x = ref Start(rows, weights.Length * result.Length), z = ref Start(result, result.Length);
        nuint i = 0, length = (nuint)result.Length, width = (nuint)Vector<double>.Count;
        for (; i + 2 * width <= length; i += 2 * width)
        {
            Vector<double> even = default, odd = default;
            nuint place = i;
            foreach (double weight in weights)
            {
                even += Vector.LoadUnsafe(ref x, place) * weight;
                odd += Vector.LoadUnsafe(ref x, place + width) * weight;
                place += length;
            }

            even.StoreUnsafe(ref z, i);
            odd.StoreUnsafe(ref z, i + width);
        }

        for (; i < length; i++)
        {
            double sum = 0;
            for (int k = 0; k < weights.Length; k++)
            {
                sum += Unsafe.Add(ref x, (nuint)k * length + i) * weights[k];
            }

            Unsafe.Add(ref z, i) = sum;
        }
    }

    /// <summary>At each point, the sum of a * b over the components, which follow each other in both.</summary>
    [MethodImpl(Hot)]
    public static void SumOfProducts(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> sums)
    {
        ref double x = ref Start(a, a.Length), y = ref Start(b, a.Length), z = ref Start(sums, sums.Length);
        nuint i = 0, points = (nuint)sums.Length, length = (nuint)a.Length, width = (nuint)Vector<double>.Count;
        for (; i + 2 * width <= points; i += 2 * width)
        {
            Vector<double> even = default, odd = default;
            for (nuint k = i; k + 2 * width <= length; k += points)
            {
                even += Vector.LoadUnsafe(ref x, k) * Vector.LoadUnsafe(ref y, k);
                odd += Vector.LoadUnsafe(ref x, k + width) * Vector.LoadUnsafe(ref y, k + width);
            }

            even.StoreUnsafe(ref z, i);
            odd.StoreUnsafe(ref z, i + width);
        }

        for (; i < points; i++)
        {
            double sum = 0;
            for (nuint k = i; k < length; k += points)
            {
                sum += Unsafe.Add(ref x, k) * Unsafe.Add(ref y, k);
            }

            Unsafe.Add(ref z, i) = sum;
        }
    }

    [MethodImpl(Hot)]
    public static void Divide(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        ref double x = ref Start(a, a.Length), y = ref Start(b, a.Length), z = ref Start(result, a.Length);
        nuint i = 0, length = (nuint)a.Length;
        for (; Vector512.IsHardwareAccelerated && i + 8 <= length; i += 8)
        {
            (Vector512.LoadUnsafe(ref x, i) / Vector512.LoadUnsafe(ref y, i)).StoreUnsafe(ref z, i);
        }

        for (; i + (nuint)Vector<double>.Count <= length; i += (nuint)Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref x, i) / Vector.LoadUnsafe(ref y, i)).StoreUnsafe(ref z, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref z, i) = Unsafe.Add(ref x, i) / Unsafe.Add(ref y, i);
        }
    }

    [MethodImpl(Hot)]
    public static void Sqrt(ReadOnlySpan<double> a, Span<double> result)
    {
        ref double x = ref Start(a, a.Length), z = ref Start(result, a.Length);
        nuint i = 0, length = (nuint)a.Length;
        for (; i + (nuint)Vector<double>.Count <= length; i += (nuint)Vector<double>.Count)
        {
            Vector.SquareRoot(Vector.LoadUnsafe(ref x, i)).StoreUnsafe(ref z, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref z, i) = Math.Sqrt(Unsafe.Add(ref x, i));
        }
    }

    /// <summary>The Euclidean norm, also of values whose squares overflow or vanish. NaN if a value is not finite.</summary>
    public static double Norm(ReadOnlySpan<double> a)
    {
        double squares = Dot(a, a);
        if (squares is > 1e-280 and < 1e280 or double.NaN)
        {
            return Math.Sqrt(squares);
        }

        double largest = Largest(a), sum = 0;
        for (int i = 0; largest > 0 && i < a.Length; i++)
        {
            sum += a[i] / largest * (a[i] / largest);
        }

        return largest * Math.Sqrt(sum);
    }

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    public static double Largest(ReadOnlySpan<double> a)
    {
        Vector<double> most = default;
        int i = 0;
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
        {
            most = Vector.Max(most, Vector.Abs(new Vector<double>(a[i..])));
        }

        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, most[lane]);
        }

        for (; i < a.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(a[i]));
        }

        return largest;
    }

    /// <summary>The one bounds check of a loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Start(ReadOnlySpan<double> span, int length) => ref MemoryMarshal.GetReference(span[..length]);
}
