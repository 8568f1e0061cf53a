using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Tensite.Numerics;

namespace Tensite.Derivatives.Grids;

/// <summary>Maps the values on a line to one result for each point of its axis. Each lane is another line.</summary>
internal delegate void LineKernel(ReadOnlySpan<Vector<double>> line, Span<Vector<double>> result);

/// <summary>A full rectilinear grid. Arrays over its nodes have the first axis varying fastest.</summary>
internal sealed record Grid(GridAxis[] Axes, int[] NodeOfRow, ParallelOptions Parallelism)
{
    public int Count => NodeOfRow.Length;

    public int Stride(int axis) => Axes.Take(axis).Aggregate(1, (stride, earlier) => stride * earlier.Count);

    /// <summary>The rows are in the order of the nodes, so nothing need be copied.</summary>
    private bool IsOrdered { get; } = IsAscending(NodeOfRow);

    /// <summary>May return the column itself.</summary>
    public double[] ToNodes(double[] column)
    {
        if (IsOrdered)
        {
            return column;
        }

        var values = new double[Count];
        for (int row = 0; row < values.Length; row++)
        {
            values[NodeOfRow[row]] = column[row];
        }

        return values;
    }

    public double[] ToRows(double[] values) => IsOrdered ? values : Indexing.Take(values, NodeOfRow);

    /// <summary>Runs a kernel on every line along an axis. The result may be written over the values.</summary>
    /// <param name="axis">The direction of the lines.</param>
    /// <param name="line">How they are continued past their ends.</param>
    /// <param name="values">Over the nodes.</param>
    /// <param name="results">Over the nodes. The kernel writes its results for these one after the other.</param>
    /// <param name="kernel">Called from several threads.</param>
    public void Sweep(int axis, Line line, double[] values, double[][] results, LineKernel kernel)
    {
        int stride = Stride(axis), length = Axes[axis].Count, lines = Count / length, lanes = Vector<double>.Count;
        int[] offsets = [.. Enumerable.Range(0, line.Positions.Length).Select(index => line.Source(index) * stride)];
        int bundles = (lines + lanes - 1) / lanes;
        ParallelLoop.For(bundles, Math.Max(1, 8192 / length), Parallelism, (firstBundle, endBundle) =>
        {
            var input = new Vector<double>[offsets.Length];
            var output = new Vector<double>[length * results.Length];
            var flatInput = MemoryMarshal.Cast<Vector<double>, double>(input.AsSpan());
            var flatOutput = MemoryMarshal.Cast<Vector<double>, double>(output.AsSpan());
            Span<int> starts = stackalloc int[lanes];
            for (int bundle = firstBundle; bundle < endBundle; bundle++)
            {
                int used = Math.Min(lanes, lines - bundle * lanes);
                for (int lane = 0; lane < used; lane++)
                {
                    var (outer, inner) = Math.DivRem(bundle * lanes + lane, stride);
                    starts[lane] = outer * stride * length + inner;
                }

                Gather(values, starts[..used], offsets, flatInput);
                kernel(input, output);
                for (int r = 0; r < results.Length; r++)
                {
                    Scatter(flatOutput.Slice(r * length * lanes, length * lanes), starts[..used], stride, results[r]);
                }
            }
        });
    }

    private static bool IsAscending(int[] nodes)
    {
        int row = 0;
        while (row < nodes.Length && nodes[row] == row)
        {
            row++;
        }

        return row == nodes.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(double[] values, ReadOnlySpan<int> starts, int[] offsets, Span<double> bundle)
    {
        int lanes = Vector<double>.Count;
        bool adjacent = starts.Length == lanes && starts[^1] - starts[0] == lanes - 1;
        for (int i = 0; i < offsets.Length; i++)
        {
            if (adjacent)
            {
                new Vector<double>(values, starts[0] + offsets[i]).CopyTo(bundle[(i * lanes)..]);
                continue;
            }

            for (int lane = 0; lane < starts.Length; lane++)
            {
                bundle[i * lanes + lane] = values[starts[lane] + offsets[i]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(ReadOnlySpan<double> bundle, ReadOnlySpan<int> starts, int stride, double[] values)
    {
        int lanes = Vector<double>.Count;
        bool adjacent = starts.Length == lanes && starts[^1] - starts[0] == lanes - 1;
        for (int i = 0; i < bundle.Length / lanes; i++)
        {
            if (adjacent)
            {
                new Vector<double>(bundle[(i * lanes)..]).CopyTo(values, starts[0] + i * stride);
                continue;
            }

            for (int lane = 0; lane < starts.Length; lane++)
            {
                values[starts[lane] + i * stride] = bundle[i * lanes + lane];
            }
        }
    }
}
