using Tensite.Expressions;

namespace Tensite.Fields;

/// <summary>Properties that hold at every point of a field, to within its rounding.</summary>
internal static class FieldTraits
{
    public static Symbol SymbolOf(Field field)
    {
        IndexSymmetry symmetry = IndexSymmetry.Find(field.Rank, (order, sign) => Mirrors(field, order, sign));
        return new Symbol(field.Name, field.Type, symmetry.OfRank2, IsNonNegative(field)) { IndexSymmetry = symmetry };
    }

    public static bool IsNonNegative(Field field) =>
        field.Rank == 0 && Array.TrueForAll(field.Components[0], value => value >= 0);

    /// <summary>A relative size below which a sum of the field's components is only rounding.</summary>
    public static double Tolerance(Field field) => Math.Max(4 * field.Resolution, 1e-13);

    public static bool IsTraceless(Field field)
    {
        double tolerance = Tolerance(field);
        for (int point = 0; field.Rank == 2 && point < field.Count; point++)
        {
            double trace = 0;
            for (int i = 0; i < field.Size; i++)
            {
                trace += field.Components[i * (field.Size + 1)][point];
            }

            if (Math.Abs(trace) > tolerance * Largest(field, point))
            {
                return false;
            }
        }

        return field is { Rank: 2, Size: > 1 };
    }

    private static bool Mirrors(Field field, int[] order, int sign)
    {
        // Mirrored components are rounded alike, so coarse digits are no excuse for a real difference.
        double tolerance = Math.Min(Tolerance(field), 1e-6);
        for (int k = 0; k < field.Components.Length; k++)
        {
            double[] one = field.Components[k], other = field.Components[field.Type.Permuted(k, order)];
            for (int point = 0; (sign < 0 || one != other) && point < one.Length; point++)
            {
                double difference = Math.Abs(one[point] - sign * other[point]);
                if (difference > 0 && difference > tolerance * Largest(field, point))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static double Largest(Field field, int point)
    {
        double largest = 0;
        foreach (double[] component in field.Components)
        {
            largest = Math.Max(largest, Math.Abs(component[point]));
        }

        return largest;
    }
}
