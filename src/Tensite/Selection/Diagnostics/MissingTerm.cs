using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;

namespace Tensite.Selection.Diagnostics;

/// <summary>
/// The marks of a term whose vector or tensor is no input and has no mean. No listed term correlates with it, so it passes for
/// noise. But its size follows the other factors of that term, and its components may be tied to each other.
/// </summary>
/// <param name="Inputs">Those that the size of the residual follows.</param>
/// <param name="Evidence">The gain in log-likelihood over noise that is constant or follows the target, less its price.</param>
internal sealed record MissingTerm(string[] Inputs, double Evidence)
{
    /// <summary>Fits a power law of the inputs' sizes to the size of the residual. Null if it has no exponent.</summary>
    public static MissingTerm? ByScatter(Candidate fit, Func<double[], VarianceProfile> test)
    {
        Sample sample = fit.Sample;
        NoiseModel plain = NoiseEstimator.Fit(sample, fit.Prediction, fit.Noise with { Shape = NoiseShape.Uniform }).Noise;
        double[] scatter = CentredLogs(NoiseModel.Distances(sample, fit.Prediction, plain.Weights(sample, fit.Prediction)));
        var sizes = sample.Inputs.Where(input => input.Count > 1)
            .Select(input => (input.Name, Logs: CentredLogs(sample.Values(input.Symbol.Apply(Operator.Norm))[0]))).ToList();
        double Left(IEnumerable<(string Name, double[] Logs)> some) =>
            Math.Pow(Kernels.Norm(new QrFactorization(some.Select(size => size.Logs)).Remainder(scatter)), 2);

        while (sizes.Count > 0)
        {
            double all = Left(sizes);
            (double without, int weakest) = sizes.Select((_, k) => (Left(sizes.Where((_, other) => other != k)), k)).Min();
            if ((without / all - 1) * (sample.Count - sizes.Count) > Math.Pow(Tuning.Faults.ScatterSigmas, 2))
            {
                double[] left = new QrFactorization(sizes.Select(size => size.Logs)).Remainder(scatter);
                double[] logs = Columns.Difference(scatter, left);
                double[] variances = Columns.Product(Variances(plain, fit), Array.ConvertAll(logs, Math.Exp));
                double evidence = test(variances).Evidence - Tuning.Penalty.PerUnknown * sizes.Count;
                return new MissingTerm([.. sizes.Select(size => size.Name)], evidence);
            }

            sizes.RemoveAt(weakest);
        }

        return null;
    }

    /// <summary>Finds a component whose residual follows from those of the others, as in a traceless or symmetric term.</summary>
    public static Finding? ByTies(Candidate fit)
    {
        Sample sample = fit.Sample;
        Channel[] channels = [.. sample.Channels.Where((channel, c) => fit.Noise.IsLive[c] && channel.Length == sample.Count)];
        double[] residual = fit.Residual;
        double LeftOf(double[] column, int place)
        {
            double[] own = channels[place].In(column).ToArray();
            var earlier = new QrFactorization(channels.Take(place).Select(channel => channel.In(column).ToArray()));
            return Kernels.Norm(earlier.Remainder(own)) / Kernels.Norm(own);
        }

        // A tie that the target has too is its own symmetry.
        bool IsTied(int place) =>
            LeftOf(residual, place) < Tuning.Faults.TiedShare && LeftOf(sample.Observed, place) > Tuning.Faults.IdentityShare;

        int tied = Enumerable.Range(0, channels.Length).FirstOrDefault(IsTied, -1);
        return tied < 0 ? null : new Finding(
            Severity.Warning,
            $"The residual of the component {channels[tied].Name} follows from those of the others, as independent noise would "
            + "not. Unless the measurement ties them, a term is missing whose vector or tensor is not among the inputs.");
    }

    /// <param name="error">The relative error of the equation.</param>
    public Finding Describe(double error) => new(
        error > Tuning.Verdict.NotNegligible ? Severity.Doubt : Severity.Warning,
        $"The size of the residual follows {string.Join(", ", Inputs)}, and not the size of the target. Unless the noise does "
        + "so too, an input is missing that stands in one term with them, such as a vector or tensor with no mean.");

    private static double[] Variances(NoiseModel noise, Candidate fit) =>
        Array.ConvertAll(noise.Weights(fit.Sample, fit.Prediction), weight => 1 / (weight * weight));

    // Zeros count as the smallest other value.
    private static double[] CentredLogs(double[] sizes)
    {
        double least = Columns.Quantiles(sizes, 0)[0] + double.Epsilon;
        double[] logs = Array.ConvertAll(sizes, size => Math.Log(Math.Max(size, least)));
        return Columns.Difference(logs, Columns.Filled(logs.Length, logs.Average()));
    }
}
