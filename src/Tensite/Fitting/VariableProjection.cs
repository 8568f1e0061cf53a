using Tensite.Evaluation;

namespace Tensite.Fitting;

/// <summary>
/// Levenberg-Marquardt on the inner constants, with the linear coefficients solved at each step (Kaufman's Jacobian).
/// </summary>
internal static class VariableProjection
{
    /// <param name="hurry">Tells when to stop early.</param>
    /// <param name="fit">The starting point.</param>
    /// <param name="iterations">The most steps to take.</param>
    /// <param name="tolerance">It stops when a step gains less than this share of the sum of squares.</param>
    public static LawFit Improve(LawFit fit, int iterations, double tolerance = 1e-4, Func<bool>? hurry = null)
    {
        double damping = Tuning.Fits.FirstDamping;
        for (int step = 0; step < iterations && fit.Constants.Length > 0 && double.IsFinite(fit.SumOfSquares); step++)
        {
            if (hurry?.Invoke() == true)
            {
                break;
            }

            double[][] jacobian = Array.ConvertAll(fit.Sensitivities(fit.Coefficients), fit.Span.Remainder);
            double[] scales = Array.ConvertAll(
                jacobian, column => Kernels.Norm(column) is var norm && double.IsNormal(norm) ? 1 / norm : 0);
            for (int j = 0; j < scales.Length; j++)
            {
                Kernels.Scale(jacobian[j], scales[j], jacobian[j]);
            }

            double[][] gram = NormalEquations.Gram(jacobian);
            double[] slope = Array.ConvertAll(jacobian, column => Kernels.Dot(column, fit.Residual));
            if (!(Kernels.Dot(new NormalEquations(gram, 1e-13).Solve(slope), slope) > tolerance * fit.SumOfSquares))
            {
                break;
            }

            LawFit? better = null;
            for (int attempt = 0; attempt < Tuning.Fits.MostRises && better is null; attempt++)
            {
                double[] move = new NormalEquations(gram, damping).Solve(slope);
                LawFit trial = fit.At([.. fit.Constants.Select((value, j) => value + move[j] * scales[j])]);
                better = trial.SumOfSquares < fit.SumOfSquares ? trial : null;
                damping = better is null ? Math.Max(damping * Tuning.Fits.DampingRise, 1e-9) : damping / Tuning.Fits.DampingFall;
            }

            bool gainsLittle = better?.SumOfSquares > (1 - tolerance) * fit.SumOfSquares;
            bool stalled = better is null || (gainsLittle && step >= Tuning.Fits.FreeSteps);
            fit = better ?? fit;
            if (stalled)
            {
                break;
            }
        }

        return fit;
    }
}
