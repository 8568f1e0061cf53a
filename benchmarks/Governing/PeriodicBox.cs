using System.Numerics;
using Tensite.Fields;

namespace Tensite.Benchmarks.Governing;

/// <summary>A periodic line, square or cube with exact derivatives by the Fourier transform.</summary>
/// <param name="size">The number of dimensions.</param>
/// <param name="side">The points along each: a power of two.</param>
/// <param name="length">The period.</param>
internal sealed class PeriodicBox(int size, int side, double length) : IDifferentiator
{
    private readonly Complex[] _roots =
        [.. Enumerable.Range(0, side).Select(k => Complex.FromPolarCoordinates(1, -2 * Math.PI * k / side))];

    public int Size => size;

    public int Side => side;

    public int Count { get; } = (int)Math.Pow(side, size);

    /// <summary>For each axis, the wavenumber of each mode.</summary>
    public double[][] Waves =>
        field ??= PerNode(index => 2 * Math.PI / length * (2 * index < side ? index : 2 * index == side ? 0 : index - side));

    public double[] SquaredWaves => field ??= PerNode(index => Math.Pow(2 * Math.PI / length * Math.Min(index, side - index), 2))
        .Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]);

    public double[][] Positions => PerNode(index => length * index / side);

    public Complex[] Modes(double[] values) => Transform(Array.ConvertAll(values, value => (Complex)value));

    public double[] Values(Complex[] modes) =>
        Array.ConvertAll(Transform(Array.ConvertAll(modes, Complex.Conjugate)), value => value.Real / Count);

    /// <summary>A random smooth field with no mean and a standard deviation of 1.</summary>
    public double[] Random(Func<double> random, double wavenumber)
    {
        double[] values = Values(Array.ConvertAll(SquaredWaves, square =>
            square == 0 ? 0 : Math.Exp(-Math.Pow(square / (wavenumber * wavenumber), 2)) * new Complex(random(), random())));
        double deviation = Math.Sqrt(values.Average(value => value * value));
        return Array.ConvertAll(values, value => value / deviation);
    }

    public double[][][] Gradient(IReadOnlyList<double[]> columns) => [.. columns.Select(Modes).Select(modes =>
        Enumerable.Range(0, 3).Select(axis =>
            axis < size ? Values(Times(modes, Waves[axis], Complex.ImaginaryOne)) : new double[Count]).ToArray())];

    public double[][] Laplacian(IReadOnlyList<double[]> columns) =>
        [.. columns.Select(column => Values(Times(Modes(column), SquaredWaves, -1)))];

    public double[][] TimeDerivative(IReadOnlyList<double[]> columns) => throw new NotSupportedException();

    private static Complex[] Times(Complex[] modes, double[] factors, Complex unit) =>
        [.. modes.Select((mode, i) => unit * factors[i] * mode)];

    private double[][] PerNode(Func<int, double> ofIndex) =>
        [.. Enumerable.Range(0, size).Select(axis => (int)Math.Pow(side, axis))
        .Select(stride => Enumerable.Range(0, Count).Select(node => ofIndex(node / stride % side)).ToArray())];

    // Stockham's algorithm along each axis, in place of the argument or in a twin of it.
    private Complex[] Transform(Complex[] from)
    {
        var to = new Complex[from.Length];
        for (int stride = 1; stride < Count; stride *= side)
        {
            for (int half = side / 2, run = stride; half > 0; half /= 2, run *= 2, (from, to) = (to, from))
            {
                for (int start = 0; start < Count; start += side * stride)
                {
                    for (int p = 0; p < half; p++)
                    {
                        Complex root = _roots[p * (run / stride)];
                        for (int q = start; q < start + run; q++)
                        {
                            (Complex a, Complex b) = (from[q + run * p], from[q + run * (p + half)]);
                            (to[q + run * 2 * p], to[q + run * (2 * p + 1)]) = (a + b, (a - b) * root);
                        }
                    }
                }
            }
        }

        return from;
    }
}
