using Tensite.Constraints;
using Tensite.Evaluation;

namespace Tensite.Fitting.Constrained;

/// <summary>Numbers that obey the constraints.</summary>
/// <param name="Law">With its inner constants.</param>
/// <param name="Coefficients">One for each term. It is the array that the fit started from if nothing had to change.</param>
/// <param name="Pinned">The gradient in the unknowns of each constraint that holds the fit back.</param>
/// <param name="Active">The cuts among those constraints.</param>
internal sealed record ConstrainedFit(Law Law, double[] Coefficients, double[][] Pinned, IReadOnlyList<Cut> Active)
{
    /// <summary>All the cuts that it was solved under, if they had the full margin.</summary>
    public IReadOnlyList<Cut> Cuts { get; init; } = [];
}

/// <summary>
/// Least squares under constraints, by Kelley's cutting planes: wherever the fit breaks an inequality, its tangent there is
/// added, and the fit is solved again. Equalities and limits are made linear in the same Gauss-Newton step. It keeps no state.
/// </summary>
internal sealed class CuttingPlanes(ConstraintChecker checker)
{
    // Of the target: a term that the constraints leave smaller than this is not there.
    private const double NegligibleTerm = 1e-10;

    // Keeps the step finite where an inner constant and a coefficient have nearly the same effect.
    private const double Ridge = 1e-12;

    /// <summary>Null if no numbers near the given ones obey the constraints.</summary>
    /// <param name="weighted">The least-squares problem.</param>
    /// <param name="law">With inner constants to start from.</param>
    /// <param name="coefficients">To start from.</param>
    /// <param name="thoroughly">Whether the numbers must pass the thorough inspection.</param>
    /// <param name="known">Cuts from other fits, which save rounds. They get the full margin.</param>
    public ConstrainedFit? Solve(
        WeightedSample weighted, Law law, double[] coefficients, bool thoroughly, IEnumerable<Cut>? known = null)
    {
        var current = new ConstrainedFit(law, coefficients, [], []);
        ConstrainedFit? obeying = null;
        List<Cut> cuts = [.. known ?? []];
        bool isSettled = law.Constants.Length == 0 && checker.Limits.Count == 0 && !checker.Equalities.Any();
        double margin = cuts.Count > 0 ? Tuning.Cuts.Margin : 0;
        for (int round = 0; round < Tuning.Cuts.MostRounds; round++)
        {
            Inspection inspection = checker.Inspect(current.Law.Sum(current.Coefficients), thoroughly);
            obeying = inspection.IsMet ? current : obeying;
            if (!inspection.IsFinite || law.Unknowns == 0 || (inspection.IsMet && isSettled))
            {
                break;
            }

            // An exact law that touches a bound breaks it by its rounding, and must be moved no further than that.
            margin = Math.Clamp(inspection.Violation, margin, Tuning.Cuts.Margin);
            cuts.AddRange(inspection.Cuts);
            if (Step(weighted, current, cuts, margin) is not var (next, change))
            {
                break;
            }

            bool wasBest = inspection.IsMet && round == 0 && next.Pinned.Length == 0 && change < Tuning.Cuts.SettledChange;
            bool isStuck = isSettled && round > 1 && inspection.Cuts.Count == 0;
            if (wasBest || isStuck)
            {
                break;
            }

            (current, isSettled) =
                (next with { Cuts = margin < Tuning.Cuts.Margin ? [] : [.. cuts] }, change < Tuning.Cuts.SettledChange);
        }

        return obeying;
    }

    // Gives the next numbers, and the largest relative change that an inner constant asked for.
    private (ConstrainedFit Fit, double Change)? Step(
        WeightedSample weighted, ConstrainedFit current, List<Cut> cuts, double margin)
    {
        (Law law, double[] coefficients, _, _) = current;
        var fit = new LawFit(weighted, law);
        double size = Kernels.Norm(weighted.Target);
        double[][] jacobian = fit.Jacobian(coefficients);
        double[] units = Array.ConvertAll(jacobian, column => Kernels.Norm(column) is > 0 and var norm ? size / norm : 0);
        var linear = new LinearConstraints(checker, law, coefficients, units);
        if (!linear.AddEqualities())
        {
            return null;
        }

        int equalities = linear.Count;
        linear.AddCuts(cuts, margin);
        double[][] scaled = [.. jacobian.Select((column, j) => Columns.Scaled(column, units[j] / size))];
        double[][] gram = NormalEquations.Gram(scaled);
        for (int j = 0; j < gram.Length; j++)
        {
            gram[j][j] += Ridge;
        }

        double[] residual = Columns.Difference(weighted.Target, fit.Prediction(coefficients));
        double[] slope = Array.ConvertAll(scaled, column => Kernels.Dot(column, residual) / size);
        if (QuadraticProgram.Solve(gram, slope, linear.Matrix, linear.Shortfalls, equalities) is not { } solution)
        {
            return null;
        }

        double[] step = Columns.Product(solution.Values, units), values = law.UnknownValues(coefficients);
        double change = law.Constants.Zip(step[^law.Constants.Length..], (value, move) => Math.Abs(move / value))
            .Where(double.IsFinite).Append(0).Max();
        Kernels.AddScaled(step, Math.Min(1, Tuning.Cuts.TrustedChange / change), values);
        (Law moved, double[] next) = law.WithUnknowns(values);
        bool losesTerm = law.Terms.Where((term, k) =>
            !term.IsGiven && Math.Abs(next[k]) * Kernels.Norm(fit.Terms[k]) < NegligibleTerm * size).Any();
        Cut[] active = [.. solution.Active.Where(row => row >= equalities).Select(row => cuts[row - equalities])];
        return losesTerm
            ? null
            : (new ConstrainedFit(moved, next, Array.ConvertAll(solution.Active, linear.Gradient), active), change);
    }
}
