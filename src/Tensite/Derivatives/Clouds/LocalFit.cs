using System.Numerics;
using System.Runtime.InteropServices;
using Tensite.Numerics;

namespace Tensite.Derivatives.Clouds;

/// <summary>
/// Least squares of a polynomial over one stencil, in the coordinates of its <see cref="Chart"/>. Data and derivatives are
/// both expressed in the basis that is orthonormal over the stencil: their dot product is the fitted derivative, and its
/// leading parts are those of the lower degrees.
/// </summary>
internal sealed class LocalFit(Cloud cloud, Monomials monomials)
{
    private readonly int _terms = monomials.Count;
    private readonly int _dimensions = cloud.Axes.Length;
    private readonly Cholesky _gram = new(monomials.Count, 1e-11);
    private readonly Chart _chart = new(cloud.Axes.Length);
    private double[] _rows = [];
    private int _length;

    /// <summary>The number of leading monomials of which none was left out.</summary>
    public int Independent => _gram.Independent;

    public bool IsSlender => _chart.IsSlender;

    // Rows of the work array: the weighted monomials, the three whitened coordinates, and a spare.
    private int SpareRow => _terms + 3;

    private Span<double> Spare => Row(SpareRow);

    /// <summary>Factors the fit. False if the points span too few directions.</summary>
    /// <param name="stencil">The points.</param>
    /// <param name="centre">The origin of the polynomial.</param>
    /// <param name="tapered">Near points count far more, which keeps the truncation small but lets more noise through.</param>
    public bool Prepare(ReadOnlySpan<int> stencil, Point centre, bool tapered)
    {
        _length = GramRows.Padded(stencil.Length);
        if (_rows.Length < (_terms + 4) * _length)
        {
            _rows = new double[2 * (_terms + 4) * _length];
        }

        if (!_chart.Cover(cloud.Points, stencil, centre))
        {
            return false;
        }

        Span<double> root = Row(0), x = Row(_terms), y = Row(_terms + 1), z = Row(_terms + 2);
        root[stencil.Length..].Clear();
        for (int j = 0; j < stencil.Length; j++)
        {
            var u = _chart.Map(cloud.Points[stencil[j]]);

            // The misfit of a point is taken to grow as the fourth power of its distance.
            double taper = tapered ? 1 / (0.3 + u.Dot(u) / _dimensions) : 1;
            (x[j], y[j], z[j], root[j]) = (u.X, u.Y, u.Z, taper * taper);
        }

        for (int t = 1; t < _terms; t++)
        {
            Span<Vector<double>> row = Vectors(t), parent = Vectors(monomials.Factors[t].Parent);
            var coordinate = Vectors(_terms + monomials.Factors[t].Axis);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = parent[j] * coordinate[j];
            }
        }

        GramRows.Factor(_rows, _length, _terms, _gram);
        return Independent > _dimensions;
    }

    /// <summary>The coefficients of a column, less its value at the stencil's first point. Returns its weighted square.</summary>
    public double Project(ReadOnlySpan<int> stencil, double[] column, Span<double> coefficients)
    {
        Span<double> weighted = Spare, root = Row(0);
        weighted[stencil.Length..].Clear();
        for (int j = 0; j < stencil.Length; j++)
        {
            weighted[j] = (column[stencil[j]] - column[stencil[0]]) * root[j];
        }

        GramRows.Dots(_rows, _length, SpareRow, coefficients[.._terms]);
        _gram.SolveLower(coefficients);
        return Dot(SpareRow, SpareRow);
    }

    /// <summary>One component of the gradient at a point, or the Laplacian, of each polynomial of the basis.</summary>
    public void Derivative(DerivativeKind kind, int axis, Point at, Span<double> functional)
    {
        var u = _chart.Map(at);
        functional.Clear();
        monomials.AddDerivative(u, kind == DerivativeKind.Gradient ? _chart.Tangent(axis, at) : _chart.Laplacian, 1, functional);
        for (int along = 0; along < _dimensions && kind == DerivativeKind.Laplacian; along++)
        {
            monomials.AddDerivative(u, _chart.Tangent(along, at), 2, functional);
        }

        _gram.SolveLower(functional);
    }

    /// <summary>The change from the centre to a point, of each polynomial of the basis.</summary>
    public void Change(Point to, Span<double> functional)
    {
        var u = _chart.Map(to);
        functional[0] = 1;
        for (int t = 1; t < _terms; t++)
        {
            functional[t] = functional[monomials.Factors[t].Parent] * u[monomials.Factors[t].Axis];
        }

        functional[0] = 0;
        _gram.SolveLower(functional);
    }

    /// <summary>What gives the coefficient of one monomial: the value at the centre for 0, then the whitened slopes.</summary>
    public void Coefficient(int monomial, Span<double> functional)
    {
        functional.Clear();
        functional[monomial] = 1;
        _gram.SolveLower(functional);
    }

    /// <summary>
    /// For a leading part of a functional: the sum of the squared weights that it gives the points, and the first's.
    /// </summary>
    public (double SumOfSquares, double First) Weights(ReadOnlySpan<double> functional)
    {
        Span<double> solved = stackalloc double[functional.Length];
        functional.CopyTo(solved);
        var weights = Vectors(SpareRow);
        weights.Clear();
        _gram.SolveUpper(solved);
        for (int t = 0; t < solved.Length; t++)
        {
            var factor = new Vector<double>(solved[t]);
            var row = Vectors(t);
            for (int j = 0; j < row.Length; j++)
            {
                weights[j] += row[j] * factor;
            }
        }

        var root = Vectors(0);
        for (int j = 0; j < root.Length; j++)
        {
            weights[j] *= root[j];
        }

        return (Dot(SpareRow, SpareRow), Spare[0]);
    }

    private Span<double> Row(int row) => _rows.AsSpan(row * _length, _length);

    private Span<Vector<double>> Vectors(int row) => MemoryMarshal.Cast<double, Vector<double>>(Row(row));

    private double Dot(int first, int second)
    {
        ref double a = ref _rows[first * _length], b = ref _rows[second * _length];
        Vector<double> sum = default;
        for (nuint j = 0; j < (nuint)_length; j += (nuint)Vector<double>.Count)
        {
            sum += Vector.LoadUnsafe(ref a, j) * Vector.LoadUnsafe(ref b, j);
        }

        return Vector.Sum(sum);
    }
}
