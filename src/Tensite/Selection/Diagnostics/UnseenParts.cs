using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;

namespace Tensite.Selection.Diagnostics;

/// <summary>Says which parts of the target no measurement sees.</summary>
internal sealed class UnseenParts : IDiagnostic
{
    public static SearchPlan AddTo(SearchPlan plan, RegressionTask task) =>
        task.All.Observation is PartialObservation ? plan with { Diagnostics = [.. plan.Diagnostics, new UnseenParts()] } : plan;

    public static IEnumerable<Finding> Examine(PartialObservation observation, Field target, IReadOnlyList<Field> inputs)
    {
        if (observation.UnseenPressure(target.Type, new InputValues(inputs, observation.RowCount)) is { } pressure)
        {
            yield return new Finding(
                Severity.Notice,
                $"The measurements do not see the pressure: any multiple of {pressure} could be added to {target.Name}. "
                + "It is left out, and has to come from the boundary conditions.");
        }

        bool IsRead(int component) => observation.Readings.Any(reading => reading.Weights[component] is not null);
        int First(int component) => target.Symbol.IndexSymmetry.Representative(component, Math.Max(1, target.Size)).Index;
        string[] unread = [.. Enumerable.Range(0, target.Components.Length).GroupBy(First)
            .Where(equal => !equal.Any(IsRead))
            .Select(equal => target.Type.ComponentName(equal.Key))];
        if (unread.Length > 0)
        {
            yield return new Finding(
                Severity.Notice,
                $"No measurement holds {string.Join(", ", unread)} of {target.Name}, which follow from the form of the law "
                + "alone.");
        }
    }

    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        Problem problem = chosen.State.Task.Problem;
        return Examine((PartialObservation)problem.Observation!, problem.Target, problem.Inputs);
    }
}
