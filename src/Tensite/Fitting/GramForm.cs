using System.Buffers;
using Tensite.Evaluation;
using Tensite.Numerics;
using Direction = Tensite.Fitting.StructureProducts.Direction;

namespace Tensite.Fitting;

/// <summary>
/// The arithmetic of <see cref="GramFit"/> for one form of law, in borrowed memory that holds the constants seen last. Each term
/// is a structure times a factor with one value for each point, and the target has length 1.
/// </summary>
internal sealed partial class GramForm : IDisposable
{
    // Of a column's square: what the normal equations resolve, and from where on they have lost half their digits.
    private const double Dependent = 1e-13, NearlyDependent = 1e-8;

    // Of the terms' size: a smaller sum of squares has under six digits left when it is taken as a difference.
    private const double Cancelled = 1e-10;

    private readonly Law _law;
    private readonly StructureProducts _products;
    private readonly CurveTape[] _tapes;
    private readonly Direction[] _directions;
    private readonly int[] _directionOf;
    private readonly int[][] _curvesOf;
    private readonly double[]?[] _pairs, _curveConstants;
    private readonly double[] _memory, _gram, _alongTarget, _scales, _coefficients, _units;
    private readonly Cholesky _factor;
    private readonly int _points, _terms;
    private double[]? _constants;

    public GramForm(WeightedSample weighted, Law law)
    {
        (_law, _products, _points, _terms) = (law, weighted.Products, weighted.Sample.Count, law.Terms.Length);
        _tapes = Array.ConvertAll(law.Curves, weighted.Sample.TapeOf);
        Direction[] ofTerms = Array.ConvertAll(law.Terms, term => _products.Of(term.Structure));
        _directions = [.. ofTerms.Distinct()];
        _directionOf = Array.ConvertAll(ofTerms, direction => Array.IndexOf(_directions, direction));
        _curvesOf = Array.ConvertAll(law.Terms, term => Array.ConvertAll(term.Curves, curve => Array.IndexOf(law.Curves, curve)));
        (_pairs, _curveConstants) = (new double[_directions.Length * _directions.Length][], new double[_tapes.Length][]);
        (_gram, _alongTarget, _scales) = (new double[_terms * _terms], new double[_terms], new double[_terms]);
        (_coefficients, _units, _factor) = (new double[_terms], new double[_terms], new Cholesky(_terms, Dependent));

        int slopes = law.Slots.Sum(slots => slots.Length) * (_directions.Length + 1);
        _memory = ArrayPool<double>.Shared.Rent((FirstFreeRow + 2 + Math.Max(slopes, _directions.Length)) * _points);
        for (int k = 0; k < _terms; k++)
        {
            double[] scalar = weighted.Sample.Values(law.Terms[k].Scalar)[0];
            double norm = Kernels.Norm(scalar);
            Kernels.Scale(scalar, 1 / norm, Monomial(k));
            _units[k] = _products.TargetNorm / ofTerms[k].Norm / norm;
        }
    }

    // Before it stand each term's monomial, each term's factor, and each curve.
    private int FirstFreeRow => 2 * _terms + _tapes.Length;

    /// <summary>Whether every coefficient is free and every curve a scalar, under a pointwise observation.</summary>
    public static bool Suits(WeightedSample weighted, Law law) =>
        weighted.Sample.IsPointwise && law.Terms.Length > 0
        && Array.TrueForAll(law.Terms, term => term.Coefficient is null)
        && Array.TrueForAll(law.Curves, curve => curve.Form.Rank == 0);

    public void Dispose() => ArrayPool<double>.Shared.Return(_memory);

    public GramFit At(double[] constants)
    {
        if (!Solve(constants))
        {
            return new GramFit(this, constants, double.PositiveInfinity, false);
        }

        double squares = 1 - Sums.Dot(_coefficients, _alongTarget), size = 1, leastPivot = 1;
        for (int k = 0; k < _terms; k++)
        {
            size += Math.Abs(_coefficients[k]) / _scales[k];
            leastPivot = Math.Min(leastPivot, 1 / (_factor.Row(k)[k] * _factor.Row(k)[k]));
        }

        bool hasDigits = squares > Cancelled * size * size;
        squares = (hasDigits ? squares : SquaresOfResidual()) * _products.TargetNorm * _products.TargetNorm;
        bool isPrecise = hasDigits && (constants.Length == 0 || leastPivot > NearlyDependent);
        return new GramFit(this, constants, double.IsFinite(squares) ? squares : double.PositiveInfinity, isPrecise);
    }

    /// <summary>One for each term, in the data's own scale.</summary>
    public double[] Coefficients(double[] constants)
    {
        MoveTo(constants);
        return Columns.Product(_coefficients, _units);
    }

    private Span<double> Row(int row) => _memory.AsSpan(row * _points, _points);

    private Span<double> Monomial(int term) => Row(term);

    private Span<double> Factor(int term) => Row(_curvesOf[term].Length == 0 ? term : _terms + term);

    private Span<double> CurveValues(int curve) => Row(2 * _terms + curve);

    private double[] Pair(int first, int second) =>
        _pairs[first * _directions.Length + second] ??= _products.Of(_directions[first], _directions[second]);

    private void MoveTo(double[] constants)
    {
        if (constants != _constants)
        {
            Solve(constants);
        }
    }

    private bool Solve(double[] constants)
    {
        Span<bool> moved = stackalloc bool[_terms];
        moved.Fill(_constants is null);
        _constants = constants;
        MoveCurves(constants, moved);
        for (int k = 0; k < _terms; k++)
        {
            for (int l = 0; l <= k; l++)
            {
                if (moved[k] || moved[l])
                {
                    _gram[k * _terms + l] = Kernels.Dot(Factor(k), Factor(l), Pair(_directionOf[k], _directionOf[l]));
                }
            }

            _scales[k] = 1 / Math.Sqrt(_gram[k * _terms + k]);
            _alongTarget[k] = moved[k] ? Kernels.Dot(Factor(k), _directions[_directionOf[k]].AlongTarget) : _alongTarget[k];
            _coefficients[k] = _alongTarget[k] * _scales[k];
            for (int l = 0; l <= k; l++)
            {
                _factor.Row(k)[l] = _gram[k * _terms + l] * _scales[k] * _scales[l];
            }
        }

        _factor.Factor();
        _factor.SolveLower(_coefficients);
        _factor.SolveUpper(_coefficients);
        Kernels.Multiply(_coefficients, _scales, _coefficients);
        return _factor.Independent == _terms;
    }

    // Only the curves whose constants changed are computed again, with the factors that hold them.
    private void MoveCurves(double[] constants, Span<bool> moved)
    {
        for (int i = 0; i < _tapes.Length; i++)
        {
            double[] own = Array.ConvertAll(_law.Slots[i], slot => constants[slot]);
            if (_curveConstants[i] is { } before && before.SequenceEqual(own))
            {
                continue;
            }

            _curveConstants[i] = own;
            _tapes[i].WriteValue(own, _memory.AsMemory((2 * _terms + i) * _points, _points));
            for (int k = 0; k < _terms; k++)
            {
                moved[k] |= _curvesOf[k].Contains(i);
            }
        }

        for (int k = 0; k < _terms; k++)
        {
            if (moved[k] && _curvesOf[k].Length > 0)
            {
                WriteFactor(k, skipped: -1, Factor(k));
            }
        }
    }

    private void WriteFactor(int term, int skipped, Span<double> factor)
    {
        Monomial(term).CopyTo(factor);
        foreach (int curve in _curvesOf[term])
        {
            if (curve != skipped)
            {
                Kernels.Multiply(factor, CurveValues(curve), factor);
            }
        }
    }

    private double SquaresOfResidual()
    {
        double[] target = _products.Target;
        using var scratch = new Scratch(1, target.Length);
        Span<double> residual = scratch[0], factor = Row(FirstFreeRow);
        target.CopyTo(residual);
        for (int direction = 0; direction < _directions.Length; direction++)
        {
            factor.Clear();
            for (int k = 0; k < _terms; k++)
            {
                if (_directionOf[k] == direction)
                {
                    Kernels.AddScaled(Factor(k), -_coefficients[k], factor);
                }
            }

            for (int start = 0; start < target.Length; start += _points)
            {
                Kernels.AddProduct(factor, _directions[direction].Column.AsSpan(start), residual[start..]);
            }
        }

        return Kernels.Dot(residual, residual);
    }
}
