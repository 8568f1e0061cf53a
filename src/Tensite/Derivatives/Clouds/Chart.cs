using Tensite.Numerics;

namespace Tensite.Derivatives.Clouds;

/// <summary>
/// Coordinates in which a stencil has unit second moments about its centre, so that stretching does not harm a fit's
/// conditioning. A stencil of thin cells that bends along a wall by more than its own thickness is straightened first.
/// </summary>
internal sealed class Chart(int dimensions)
{
    // Stencils some ten times longer than thick are tried for a bend, which is kept if it leaves under this share of the
    // thickness.
    private const double Slender = 100;
    private const double Straightened = 0.7;

    private readonly Cholesky _profile = new(6, 1e-3);
    private Point _origin;
    private Matrix _whitening;
    private Point _normal;
    private Matrix _curvature;
    private bool _isBent;

    /// <summary>The Laplacian of the chart's coordinates.</summary>
    public Point Laplacian => _isBent ? _whitening * (-_curvature.Trace * _normal) : default;

    public bool IsSlender { get; private set; }

    /// <summary>Fits the chart to a stencil. False if its points span too few directions.</summary>
    public bool Cover(Point[] points, ReadOnlySpan<int> stencil, Point centre)
    {
        (_origin, _isBent) = (centre, false);
        if (!Whiten(points, stencil, out double extent))
        {
            return false;
        }

        var precision =
            default(Matrix).Plus(_whitening.X, _whitening.X).Plus(_whitening.Y, _whitening.Y).Plus(_whitening.Z, _whitening.Z);
        IsSlender = extent * precision.Trace > Slender;
        if (IsSlender && Bends(points, stencil, precision.Dominant(), Math.Sqrt(extent)))
        {
            _isBent = true;
            return Whiten(points, stencil, out _);
        }

        return true;
    }

    public Point Map(Point point) => _whitening * Straighten(point - _origin);

    /// <summary>The derivative of the chart's coordinates along an axis, at a point.</summary>
    public Point Tangent(int axis, Point at) =>
        _whitening * (_isBent ? Point.Along(axis) - (_curvature * (at - _origin))[axis] * _normal : Point.Along(axis));

    private Point Straighten(Point offset) => _isBent ? offset - offset.Dot(_curvature * offset) / 2 * _normal : offset;

    // The inverse Cholesky factor of the second moments, whose trace is the extent.
    private bool Whiten(Point[] points, ReadOnlySpan<int> stencil, out double extent)
    {
        double xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
        foreach (int point in stencil)
        {
            var (x, y, z) = Straighten(points[point] - _origin);
            (xx, xy, xz, yy, yz, zz) = (xx + x * x, xy + x * y, xz + x * z, yy + y * y, yz + y * z, zz + z * z);
        }

        double a = Math.Sqrt(xx), b = xy / a, d = xz / a;
        double c = dimensions > 1 ? Math.Sqrt(yy - b * b) : 1, e = (yz - b * d) / c;
        double f = dimensions > 2 ? Math.Sqrt(zz - d * d - e * e) : 1, scale = Math.Sqrt(stencil.Length);
        _whitening = new Matrix(
            new Point(scale / a, 0, 0),
            dimensions > 1 ? scale / c * new Point(-b / a, 1, 0) : default,
            dimensions > 2 ? scale / f * new Point((b * e - c * d) / (a * c), -e / c, 1) : default);
        extent = (xx + yy + zz) / stencil.Length;
        return a > 0 && c * c > 1e-13 * yy && f * f > 1e-13 * zz;
    }

    // Fits the height along the thin direction as a quadratic of the other two.
    private bool Bends(Point[] points, ReadOnlySpan<int> stencil, Point thin, double size)
    {
        var first = 1 / size * thin.Cross(Point.Along(Math.Abs(thin.Z) < 0.9 ? 2 : 0)).Unit;
        var second = thin.Cross(first);
        Span<double> fitted = stackalloc double[6];
        for (int t = 0; t < 6; t++)
        {
            _profile.Row(t).Clear();
        }

        double height = 0;
        foreach (int point in stencil)
        {
            var offset = points[point] - _origin;
            double s = first.Dot(offset), r = second.Dot(offset), h = thin.Dot(offset);
            ReadOnlySpan<double> basis = [1, s, r, s * s, s * r, r * r];
            height += h * h;
            for (int t = 0; t < 6; t++)
            {
                fitted[t] += basis[t] * h;
                var row = _profile.Row(t);
                for (int u = 0; u < row.Length; u++)
                {
                    row[u] += basis[t] * basis[u];
                }
            }
        }

        _profile.Factor();
        _profile.SolveLower(fitted);
        double aboutPlane = height - Sums.OfSquares(fitted[..3]), aboutQuadric = height - Sums.OfSquares(fitted);
        _profile.SolveUpper(fitted);
        _normal = thin;
        _curvature = default(Matrix)
            .Plus(first, 2 * fitted[3] * first + fitted[4] * second)
            .Plus(second, fitted[4] * first + 2 * fitted[5] * second);
        return aboutQuadric < Straightened * aboutPlane;
    }
}
