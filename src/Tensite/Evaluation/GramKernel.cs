using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Tensite.Evaluation;

/// <summary>
/// Inner products of many columns with a few, in register tiles of three by four so that each load serves several.
/// </summary>
internal static class GramKernel
{
    // Rows of so many values in all stay in the second-level cache while each four columns pass over them.
    private const int PanelValues = 20_000;

    /// <summary>
    /// Sets <c>results[j][offset + i]</c> to the inner product of <c>rows[i]</c> and <c>columns[j]</c>, all of one length.
    /// </summary>
    public static unsafe void Products(ReadOnlySpan<double[]> rows, double[][] columns, double[][] results, int offset)
    {
        if (columns.Length < 2)
        {
            for (int i = 0; columns.Length == 1 && i < rows.Length; i++)
            {
                results[0][offset + i] = Kernels.Dot(rows[i], columns[0]);
            }

            return;
        }

        // The columns are read most often, so they are copied to where no load straddles two cache lines.
        int stride = (columns[0].Length + 7) / 8 * 8, count = (columns.Length + 3) / 4 * 4;
        using var scratch = new Scratch(1, count * stride + 8);
        fixed (double* start = scratch[0])
        {
            Span<double> packed = scratch[0].Slice((int)(-(nint)start & 63) / sizeof(double), count * stride);
            packed[(columns.Length * stride)..].Clear();
            for (int j = 0; j < columns.Length; j++)
            {
                columns[j].CopyTo(packed[(j * stride)..]);
            }

            int panel = 3 * Math.Max(1, PanelValues / (3 * stride));
            for (int first = 0; first < rows.Length; first += panel)
            {
                for (int j = 0; j < columns.Length; j += 4)
                {
                    Strip(rows[first..Math.Min(first + panel, rows.Length)], packed.Slice(j * stride, 4 * stride),
                        results.AsSpan(j), offset + first);
                }
            }
        }
    }

    private static void Strip(
        ReadOnlySpan<double[]> rows, ReadOnlySpan<double> columns, ReadOnlySpan<double[]> results, int offset)
    {
        Span<double> tile = stackalloc double[12];
        for (int i = 0; i < rows.Length; i += 3)
        {
            int height = Math.Min(3, rows.Length - i);
            Tile(rows.Slice(i, height), columns, tile);
            for (int c = 0; c < Math.Min(4, results.Length); c++)
            {
                for (int r = 0; r < height; r++)
                {
                    results[c][offset + i + r] = tile[4 * r + c];
                }
            }
        }
    }

    // A tile at the edge repeats its last row.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(ReadOnlySpan<double[]> rows, ReadOnlySpan<double> columns, Span<double> sums)
    {
        int length = rows[0].Length, stride = columns.Length / 4, done = 0;
        ref double a = ref Start(rows, 0, length), b = ref Start(rows, 1, length), c = ref Start(rows, 2, length);
        ref double w = ref MemoryMarshal.GetReference(columns[..(3 * stride + length)]), x = ref Unsafe.Add(ref w, stride);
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
            for (int r = 0; r < rows.Length; r++)
            {
                for (int k = 0; k < 4; k++)
                {
                    sums[4 * r + k] += rows[r][done] * columns[k * stride + done];
                }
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Start(ReadOnlySpan<double[]> arrays, int index, int length) =>
        ref MemoryMarshal.GetReference(arrays[Math.Min(index, arrays.Length - 1)].AsSpan(0, length));
}
