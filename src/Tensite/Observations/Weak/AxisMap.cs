using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tensite.Observations.Weak;

/// <summary>A weighted sum of some points of an axis.</summary>
internal sealed record Taps(int[] Points, double[] Weights)
{
    public static Taps At(int point) => new([point], [1]);

    /// <summary>The same sum of a map's results, as a sum of its arguments.</summary>
    public Taps Through(AxisMap? map)
    {
        if (map is null)
        {
            return this;
        }

        Dictionary<int, double> sums = [];
        for (int i = 0; i < Points.Length; i++)
        {
            Taps row = map.Rows[Points[i]];
            for (int j = 0; j < row.Points.Length; j++)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(sums, row.Points[j], out _) += Weights[i] * row.Weights[j];
            }
        }

        return new Taps([.. sums.Keys], [.. sums.Values]);
    }

    public double Dot(Taps other) =>
        Points.Select((point, i) => Array.IndexOf(other.Points, point) is >= 0 and int j ? Weights[i] * other.Weights[j] : 0)
            .Sum();
}

/// <summary>A sparse linear map along one axis of a grid: a derivative, a filter, or the integrals over boxes.</summary>
/// <param name="Length">The points of the axis.</param>
/// <param name="Rows">One for each result.</param>
internal sealed record AxisMap(int Length, Taps[] Rows)
{
    /// <summary>Maps every line of an array.</summary>
    /// <param name="values">Over the grid.</param>
    /// <param name="stride">Between neighbours along the axis.</param>
    /// <param name="result">As long as <see cref="ResultLength"/> says.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Apply(double[] values, int stride, double[] result)
    {
        for (int from = 0, to = 0; from < values.Length; from += Length * stride)
        {
            ReadOnlySpan<double> block = values.AsSpan(from, Length * stride);
            foreach (Taps row in Rows)
            {
                if (stride == 1)
                {
                    result[to] = Sum(row, block, 1);
                }
                else
                {
                    Combine(row, block, result.AsSpan(to, stride));
                }

                to += stride;
            }
        }

        return result;
    }

    public int ResultLength(double[] values) => values.Length / Length * Rows.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(Taps row, ReadOnlySpan<double> line, int stride)
    {
        (int[] points, double[] weights) = (row.Points, row.Weights);
        double even = 0, odd = 0;
        int j = 0;
        for (; j + 1 < points.Length; j += 2)
        {
            even += weights[j] * line[points[j] * stride];
            odd += weights[j + 1] * line[points[j + 1] * stride];
        }

        return even + odd + (j < points.Length ? weights[j] * line[points[j] * stride] : 0);
    }

    // Four sums stay in registers while the taps go by.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(Taps row, ReadOnlySpan<double> block, Span<double> result)
    {
        (int[] points, double[] weights) = (row.Points, row.Weights);
        int lanes = Vector<double>.Count, stride = result.Length, at = 0;
        for (; at + 4 * lanes <= stride; at += 4 * lanes)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            for (int j = 0; j < points.Length; j++)
            {
                ref double first = ref MemoryMarshal.GetReference(block.Slice(points[j] * stride + at, 4 * lanes));
                var weight = new Vector<double>(weights[j]);
                a += weight * Vector.LoadUnsafe(ref first);
                b += weight * Vector.LoadUnsafe(ref first, (nuint)lanes);
                c += weight * Vector.LoadUnsafe(ref first, (nuint)(2 * lanes));
                d += weight * Vector.LoadUnsafe(ref first, (nuint)(3 * lanes));
            }

            a.CopyTo(result[at..]);
            b.CopyTo(result[(at + lanes)..]);
            c.CopyTo(result[(at + 2 * lanes)..]);
            d.CopyTo(result[(at + 3 * lanes)..]);
        }

        for (; at < stride; at++)
        {
            result[at] = Sum(row, block[at..], stride);
        }
    }
}
