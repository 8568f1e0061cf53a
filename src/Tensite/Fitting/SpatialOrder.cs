using System.Runtime.CompilerServices;
using Tensite.Evaluation;

namespace Tensite.Fitting;

/// <summary>An order of a sample's points in which any run of them is compact in space and time.</summary>
internal sealed class SpatialOrder
{
    private readonly ConditionalWeakTable<Candidate, StrongBox<double>> _known = [];

    /// <param name="problem">Has the coordinates and the cases. Without coordinates the order is that of the rows.</param>
    /// <param name="rows">The rows of the sample.</param>
    public SpatialOrder(Problem problem, int[] rows)
    {
        double[][] coordinates = [.. problem.Coordinates.SelectMany(field => field.Components)
            .Where(column => column.Length > 1)
            .Select(column => Array.ConvertAll(rows, row => column[row]))
            .Where(column => column.AsSpan().ContainsAnyExcept(column[0]))];
        Order = [.. Enumerable.Range(0, rows.Length).GroupBy(point => problem.Cases?[rows[point]] ?? 0).SelectMany(run =>
        {
            int[] points = [.. run];
            Bisect(points, coordinates, 0);
            return points;
        })];
    }

    public int[] Order { get; }

    /// <summary>
    /// How many points are worth one independent point: the variance of sums over runs of the order, against what independent
    /// values would give. It is 1 unless that ratio is beyond chance.
    /// </summary>
    /// <param name="values">Standardised residuals, component after component.</param>
    /// <param name="order">The order in which neighbours are alike, if any are.</param>
    /// <param name="sigmas">How far beyond chance.</param>
    public static double Inflation(double[] values, int[] order, double sigmas = Tuning.Correlation.Sigmas)
    {
        int points = order.Length;
        double inflation = 1, total = Kernels.Dot(values, values);
        using var scratch = new Scratch(2, values.Length);
        Span<double> ordered = scratch[0], squared = scratch[1];
        for (int start = 0; start < values.Length; start += points)
        {
            for (int i = 0; i < points; i++)
            {
                ordered[start + i] = values[start + order[i]];
            }
        }

        Kernels.Multiply(ordered, ordered, squared);
        for (int runs = Tuning.Correlation.FewestRuns; 3 * runs <= points && total > 0; runs *= 3)
        {
            // Given the sizes of the values, only their signs are chance, and this is the variance that they cause.
            double squares = 0, variance = 0;
            for (int run = 0; run < runs; run++)
            {
                (int first, int end) = (run * points / runs, (run + 1) * points / runs);
                for (int start = 0; start < values.Length; start += points)
                {
                    double sum = 0, second = 0, fourth = 0;
                    for (int i = start + first; i < start + end; i++)
                    {
                        (sum, second, fourth) = (sum + ordered[i], second + squared[i], fourth + squared[i] * squared[i]);
                    }

                    (squares, variance) = (squares + sum * sum, variance + 2 * (second * second - fourth));
                }
            }

            inflation = squares - total > sigmas * Math.Sqrt(variance) ? Math.Max(inflation, squares / total) : inflation;
        }

        return inflation;
    }

    /// <summary>Of a candidate's residual. Each is compared with many others, so it is worked out once.</summary>
    public double Inflation(Candidate candidate) => candidate.IsExact
        ? 1
        : _known.GetValue(candidate, fit => new(Inflation(Columns.Product(fit.Residual, fit.Weights), Order))).Value;

    /// <summary>The block of each point, for holding out.</summary>
    public int[] Blocks(int count)
    {
        var blocks = new int[Order.Length];
        for (int i = 0; i < Order.Length; i++)
        {
            blocks[Order[i]] = (int)((long)i * count / Order.Length);
        }

        return blocks;
    }

    private static void Bisect(Span<int> points, double[][] coordinates, int depth)
    {
        if (points.Length > 2 && coordinates.Length > 0)
        {
            double[] along = coordinates[depth % coordinates.Length];
            points.Sort((a, b) => along[a] == along[b] ? a - b : along[a].CompareTo(along[b]));
            Bisect(points[..(points.Length / 2)], coordinates, depth + 1);
            Bisect(points[(points.Length / 2)..], coordinates, depth + 1);
        }
    }
}
