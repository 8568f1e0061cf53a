using Tensite.Evaluation;

namespace Tensite.Fitting;

/// <summary>
/// A QR factorisation by Gram-Schmidt on scaled columns, repeated where digits were lost. A column that depends on earlier
/// ones is left out, with a coefficient of zero.
/// </summary>
internal sealed class QrFactorization
{
    private const double Dependent = 1e-12;

    private readonly List<double[]> _basis = [];
    private readonly List<(int Column, double Norm, double[] Coordinates)> _kept = [];
    private int _count;

    public QrFactorization(IEnumerable<double[]> columns)
    {
        foreach (double[] column in columns)
        {
            Add(column);
        }
    }

    /// <summary>Orthonormal columns with the same span.</summary>
    public IReadOnlyList<double[]> Basis => _basis;

    public bool IsFinite { get; private set; } = true;

    public bool HasFullRank => _basis.Count == _count;

    /// <summary>The part of a column that the others do not explain.</summary>
    public double[] Remainder(double[] column) => Solve(column).Residual;

    public (double[] Coefficients, double[] Residual) Solve(double[] target)
    {
        double[] residual = Columns.Scaled(target, 1), along = new double[_basis.Count], coefficients = new double[_count];
        Project(residual, along);
        for (int j = _basis.Count - 1; j >= 0; j--)
        {
            (int column, double norm, double[] coordinates) = _kept[j];
            double scaled = along[j] / coordinates[j];
            coefficients[column] = scaled / norm;
            for (int i = 0; i < j; i++)
            {
                along[i] -= scaled * coordinates[i];
            }
        }

        return (coefficients, residual);
    }

    public void Add(double[] column)
    {
        double norm = Kernels.Norm(column);
        IsFinite &= double.IsFinite(norm);
        if (double.IsNormal(norm))
        {
            double[] direction = Columns.Scaled(column, 1 / norm), coordinates = new double[_basis.Count + 1];
            Project(direction, coordinates);
            double left = Kernels.Norm(direction);
            if (left < 1e-3)
            {
                Project(direction, coordinates);
                left = Kernels.Norm(direction);
            }

            if (left > Dependent)
            {
                Kernels.Scale(direction, 1 / left, direction);
                coordinates[^1] = left;
                _basis.Add(direction);
                _kept.Add((_count, norm, coordinates));
            }
        }

        _count++;
    }

    private void Project(double[] column, double[] coordinates)
    {
        for (int i = 0; i < _basis.Count; i++)
        {
            double along = Kernels.Dot(_basis[i], column);
            Kernels.AddScaled(_basis[i], -along, column);
            coordinates[i] += along;
        }
    }
}
