using Tensite.Evaluation;

namespace Tensite.Fitting;

/// <summary>
/// Tells noise from a function that was not found, without guessing at that function: rows whose inputs are alike have like
/// residuals only if the residual depends on the inputs.
/// </summary>
internal static class Smoothness
{
    /// <summary>
    /// Whether, along some term, the residual of each row resembles that of its nearest neighbour beyond chance.
    /// </summary>
    public static bool OfResidual(LawFit fit, IReadOnlyList<Group> groups)
    {
        int rows = fit.Weighted.Sample.Count;
        double[][] ranks = [.. Independent(groups).Select(Ranks)];
        if (ranks.Length == 0 || fit.SumOfSquares < Tuning.Patterns.AboveRounding * fit.Weighted.Floor)
        {
            return false;
        }

        int[] nearest = [.. Enumerable.Range(0, rows).Select(row => Nearest(ranks, row))];
        int[] counted = [.. Enumerable.Range(0, rows).Where(a => nearest[nearest[a]] != a || a < nearest[a])];
        return fit.Terms.Any(term =>
        {
            double[] along = Columns.PointwiseDot(term, fit.Residual, rows);
            double agreements = counted.Sum(a =>
                along[a] * along[nearest[a]] is var product && double.IsFinite(product) ? Math.Sign(product) : 0);
            return agreements > Tuning.Patterns.NeighbourSigmas * Math.Sqrt(counted.Length);
        });
    }

    // Repeated measurements at one setting may share an error, so they are no neighbours.
    private static int Nearest(double[][] ranks, int row)
    {
        (int nearest, double least) = (row, double.PositiveInfinity);
        for (int other = 0; other < ranks[0].Length; other++)
        {
            double distance = 0;
            foreach (double[] rank in ranks)
            {
                distance += (rank[other] - rank[row]) * (rank[other] - rank[row]);
            }

            (nearest, least) = distance > 0 && distance < least ? (other, distance) : (nearest, least);
        }

        return nearest;
    }

    private static List<Group> Independent(IReadOnlyList<Group> groups)
    {
        List<Group> chosen = [];
        foreach (Group group in groups.TakeWhile(_ => chosen.Count < Tuning.Patterns.MostGroups))
        {
            double[] rest = new QrFactorization(chosen.Select(other => other.Direction)).Remainder(group.Direction);
            chosen.AddRange(Kernels.Norm(rest) > 1 - Tuning.Series.SameGroup ? [group] : []);
        }

        return chosen;
    }

    // Equal values share a rank.
    private static double[] Ranks(Group group)
    {
        var ranks = new double[group.Order.Length];
        for (int place = 1; place < ranks.Length; place++)
        {
            (int row, int before) = (group.Order[place], group.Order[place - 1]);
            ranks[row] = group.Abscissa[row] == group.Abscissa[before] ? ranks[before] : place;
        }

        return ranks;
    }
}
