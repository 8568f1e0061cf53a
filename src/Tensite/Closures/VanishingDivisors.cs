using Tensite.Constraints;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search;

namespace Tensite.Closures;

/// <summary>
/// Finds and reports the divisors that are zero for some inputs: at rest, in the user's ranges, or just beyond the data.
/// </summary>
internal sealed class VanishingDivisors(RegressionTask task) : IAnnotator, IDiagnostic
{
    private Probes? _probes;

    private Probes Probes => _probes ??=
        new InputDomain(task.Subset(Tuning.Samples.Searched).Inputs, task.Options.Constraints?.Ranges ?? [], includesRest: true)
            .Draw(Tuning.Probing.Quick, RandomStream.For(0));

    public List<Expression> In(Expression law) => [.. Divisors.In(law).Where(CanVanish)];

    public Equation Annotate(Equation equation, Estimate estimate) => equation with
    {
        VanishingDivisors = [.. In(task.Scope.Parse(equation.Expression)).Select(divisor => divisor.Text)],
    };

    public IEnumerable<Finding> Examine(ChosenLaw chosen) => chosen.Equation.VanishingDivisors.Except(chosen.Equation.Poles)
        .Select(divisor => new Finding(
            chosen.Diagnosis.ResidualHasPattern ? Severity.Warning : Severity.Notice,
            $"The equation divides by {NumberRounding.Round(divisor, 5)}, which can vanish outside the data. Guard that pole "
            + "in a solver."));

    // Most divisors are positive inputs, or sums with one, and need no probes.
    private bool IsPositive(Expression scalar) => scalar switch
    {
        { ConstantValue: { } value } => value > 0,
        Symbol symbol => symbol.IsNonNegative && task.Options.Constraints is null,
        Operation { Operator: Operator.Add } sum => sum.IsNonNegative && sum.Arguments.Any(IsPositive),
        Operation { Operator: Operator.Multiply or Operator.Divide } product => product.Arguments.All(IsPositive),
        Operation { Operator: Operator.Power or Operator.Sqrt } power => IsPositive(power.Arguments[0]),
        _ => scalar is Operation { Operator: Operator.Exp or Operator.Cosh },
    };

    private bool CanVanish(Expression divisor)
    {
        double[] values = IsPositive(divisor) ? [] : Probes.Values(divisor)[0];
        return values.Any(value => value <= 0) && values.Any(value => value >= 0);
    }
}
