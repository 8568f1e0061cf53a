using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Observations;

namespace Tensite.Fitting.Noisy;

/// <summary>
/// Allows for the estimated errors of computed derivatives in the reported numbers. The random part of such an error pulls a
/// coefficient toward zero, and is corrected for. The part that comes from truncation or smoothing scales the derivative by an
/// unknown factor, and widens the interval.
/// </summary>
internal sealed class DerivativeErrorFitter(RegressionTask task, IFitter inner) : IFitter
{
    public Candidate? Fit(WeightedSample start, Law law, Func<bool>? hurry = null) => inner.Fit(start, law, hurry);

    /// <summary>
    /// The small error of a clean derivative has a pattern, so further terms can explain a little of it beyond chance. They are
    /// refused where the simpler law is already within that error.
    /// </summary>
    public bool Prefers(Candidate richer, Candidate simpler)
    {
        bool isSmooth = Origins.Of(task.Problem).DerivativeErrors.Values.Max() < Tuning.NoisyInputs.SmoothDerivativeError;
        double residual = Kernels.Norm(simpler.Residual);
        if (!isSmooth || simpler.Law.Terms.Length == 0 || residual > Tuning.NoisyInputs.RealGain * Kernels.Norm(richer.Residual))
        {
            return inner.Prefers(richer, simpler);
        }

        double passedOn = PassedOnNoise.Size(task, simpler.Sample, FieldNoise.OfDerivatives(task.Problem), simpler);
        return residual > passedOn && inner.Prefers(richer, simpler);
    }

    public bool Admits(Law law, double[] coefficients) => inner.Admits(law, coefficients);

    public Estimate Finish(Candidate candidate, Sample all, double inflation, RunContext context)
    {
        Estimate estimate = inner.Finish(candidate, all, inflation, context);
        if (candidate.Law.Unknowns == 0 || candidate.IsExact || context.MustStop)
        {
            return estimate;
        }

        Sample sample = candidate.Sample.AtMost(Tuning.Samples.ForFunctions);
        var rereading = new Rereading(task, sample);
        var problem = new CorrectedLeastSquares(rereading, sample, FieldNoise.OfDerivatives(task.Problem), candidate);
        double[] weights = candidate.WeightsOn(sample);
        double[] Refitted(Sample points) => Unknowns(Fit(WeightedSample.Of(points, weights), candidate.Law));

        LawFit plain = Fit(problem.Plain, candidate.Law);
        double[] shift = problem.Solve(plain) is var (law, coefficients, _)
            ? Columns.Difference(law.UnknownValues(coefficients), Unknowns(plain))
            : new double[candidate.Law.Unknowns];
        double[] unscaled = Refitted(sample);
        double[][] ofScales = [.. Origins.Of(task.Problem).DerivativeErrors.Select(error =>
            Columns.Difference(Refitted(rereading.With(source => Rescaled(source, error))), unscaled))];
        return Adjusted(estimate, shift, [shift, .. ofScales]);
    }

    private static LawFit Fit(WeightedSample weighted, Law law) =>
        VariableProjection.Improve(new LawFit(weighted, law), Tuning.Fits.Steps, Tuning.Fits.Tolerance);

    private static double[] Unknowns(LawFit fit) => fit.Law.UnknownValues(fit.Coefficients);

    private static Field Rescaled(Field source, KeyValuePair<string, double> error) => source.Name == error.Key
        ? source.Map(column => Columns.Scaled(column, 1 + Tuning.NoisyInputs.SystematicShare * error.Value))
        : source;

    // Where the errors do not allow the shift to be known, or the fitter does not admit it, it only widens the interval.
    private Estimate Adjusted(Estimate estimate, double[] shift, double[][] systematic)
    {
        double[] before = estimate.Law.UnknownValues(estimate.Coefficients);
        double[] values = [.. before.Zip(shift, (value, step) => value + step)];
        bool isSmall = before.Zip(shift)
            .All(pair => Math.Abs(pair.Second) <= Tuning.NoisyInputs.LargestShift * Math.Abs(pair.First));
        (Law law, double[] coefficients) = estimate.Law.WithUnknowns(values);
        if (!isSmall || !Admits(law, coefficients))
        {
            (law, coefficients, values) = (estimate.Law, estimate.Coefficients, before);
        }

        Uncertainty? Widened(Uncertainty? own, int j)
        {
            double error = Kernels.Norm([own?.StandardError ?? double.NaN, .. systematic.Select(steps => steps[j])]);
            double half = (own?.High - own?.Low) / 2 * error / own?.StandardError ?? double.NaN;
            return double.IsFinite(half) ? new Uncertainty(error, values[j] - half, values[j] + half) : own;
        }

        return estimate with { Law = law, Coefficients = coefficients, Uncertainties = [.. estimate.Uncertainties.Select(Widened)] };
    }
}
