using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Tensite.Derivatives.Grids;

/// <summary>
/// A Savitzky-Golay filter for any spacing: the value or a derivative of polynomials fitted over a moving window. Wide
/// windows are fitted only at every few points, and blended between, so the cost does not grow with the window.
/// </summary>
internal sealed class PolynomialFilter : ILineFilter
{
    private readonly int _width;
    private readonly int _terms;
    private readonly int _spacing;
    private readonly Anchor[] _anchors;

    public PolynomialFilter(GridAxis axis, int halfWidth, int degree, int order)
    {
        _width = Math.Min(2 * halfWidth + 1, axis.Cycle > 0 ? (axis.Cycle - 1) | 1 : axis.Count);
        _terms = Math.Min(degree + 1, _width);
        _spacing = Math.Max(1, _width / 6);
        Line = axis.Extend(_width / 2);
        _anchors = new Anchor[(axis.Count + _spacing - 2) / _spacing + 1];
        for (int a = 0; a < _anchors.Length; a++)
        {
            int point = PointOf(a), start = Line.WindowStart(point, _width);
            bool repeats = Line.IsUniform && a > 1 && a < _anchors.Length - 2 && start - _anchors[a - 1].Start == _spacing;
            _anchors[a] = repeats
                ? _anchors[a - 1] with { Start = start, First = _anchors[a - 1].First + _spacing }
                : Fit(a, start, order);
        }

        KeepsLevel = order == 0;
    }

    public Line Line { get; }

    private bool KeepsLevel { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<Vector<double>> line, Span<Vector<double>> result)
    {
        result.Clear();
        Span<Vector<double>> coefficients = stackalloc Vector<double>[_terms];
        foreach (var (start, first, projection, basis) in _anchors)
        {
            // Differences from one value make the derivative of a constant exactly zero.
            var window = line.Slice(start, _width);
            var level = KeepsLevel ? default : window[0];
            for (int t = 0; t < _terms; t++)
            {
                var row = projection.AsSpan(t * _width, _width);
                Vector<double> sum = default;
                for (int j = 0; j < row.Length; j++)
                {
                    sum += (window[j] - level) * row[j];
                }

                coefficients[t] = sum;
            }

            for (int i = 0, k = 0; k < basis.Length; i++)
            {
                var sum = result[first + i];
                foreach (var coefficient in coefficients)
                {
                    sum += coefficient * basis[k++];
                }

                result[first + i] = sum;
            }
        }
    }

    public (int Start, double[] Weights) Row(int point)
    {
        var blended = _anchors.AsSpan(point / _spacing, Math.Min(2, _anchors.Length - point / _spacing));
        int origin = blended[0].Start;
        var weights = new double[blended[^1].Start - origin + _width];
        foreach (var (start, first, projection, basis) in blended)
        {
            int k = (point - first) * _terms;
            for (int t = 0; t < _terms && k >= 0 && k < basis.Length; t++)
            {
                Span<double> window = weights.AsSpan(start - origin, _width);
                TensorPrimitives.MultiplyAdd(projection.AsSpan(t * _width, _width), basis[k + t], window, window);
            }
        }

        return (origin - Line.Margin, weights);
    }

    private int PointOf(int anchor) => Math.Min(anchor * _spacing, Line.Count - 1);

    // Polynomials orthogonal over the window, by Stieltjes' recurrence, need no system of equations.
    private Anchor Fit(int anchor, int start, int order)
    {
        int point = PointOf(anchor), centre = point + Line.Margin - start;
        var x = Line.Positions.AsSpan(start, _width);
        double origin = x[centre], scale = 1 / (x[^1] - x[0]), reach = Math.Max(centre, _width - 1 - centre) + 1;
        double[] projection = new double[_terms * _width], current = new double[_width], previous = new double[_width];
        Span<double> alpha = stackalloc double[_terms], beta = stackalloc double[_terms];
        current.AsSpan().Fill(1);
        double lastNorm = 1;
        for (int t = 0; t < _terms; t++)
        {
            var row = projection.AsSpan(t * _width, _width);
            double norm = 0, moment = 0;
            for (int j = 0; j < _width; j++)
            {
                row[j] = current[j] * (1 - (j - centre) / reach * ((j - centre) / reach));
                norm += row[j] * current[j];
                moment += row[j] * current[j] * (x[j] - origin) * scale;
            }

            (alpha[t], beta[t], lastNorm) = (moment / norm, norm / lastNorm, norm);
            for (int j = 0; j < _width; j++)
            {
                row[j] /= norm;
                previous[j] = ((x[j] - origin) * scale - alpha[t]) * current[j] - beta[t] * previous[j];
            }

            (previous, current) = (current, previous);
        }

        int before = anchor > 0 ? PointOf(anchor - 1) : -1;
        int after = anchor + 1 < _anchors.Length ? PointOf(anchor + 1) : point + 1;
        var basis = new double[(after - before - 1) * _terms];
        for (int i = before + 1; i < after; i++)
        {
            double blend = i <= point ? (double)(i - before) / (point - before) : (double)(after - i) / (after - point);
            double u = (Line.Positions[i + Line.Margin] - origin) * scale;
            Evaluate(u, alpha, beta, order, blend * Math.Pow(scale, order), basis.AsSpan((i - before - 1) * _terms, _terms));
        }

        return new Anchor(start, before + 1, projection, basis);
    }

    private static void Evaluate(double u, Span<double> alpha, Span<double> beta, int order, double factor, Span<double> basis)
    {
        Span<double> current = [1, 0, 0], previous = [0, 0, 0];
        for (int t = 0; t < basis.Length; t++)
        {
            basis[t] = factor * current[order];
            for (int k = order; k >= 0; k--)
            {
                double next = (u - alpha[t]) * current[k] - beta[t] * previous[k] + (k > 0 ? k * current[k - 1] : 0);
                (previous[k], current[k]) = (current[k], next);
            }
        }
    }

    /// <summary>One fit.</summary>
    /// <param name="Start">Of its window, on the line.</param>
    /// <param name="First">The first point of the axis that it contributes to.</param>
    /// <param name="Projection">For each polynomial, the weights that give its coefficient.</param>
    /// <param name="Basis">For each point from the first, each polynomial's derivative times this fit's share there.</param>
    private readonly record struct Anchor(int Start, int First, double[] Projection, double[] Basis);
}
