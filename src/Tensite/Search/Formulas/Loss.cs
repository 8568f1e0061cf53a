using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Search.Formulas;

/// <summary>
/// The scale on which a formula is compared with the target. On a logarithmic one, factors add, so that one can be found
/// before the others.
/// </summary>
internal abstract class Loss
{
    /// <param name="points">Where the formula is fitted.</param>
    /// <param name="target">At these points, and nowhere zero.</param>
    /// <param name="scales">At each point, the size of the target below which its error stops shrinking with it.</param>
    /// <param name="resolution">The relative rounding of the data.</param>
    protected Loss(PointSet points, double[] target, double[] scales, double resolution)
    {
        (Points, Target, Scales) = (points, target, scales);
        Trust = [.. target.Zip(scales, (value, scale) => Math.Abs(value) / double.Hypot(value, scale))];
        Floor = Math.Pow(
            Math.Max(Tuning.Formulas.RoundingAllowed * resolution, Tuning.Formulas.FinestError) * Kernels.Norm(Trust), 2);
        PowerLaws = new QrFactorization([Trust, .. points.Logs.Select(log => Columns.Product(log, Trust))]);
    }

    public PointSet Points { get; }

    public double[] Target { get; }

    /// <summary>The span of the weighted logarithms of all positive monomials.</summary>
    public QrFactorization PowerLaws { get; }

    /// <summary>The weight of each point's relative error.</summary>
    public double[] Trust { get; }

    /// <summary>The sum of squares that rounding alone may leave.</summary>
    public double Floor { get; }

    protected double[] Scales { get; }

    public abstract double[] Residual(double[] values);

    /// <summary>What is added to the sum of squares for faults that the residual does not show.</summary>
    public virtual double Surcharge(double[] values) => 0;

    /// <summary>How fast the residual falls as the values grow.</summary>
    public abstract double[] Slope(double[] values);
}

/// <summary>The logarithm of the ratio. Where the target changes sign, only magnitudes are compared.</summary>
internal sealed class LogLoss(PointSet points, double[] target, double[] scales, double resolution)
    : Loss(points, target, scales, resolution)
{
    private readonly bool _keepsSign = Array.TrueForAll(target, value => value > 0 == target[0] > 0);

    public override double[] Residual(double[] values)
    {
        double[] residual = Columns.Unset(values.Length);
        Kernels.Divide(Target, values, residual);
        if (_keepsSign)
        {
            ElementaryKernels.Log(residual, residual);
        }
        else
        {
            ElementaryKernels.LogAbs(residual, residual);
        }

        Kernels.Multiply(residual, Trust, residual);
        return residual;
    }

    public override double[] Slope(double[] values)
    {
        double[] slope = Columns.Unset(values.Length);
        Kernels.Divide(Trust, values, slope);
        return slope;
    }

    /// <summary>Wrong signs cost a little, so that the magnitude of a wave is never taken for the wave.</summary>
    public override double Surcharge(double[] values)
    {
        double wrong = 0, right = 0;
        for (int p = 0; p < values.Length && !_keepsSign; p++)
        {
            bool agrees = values[p] > 0 == Target[p] > 0;
            wrong += agrees ? 0 : Trust[p] * Trust[p];
            right += agrees ? Trust[p] * Trust[p] : 0;
        }

        return Tuning.Formulas.WrongSign * Math.Min(wrong, right);
    }
}

/// <summary>The difference of the inverse hyperbolic sines: logarithmic for large values, and linear through zero.</summary>
internal sealed class SignedLoss : Loss
{
    private readonly double[] _transformed;

    public SignedLoss(PointSet points, double[] target, double[] scales, double resolution)
        : base(points, target, scales, resolution) => _transformed = Transform(target);

    public override double[] Residual(double[] values) => Columns.Difference(_transformed, Transform(values));

    public override double[] Slope(double[] values)
    {
        double[] slope = Columns.Product(values, values);
        Kernels.AddProduct(Scales, Scales, slope);
        Kernels.Sqrt(slope, slope);
        Kernels.Divide(Points.Ones, slope, slope);
        return slope;
    }

    private double[] Transform(double[] values)
    {
        double[] result = Columns.Unset(values.Length);
        Kernels.Divide(values, Scales, result);
        ElementaryKernels.Asinh(result, result);
        return result;
    }
}
