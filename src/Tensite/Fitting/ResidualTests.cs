using Tensite.Evaluation;
using Tensite.Fitting.Noisy;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>
/// The tests of a residual that need the dimensionless groups, or the errors that the problem is known to have.
/// </summary>
/// <param name="task">Has those errors.</param>
/// <param name="sample">The rows that are examined.</param>
/// <param name="groups">On those rows.</param>
internal sealed class ResidualTests(RegressionTask task, Lazy<Sample> sample, Lazy<IReadOnlyList<Group>> groups)
{
    public bool FollowsGroup(Candidate candidate)
    {
        LawFit fit = Refitted(candidate);
        if (!Screening.HasPattern(fit, groups.Value))
        {
            return false;
        }

        double ofNoise = PassedOnNoise.PatternStrength(task, sample.Value, candidate, groups.Value);
        return ofNoise == 0 || Screening.PatternStrength(fit, groups.Value) > 1 + Tuning.Patterns.NoisyInputMargin * ofNoise;
    }

    public bool IsSmooth(Candidate candidate) =>
        task.InputNoise.Deviations.Count == 0 && Smoothness.OfResidual(Refitted(candidate), groups.Value);

    public double KnownErrorShare(Candidate candidate)
    {
        Sample ordinary = candidate.Ordinary().AtMost(Tuning.Samples.Searched);
        if (!ordinary.IsPointwise)
        {
            return 0;
        }

        double declared = PassedOnNoise.Size(task, ordinary, FieldNoise.Declared(task.Problem), candidate);
        double ofDerivatives = PassedOnNoise.Size(task, ordinary, FieldNoise.OfDerivatives(task.Problem), candidate);
        double[] residual =
            Columns.Difference(ordinary.Observed, Candidate.Predict(ordinary, candidate.Law, candidate.Coefficients));
        return double.Hypot(declared, ofDerivatives) / Kernels.Norm(residual);
    }

    private LawFit Refitted(Candidate candidate) =>
        new(WeightedSample.Of(sample.Value, candidate.WeightsOn(sample.Value)), candidate.Law);
}
