using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search;

namespace Tensite.Selection.Diagnostics;

/// <summary>Puts the diagnosis of the fit into words, and checks the test cases, the poles and the inputs.</summary>
internal sealed class FitQuality : IDiagnostic
{
    public static IEnumerable<Finding> Examine(string target, Candidate candidate, Equation equation, Diagnosis diagnosis)
    {
        bool isExact = Verdicts.IsExact(candidate, equation);
        double unexplained = Math.Max(diagnosis.Unexplained, equation.RelativeError);
        bool isKnownNoise = !isExact && diagnosis.KnownErrorShare > 1 / Tuning.Faults.BeyondKnownErrors;
        if (!isExact && unexplained > Tuning.Verdict.MuchUnexplained && !isKnownNoise)
        {
            yield return new Finding(
                Severity.Doubt,
                $"The equation leaves {Verdicts.Percent(Math.Min(1, unexplained * unexplained))} of the variance of {target} "
                + "unexplained. An input may be missing, or the data is mostly noise.");
        }
        else if (!isExact && !isKnownNoise && candidate.Sample.Channels.Count == 1
            && equation.RelativeError > Tuning.Verdict.NotNegligible)
        {
            yield return new Finding(
                Severity.Warning,
                $"With one measured quantity, noise cannot be told from an input that is missing. If {target} is known better "
                + "than to "
                + $"{Verdicts.Percent(equation.RelativeError, 2)}, one is. State its 'noise' to have that checked.");
        }

        if (diagnosis.ResidualIsSystematic)
        {
            bool isSmall = unexplained < Tuning.Verdict.SolverTolerance;
            bool isFromErrors = diagnosis.KnownErrorShare > Tuning.Verdict.ExplainedByErrors
                && unexplained < Tuning.Verdict.NotNegligible;
            yield return new Finding(
                isSmall || isFromErrors ? Severity.Warning : Severity.Doubt,
                "The residual is not pure noise: it depends on the inputs, so the equation is an approximation."
                + (isFromErrors ? " The known errors of the data may be the cause." : ""));
        }

        if (diagnosis.ImitatesMissingFunction)
        {
            yield return new Finding(
                Severity.Doubt,
                "Several terms of one structure probably stand in for a function that was not found. "
                + "Do not use them outside the range of the data.");
        }

        if (!isExact && candidate.LiveValues < Tuning.Verdict.ValuesPerUnknown * (candidate.Law.Unknowns + 1))
        {
            yield return new Finding(
                Severity.Doubt, "There are few points for so many fitted numbers, so other equations may fit as well.");
        }

        double toleratedTestError = Tuning.Verdict.TestErrorRatio * equation.RelativeError + Tuning.Verdict.TestErrorMargin;
        if (equation.TestError is { } testError && !(testError <= toleratedTestError))
        {
            yield return new Finding(
                Severity.Doubt,
                    $"On the test cases the error is {Verdicts.Percent(testError)}, far more than on the fitted ones.");
        }

        foreach (string pole in equation.Poles)
        {
            yield return new Finding(
                Severity.Warning,
                $"The equation has a pole inside the range of the data: {NumberRounding.Round(pole, 5)} changes sign.");
        }

        if (Disguise(candidate, equation) is { } input)
        {
            yield return new Finding(
                Severity.Warning,
                $"The input {input} is {target} itself, up to a constant factor. "
                + "That may be the law; but if it was derived from the target, take it out of 'inputs'.");
        }
    }

    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        IEnumerable<Finding> findings =
            Examine(chosen.State.Task.Problem.Target.Name, chosen.Candidate, chosen.Equation, chosen.Diagnosis);
        return chosen.Diagnosis is { IsExact: false, IsTested: false }
            ? findings.Append(new Finding(Severity.Doubt, "There was no time to test whether the residual is only noise."))
            : findings;
    }

    // The input that is the whole law, if there is one.
    private static string? Disguise(Candidate candidate, Equation equation)
    {
        bool isClose = candidate.IsExact || equation.RelativeError < Tuning.Verdict.Disguise;
        if (!isClose || candidate.Law.Terms is not [{ IsGiven: false, Curves: [] }]
            || equation.Terms is not [{ Unit: null } term])
        {
            return null;
        }

        return candidate.Sample.Inputs.Select(input => input.Name)
            .FirstOrDefault(name => term.Expression == name || term.Expression == $"transpose({name})");
    }
}
