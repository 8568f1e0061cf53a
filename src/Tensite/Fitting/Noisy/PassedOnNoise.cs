using Tensite.Evaluation;
using Tensite.Observations;

namespace Tensite.Fitting.Noisy;

/// <summary>What known errors of the sources do to a law's residual, found by adding as much again.</summary>
internal static class PassedOnNoise
{
    /// <summary>The norm of the residual that the noise causes in a pointwise sample.</summary>
    public static double Size(RegressionTask task, Sample sample, FieldNoise noise, Candidate fit)
    {
        if (noise.Deviations.Count == 0)
        {
            return 0;
        }

        var rereading = new Rereading(task, sample);
        double[] Residual(double multiple)
        {
            Sample noisy = noise.Added(rereading, 0, multiple);
            return Columns.Difference(noisy.Observed, Candidate.Predict(noisy, fit.Law, fit.Coefficients));
        }

        const double Step = Tuning.Faults.Nudge;
        return Kernels.Norm(Columns.Difference(Residual(Step), Residual(0))) / Step;
    }

    /// <summary>
    /// How strong a pattern noisy inputs leave in the residual of a right law. It is measured on data that the law itself gives,
    /// with the real residual in random signs as the target's noise.
    /// </summary>
    public static double PatternStrength(RegressionTask task, Sample sample, Candidate fit, IReadOnlyList<Group> groups)
    {
        if (task.InputNoise.Deviations.Count == 0 || sample.Observation is not PointwiseObservation observation)
        {
            return 0;
        }

        RandomStream random = RandomStream.For(0);
        double[] signs = [.. Enumerable.Range(0, sample.Count).Select(_ => 2.0 * random.Next(2) - 1)];
        double[] measured = Candidate.Predict(sample, fit.Law, fit.Coefficients);
        Columns.AddProduct(Columns.Difference(sample.Observed, measured), signs, measured);
        Sample noisy = task.InputNoise.Added(new Rereading(task, sample), 0, 1)
            .With(new ShiftedObservation(observation, measured, []));
        Group[] moved = [.. groups.Select(group => new Group(group.Expression, noisy.Values(group.Expression)[0]))];
        double strength = Screening.PatternStrength(new LawFit(WeightedSample.Of(noisy, fit.WeightsOn(noisy)), fit.Law), moved);
        return double.IsFinite(strength) ? strength : 0;
    }
}
