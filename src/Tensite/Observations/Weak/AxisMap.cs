using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Tensite.Evaluation;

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
    // Lines are mapped side by side, in tiles of so many values, which stay in the processor's cache.
    private const int TileValues = 16384;

    private static int Lanes => Vector<double>.Count;

    /// <summary>Maps every line of the product of some arrays, which is formed tile by tile and never stored.</summary>
    /// <param name="maps">Of one axis.</param>
    /// <param name="factors">Over the grid. With none, the product is 1.</param>
    /// <param name="count">How many values of each factor count.</param>
    /// <param name="stride">Between neighbours along the axis.</param>
    /// <param name="results">For each map, at least as long as <see cref="ResultLength"/> says.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(
        ReadOnlySpan<AxisMap> maps, ReadOnlySpan<double[]> factors, int count, int stride, ReadOnlySpan<double[]> results)
    {
        if (stride == 1)
        {
            ApplyTransposed(maps, factors, count, results);
            return;
        }

        int length = maps[0].Length, widest = Math.Min(stride, 4 * Lanes * Math.Max(1, TileValues / (4 * Lanes * length)));
        double[] tile = ArrayPool<double>.Shared.Rent(length * widest);
        for (int block = 0; block < count / (length * stride); block++)
        {
            for (int at = 0; at < stride; at += widest)
            {
                int width = Math.Min(widest, stride - at), pointsAtOnce = width == stride ? length : 1;
                for (int point = 0; point < length; point += pointsAtOnce)
                {
                    Multiply(factors, (block * length + point) * stride + at, tile.AsSpan(point * width, pointsAtOnce * width));
                }

                for (int m = 0; m < maps.Length; m++)
                {
                    Taps[] rows = maps[m].Rows;
                    for (int r = 0; r < rows.Length; r++)
                    {
                        Combine(rows[r], tile, results[m].AsSpan((block * rows.Length + r) * stride + at, width));
                    }
                }
            }
        }

        ArrayPool<double>.Shared.Return(tile);
    }

    /// <summary>Writes a stretch of the product of some arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double[]> factors, int start, Span<double> product)
    {
        if (factors.Length == 0)
        {
            product.Fill(1);
            return;
        }

        ReadOnlySpan<double> first = factors[0].AsSpan(start, product.Length);
        if (factors.Length == 1)
        {
            first.CopyTo(product);
        }

        for (int i = 1; i < factors.Length; i++)
        {
            Kernels.Multiply(i == 1 ? first : product, factors[i].AsSpan(start, product.Length), product);
        }
    }

    /// <summary>Maps every line of an array, and returns the result.</summary>
    public double[] Apply(double[] values, int stride, double[] result)
    {
        Apply([this], [values], values.Length, stride, [result]);
        return result;
    }

    public int ResultLength(int count) => count / Length * Rows.Length;

    // Lines that lie one after the other are first put side by side.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ApplyTransposed(
        ReadOnlySpan<AxisMap> maps, ReadOnlySpan<double[]> factors, int count, ReadOnlySpan<double[]> results)
    {
        int length = maps[0].Length, lines = count / length, widest = Math.Min(lines, 4 * Lanes);
        double[] tile = ArrayPool<double>.Shared.Rent(length * (widest + 1));
        Span<double> line = tile.AsSpan(length * widest, length), sums = stackalloc double[widest];
        for (int first = 0; first < lines; first += widest)
        {
            int width = Math.Min(widest, lines - first);
            for (int lane = 0; lane < width; lane++)
            {
                Multiply(factors, (first + lane) * length, line);
                for (int point = 0; point < line.Length; point++)
                {
                    tile[point * width + lane] = line[point];
                }
            }

            for (int m = 0; m < maps.Length; m++)
            {
                (Taps[] rows, double[] result) = (maps[m].Rows, results[m]);
                for (int r = 0; r < rows.Length; r++)
                {
                    Combine(rows[r], tile, sums[..width]);
                    for (int lane = 0; lane < width; lane++)
                    {
                        result[(first + lane) * rows.Length + r] = sums[lane];
                    }
                }
            }
        }

        ArrayPool<double>.Shared.Return(tile);
    }

    // Four sums stay in registers while the taps go by. The last four may overlap those before, which saves a slow remainder.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(Taps row, ReadOnlySpan<double> tile, Span<double> result)
    {
        int width = result.Length, last = width - Lanes;
        ReadOnlySpan<int> points = row.Points;
        ReadOnlySpan<double> weights = row.Weights.AsSpan(0, points.Length);
        for (int lane = 0; last < 0 && lane < width; lane++)
        {
            double sum = 0;
            for (int j = 0; j < points.Length; j++)
            {
                sum += weights[j] * tile[points[j] * width + lane];
            }

            result[lane] = sum;
        }

        for (int at = 0; last >= 0 && at < width; at += 4 * Lanes)
        {
            nuint atA = (nuint)Math.Min(at, last), atB = (nuint)Math.Min(at + Lanes, last);
            nuint atC = (nuint)Math.Min(at + 2 * Lanes, last), atD = (nuint)Math.Min(at + 3 * Lanes, last);
            Vector<double> a = default, b = default, c = default, d = default;
            for (int j = 0; j < points.Length; j++)
            {
                ref double first = ref MemoryMarshal.GetReference(tile.Slice(points[j] * width, width));
                var weight = new Vector<double>(weights[j]);
                a = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref first, atA), a);
                b = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref first, atB), b);
                c = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref first, atC), c);
                d = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref first, atD), d);
            }

            ref double target = ref MemoryMarshal.GetReference(result);
            a.StoreUnsafe(ref target, atA);
            b.StoreUnsafe(ref target, atB);
            c.StoreUnsafe(ref target, atC);
            d.StoreUnsafe(ref target, atD);
        }
    }
}
