using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Numerics;
using Tensite.Observations;

namespace Tensite.Selection.Diagnostics;

/// <summary>
/// How much better the scatter of a residual is described when a multiple of a given variance is added to the noise.
/// </summary>
/// <param name="Evidence">The gain in log-likelihood over the candidate's own noise model.</param>
/// <param name="Level">The square root of that multiple.</param>
internal sealed record VarianceProfile(double Evidence, double Level)
{
    // The shares of the variance that the profile is tried with.
    private static readonly double[] Shares = [0.15, 0.35, 0.6, 0.8, 0.93, 0.99];

    /// <summary>Prepares to try profiles, each with a variance for every value of a column, on the residual of one fit.</summary>
    public static Func<double[], VarianceProfile> Test(Candidate fit)
    {
        Sample sample = fit.Sample;
        int[] live =
            [.. sample.Channels.Where((_, c) => fit.Noise.IsLive[c]).SelectMany(one => Enumerable.Range(one.Start, one.Length))];
        double[] Live(double[] column) => Array.ConvertAll(live, i => column[i]);
        double[] VariancesOf(NoiseModel noise) =>
            Array.ConvertAll(Live(noise.Weights(sample, fit.Prediction)), weight => 1 / (weight * weight));

        // The shape of the candidate's noise may itself have been mimicking the profile, so plain noise is tried beside it.
        NoiseModel plain = NoiseEstimator.Fit(sample, fit.Prediction, fit.Noise with { Shape = NoiseShape.Uniform }).Noise;
        double[][] bases = [.. new[] { fit.Noise, plain }.DistinctBy(noise => noise.Shape).Select(VariancesOf)];
        double[] squares = Live(Columns.Product(fit.Residual, fit.Residual));
        double before = Describe(squares, bases[0]).Misfit;
        IEnumerable<VarianceProfile> Tried(double[] rest, double[] added)
        {
            double typical = Sums.Of(Quotient(added, rest)) / rest.Length;
            foreach (double multiple in Shares.Select(share => share / (1 - share) / typical))
            {
                double[] variances = [.. rest];
                Kernels.AddScaled(added, multiple, variances);
                (double misfit, double scale, double dispersion) = Describe(squares, variances);
                yield return new VarianceProfile((before - misfit) / dispersion, Math.Sqrt(multiple * scale));
            }
        }

        return profile => bases.SelectMany(rest => Tried(rest, Live(profile))).MaxBy(one => one.Evidence)!;
    }

    private static double[] Quotient(double[] above, double[] below)
    {
        double[] ratios = Columns.Unset(above.Length);
        Kernels.Divide(above, below, ratios);
        return ratios;
    }

    // The normal likelihood with the variances known up to a scale. The dispersion is 1 for normal noise, and more for heavy
    // tails, which inflate every gain by as much.
    private static (double Misfit, double Scale, double Dispersion) Describe(double[] squares, double[] variances)
    {
        double[] ratios = Quotient(squares, variances);
        double scale = Sums.Of(ratios) / ratios.Length, kurtosis = Kernels.Dot(ratios, ratios) / ratios.Length / (scale * scale);
        return ((Sums.OfLogs(variances) + ratios.Length * Math.Log(scale)) / 2, scale, Math.Max(1, (kurtosis - 1) / 2));
    }
}
