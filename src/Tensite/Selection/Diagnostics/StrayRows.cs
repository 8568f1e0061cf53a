using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search;

namespace Tensite.Selection.Diagnostics;

/// <summary>Reports the rows that were set aside and the offsets that were taken out.</summary>
internal sealed class StrayRows : IDiagnostic
{
    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        (Equation equation, RegressionTask task) = (chosen.Equation, chosen.State.Task);
        if (equation.Outliers.Count > 0)
        {
            string count = $"{equation.Outliers.Count} of {task.Problem.WholeCount} rows";
            string cause = chosen.Diagnosis.IsApproximation && !AreWild(chosen.Candidate)
                ? "fit worse than the others, and were set aside. The equation is an approximation, so it is more likely at "
                    + "fault than they are."
                : "were set aside as outliers, far beyond the noise of the others.";
            yield return new Finding(
                Severity.Warning, $"{count} {cause} The numbers and the errors are those of the rest. The report lists them.");
            if (OutlierModel.Regime(chosen.Candidate, chosen.State.Groups) is { } group)
            {
                yield return new Finding(
                    Severity.Doubt,
                    $"Those rows lie together at one end of the range of {group.Expression}, so they may be right and the law "
                    + "incomplete there.");
            }
        }

        if (equation.Offsets.Count > 0)
        {
            string values = string.Join(
                ", ", equation.Offsets.Select(offset => $"{offset.Name} {ExpressionPrinter.Format(offset.Value, 3)}".Trim()));
            yield return new Finding(
                Severity.Warning,
                $"{task.Problem.Target.Name} has a constant offset, as from a sensor that was not zeroed: {values}"
                + $"{(task.HasUnits ? " (in SI)" : "")}. It is no part of the equation, and is left out of the errors. "
                + "If it belongs to the law, add a constant with its unit to the inputs.");
        }
    }

    // Whether the rows that were set aside are further off than a law can be that follows all the others.
    private static bool AreWild(Candidate fit)
    {
        double[] kept = fit.Noise.Kept(fit.Sample, fit.Prediction);
        double[] squares = NoiseModel.Distances(fit.Sample, fit.Prediction, fit.Noise.Weights(fit.Sample, fit.Prediction));
        double typical = Columns.Quantiles([.. squares.Where((_, row) => kept[row] == 0)], 0.5)[0];
        return Math.Sqrt(typical * fit.Sample.Count / fit.LiveValues) > Tuning.Outliers.WildSigmas;
    }
}
