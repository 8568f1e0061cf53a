using Tensite.Evaluation;

namespace Tensite.Fitting;

/// <summary>A nonlinear least-squares problem at given values of its unknowns.</summary>
internal interface IDescentPoint<out TSelf>
{
    double[] Constants { get; }

    /// <summary>Infinite where the model is not finite at some point.</summary>
    double SumOfSquares { get; }

    GaussNewtonSystem Linearise();

    TSelf At(double[] constants);
}

/// <summary>One that has its residual and its Jacobian as columns.</summary>
internal interface ILeastSquaresPoint<out TSelf> : IDescentPoint<TSelf>
{
    double[] Residual { get; }

    /// <summary>For each unknown, a new column that says how fast the residual falls as the unknown grows.</summary>
    double[][] Slopes();

    GaussNewtonSystem IDescentPoint<TSelf>.Linearise() => GaussNewtonSystem.Of(Slopes(), Residual);
}

/// <summary>Damped Gauss-Newton steps on scaled columns.</summary>
internal static class LevenbergMarquardt
{
    /// <param name="fit">The starting point.</param>
    /// <param name="iterations">The most steps to take.</param>
    /// <param name="tolerance">It stops when a step gains less than this share of the sum of squares.</param>
    /// <param name="hurry">Tells when to stop early.</param>
    public static T Minimise<T>(T fit, int iterations, double tolerance = 1e-4, Func<bool>? hurry = null)
        where T : class, IDescentPoint<T>
    {
        double damping = Tuning.Fits.FirstDamping;
        for (int step = 0; step < iterations && fit.Constants.Length > 0 && double.IsFinite(fit.SumOfSquares); step++)
        {
            if (hurry?.Invoke() == true)
            {
                break;
            }

            (double[][] gram, double[] slope, double[] scales) = fit.Linearise();
            double promised = Kernels.Dot(new NormalEquations(gram, 1e-13).Solve(slope), slope);
            if (!(promised > tolerance * fit.SumOfSquares))
            {
                break;
            }

            T? better = null;
            for (int attempt = 0; attempt < Tuning.Fits.MostRises && better is null; attempt++)
            {
                double[] moved = [.. fit.Constants];
                Kernels.AddProduct(new NormalEquations(gram, damping).Solve(slope), scales, moved);
                T trial = fit.At(moved);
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
