using Tensite.Evaluation;

namespace Tensite.Search.Formulas.Relations;

/// <summary>A combination of columns that vanishes to within the rounding of the data.</summary>
/// <param name="Coefficients">For the first so many columns, each at length 1.</param>
/// <param name="Gap">How many times nearer it is to zero than any combination of the columns before the last.</param>
internal sealed record Dependence(double[] Coefficients, double Gap)
{
    /// <summary>
    /// The first dependence among columns of length 1, which are overwritten. This is modified Gram-Schmidt that keeps the
    /// inverse of its triangle, so that each step knows the combination that comes nearest to zero.
    /// </summary>
    public static Dependence? First(double[][] columns, double tolerance)
    {
        var inverse = new double[columns.Length][];
        double nearest = 1;
        for (int j = 0; j < columns.Length; j++)
        {
            double[] column = columns[j], combination = new double[j + 1];
            combination[j] = 1;
            for (int i = 0; i < j; i++)
            {
                double along = Kernels.Dot(columns[i], column);
                Kernels.AddScaled(columns[i], -along, column);
                Kernels.AddScaled(inverse[i], -along, combination);
            }

            double left = Math.Sqrt(Kernels.Dot(column, column));
            double distance = left / Math.Sqrt(Kernels.Dot(combination, combination));
            bool isCliff = distance < Math.Min(Tuning.Relations.FootOfCliff, nearest / Tuning.Relations.Cliff);
            if (isCliff || !(distance > tolerance))
            {
                return double.IsNaN(distance) ? null : new Dependence(combination, nearest / distance);
            }

            Kernels.Scale(column, 1 / left, column);
            Kernels.Scale(combination, 1 / left, combination);
            (inverse[j], nearest) = (combination, Math.Min(nearest, distance));
        }

        return null;
    }
}
