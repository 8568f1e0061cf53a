using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Numerics;

namespace Tensite.Fitting;

/// <summary>Least squares by a small Gram matrix with a diagonal near 1. Dependent columns get a solution of zero.</summary>
internal sealed class NormalEquations
{
    private const double Dependent = 1e-15;

    private readonly Cholesky _factor;
    private readonly int _size;

    public NormalEquations(double[][] gram, double damping = 0)
    {
        (_size, _factor) = (gram.Length, new Cholesky(gram.Length, Dependent));
        for (int i = 0; i < _size; i++)
        {
            gram[i].AsSpan(0, i + 1).CopyTo(_factor.Row(i));
            _factor.Row(i)[i] += damping;
        }

        _factor.Factor();
    }

    public bool HasFullRank => _factor.Independent == _size;

    public static double[][] Gram(IReadOnlyList<double[]> columns)
    {
        double[][] gram = new double[columns.Count][];
        for (int i = 0; i < columns.Count; i++)
        {
            gram[i] = new double[columns.Count];
            for (int j = 0; j <= i; j++)
            {
                gram[i][j] = gram[j][i] = Kernels.Dot(columns[i], columns[j]);
            }
        }

        return gram;
    }

    /// <summary>A row of the Cholesky factor L, up to the diagonal, which holds its reciprocal.</summary>
    public ReadOnlySpan<double> Lower(int row) => _factor.Row(row);

    /// <summary>Solves L x = b.</summary>
    public double[] Forward(double[] b)
    {
        double[] x = [.. b];
        _factor.SolveLower(x);
        return x;
    }

    public double[] Solve(double[] b)
    {
        double[] x = Forward(b);
        _factor.SolveUpper(x);
        return x;
    }

    public double[] UnitVector(int index)
    {
        var unit = new double[_size];
        unit[index] = 1;
        return unit;
    }
}
