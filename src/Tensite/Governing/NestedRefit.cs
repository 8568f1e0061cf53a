using System.Collections.Concurrent;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Fitting.Weak;
using Tensite.Observations;
using Tensite.Observations.Weak;
using Tensite.Search;
using Tensite.Selection;
using static Tensite.Tuning.WeakFits;

namespace Tensite.Governing;

/// <summary>
/// For a law that was found at points from derivatives of noisy derivatives. Smoothing does not commute with products, so it
/// acts on such a law as a further viscosity would, and no estimate of a single derivative's error shows that. The weak form
/// follows the noise from the stored fields, so it gives the numbers, and tests the terms.
/// </summary>
internal sealed class NestedRefit(RegressionTask task, IFitter inner) : IFitter, IDiagnostic
{
    // Inner constants start close to their values, so few steps of Gauss and Newton settle them.
    private const int Steps = 3;

    // A coefficient within so many standard errors of zero is not borne out.
    private const double Needed = 3;

    private readonly Origins _origins = Origins.Of(task.Problem);
    private readonly ConcurrentDictionary<string, Estimate> _refitted = [];

    public static SearchPlan Extend(SearchPlan plan, RegressionTask task)
    {
        if (Origins.Of(task.Problem).NestedErrors.Count == 0)
        {
            return plan;
        }

        var refit = new NestedRefit(task, plan.Fitter);
        return plan with { Fitter = refit, Diagnostics = [.. plan.Diagnostics, refit] };
    }

    public Candidate? Fit(WeightedSample start, Law law, Func<bool>? hurry = null) => inner.Fit(start, law, hurry);

    public Candidate Score(Sample sample, Law law, double[] coefficients) => inner.Score(sample, law, coefficients);

    public bool Prefers(Candidate richer, Candidate simpler) => inner.Prefers(richer, simpler);

    /// <summary>Numbers that were rounded from the pointwise ones must not stand beside the refitted ones.</summary>
    public bool Admits(Law law, double[] coefficients) => _refitted.IsEmpty && inner.Admits(law, coefficients);

    public Estimate Finish(Candidate candidate, Sample all, double inflation, RunContext context)
    {
        Estimate estimate = inner.Finish(candidate, all, inflation, context);
        bool isDue = estimate.Law.Unknowns > 0 && !context.MustStop && Worst(estimate.Law) is not null;
        if (isDue && _origins.Averaged?.Value is { } averaged && Refitted(averaged, estimate, context) is { } refitted
            && inner.Admits(refitted.Law, refitted.Coefficients))
        {
            return _refitted[candidate.Law.Key] = refitted;
        }

        return estimate;
    }

    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        if (Worst(chosen.Candidate.Law) is not var (name, error))
        {
            yield break;
        }

        const string Advice = "derivatives.method = \"weak\" chooses the terms under the weak form too.";
        if (!_refitted.ContainsKey(chosen.Candidate.Law.Key))
        {
            yield return new Finding(
                error < LargeNestedError ? Severity.Warning : Severity.Doubt,
                $"{name} rests on a derivative of a derivative, with an error of at least {Verdicts.Percent(error, 2)} that "
                + "biases the coefficients beyond their intervals. The weak form follows that error, but "
                + (_origins.Averaged?.Value is null
                    ? "cannot take this problem."
                    : $"does not bear this equation out. {Advice}"));
            yield break;
        }

        yield return new Finding(
            Severity.Notice,
            $"{name} rests on a derivative of a derivative, so the numbers and their intervals come from the weak form, which "
            + "follows the noise through both. The errors are still those at the points.");
        foreach (Term term in chosen.Equation.Terms.Where((_, k) => !chosen.Candidate.Law.Terms[k].IsGiven))
        {
            if (Math.Abs(term.Coefficient) < Needed * term.Uncertainty?.StandardError)
            {
                yield return new Finding(
                    Severity.Doubt,
                    $"The term {NumberRounding.Round(term.Expression, 3)} only fits the error of the derivatives. {Advice}");
            }
        }
    }

    // Null unless the law leaves only noise.
    private static Estimate? Refitted(FieldObservation averaged, Estimate estimate, RunContext context)
    {
        for (int step = estimate.Law.Constants.Length > 0 ? Steps : 1; ; step--)
        {
            (Expression[] columns, (double Coefficient, Expression Term)[] known) =
                Linearised(estimate.Law, estimate.Coefficients);
            Expression[] all = [.. columns, .. known.Select(one => one.Term)];
            averaged.Prepare(all, WeakSystem.CopiesFor(averaged), context);
            WeakSystem? system = context.MustStop ? null : new WeakSystem(averaged, columns, known);
            if (system?.Fit([.. Enumerable.Range(0, columns.Length)]) is not { } fit || (step == 1 && !fit.IsBalanced))
            {
                return null;
            }

            double[] values = system.Coefficients(fit);
            (Law law, double[] coefficients) = estimate.Law.WithUnknowns(values);
            estimate = estimate with { Law = law, Coefficients = coefficients };
            if (step == 1)
            {
                averaged.Prepare(all, FinalCopies, context);
                return context.MustStop ? null : estimate with { Uncertainties = WeakFitter.Intervals(system, fit) };
            }
        }
    }

    // A column for each unknown, whose coefficient is its next value, and what goes to the left-hand side.
    private static (Expression[] Columns, (double, Expression)[] Known) Linearised(Law law, double[] coefficients)
    {
        const double RelativeStep = 1e-4;
        Expression Slope(double value, int slot)
        {
            double step = RelativeStep * (value == 0 ? 1 : Math.Abs(value));
            Expression At(double moved) =>
                law.WithConstants([.. law.Constants.Select((own, j) => j == slot ? moved : own)]).Sum(coefficients);
            return 1 / (2 * step) * (At(value + step) - At(value - step));
        }

        Expression[] slopes = [.. law.Constants.Select(Slope)];
        ILookup<bool, LawTerm> isFree = law.Terms.ToLookup(term => term.Coefficient is null);
        return (
            [.. isFree[true].Select(term => term.WithValues()), .. slopes],
            [.. isFree[false].Select(term => (term.Coefficient!.Value, term.WithValues())),
                .. law.Constants.Zip(slopes, (value, slope) => (-value, slope))]);
    }

    // Of the target and the fields in a law, the one that has inherited the largest error.
    private (string Name, double Error)? Worst(Law law)
    {
        IEnumerable<string> names =
            law.Terms.SelectMany(term => term.WithValues().Nodes()).OfType<Symbol>().Select(own => own.Name);
        string? worst = names.Append(task.Problem.Target.Name).Where(_origins.NestedErrors.ContainsKey)
            .MaxBy(name => _origins.NestedErrors[name]);
        return worst is null ? null : (worst, _origins.NestedErrors[worst]);
    }
}
