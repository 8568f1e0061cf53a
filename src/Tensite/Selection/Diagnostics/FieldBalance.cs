using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Fitting.Weak;
using Tensite.Observations.Weak;
using Tensite.Search;
using static Tensite.Tuning.WeakFits;

namespace Tensite.Selection.Diagnostics;

/// <summary>
/// Judges an equation of whole fields by its residual against what their noise would leave, and lists its rivals.
/// </summary>
internal sealed class FieldBalance : IDiagnostic, IAnnotator
{
    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        if (WeakFitter.Solve(chosen.Candidate.Sample, chosen.Candidate.Law) is (var system, { } fit))
        {
            yield return Balance(chosen, system, fit);
        }

        Equation equation = chosen.Equation;
        if (chosen.Pool.Decision?.Rivals is [var rival, ..])
        {
            yield return new Finding(
                Severity.Doubt,
                $"This data does not settle the terms: {NumberRounding.Round(LawText.PartialSum(rival, _ => true).Text, 3)} "
                    + $"fits as well.");
        }

        if (equation.TestError > Tuning.Verdict.TestErrorRatio * equation.RelativeError + Tuning.Verdict.TestErrorMargin)
        {
            yield return new Finding(
                Severity.Doubt, $"On the test cases the error is {Verdicts.Percent(equation.TestError.Value)}, far more than on "
                    + $"the fitted ones.");
        }
    }

    public Result Annotate(Result result, ChosenLaw chosen)
    {
        IEnumerable<Candidate> others = chosen.Pool.Decision is { } decision ? decision.Rivals.Concat(decision.Equivalents) : [];
        return result with { Alternatives = [.. others.Select(other => RivalForms.Describe(chosen.Candidate, other))] };
    }

    private static Finding Balance(ChosenLaw chosen, WeakSystem system, WeakFit fit)
    {
        double error = chosen.Equation.RelativeError;
        string residual = Verdicts.Percent(error, 2), noise =
            Verdicts.Percent(fit.Squares > 0 ? error * Math.Sqrt(fit.Noise / fit.Squares) : Math.Sqrt(fit.Noise), 2);
        if (fit.Misfit < BeyondNoise)
        {
            double unseen = Significant * Math.Sqrt(Overlap * fit.Noise / system.Values);
            return new Finding(
                unseen < LargestUnseen ? Severity.Notice : Severity.Doubt,
                $"The residual is {residual}, and the noise of the fields would leave {noise}."
                + (unseen > SolverError ? $" It could hide a term of about {Verdicts.Percent(unseen, 1)} of the target." : ""));
        }

        bool isWeak = ((FieldObservation)chosen.Candidate.Sample.Observation).IsWeak;
        string stated = isWeak ? $"The residual is {residual}, but the noise of the fields would leave only {noise}."
            : $"The residual is {residual}.";
        if (Math.Sqrt(fit.Squares) < SolverError)
        {
            return new Finding(
                Severity.Notice,
                $"{stated} So small a rest is usually the error of the solver or the grid, but a term of that size goes unseen.");
        }

        string units = chosen.State.Task.HasUnits
            ? " A term whose coefficient has a unit is tried only if 'coefficient_units' lists it." : "";
        return new Finding(Severity.Doubt, fit.Squares < BeyondNoise * (fit.Noise + system.Truncation(fit))
            ? $"{stated} The points are too far apart, in space or in time, for the derivatives to be trusted."
            : $"{stated} A term or an input is missing, the solver that made the data errs by this much, or "
                + (isWeak ? "the noise is correlated over many points, and needs stating." : "the derivatives are poor.")
                + units);
    }
}
