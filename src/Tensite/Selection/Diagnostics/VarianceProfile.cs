using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Observations;

namespace Tensite.Selection.Diagnostics;

/// <summary>How much better the scatter of a residual is described when a multiple of a given variance is added to the noise.</summary>
/// <param name="Evidence">The gain in log-likelihood over the candidate's own noise model.</param>
/// <param name="Level">The square root of that multiple.</param>
internal sealed record VarianceProfile(double Evidence, double Level)
{
    // The shares of the variance that the profile is tried with.
    private static readonly double[] Shares = [0.15, 0.35, 0.6, 0.8, 0.93, 0.99];

    /// <param name="fit">The residual and its noise model.</param>
    /// <param name="profile">A variance for each value.</param>
    public static VarianceProfile Of(Candidate fit, double[] profile)
    {
        Sample sample = fit.Sample;
        int[] live = [.. sample.Channels.Where((_, c) => fit.Noise.IsLive[c]).SelectMany(one => Enumerable.Range(one.Start, one.Length))];
        double[] Live(double[] column) => Array.ConvertAll(live, i => column[i]);
        double[] VariancesOf(NoiseModel noise) => Array.ConvertAll(Live(noise.Weights(sample, fit.Prediction)), weight => 1 / (weight * weight));

        // The shape of the candidate's noise may itself have been mimicking the profile, so plain noise is tried beside it.
        NoiseModel plain = NoiseEstimator.Fit(sample, fit.Prediction, fit.Noise with { Shape = NoiseShape.Uniform }).Noise;
        double[] squares = Live(Columns.Product(fit.Residual, fit.Residual)), own = VariancesOf(fit.Noise), added = Live(profile);
        double before = Describe(squares, own).Misfit;
        IEnumerable<VarianceProfile> tried =
            from rest in new[] { own, VariancesOf(plain) }
            from share in Shares
            let multiple = share / (1 - share) / added.Zip(rest, (a, b) => a / b).Average()
            let after = Describe(squares, [.. rest.Zip(added, (a, b) => a + multiple * b)])
            select new VarianceProfile((before - after.Misfit) / after.Dispersion, Math.Sqrt(multiple * after.Scale));
        return tried.MaxBy(one => one.Evidence)!;
    }

    // The normal likelihood with the variances known up to a scale. The dispersion is 1 for normal noise, and more for heavy tails,
    // which inflate every gain by as much.
    private static (double Misfit, double Scale, double Dispersion) Describe(double[] squares, double[] variances)
    {
        var ratios = new double[squares.Length];
        Kernels.Divide(squares, variances, ratios);
        double scale = ratios.Average(), kurtosis = Kernels.Dot(ratios, ratios) / ratios.Length / (scale * scale);
        return ((variances.Sum(Math.Log) + ratios.Length * Math.Log(scale)) / 2, scale, Math.Max(1, (kurtosis - 1) / 2));
    }
}
