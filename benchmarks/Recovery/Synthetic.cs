using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Benchmarks.Recovery;

/// <summary>Random fields in three dimensions, and noise to add to them.</summary>
internal sealed class Synthetic(long seed, int points)
{
    private RandomStream _random = RandomStream.For(seed);

    public double Uniform(double low, double high) => low + (high - low) * _random.NextDouble();

    public int Next(int count) => _random.Next(count);

    public T Pick<T>(IReadOnlyList<T> choices) => choices[Next(choices.Count)];

    /// <summary>Uniform on a logarithmic scale.</summary>
    public Field Scalar(string name, string unit, double low, double high) =>
        Field.Scalar(name, unit, Column(() => Math.Exp(Uniform(Math.Log(low), Math.Log(high)))));

    /// <summary>At a stretch above 1, the range reaches that much further on a logarithmic scale.</summary>
    public Field Range(double stretch, string name, string unit, double low, double high) =>
        Scalar(name, unit, low / Math.Pow(high / low, (stretch - 1) / 2), high * Math.Pow(high / low, (stretch - 1) / 2));

    /// <summary>A shape made of a random tensor X or vector v, with a size from the range.</summary>
    public Field Sized(double stretch, string name, string shape, string unit, double low, double high) => Discovery.Define(
        name, $"size*({shape})/norm({shape})", Range(stretch, "size", unit, low, high), Tensor("X", "1"), Vector("v", "1"));

    public Field Vector(string name, string unit, double scale = 1) => Normal(name, 1, unit, scale);

    public Field Tensor(string name, string unit, double scale = 1) => Normal(name, 2, unit, scale);

    public Field Normal(string name, int rank, string unit, double scale = 1) => Field.FromStored(
        name, rank, [.. Enumerable.Range(0, (int)Math.Pow(3, rank)).Select(_ => Column(() => scale * _random.NextNormal()))],
        Units.Unit.Parse(unit));

    /// <summary>Adds normal noise as a share of each component's standard deviation, as the paper does.</summary>
    public Field WithNoise(Field field, double level) => level == 0 ? field : field.Map(column =>
    {
        double spread = Kernels.Norm(Columns.Difference(column, Columns.Filled(points, column.Average()))) / Math.Sqrt(points);
        return Array.ConvertAll(column, value => value + level * spread * _random.NextNormal());
    });

    /// <summary>Adds normal noise as a share of the size of the value at each point.</summary>
    public Field WithRelativeNoise(Field field, double level)
    {
        double[] sizes = NoiseShape.MeanSquares([.. field.Components.SelectMany(column => column)], points);
        return level == 0
            ? field
            : field.Map(column => [.. column.Select((value, p) => value + level * Math.Sqrt(sizes[p]) * _random.NextNormal())]);
    }

    private double[] Column(Func<double> draw) => [.. Enumerable.Range(0, points).Select(_ => draw())];
}
