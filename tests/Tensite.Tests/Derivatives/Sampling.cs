using Tensite.Derivatives;
using Tensite.Fields;
using Tensite.Numerics;

namespace Tensite.Tests.Derivatives;

/// <summary>Points to differentiate over, as columns of coordinates, and a field with known derivatives.</summary>
internal static class Sampling
{
    private static readonly double[] Wave = [3, 2, 1.5];

    public static double[] Even(int count) => [.. Enumerable.Range(0, count).Select(i => i / (count - 1.0))];

    /// <summary>The first axis varies fastest.</summary>
    public static double[][] Lattice(params double[][] axes)
    {
        int Product(int count) => axes.Take(count).Aggregate(1, (product, axis) => product * axis.Length);
        int[] strides = [.. Enumerable.Range(0, axes.Length + 1).Select(Product)];
        return [.. axes.Select((axis, a) => Column(strides[^1], row => axis[row / strides[a] % axis.Length]))];
    }

    public static double[][] Scattered(int dimensions, int count)
    {
        var random = RandomStream.For(1);
        return [.. Enumerable.Range(0, dimensions).Select(_ => Column(count, _ => random.NextDouble()))];
    }

    /// <summary>The faces of a structured mesh whose first axis varies fastest.</summary>
    public static Adjacency Faces(int across, int rows)
    {
        int[][] links = [.. Enumerable.Range(0, rows).Select(row =>
            new[] { row % across > 0 ? row - 1 : -1, (row + 1) % across > 0 ? row + 1 : -1, row - across, row + across }
                .Where(other => other >= 0 && other < rows).ToArray())];
        int end = 0;
        return new Adjacency([0, .. links.Select(own => end += own.Length)], [.. links.SelectMany(own => own)]);
    }

    public static double[] Column(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    public static double[] Map(double[][] points, Func<double, double, double> value) => [.. points[0].Zip(points[1], value)];

    public static double[][] Shuffled(double[][] columns)
    {
        var random = RandomStream.For(2);
        int[] order = [.. Enumerable.Range(0, columns[0].Length).OrderBy(_ => random.NextBits())];
        return Array.ConvertAll(columns, column => Indexing.Take(column, order));
    }

    public static double[] Noisy(double[] column, double deviation)
    {
        var random = RandomStream.For(3);
        return Array.ConvertAll(column, value => value + (deviation * random.NextNormal()));
    }

    /// <summary>A plane wave.</summary>
    public static double[] Field(double[][] points) => Column(points[0].Length, row => Math.Sin(Phase(points, row)));

    public static double[][] Gradient(double[][] points) =>
        [.. points.Select((x, axis) => Column(x.Length, row => Wave[axis] * Math.Cos(Phase(points, row))))];

    public static double[] Laplacian(double[][] points) =>
        Array.ConvertAll(Field(points), value => -value * Wave.Take(points.Length).Sum(k => k * k));

    public static Differentiator Over(double[][] points, DerivativeOptions? options = null) =>
        new(new Domain(points), options ?? new DerivativeOptions());

    public static Differentiator Series(double[] times) => new(new Domain([], times), new DerivativeOptions());

    /// <summary>The relative error over the components that are expected.</summary>
    public static double Error(double[][] expected, double[][] actual) =>
        Math.Sqrt(expected.Zip(actual, Sums.SquaredDistance).Sum() / expected.Sum(column => Sums.OfSquares(column)));

    public static double GradientError(double[][] points, DerivativeOptions? options = null) =>
        Error(Gradient(points), Over(points, options).Gradient([Field(points)])[0]);

    public static double LaplacianError(double[][] points, DerivativeOptions? options = null) =>
        Error([Laplacian(points)], Over(points, options).Laplacian([Field(points)]));

    private static double Phase(double[][] points, int row) => 0.3 + points.Select((x, axis) => Wave[axis] * x[row]).Sum();
}
