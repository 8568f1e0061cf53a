using Tensite.Evaluation;

namespace Tensite.Observations;

/// <summary>Equation 2.6 of the paper: each component's squared error over that component's squared norm.</summary>
internal static class PaperLoss
{
    private const double NegligibleComponent = 1e-12;

    /// <summary>What each component's error is divided by: its norm, or the largest norm where its own vanishes.</summary>
    public static double[] Divisors(double[][] target) =>
        Divisors(Array.ConvertAll(target, component => Kernels.Norm(component)));

    /// <summary>The same, from the norms of the components.</summary>
    public static double[] Divisors(double[] norms)
    {
        double largest = norms.Max();
        return Array.ConvertAll(norms, norm => norm < NegligibleComponent * largest ? largest : norm);
    }

    /// <summary>The loss, from the norm of each component of the residual and of the target.</summary>
    public static double OfNorms(double[] residual, double[] target) =>
        residual.Zip(Divisors(target), (error, divisor) => Math.Pow(error / divisor, 2)).Sum();

    public static double Of(double[][] prediction, double[][] target) => OfNorms(
        [.. prediction.Zip(target, (predicted, measured) => Kernels.Norm(Columns.Difference(predicted, measured)))],
        Array.ConvertAll(target, component => Kernels.Norm(component)));
}
