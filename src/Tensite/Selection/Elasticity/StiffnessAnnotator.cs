using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Search;

namespace Tensite.Selection.Elasticity;

/// <summary>Shows a law that is linear in one symmetric input as its Voigt matrix and its engineering constants.</summary>
internal sealed class StiffnessAnnotator : IAnnotator
{
    // As a share of a standard error: small enough for the slope, and large enough for the rounding.
    private const double Step = 1e-2;

    public Result Annotate(Result result, ChosenLaw chosen)
    {
        RegressionTask task = chosen.State.Task;
        LinearLaw? law = LinearLaw.Of(chosen, result.Target);
        double[] coefficients = [.. chosen.Equation.Terms.Select(term => term.Coefficient)];
        if (law?.Stiffness(coefficients) is not { } matrix)
        {
            return result;
        }

        string? unit = task.HasUnits && !law.Unit.IsNone ? (law.Unit == LinearLaw.Pressure ? "Pa" : law.Unit.ToString()) : null;
        (string Name, double Value)[] constants = Constants(law, coefficients, task.Options.Symmetry);
        Uncertainty?[] uncertainties =
            Propagate(chosen, moved => Array.ConvertAll(
                Constants(law, moved, task.Options.Symmetry), constant => constant.Value));
        var stiffness = new Stiffness(law.Stress.Name, law.Strain.Name, matrix)
        {
            Unit = unit,
            Constants = [.. constants.Select((constant, i) => new ElasticConstant(constant.Name, constant.Value)
            {
                Unit = constant.Name.StartsWith("nu", StringComparison.Ordinal) ? null : unit,
                Uncertainty = uncertainties[i],
            })],
        };
        string[] doubts = !law.IsElastic || ElasticConstants.IsStable(matrix) ? [] :
        [
            "The Voigt matrix is not positive definite. Either the data lacks some kind of strain, whose constants are then "
            + "shown as zero, or this material would be unstable.",
        ];

        // An isotropic law would show the other convention by a poor fit, but a free shear modulus hides it.
        string convention = $"The shears of {law.Strain.Name} are taken as tensor components. If the data holds engineering "
            + "shear strains that were not halved on reading, the shear moduli are half the true ones. "
            + "Then shear = \"engineering\" under [fields] mends it.";
        return result with
        {
            Stiffness = stiffness,
            Warnings = [.. result.Warnings, .. doubts],
            Notices = [.. result.Notices, convention],
        };
    }

    // In a plane the engineering constants would depend on whether the stress or the strain is plane.
    private static (string Name, double Value)[] Constants(LinearLaw law, double[] coefficients, MaterialSymmetry symmetry)
    {
        double[][] stiffness = law.Stiffness(coefficients)!;
        double[][]? compliance = law.IsElastic && law.Strain.Size == 3 ? ElasticConstants.Inverse(stiffness) : null;
        return
        [
            .. ElasticConstants.Entries(stiffness, symmetry),
            .. compliance is null ? [] : ElasticConstants.Engineering(compliance, symmetry),
        ];
    }

    // The delta method, with the coefficients' reported errors and the correlations of their least-squares fit.
    private static Uncertainty?[] Propagate(ChosenLaw chosen, Func<double[], double[]> derive)
    {
        IReadOnlyList<Term> terms = chosen.Equation.Terms;
        double[] coefficients = [.. terms.Select(term => term.Coefficient)], values = derive(coefficients);
        int[] free = [.. Enumerable.Range(0, terms.Count).Where(k => chosen.Candidate.Law.Terms[k].Coefficient is null)];
        if (free.Length == 0 || free.Any(k => terms[k].Uncertainty is not { StandardError: > 0 }))
        {
            return new Uncertainty?[values.Length];
        }

        double[][] changes = Array.ConvertAll(free, moved => Columns.Scaled(
            Columns.Difference(
                derive([.. coefficients.Select(
                    (c, k) => k == moved ? c + Step * terms[k].Uncertainty!.StandardError : c)]), values),
            1 / Step));
        double[][] correlation = Correlation(chosen.Candidate, free.Length);
        double quantile = free.Select(k => terms[k].Uncertainty!)
            .Max(known => (known.High - known.Low) / 2 / known.StandardError);
        return [.. values.Select((value, i) =>
        {
            double[] along = Array.ConvertAll(changes, change => change[i]);
            double error = Math.Sqrt(Math.Max(0, correlation.Select((row, k) => along[k] * Kernels.Dot(row, along)).Sum()));
            return error > 0 ? new Uncertainty(error, value - quantile * error, value + quantile * error) : null;
        })];
    }

    private static double[][] Correlation(Candidate candidate, int count)
    {
        double[][] jacobian = new LawFit(candidate.Weighted, candidate.Law).Jacobian(candidate.Coefficients);
        var equations = new NormalEquations(
            NormalEquations.Gram(Array.ConvertAll(jacobian, column => Columns.Scaled(column, 1 / Kernels.Norm(column)))));
        double[][] covariance = [.. Enumerable.Range(0, count).Select(k => equations.Solve(equations.UnitVector(k))[..count])];
        return [.. covariance.Select((row, i) => row.Select((c, j) => c / Math.Sqrt(row[i] * covariance[j][j])).ToArray())];
    }
}
