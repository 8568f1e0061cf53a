using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search;

/// <summary>Refuses, before any search, a target whose rank or unit no product of the inputs has.</summary>
internal static class Reachability
{
    public static void Check(RegressionTask task)
    {
        Field target = task.Problem.Target;
        IReadOnlyList<Field> inputs = task.Problem.Inputs;
        if (target.Rank % 2 == 1 && !inputs.Any(input => input.Rank % 2 == 1))
        {
            throw new InputException(
                $"The target '{target.Name}' is a {target.Type.RankName}, but no input has an odd rank, "
                + "so nothing can give it a direction. Add a vector input.");
        }

        var basis = new UnitBasis();
        foreach (Field input in inputs)
        {
            basis.TryAdd(input.Dimension);
        }

        if (task.CoefficientUnits.All(unit => basis.PowersOf(target.Dimension / unit) is null))
        {
            throw new InputException(
                $"No product of the inputs has the unit of '{target.Name}', {target.Dimension}. They are "
                + string.Join(", ", inputs.Select(input => $"{input.Name} [{input.Dimension}]"))
                + ". Add the missing field or constant to 'inputs', or let a coefficient carry a unit with 'coefficient_units'.");
        }
    }
}
