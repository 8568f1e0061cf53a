using System.Globalization;
using System.Numerics.Tensors;
using Tensite.Numerics;

namespace Tensite.Derivatives;

/// <summary>The directions in which the points extend: fewer than the coordinates if they lie in a plane or on a line.</summary>
/// <param name="Coordinates">Of each row, along each of the axes.</param>
/// <param name="Axes">Orthonormal, each with components x, y, z.</param>
internal sealed record Subspace(double[][] Coordinates, double[][] Axes)
{
    public static Subspace Of(IReadOnlyList<double[]> coordinates)
    {
        var ranges = coordinates.Select(Arrays.Range).ToArray();
        double extent = ranges.Max(range => range.Most - range.Least);
        double Size(int axis) => Math.Max(Math.Abs(ranges[axis].Least), Math.Abs(ranges[axis].Most));
        bool Extends(int axis) => !IsFlat(ranges[axis].Most - ranges[axis].Least, Size(axis), extent);
        int[] kept = [.. Enumerable.Range(0, ranges.Length).Where(Extends)];
        var aligned = new Subspace(
            Array.ConvertAll(kept, axis => coordinates[axis]),
            Array.ConvertAll(kept, axis => new double[] { axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0 }));
        return kept.Length < 2 ? aligned : aligned.Tilted(Array.ConvertAll(kept, Size), extent) ?? aligned;
    }

    /// <summary>The coordinate that an axis runs along, or none if it is tilted.</summary>
    public Directions DirectionOf(int axis) =>
        Array.IndexOf(Axes[axis], 1) is >= 0 and int c ? (Directions)(1 << c) : Directions.None;

    /// <summary>A sentence on the derivatives that the points cannot show in a space of this size, if there are any.</summary>
    public string? Flatness(int size)
    {
        bool isTilted = Enumerable.Range(0, Axes.Length).Any(axis => DirectionOf(axis) == Directions.None);
        bool spansSpace = !isTilted && Enumerable.Range(0, size).All(c => Array.Exists(Axes, axis => axis[c] == 1));
        if (Axes.Length is 0 or 3 || spansSpace)
        {
            return null;
        }

        static Point AsPoint(double[] axis) => new(axis[0], axis[1], axis[2]);
        (string place, string shape) = Axes is [var first, var second]
            ? ($"in a plane normal to {Name(AsPoint(first).Cross(AsPoint(second)))}", "plane")
            : ($"on a line along {Name(AsPoint(Axes[0]))}", "line");
        return $"The points lie {place}, so derivatives across that {shape} are unknown and are taken as zero. "
            + "If the field varies across it, as in a slice through a solid flow, they are wrong: "
            + "compute the gradient before slicing.";
    }

    /// <summary>Turns a gradient along the axes into its components x, y, z.</summary>
    public double[][] ToXyz(double[][] gradient, double[] zeros)
    {
        double[][] components = [zeros, zeros, zeros];
        for (int c = 0; c < 3; c++)
        {
            for (int axis = 0; axis < Axes.Length; axis++)
            {
                if (Axes[axis][c] == 1 && components[c] == zeros)
                {
                    components[c] = gradient[axis];
                }
                else if (Axes[axis][c] != 0)
                {
                    components[c] = Combine([components[c], gradient[axis]], [1, Axes[axis][c]]);
                }
            }
        }

        return components;
    }

    private static string Name(Point direction)
    {
        int main = Enumerable.Range(0, 3).MaxBy(c => Math.Abs(direction[c]));
        string Rounded(int c) =>
            (Math.Round(Math.Sign(direction[main]) * direction[c], 3) + 0.0).ToString(CultureInfo.InvariantCulture);
        return Math.Abs(direction[main]) == 1 ? $"{"xyz"[main]}" : $"({Rounded(0)}, {Rounded(1)}, {Rounded(2)})";
    }

    // No thicker than the rounding of the arithmetic, or than that of six digits and far thinner than the domain is long.
    private static bool IsFlat(double thickness, double size, double extent) =>
        thickness <= 1e-10 * extent || (thickness <= 2e-5 * size && thickness <= 1e-4 * extent);

    // Gram-Schmidt on the points, always taking the one farthest from the line or plane found so far.
    private Subspace? Tilted(double[] sizes, double extent)
    {
        int rows = Coordinates[0].Length, count = Coordinates.Length;
        var found = new List<double[]>();
        var offset = new double[count];
        double Residual(int row)
        {
            for (int c = 0; c < count; c++)
            {
                offset[c] = Coordinates[c][row] - Coordinates[c][0];
            }

            foreach (double[] axis in found)
            {
                TensorPrimitives.MultiplyAdd(axis, -TensorPrimitives.Dot<double>(axis, offset), offset, offset);
            }

            return Math.Sqrt(Sums.OfSquares(offset));
        }

        // A few rows settle the usual case, in which the points extend every way.
        foreach (int step in new[] { rows / 997 + 1, 1 })
        {
            for (found.Clear(); found.Count < count;)
            {
                int farthest = Enumerable.Range(0, (rows - 1) / step + 1).MaxBy(i => Residual(i * step)) * step;
                double distance = Residual(farthest);

                // Each coordinate is rounded to its own size, so a thin film along an axis is not taken for rounding.
                double size = offset.Zip(sizes, (part, own) => Math.Abs(part) / distance * own).Sum();
                if (IsFlat(distance, size, extent))
                {
                    break;
                }

                found.Add(Array.ConvertAll(offset, component => component / distance));
            }

            if (found.Count == count)
            {
                return null;
            }
        }

        return new([.. found.Select(axis => Combine(Coordinates, axis))], [.. found.Select(axis => Combine(Axes, axis))]);
    }

    private static double[] Combine(double[][] vectors, double[] factors) =>
        Arrays.AddUp([.. vectors.Select((vector, i) => Array.ConvertAll(vector, value => value * factors[i]))]);
}
