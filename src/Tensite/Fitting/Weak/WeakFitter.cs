using System.Collections.Concurrent;
using Tensite.Execution;
using Tensite.Observations;
using Tensite.Observations.Weak;

namespace Tensite.Fitting.Weak;

/// <summary>Fits a law to whole fields, with the correction for noisy columns and intervals from noisy copies.</summary>
internal sealed class WeakFitter : IFitter
{
    // A rounded number may lie so many standard errors from the fitted one.
    private const double RoundingErrors = 2.5;

    private readonly ConcurrentDictionary<string, Estimate> _finished = [];

    public Candidate? Fit(WeightedSample start, Law law, Func<bool>? hurry = null)
    {
        (WeakSystem system, WeakFit? fit) = Solve(start.Sample, law);
        return fit is null ? null : Candidate.Of(start.Sample, law, law.WithUnknowns(system.Coefficients(fit)).Coefficients);
    }

    public Estimate Finish(Candidate candidate, Sample all, double inflation, RunContext context)
    {
        ((FieldObservation)all.Observation).Prepare(
            candidate.Law.Terms.Select(term => term.Base), Tuning.WeakFits.FinalCopies, context);
        (WeakSystem system, WeakFit? fit) = Solve(all, candidate.Law);
        if (fit is null || context.MustStop)
        {
            return new Estimate(candidate.Law, candidate.Coefficients, new Uncertainty?[candidate.Law.Unknowns]);
        }

        double[] values = system.Coefficients(fit);
        return _finished[TermsOf(candidate.Law)] =
            new Estimate(candidate.Law, candidate.Law.WithUnknowns(values).Coefficients, Intervals(system, fit));
    }

    public static Uncertainty?[] Intervals(WeakSystem system, WeakFit fit) => [.. system.Coefficients(fit)
        .Zip(system.StandardErrors(fit), (value, error) => Estimate.Interval(value, error, Tuning.WeakFits.FinalCopies))];

    /// <summary>Only numbers that the corrected fit of the same terms bears out.</summary>
    public bool Admits(Law law, double[] coefficients) =>
        _finished.TryGetValue(TermsOf(law), out Estimate? estimate) && estimate.Uncertainties.Length == coefficients.Length
        && coefficients.Index().All(one =>
            Math.Abs(one.Item - estimate.Coefficients[one.Index]) <= RoundingErrors
                * estimate.Uncertainties[one.Index]?.StandardError);

    /// <summary>The system of a law's terms on a sample of whole fields, and its fit unless they depend on each other.</summary>
    public static (WeakSystem System, WeakFit? Fit) Solve(Sample sample, Law law)
    {
        var system = WeakSystem.Of((FieldObservation)sample.Observation, law);
        return (system, system.Fit([.. Enumerable.Range(0, system.Terms.Count)]));
    }

    private static string TermsOf(Law law) => string.Join('+', law.Terms.Select(term => term.Key));
}
