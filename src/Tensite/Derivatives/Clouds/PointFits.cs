using Tensite.Numerics;

namespace Tensite.Derivatives.Clouds;

/// <summary>The narrowest fits: one about every point, on the smallest stencil that is well conditioned.</summary>
internal sealed class PointFits
{
    private readonly Fitting _fitting;
    private readonly Cloud _cloud;
    private readonly Monomials _monomials;
    private readonly DerivativeKind _kind;
    private readonly double[][] _columns;
    private readonly bool _adapts;
    private readonly bool[] _isSlender;

    public PointFits(Fitting fitting, double[][] columns, bool adapts)
    {
        (_cloud, _monomials, _kind, _columns, _adapts) = (fitting.Cloud, fitting.Monomials, fitting.Kind, columns, adapts);
        _fitting = fitting;
        _isSlender = new bool[_cloud.Points.Length];
        Values = Array.ConvertAll(columns, _ => fitting.NewOutputs());
        SquaredErrors = Array.ConvertAll(columns, _ => fitting.NewOutputs());
        Variances = fitting.NewOutputs();
        Residuals = Array.ConvertAll(columns, column => new double[column.Length]);
        fitting.ForEach(_cloud.Points.Length, 256, (point, stencil, fit) => FitAt(point, stencil, fit) ? -1 : point);
    }

    /// <summary>By column, then direction.</summary>
    public double[][][] Values { get; }

    /// <summary>Of truncation, judged by the misfit.</summary>
    public double[][][] SquaredErrors { get; }

    /// <summary>By direction, for noise of unit variance.</summary>
    public double[][] Variances { get; }

    /// <summary>By column, the misfit at the centre, scaled so that white noise keeps its variance.</summary>
    public double[][] Residuals { get; }

    /// <summary>The share of the points whose stencils are some ten times longer than thick, or more.</summary>
    public double SlenderShare => (double)_isSlender.AsSpan().Count(true) / _isSlender.Length;

    private bool FitAt(int point, Stencil stencil, LocalFit fit)
    {
        int degree = Conditioning.Grow(_fitting, point, stencil, fit);
        if (degree < (_kind == DerivativeKind.Gradient ? 1 : 2))
        {
            return false;
        }

        int all = _monomials.Count, top = _monomials.CountUpTo(degree);
        Span<double> functionals = stackalloc double[Variances.Length * all];
        Span<double> value = stackalloc double[all], z = stackalloc double[all];
        for (int axis = 0; axis < Variances.Length; axis++)
        {
            fit.Derivative(_kind, axis, _cloud.Points[point], functionals.Slice(axis * all, all));
            Variances[axis][point] = fit.Weights(functionals.Slice(axis * all, top)).SumOfSquares;
        }

        _isSlender[point] = fit.IsSlender;
        fit.Coefficient(0, value);
        double scale = ResidualScale(fit, value[..top]);
        for (int c = 0; c < _columns.Length; c++)
        {
            double square = fit.Project(stencil.Points, _columns[c], z);
            Residuals[c][point] = scale * Sums.Dot(value[..top], z);
            for (int axis = 0; axis < Variances.Length; axis++)
            {
                var functional = functionals.Slice(axis * all, all);
                var (derivative, error) =
                    FitError.Choose(_monomials, functional, z, square, stencil.Points.Length, degree, _adapts);

                // Across a few layers the polynomial interpolates and leaves no misfit, so its last terms stand for the error.
                int layers = _kind == DerivativeKind.Gradient ? _cloud.Layers[axis] : _cloud.Layers[^1];
                int checkedTerms = layers > 2 && layers <= degree + 1 ? _monomials.CountUpTo(layers - 2) : top;
                double last = Sums.Dot(functional[checkedTerms..top], z[checkedTerms..]);
                (Values[c][axis][point], SquaredErrors[c][axis][point]) = (derivative, error + last * last);
            }
        }

        return true;
    }

    private static double ResidualScale(LocalFit fit, ReadOnlySpan<double> value)
    {
        var (sumOfSquares, own) = fit.Weights(value);
        double variance = sumOfSquares - 2 * own + 1;
        return variance > 1e-12 ? 1 / Math.Sqrt(variance) : 0;
    }
}
