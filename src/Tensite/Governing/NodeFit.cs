using Tensite.Derivatives;
using Tensite.Derivatives.Clouds;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Numerics;
using Tensite.Observations.Weak;

namespace Tensite.Governing;

/// <summary>How a node gets its value from the rows around it.</summary>
/// <param name="Taps">By a polynomial. In a hole, the nearest row.</param>
/// <param name="Rougher">By one of a lower degree.</param>
/// <param name="IsHole">Whether the rows do not surround the node.</param>
internal readonly record struct NodeValue(Taps Taps, Taps Rougher, bool IsHole);

/// <summary>Fits polynomials to the rows that are nearest to a node. One thread uses it again and again.</summary>
internal sealed class NodeFit
{
    // Twice as many points as terms, and a few more, keep a fit steady among random points.
    private const int PointsPerTerm = 2, SparePoints = 6;

    // A fit that passes on more than this times the variance of its points' noise is an extrapolation.
    private const double LargestGain = 3;

    // A node with no row within this share of the fit's radius lies in a hole.
    private const double LargestGap = 0.6;

    // In steps of the grid. A narrower fit would leave rows unused, and one among thin cells may see too few of their columns.
    private const double LeastRadius = 1.2;
    private const int LargestGrowth = 8;

    private const double Dependent = 1e-13;

    private readonly KdTree _tree;
    private readonly Point[] _places;
    private readonly Monomials _monomials;
    private readonly (int Terms, Cholesky Gram) _fine, _rough;
    private readonly int[] _near;
    private readonly double[] _rows;

    /// <param name="tree">Of the rows, in steps of the grid.</param>
    /// <param name="places">Of the rows, in their own coordinates.</param>
    /// <param name="dimensions">Of both.</param>
    public NodeFit(KdTree tree, Point[] places, int dimensions)
    {
        int degree = dimensions == 3 ? 4 : 5;
        (_tree, _places, _monomials) = (tree, places, new Monomials([.. Enumerable.Repeat(degree + 1, dimensions)], degree));
        (int, Cholesky) OfDegree(int own) => (_monomials.CountUpTo(own), new Cholesky(_monomials.CountUpTo(own), Dependent));
        (_fine, _rough) = (OfDegree(degree), OfDegree(degree - 2));
        _near = new int[LargestGrowth * StencilSize(_fine.Terms)];
        _rows = new double[(_fine.Terms + TensorType.LargestSize) * GramRows.Padded(_near.Length)];
    }

    /// <param name="steps">Where the node lies in steps of the grid.</param>
    /// <param name="place">The same in the rows' coordinates.</param>
    /// <param name="mayGrow">Whether the rows may lie closer than the nodes.</param>
    public NodeValue At(Point steps, Point place, bool mayGrow)
    {
        for (int growth = 1; ; growth *= 2)
        {
            Span<int> near = _near.AsSpan(0, Math.Min(_places.Length, growth * StencilSize(_fine.Terms)));
            _tree.NearestTo(steps, near);
            double gap = (_tree.Points[near[0]] - steps).Length, radius = (_tree.Points[near[^1]] - steps).Length;
            bool isLast = !mayGrow || growth == LargestGrowth || near.Length == _places.Length;
            bool isWide = isLast || radius >= LeastRadius;
            if (isWide && gap < LargestGap * radius && Fit(near, steps, place, _fine) is { } taps)
            {
                Span<int> nearer = near[..Math.Min(near.Length, growth * StencilSize(_rough.Terms))];
                return new NodeValue(taps, Fit(nearer, steps, place, _rough) ?? Fit(near, steps, place, _rough) ?? taps, false);
            }

            if (isLast || gap > LeastRadius)
            {
                Taps nearest = Taps.At(_tree.Rows[near[0]]);
                return new NodeValue(nearest, nearest, IsHole: true);
            }
        }
    }

    private static int StencilSize(int terms) => PointsPerTerm * terms + SparePoints;

    private Taps? Fit(ReadOnlySpan<int> near, Point steps, Point place, (int Terms, Cholesky Gram) basis)
    {
        const double Margin = 1.1;
        int length = GramRows.Padded(near.Length), coordinates = _fine.Terms;
        Span<double> Row(int row) => _rows.AsSpan(row * length, length);
        double radius = Margin * (_tree.Points[near[^1]] - steps).Length;
        Span<double> roots = Row(0), x = Row(coordinates), y = Row(coordinates + 1), z = Row(coordinates + 2);
        for (int j = 0; j < length; j++)
        {
            int point = near[Math.Min(j, near.Length - 1)];
            Point offset = _tree.Points[point] - steps;
            roots[j] = j < near.Length ? 1 - offset.Dot(offset) / (radius * radius) : 0;
            (x[j], y[j], z[j]) = _places[_tree.Rows[point]] - place;
        }

        for (int axis = 0; axis < TensorType.LargestSize; axis++)
        {
            double largest = Kernels.Largest(Row(coordinates + axis));
            Kernels.Scale(Row(coordinates + axis), largest > 0 ? 1 / largest : 0, Row(coordinates + axis));
        }

        for (int t = 1; t < basis.Terms; t++)
        {
            Kernels.Multiply(Row(_monomials.Factors[t].Parent), Row(coordinates + _monomials.Factors[t].Axis), Row(t));
        }

        GramRows.Factor(_rows, length, basis.Terms, basis.Gram);
        Span<double> ofConstant = stackalloc double[basis.Terms], weights = x;
        ofConstant[0] = 1;
        basis.Gram.SolveLower(ofConstant);
        basis.Gram.SolveUpper(ofConstant);
        weights.Clear();
        for (int t = 0; t < basis.Terms; t++)
        {
            Kernels.AddScaled(Row(t), ofConstant[t], weights);
        }

        Kernels.Multiply(weights, roots, weights);
        if (basis.Gram.Independent < basis.Terms || !(Sums.OfSquares(weights) < LargestGain))
        {
            return null;
        }

        var points = new int[near.Length];
        for (int j = 0; j < points.Length; j++)
        {
            points[j] = _tree.Rows[near[j]];
        }

        return new Taps(points, weights[..near.Length].ToArray());
    }
}
