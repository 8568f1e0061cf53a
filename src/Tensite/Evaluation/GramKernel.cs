using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Tensite.Evaluation;

/// <summary>
/// Inner products of many columns with a few, in register tiles of three by four so that each load serves several.
/// </summary>
internal static class GramKernel
{
    // Rows of so many values in all stay in the second-level cache while each four columns pass over them.
    private const int PanelValues = 20_000;

    // At so many points the factors of neighbouring monomials stay in the nearest caches. A stretch is a multiple of the other.
    private const int StretchPoints = 256, WholeVectors = 32;

    /// <summary>
    /// Sets <c>results[j][offset + i]</c> to the inner product of <c>rows[i]</c> and <c>columns[j]</c>, all of one length.
    /// </summary>
    public static void Products(ReadOnlySpan<double[]> rows, double[][] columns, double[][] results, int offset)
    {
        if (columns.Length < 2)
        {
            for (int i = 0; columns.Length == 1 && i < rows.Length; i++)
            {
                results[0][offset + i] = Kernels.Dot(rows[i], columns[0]);
            }

            return;
        }

        using var packed = AlignedRows.InFours(columns.Length, columns[0].Length);
        for (int j = 0; j < columns.Length; j++)
        {
            columns[j].CopyTo(packed[j]);
        }

        int panel = 3 * Math.Max(1, PanelValues / (3 * packed.Stride));
        for (int first = 0; first < rows.Length; first += panel)
        {
            for (int j = 0; j < columns.Length; j += 4)
            {
                Strip(rows[first..Math.Min(first + panel, rows.Length)], packed, j, results, offset + first);
            }
        }
    }

    /// <summary>
    /// Sets <c>results[j][i]</c> to the inner product of a column and row <c>i</c>, which is the product of <c>factors[i]</c> or
    /// the square of that.
    /// </summary>
    public static void Products(ReadOnlySpan<double[][]> factors, bool squared, AlignedRows columns, Scratch results)
    {
        results.From(0).Clear();
        int points = columns.Length, stretches = (points + StretchPoints - 1) / StretchPoints;
        int stretch = (points + stretches * WholeVectors - 1) / (stretches * WholeVectors) * WholeVectors;
        for (int start = 0; start < points; start += stretch)
        {
            using var rows = new AlignedRows(3, Math.Min(stretch, points - start));
            for (int i = 0; i < factors.Length; i += 3)
            {
                ReadOnlySpan<double[][]> three = factors[i..Math.Min(i + 3, factors.Length)];
                for (int r = 0; r < three.Length; r++)
                {
                    Span<double> row = rows[r];
                    Kernels.Product(three[r], start, row);
                    if (squared)
                    {
                        Kernels.Multiply(row, row, row);
                    }
                }

                AddTiles(rows, three.Length, columns, start, results, i);
            }
        }
    }

    // A tile at the edge repeats its last row.
    private static void Strip(ReadOnlySpan<double[]> rows, AlignedRows columns, int j, double[][] results, int offset)
    {
        Span<double> sums = stackalloc double[12];
        for (int i = 0, last = rows.Length - 1; i <= last; i += 3)
        {
            ReadOnlySpan<double> first = rows[i].AsSpan(0, columns.Length);
            Tile(first, rows[Math.Min(i + 1, last)], rows[Math.Min(i + 2, last)], columns.Four(j), columns.Stride, sums);
            for (int c = 0; c < Math.Min(4, columns.Count - j); c++)
            {
                for (int r = 0; r < Math.Min(3, rows.Length - i); r++)
                {
                    results[j + c][offset + i + r] = sums[4 * r + c];
                }
            }
        }
    }

    // The rows hold a stretch of the points, from the start on.
    private static void AddTiles(AlignedRows rows, int height, AlignedRows columns, int start, Scratch results, int offset)
    {
        Span<double> sums = stackalloc double[12], first = rows[0], second = rows[height / 2], third = rows[height - 1];
        for (int j = 0; j < columns.Count; j += 4)
        {
            ReadOnlySpan<double> four = columns.Four(j)[start..];

            // For a single column a tile would spend most of its work on padding.
            if (j == columns.Count - 1)
            {
                (sums[0], sums[4], sums[8]) = (Kernels.Dot(first, four), Kernels.Dot(second, four), Kernels.Dot(third, four));
            }
            else
            {
                Tile(first, second, third, four, columns.Stride, sums);
            }

            for (int c = 0; c < Math.Min(4, columns.Count - j); c++)
            {
                Span<double> result = results[j + c].Slice(offset, height);
                for (int r = 0; r < result.Length; r++)
                {
                    result[r] += sums[4 * r + c];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(
        ReadOnlySpan<double> first, ReadOnlySpan<double> second, ReadOnlySpan<double> third, ReadOnlySpan<double> columns,
        int stride, Span<double> sums)
    {
        int length = first.Length, done = 0;
        ref double a = ref Kernels.Start(first, length), b = ref Kernels.Start(second, length);
        ref double c = ref Kernels.Start(third, length);
        ref double w = ref Kernels.Start(columns, 3 * stride + length), x = ref Unsafe.Add(ref w, stride);
        ref double y = ref Unsafe.Add(ref x, stride), z = ref Unsafe.Add(ref y, stride);
        if (Vector512.IsHardwareAccelerated)
        {
            Vector512<double> aw = default, ax = default, ay = default, az = default, bw = default, bx = default;
            Vector512<double> by = default, bz = default, cw = default, cx = default, cy = default, cz = default;
            for (; done + 8 <= length; done += 8)
            {
                nuint i = (nuint)done;
                Vector512<double> p = Vector512.LoadUnsafe(ref a, i), q = Vector512.LoadUnsafe(ref b, i);
                Vector512<double> r = Vector512.LoadUnsafe(ref c, i);
                Step(Vector512.LoadUnsafe(ref w, i), p, q, r, ref aw, ref bw, ref cw);
                Step(Vector512.LoadUnsafe(ref x, i), p, q, r, ref ax, ref bx, ref cx);
                Step(Vector512.LoadUnsafe(ref y, i), p, q, r, ref ay, ref by, ref cy);
                Step(Vector512.LoadUnsafe(ref z, i), p, q, r, ref az, ref bz, ref cz);
            }

            (sums[0], sums[1], sums[2], sums[3]) = (Vector512.Sum(aw), Vector512.Sum(ax), Vector512.Sum(ay), Vector512.Sum(az));
            (sums[4], sums[5], sums[6], sums[7]) = (Vector512.Sum(bw), Vector512.Sum(bx), Vector512.Sum(by), Vector512.Sum(bz));
            (sums[8], sums[9], sums[10], sums[11]) = (Vector512.Sum(cw), Vector512.Sum(cx), Vector512.Sum(cy), Vector512.Sum(cz));
        }
        else
        {
            Vector<double> aw = default, ax = default, ay = default, az = default, bw = default, bx = default;
            Vector<double> by = default, bz = default, cw = default, cx = default, cy = default, cz = default;
            for (; done + Vector<double>.Count <= length; done += Vector<double>.Count)
            {
                nuint i = (nuint)done;
                Vector<double> p = Vector.LoadUnsafe(ref a, i), q = Vector.LoadUnsafe(ref b, i), r = Vector.LoadUnsafe(ref c, i);
                Step(Vector.LoadUnsafe(ref w, i), p, q, r, ref aw, ref bw, ref cw);
                Step(Vector.LoadUnsafe(ref x, i), p, q, r, ref ax, ref bx, ref cx);
                Step(Vector.LoadUnsafe(ref y, i), p, q, r, ref ay, ref by, ref cy);
                Step(Vector.LoadUnsafe(ref z, i), p, q, r, ref az, ref bz, ref cz);
            }

            (sums[0], sums[1], sums[2], sums[3]) = (Vector.Sum(aw), Vector.Sum(ax), Vector.Sum(ay), Vector.Sum(az));
            (sums[4], sums[5], sums[6], sums[7]) = (Vector.Sum(bw), Vector.Sum(bx), Vector.Sum(by), Vector.Sum(bz));
            (sums[8], sums[9], sums[10], sums[11]) = (Vector.Sum(cw), Vector.Sum(cx), Vector.Sum(cy), Vector.Sum(cz));
        }

        for (; done < length; done++)
        {
            for (int k = 0; k < 4; k++)
            {
                double value = columns[k * stride + done];
                sums[k] += first[done] * value;
                sums[4 + k] += second[done] * value;
                sums[8 + k] += third[done] * value;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(
        Vector512<double> v, Vector512<double> p, Vector512<double> q, Vector512<double> r,
        ref Vector512<double> pv, ref Vector512<double> qv, ref Vector512<double> rv) =>
        (pv, qv, rv) = (Vector512.MultiplyAddEstimate(p, v, pv), Vector512.MultiplyAddEstimate(q, v, qv),
            Vector512.MultiplyAddEstimate(r, v, rv));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(
        Vector<double> v, Vector<double> p, Vector<double> q, Vector<double> r,
        ref Vector<double> pv, ref Vector<double> qv, ref Vector<double> rv) =>
        (pv, qv, rv) =
            (Vector.MultiplyAddEstimate(p, v, pv), Vector.MultiplyAddEstimate(q, v, qv), Vector.MultiplyAddEstimate(r, v, rv));
}
