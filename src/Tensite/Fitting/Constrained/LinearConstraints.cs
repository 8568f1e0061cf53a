using Tensite.Constraints;
using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Fitting.Constrained;

/// <summary>The constraints on a step in a law's unknowns, as rows that the step must make up a shortfall in.</summary>
/// <param name="checker">The constraints.</param>
/// <param name="law">With the present inner constants.</param>
/// <param name="coefficients">The present coefficients.</param>
/// <param name="units">For each unknown, the change that is counted as 1: one that would alter the fit by its whole size.</param>
internal sealed class LinearConstraints(ConstraintChecker checker, Law law, double[] coefficients, double[] units)
{
    // A row that a step of 1 changes by less holds whatever the unknowns are. A limit that is reached still has the remains of
    // slowly vanishing terms in its rows.
    private const double Idle = 1e-6, IdleInReachedLimit = 1e-2;

    // A law this far from its limit's has a term that outgrows it, which no coefficient mends.
    private const double Diverged = 1e6;

    // The cube root of the rounding of a double balances that rounding against the error of a central difference.
    private const double RelativeStep = 6e-6;

    private readonly List<(double[] Row, double Shortfall)> _rows = [];

    public int Count => _rows.Count;

    public double[][] Matrix => [.. units.Select((_, j) => _rows.Select(row => row.Row[j]).ToArray())];

    public double[] Shortfalls => [.. _rows.Select(row => row.Shortfall)];

    /// <summary>A row in the unknowns' own units.</summary>
    public double[] Gradient(int row) => [.. _rows[row].Row.Zip(units, (entry, unit) => unit > 0 ? entry / unit : 0)];

    /// <summary>Adds independent rows for the equalities and the limits. False if no step can meet them.</summary>
    public bool AddEqualities()
    {
        Expression sum = law.Sum(coefficients);
        foreach (Requirement equality in checker.Equalities)
        {
            Cut[] tangents = checker.Tangents(equality, sum, checker.Moderate.Points);
            double[] bounds = Array.ConvertAll(tangents, cut => cut.Bound);
            AddIndependent(Rows(term => Cut.Apply(tangents, checker.Moderate.Values(term)), bounds, 0), Idle);
        }

        foreach (Asymptote limit in checker.Limits)
        {
            (bool isReached, double distance, Probes probes, _) = limit.Follow(sum);
            if (!(distance < Diverged))
            {
                return false;
            }

            Func<Expression?, double[]> relative = limit.Relative(sum, probes);
            AddIndependent(Rows(relative, relative(limit.Law), 0), isReached ? IdleInReachedLimit : Idle);
        }

        return true;
    }

    /// <summary>Adds a row for each cut, which keeps a share of the size of each of its parts to spare.</summary>
    public void AddCuts(IReadOnlyList<Cut> cuts, double margin)
    {
        if (cuts.Count > 0)
        {
            Probes probes = checker.Domain.Of([.. cuts.Select(cut => cut.Point)]);
            double[] bounds = [.. cuts.Select(cut => cut.Bound + margin * Math.Abs(cut.Bound))];
            _rows.AddRange(Rows(term => Cut.Apply(cuts, probes.Values(term)), bounds, margin));
        }
    }

    // Gram-Schmidt with pivoting, against the rows so far.
    private void AddIndependent(List<(double[] Row, double Shortfall)> offered, double idle)
    {
        offered.RemoveAll(one => !double.IsFinite(Kernels.Norm(one.Row) + one.Shortfall));
        while (offered.Count > 0 && _rows.Count < units.Length)
        {
            var span = new QrFactorization(_rows.Select(one => one.Row));
            double Novelty(double[] row) => Kernels.Norm(span.Remainder(row)) / Math.Max(1, Kernels.Norm(row));
            (double[] Row, double Shortfall) best = offered.MaxBy(one => Novelty(one.Row));
            if (!(Novelty(best.Row) > idle))
            {
                break;
            }

            _rows.Add(best);
        }
    }

    // The rows that say: the sum over the terms of a linear function of each reaches the bounds.
    private List<(double[] Row, double Shortfall)> Rows(Func<Expression, double[]> function, double[] bounds, double margin)
    {
        double[][] parts = Array.ConvertAll(law.Terms, term => function(term.WithValues()));
        double[][] discounts =
            [.. parts.Select((part, k) => Array.ConvertAll(part, x => coefficients[k] * x > 0 ? 1 - margin : 1 + margin))];
        double[] Total(Law moved)
        {
            var total = new double[bounds.Length];
            for (int k = 0; k < parts.Length; k++)
            {
                double[] part = moved == law || moved.Terms[k].Curves.Length == 0
                    ? parts[k]
                    : function(moved.Terms[k].WithValues());
                Kernels.AddScaled(Columns.Product(part, discounts[k]), coefficients[k], total);
            }

            return total;
        }

        double[] Slope(double value, int slot)
        {
            double step = RelativeStep * (value == 0 ? 1 : Math.Abs(value));
            double[] At(double shift) =>
                Total(law.WithConstants([.. law.Constants.Select((other, i) => i == slot ? other + shift : other)]));
            return [.. At(step).Zip(At(-step), (above, below) => (above - below) / (2 * step))];
        }

        IEnumerable<double[]> ofCoefficients = parts.Zip(discounts, Columns.Product)
            .Where((_, k) => law.Terms[k].Coefficient is null);
        double[][] columns = [.. ofCoefficients, .. law.Constants.Select(Slope)];
        double[] present = Total(law);
        return [.. bounds.Select((bound, i) =>
            (columns.Select((column, j) => column[i] * units[j]).ToArray(), bound - present[i]))];
    }
}
