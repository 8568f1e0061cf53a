using Tensite.Expressions;

namespace Tensite.Fields;

/// <summary>Properties that hold at every point of a field, to within its rounding.</summary>
internal static class FieldTraits
{
    private const int PointsForMedian = 64;

    public static Symbol SymbolOf(Field field)
    {
        IndexSymmetry symmetry = IndexSymmetry.Find(field.Rank, (order, sign) => Mirrors(field, order, sign));
        return new Symbol(field.Name, field.Type, symmetry.OfRank2, IsNonNegative(field)) { IndexSymmetry = symmetry };
    }

    public static bool IsNonNegative(Field field) =>
        field.Rank == 0 && Array.TrueForAll(field.Components[0], value => value >= 0);

    /// <summary>A relative size below which a sum of the field's components is only rounding.</summary>
    public static double Tolerance(Field field) => Math.Max(4 * field.Resolution, 1e-13);

    /// <summary>
    /// The median of the largest component. A value far below it is as a rule a difference, or was stored with fixed decimals,
    /// and is rounded as coarsely as the others.
    /// </summary>
    public static double Typical(double[][] components)
    {
        int count = components[0].Length, step = Math.Max(1, count / PointsForMedian);
        double[] sizes = [.. Enumerable.Range(0, count / step).Select(i => Largest(components, i * step)).Order()];
        return sizes.Length == 0 ? 0 : sizes[sizes.Length / 2];
    }

    public static bool IsTraceless(Field field)
    {
        double tolerance = Tolerance(field), typical = Typical(field.Components);
        for (int point = 0; field.Rank == 2 && point < field.Count; point++)
        {
            double trace = 0;
            for (int i = 0; i < field.Size; i++)
            {
                trace += field.Components[i * (field.Size + 1)][point];
            }

            if (Math.Abs(trace) > tolerance * Math.Max(Largest(field.Components, point), typical))
            {
                return false;
            }
        }

        return field is { Rank: 2, Size: > 1 };
    }

    private static bool Mirrors(Field field, int[] order, int sign)
    {
        // Stored mirrored components are rounded alike, so very coarse digits are no excuse for a real difference.
        double tolerance = Math.Min(Tolerance(field), 1e-4), typical = Typical(field.Components);
        for (int k = 0; k < field.Components.Length; k++)
        {
            double[] one = field.Components[k], other = field.Components[field.Type.Permuted(k, order)];
            for (int point = 0; (sign < 0 || one != other) && point < one.Length; point++)
            {
                double difference = Math.Abs(one[point] - sign * other[point]);
                if (difference > 0 && difference > tolerance * Math.Max(Largest(field.Components, point), typical))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static double Largest(double[][] components, int point)
    {
        double largest = 0;
        foreach (double[] component in components)
        {
            largest = Math.Max(largest, Math.Abs(component[point]));
        }

        return largest;
    }
}
