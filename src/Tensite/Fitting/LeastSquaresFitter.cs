using Tensite.Evaluation;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>
/// Plain least squares, which minimises the error that is reported. Where the residual is the model's error and not noise, a
/// variance for each component or heavy tails would only give up accuracy where the target is large.
/// </summary>
internal sealed class LeastSquaresFitter : IFitter
{
    public Candidate? Fit(WeightedSample start, Law law, Func<bool>? hurry = null)
    {
        Sample sample = start.Sample;
        var plain = WeightedSample.Of(sample, Plain(sample, 1).Weights(sample, sample.Observed));
        LawFit fit = VariableProjection.Improve(new LawFit(plain, law), Tuning.Fits.Steps, Tuning.Fits.Tolerance, hurry);
        return fit.IsSound ? Score(sample, fit.Law, fit.Coefficients) : null;
    }

    public Candidate Score(Sample sample, Law law, double[] coefficients)
    {
        NoiseModel unit = Plain(sample, 1);
        Candidate candidate = Candidate.Of(sample, law, coefficients, unit);
        double[] weights = unit.Weights(sample, sample.Observed);
        double rounding = sample.Resolution * Kernels.Norm(Columns.Product(sample.Observed, weights));
        int values = candidate.LiveValues;
        double variance =
            Math.Pow(double.Hypot(Kernels.Norm(Columns.Product(candidate.Residual, weights)), rounding), 2) / values;
        return candidate with
        {
            Noise = Plain(sample, variance) with { IsLive = candidate.Noise.IsLive },
            NegLogLikelihood = values * (Math.Log(variance) + 1) / 2,
        };
    }

    // One variance for all components, so that a channel which stands for two counts twice.
    private static NoiseModel Plain(Sample sample, double variance) => new(
        Kernels.Largest(sample.Observed),
        NoiseShape.Uniform,
        [.. sample.Channels.Select(channel => variance / channel.Multiplicity)],
        [.. sample.Channels.Select(_ => true)]);
}
