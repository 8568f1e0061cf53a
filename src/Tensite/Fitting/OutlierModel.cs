using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Numerics;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>
/// The rule by which a row is gross error and not noise, and what such a row costs. That cost does not depend on the law, so no
/// term gains by explaining a part of it, and a law that does explain the row gains a lot.
/// </summary>
internal static class OutlierModel
{
    /// <summary>
    /// The squared distance that normal noise in so many values passes once in many thousands of rows (Laurent and Massart).
    /// </summary>
    public static double Cutoff(double values) =>
        values + 2 * Math.Sqrt(values * Tuning.Outliers.LogOdds) + 2 * Tuning.Outliers.LogOdds;

    /// <summary>For each row, 1 if its squared distance is within the cutoff for its number of values, and else 0.</summary>
    public static double[] Kept(double[] distances, double[] values)
    {
        var kept = new double[distances.Length];
        double cutoff = 0;
        for (int row = 0; row < kept.Length; row++)
        {
            cutoff = row > 0 && values[row] == values[row - 1] ? cutoff : Cutoff(values[row]);
            kept[row] = distances[row] <= cutoff ? 1 : 0;
        }

        return kept;
    }

    /// <summary>
    /// A group at one end of which a fit's outliers lie, and part from the law gradually. They are then more likely a regime that
    /// the law lacks, since a wild reading is far off at once.
    /// </summary>
    public static Group? Regime(Candidate fit, IReadOnlyList<Group> groups)
    {
        Sample sample = fit.Sample;
        double[] kept = fit.Noise.Kept(sample, fit.Prediction);
        int outliers = kept.Count(flag => flag == 0);
        double[] Squares(double[] column) => Columns.PointwiseDot(column, column, sample.Count);
        double[] deviations =
            [.. Squares(fit.Residual).Zip(Squares(sample.Observed), (residual, size) => Math.Sqrt(residual / size))];
        bool IsRegime(IEnumerable<int> fromEnd)
        {
            int[] atEnd = [.. fromEnd.Take(outliers).Where(row => kept[row] == 0)];
            if (atEnd.Length < Tuning.Outliers.Clustered * outliers)
            {
                return false;
            }

            double innermost = deviations[atEnd[^1]], outermost = deviations[atEnd[0]];
            return innermost < Tuning.Outliers.GradualStart && Tuning.Outliers.GradualGrowth * innermost < outermost;
        }

        bool areStray = outliers >= Tuning.Outliers.FewestClustered && outliers <= Tuning.Outliers.LargestShare * sample.Count;
        return !areStray ? null : groups.FirstOrDefault(group =>
        {
            int[] rows =
                sample.Compiled($"order of {group.Expression}", () => Indexing.Ascending(sample.Values(group.Expression)[0]));
            return IsRegime(rows) || IsRegime(Enumerable.Range(1, rows.Length).Select(place => rows[^place]));
        });
    }

    /// <summary>
    /// For each row, its negative log-likelihood if it were a draw from Cauchy's distribution with the typical size of the data.
    /// </summary>
    public static double[] Costs(double[] observed, IEnumerable<Channel> channels, int rows)
    {
        var costs = new double[rows];
        foreach (Channel channel in channels)
        {
            Span<double> values = channel.In(observed), own = channel.RowsOf(costs);
            double size = Columns.Quantiles([.. values], 0.5)[0];
            for (int i = 0; i < values.Length; i++)
            {
                // Likelihoods here leave out the normal distribution's factor of sqrt(2*pi).
                own[i] += Math.Log(Math.Sqrt(Math.PI / 2) * (size + values[i] * values[i] / size));
            }
        }

        return costs;
    }

    /// <summary>
    /// For each row, 1; or next to nothing where an input or the target lies far outside the bulk of its values. Such rows could
    /// hold a first fit so firmly that they never showed as outliers. Null if there are none, or too many to be stray.
    /// </summary>
    public static double[]? WithoutExtremes(Sample sample)
    {
        double[] kept = Columns.Filled(sample.Count, 1);
        IEnumerable<double[]> sizes = sample.Inputs.Where(input => input.Count > 1)
            .Select(input => input.Rank == 0 ? input.Components[0] : sample.Values(input.Symbol.Apply(Operator.Norm))[0]);
        foreach (double[] values in sizes)
        {
            double[] scale = values.All(value => value > 0) ? Array.ConvertAll(values, Math.Log) : values,
                sorted = [.. scale.Order()];
            double low = sorted[(int)(Tuning.Outliers.BulkTail * sorted.Length)],
                high = sorted[^((int)(Tuning.Outliers.BulkTail * sorted.Length) + 1)];
            double reach = Tuning.Outliers.BulkReach * (high - low);
            for (int row = 0; row < kept.Length && reach > 0; row++)
            {
                kept[row] = scale[row] < low - reach || scale[row] > high + reach ? Tuning.Outliers.Weight : kept[row];
            }
        }

        int extremes = kept.Count(weight => weight < 1);
        return extremes > 0 && extremes < 2 * Tuning.Outliers.LargestShare * kept.Length ? kept : null;
    }
}
