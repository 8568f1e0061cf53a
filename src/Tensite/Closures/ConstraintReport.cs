using Tensite.Constraints;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Selection;

namespace Tensite.Closures;

/// <summary>
/// Says how each equation stands to the constraints, how that was established, and where they are at odds with the data.
/// </summary>
internal sealed class ConstraintReport(ConstraintChecker checker, RegressionTask task) : IAnnotator, IDiagnostic
{
    public Equation Annotate(Equation equation, Estimate estimate)
    {
        // An identity that holds for arbitrary numbers at random inputs holds for all.
        RandomStream random = RandomStream.For(0);
        (Law law, double[] coefficients) = estimate.Law.WithUnknowns(
            Array.ConvertAll(estimate.Law.UnknownValues(estimate.Coefficients), value =>
                value * (1.1 + 0.3 * random.NextDouble())));
        HashSet<string> identities =
            [.. checker.Equalities.Select(equality => equality.Text), .. checker.Limits.Select(limit => limit.Limit.ToString())];
        identities.ExceptWith(checker.Check(law.Sum(coefficients), checker.Moderate).Where(check => !check.IsMet)
            .Select(check => check.Constraint));
        IEnumerable<ConstraintCheck> checks = checker.Check(task.Scope.Parse(equation.Expression));
        return equation with
        {
            Constraints = [.. checks.Select(check =>
                check with { IsByConstruction = check.IsMet && identities.Contains(check.Constraint) })],
        };
    }

    public Result Annotate(Result result, ChosenLaw chosen)
    {
        // The first entry of the front is a given form with the user's own numbers.
        bool hasOwnNumbers = chosen.State.Prior.Template?.AsWritten is not null
            && !ReferenceEquals(result.Front[0], result.Equation);
        IEnumerable<string> broken = hasOwnNumbers && chosen.Equation.Constraints.All(check => check.IsMet)
            ? Broken(result.Front[0].Constraints).Select(fault => $"With the numbers as written, the equation {fault}.")
            : [];
        return result with { Warnings = [.. result.Warnings, .. broken] };
    }

    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        IEnumerable<Finding> broken = Broken(chosen.Equation.Constraints)
            .Select(fault => new Finding(Severity.Doubt, $"The equation {fault}."));
        IEnumerable<Finding> costly = IsCostly(chosen) ? [Obstacle(chosen.State, "The constraints cost much accuracy.")] : [];
        return [.. broken, .. AgainstData(), .. costly];
    }

    public IEnumerable<Finding> ExamineFailure(SearchState state) => state.Before is { Diagnosis.FoundNothing: false }
        ? [.. AgainstData(), Obstacle(state, "No equation that obeys the constraints explains the data.")]
        : AgainstData();

    private static IEnumerable<string> Broken(IEnumerable<ConstraintCheck> checks) =>
        checks.Where(check => !check.IsMet).Select(check =>
        check.Constraint == ConstraintChecker.Finite
            ? $"is not finite at or near {check.Where}"
            : $"breaks the constraint \"{check.Constraint}\" at {check.Where}");

    private static double Error(Candidate candidate)
    {
        Sample sample = candidate.Sample.Reported;
        double[] residual = Columns.Difference(sample.Observed, Candidate.Predict(sample, candidate.Law, candidate.Coefficients));
        return Kernels.Norm(sample.Norms(residual)) / Kernels.Norm(sample.Norms(sample.Observed));
    }

    private static bool IsCostly(ChosenLaw chosen) => chosen.State.Before is { } free && Error(free.Pool.Best) is var least
        && chosen.Equation.RelativeError > Math.Max(
            Tuning.Prediction.CostlyRatio * least, least + Tuning.Prediction.CostlyExcess);

    private Finding Obstacle(SearchState state, string lead)
    {
        Candidate free = state.Before!.Pool.Best;
        string faults = string.Join("; and it ", Broken(checker.Check(free.Law.Sum(free.Coefficients), checker.Quick)));
        string law = NumberRounding.Round(new LawText(free.Law).Sum(k => free.Coefficients[k]).Text, 4);
        return new Finding(
            Severity.Doubt,
            $"{lead} Without them, {law} has an error of {Verdicts.Percent(Error(free))}"
            + $"{(faults.Length > 0 ? $", but it {faults}" : "")}. "
            + "Check whether a constraint contradicts the data, or its 'range' is too wide.");
    }

    private IEnumerable<Finding> AgainstData() => task.Problem.Observation is not null
        ? []
        : Contradictions.WithData(checker, task.Problem.Target, task.Problem.Inputs, task.Rows(Tuning.Samples.Judged))
            .Select(text => new Finding(Severity.Doubt, text));
}
