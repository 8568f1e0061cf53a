using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Observations.Weak;
using Tensite.Search;
using static Tensite.Tuning.WeakFits;

namespace Tensite.Selection.Diagnostics;

/// <summary>Reports the inputs whose divergence or curl vanishes, though their gradient does not.</summary>
internal sealed class Identities : IDiagnostic
{
    // Of the gradient. A solver keeps a constraint about this well.
    private const double Tolerance = 1e-3;

    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        var observation = (FieldObservation)chosen.Candidate.Sample.Observation;
        Scope scope = chosen.State.Task.Scope;
        double Power(Expression field, DataVersion version = default)
        {
            FieldObservation own = observation.Of(field);
            return Math.Pow(Kernels.Norm(version == DataVersion.Given ? own.Measured : own.Error(field, version)), 2);
        }

        bool IsIdentity(Expression derivative)
        {
            double gradient = Power(scope.Parse($"grad({derivative.Arguments[0]})"));
            double errors =
                Power(derivative, new DataVersion(1)) + Power(derivative, DataVersion.Coarse) + Tolerance * Tolerance * gradient;
            return Power(derivative) < Vanishes * errors && gradient > WellMeasured * errors;
        }

        return from input in scope.Names.Values
               where input is { Rank: 1 or 2, Size: > 1 } && chosen.State.Task.Options.DerivativeOrder > 0
                   && !chosen.State.Context.MustStop
               from name in (string[])(input.Rank == 1 ? ["div", "curl"] : ["div"])
               let derivative = scope.Parse($"{name}({input})")
               where IsIdentity(derivative)
               select new Finding(
                   Severity.Notice,
                   $"The data shows {derivative} = 0, within its errors. Terms that vanish with it, or differ only by it, were "
                       + $"left out.");
    }
}
