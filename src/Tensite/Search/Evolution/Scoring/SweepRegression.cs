using Tensite.Evaluation;

namespace Tensite.Search.Evolution.Scoring;

/// <summary>
/// Equation 2.12 of the paper on columns of norm 1, solved by the sweep operator, which takes a column in or out in one
/// step and shows when a column depends on those already in. A Cholesky factor would have to be made anew for each gene
/// that is dropped.
/// </summary>
/// <param name="capacity">The most columns, up to <see cref="MostColumns"/>.</param>
internal sealed class SweepRegression(int capacity)
{
    /// <summary>One for each bit of <see cref="Used"/>.</summary>
    public const int MostColumns = 64;

    // Of a column's squared norm, what must be left beside the columns before it: well above the rounding of the sweep.
    private const double Independent = 1e-11;

    private readonly double[] _matrix = new double[(capacity + 1) * (capacity + 1)];

    public int Count { get; private set; }

    /// <summary>A bit for each column that is in.</summary>
    public ulong Used { get; private set; }

    /// <summary>The sum of squared residuals. It holds only about 14 digits of the target's own.</summary>
    public double Residual => this[Count, Count];

    /// <summary>The inner product of two columns, the target being the last. Setting one sets its mirror image.</summary>
    public double this[int row, int column]
    {
        get => _matrix[row * (Count + 1) + column];
        set => _matrix[row * (Count + 1) + column] = _matrix[column * (Count + 1) + row] = value;
    }

    public void Reset(int count) => (Count, Used) = (count, 0);

    /// <summary>Starts from the inner products of the given columns and the target.</summary>
    public void Fill(ReadOnlySpan<double[]> columns, double[] target)
    {
        Reset(columns.Length);
        for (int i = 0; i <= Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                this[i, j] = Kernels.Dot(i < Count ? columns[i] : target, j < Count ? columns[j] : target);
            }
        }
    }

    public bool IsUsed(int column) => (Used >> column & 1) != 0;

    public double Coefficient(int column) => IsUsed(column) ? this[column, Count] : 0;

    /// <summary>By how much the residual would rise without a column that is in.</summary>
    public double Worth(int column) => this[column, Count] * this[column, Count] / -this[column, column];

    /// <summary>Takes in, in order, each column that is independent of those before it.</summary>
    public void Solve()
    {
        for (int column = 0; column < Count; column++)
        {
            if (this[column, column] > Independent)
            {
                Sweep(column);
            }
        }
    }

    /// <summary>Takes a column in or, if it is in, out.</summary>
    public void Sweep(int pivot)
    {
        int width = Count + 1;
        Span<double> pivotRow = _matrix.AsSpan(pivot * width, width);
        double inverse = 1 / pivotRow[pivot], signed = IsUsed(pivot) ? -inverse : inverse;
        for (int i = 0; i < width; i++)
        {
            if (i != pivot)
            {
                Span<double> row = _matrix.AsSpan(i * width, width);
                double entry = row[pivot], factor = entry * inverse;
                for (int j = 0; j < row.Length; j++)
                {
                    row[j] -= factor * pivotRow[j];
                }

                row[pivot] = entry * signed;
            }
        }

        for (int j = 0; j < width; j++)
        {
            pivotRow[j] *= signed;
        }

        pivotRow[pivot] = -inverse;
        Used ^= 1UL << pivot;
    }

    /// <summary>Writes the residual from the columns themselves, and gives its sum of squares.</summary>
    public double Subtract(ReadOnlySpan<double[]> columns, double[] target, double[] residual)
    {
        target.CopyTo(residual, 0);
        for (int i = 0; i < Count; i++)
        {
            if (IsUsed(i))
            {
                Kernels.AddScaled(columns[i], -Coefficient(i), residual);
            }
        }

        return Kernels.Dot(residual, residual);
    }

    /// <summary>A step of iterative refinement, which wins back the digits that the normal equations lost.</summary>
    public double Refine(ReadOnlySpan<double[]> columns, double[] target, double[] residual)
    {
        Subtract(columns, target, residual);
        for (int j = 0; j < Count; j++)
        {
            double left = IsUsed(j) ? Kernels.Dot(columns[j], residual) : 0;
            for (int i = 0; i < Count; i++)
            {
                this[i, Count] -= IsUsed(i) && IsUsed(j) ? this[i, j] * left : 0;
            }
        }

        return this[Count, Count] = Subtract(columns, target, residual);
    }
}
