using Tensite.Evaluation;

namespace Tensite.Fitting;

/// <summary>The normal equations of a step, for columns of the Jacobian at length 1.</summary>
/// <param name="Gram">The columns' inner products.</param>
/// <param name="Slope">Their inner products with the residual.</param>
/// <param name="Scales">What each column was multiplied by; zero where it vanishes.</param>
internal sealed record GaussNewtonSystem(double[][] Gram, double[] Slope, double[] Scales)
{
    /// <summary>Scales the columns in place.</summary>
    public static GaussNewtonSystem Of(double[][] jacobian, double[] residual)
    {
        double[] scales = Array.ConvertAll(jacobian, Normalise);
        return new(NormalEquations.Gram(jacobian), Array.ConvertAll(jacobian, column => Kernels.Dot(column, residual)), scales);
    }

    private static double Normalise(double[] column)
    {
        double norm = Kernels.Norm(column), scale = double.IsNormal(norm) ? 1 / norm : 0;
        Kernels.Scale(column, scale, column);
        return scale;
    }
}
