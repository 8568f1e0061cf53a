using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Fitting.Noisy;
using Tensite.Observations;
using Tensite.Search;

namespace Tensite.Selection.Diagnostics;

/// <summary>
/// Compares the residual and each term with the errors that are known: declared noise, and that of computed derivatives.
/// </summary>
internal sealed class NoiseBudget : IDiagnostic
{
    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        RegressionTask task = chosen.State.Task;
        if (chosen.Diagnosis.IsExact || !chosen.Candidate.Sample.IsPointwise)
        {
            yield break;
        }

        if (task.InputNoise.Deviations.Count > 0)
        {
            yield return new Finding(
                Severity.Notice,
                "The numbers and their intervals allow for the stated noise of "
                + $"{string.Join(", ", task.InputNoise.Deviations.Keys)}.");
        }

        double ratio = 1 / chosen.Diagnosis.KnownErrorShare;
        if (task.Problem.Noise.ContainsKey(task.Problem.Target.Name) && ratio > Tuning.Faults.BeyondKnownErrors)
        {
            yield return new Finding(
                Severity.Doubt,
                $"The residual is {ExpressionPrinter.Format(ratio, 2)} times what the stated noise explains. "
                + "A term or an input is missing, or the noise is larger than stated.");
        }

        foreach (string term in BelowDerivativeError(chosen))
        {
            yield return new Finding(
                Severity.Doubt,
                $"The term {NumberRounding.Round(term, 3)} is smaller than the estimated error of the derivatives, and may "
                + "only fit that error. Finer or cleaner data would tell.");
        }
    }

    // Random errors average out over many rows, so a small term is suspect only where the errors are systematic.
    private static IEnumerable<string> BelowDerivativeError(ChosenLaw chosen)
    {
        FieldNoise errors = FieldNoise.OfDerivatives(chosen.State.Task.Problem);
        if (errors.Deviations.Count == 0 || chosen.Diagnosis is { ErrorsAreCorrelated: false, ResidualHasPattern: false })
        {
            return [];
        }

        Candidate fit = chosen.Candidate;
        Sample sample = chosen.Ordinary(Tuning.Samples.ForFunctions);
        double passedOn = PassedOnNoise.Size(chosen.State.Task, sample, errors, fit);
        double Size(int k) => Math.Abs(fit.Coefficients[k]) * Kernels.Norm(TermColumns.Unweighted(sample, fit.Law.Terms[k]));
        return chosen.Equation.Terms
            .Where((_, k) => !fit.Law.Terms[k].IsGiven && Size(k) < Tuning.Faults.BelowDerivativeError * passedOn)
            .Select(term => term.Expression);
    }
}
