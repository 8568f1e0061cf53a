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
            yield return new Finding(
                Severity.Warning,
                $"{equation.Outliers.Count} of {task.Problem.WholeCount} rows were set aside as outliers, far beyond the noise "
                + "of the others. The numbers and the errors are those of the rest. The report lists them.");
            if (OutlierModel.Regime(chosen.Candidate, chosen.State.Groups) is { } group)
            {
                yield return new Finding(
                    Severity.Doubt,
                    $"The outliers lie together at one end of the range of {group.Expression}, so they may be right and the law "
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
}
