using Tensite.Evaluation;

namespace Tensite.Fitting;

/// <summary>How much of a residual a column could explain if it were multiplied by any smooth function of one group.</summary>
internal sealed class Screening(double[] column, double[] residual, int points)
{
    private readonly (double[] Weights, double[] Products) _at = AtPoints(Normalised(column), residual, points);

    private int Bins => Math.Clamp(points / Tuning.Patterns.RowsPerBin, 1, Tuning.Patterns.MostBins);

    /// <summary>Whether the residual of a fit follows some group, by far more than chance would.</summary>
    public static bool HasPattern(LawFit fit, IReadOnlyList<Group> groups) =>
        Strengths(fit, groups).Any(strength => strength > 1);

    /// <summary>How strongly it follows the most telling group. Chance stays below 1.</summary>
    public static double PatternStrength(LawFit fit, IReadOnlyList<Group> groups) =>
        Strengths(fit, groups).DefaultIfEmpty().Max();

    /// <summary>The sum of squares that straight lines explain, one to each bin of the group's values.</summary>
    public double Gain(Group group)
    {
        double gain = 0;
        (double[] weights, double[] products) = _at;
        for (int bin = 0; bin < Bins; bin++)
        {
            ReadOnlySpan<int> members = group.Order.AsSpan((bin * points / Bins)..((bin + 1) * points / Bins));
            double origin = group.Abscissa[members[members.Length / 2]], w = 0, wx = 0, wxx = 0, y = 0, xy = 0;
            foreach (int p in members)
            {
                double x = group.Abscissa[p] - origin;
                (w, wx, wxx, y, xy) =
                    (w + weights[p], wx + weights[p] * x, wxx + weights[p] * x * x, y + products[p], xy + products[p] * x);
            }

            double spread = wxx - wx * wx / w, slope = xy - wx * y / w;
            gain += (w > 0 ? y * y / w : 0) + (spread > 1e-9 * wxx ? slope * slope / spread : 0);
        }

        return gain;
    }

    private static IEnumerable<double> Strengths(LawFit fit, IReadOnlyList<Group> groups)
    {
        double variance = (fit.SumOfSquares + fit.Weighted.Floor) / fit.Weighted.Observations;
        var span = new QrFactorization(fit.Jacobian(fit.Coefficients));
        foreach (double[] column in fit.Terms.Select(Normalised))
        {
            var screening = new Screening(column, fit.Residual, fit.Weighted.Sample.Count);
            double freedom = 2 * screening.Bins;
            double chance = freedom + Tuning.Patterns.Sigmas * Math.Sqrt(2 * freedom) + Tuning.Patterns.Margin;
            foreach (Group group in groups)
            {
                // A wrong exponent is one direction, and shows at a lower level than an arbitrary curve.
                double[] tilt = span.Remainder(Columns.Product(column, group.Abscissa));
                double ofExponent = Math.Pow(Kernels.Dot(Normalised(tilt), fit.Residual), 2) / Tuning.Patterns.OfExponent;
                yield return double.MaxNumber(ofExponent, screening.Gain(group) / chance) / variance;
            }
        }
    }

    private static (double[], double[]) AtPoints(double[] column, double[] residual, int points) =>
        (Columns.PointwiseDot(column, column, points), Columns.PointwiseDot(column, residual, points));

    private static double[] Normalised(double[] values) => Columns.Scaled(values, 1 / Kernels.Norm(values));
}
