using Tensite.Expressions;

namespace Tensite.Evaluation;

/// <summary>
/// The eigenvalues and eigenvectors of a symmetric tensor as nodes of a graph, by Jacobi's rotations. Unlike the roots of the
/// characteristic polynomial they keep all their digits where eigenvalues repeat. They are plain arithmetic without a branch,
/// so they run on whole columns and in every export.
/// </summary>
internal sealed class Eigensystem
{
    // The error is squared in each sweep. A test shows that so many reach the rounding.
    private const int Sweeps = 5;

    // Keeps 0/0 away where a pair needs no rotation. Its square is still a normal number.
    private const double Tiny = 1e-150;

    private readonly ScalarGraph _graph;
    private readonly int _size;
    private readonly int[,] _matrix, _vectors;

    /// <param name="graph">Receives the arithmetic.</param>
    /// <param name="symmetric">The components, row by row.</param>
    /// <param name="size">The number of rows.</param>
    public Eigensystem(ScalarGraph graph, int[] symmetric, int size)
    {
        (_graph, _size, _matrix, _vectors) = (graph, size, new int[size, size], new int[size, size]);
        for (int k = 0; k < symmetric.Length; k++)
        {
            (int i, int j) = Math.DivRem(k, size);
            (_matrix[i, j], _vectors[i, j]) = (symmetric[k], graph.Constant(i == j ? 1 : 0));
        }

        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int q = 1; q < size; q++)
            {
                for (int p = 0; p < q; p++)
                {
                    Rotate(p, q);
                }
            }
        }

        Values = [.. Enumerable.Range(0, size).Select(i => _matrix[i, i])];
    }

    /// <summary>In no particular order.</summary>
    public int[] Values { get; }

    /// <summary>The tensor with these eigenvectors and other eigenvalues, row by row.</summary>
    public int[] WithValues(int[] values)
    {
        int Entry(int i, int j) => _graph.Sum(
            values.Select((value, k) => _graph.Multiply(value, _graph.Multiply(_vectors[i, k], _vectors[j, k]))));
        return [.. Enumerable.Range(0, _size * _size).Select(k => Entry(k / _size, k % _size))];
    }

    // By the smaller of the two angles that make component (p, q) zero.
    private void Rotate(int p, int q)
    {
        ScalarGraph g = _graph;
        int off = _matrix[p, q], one = g.Constant(1);
        if (g.ValueOf(off) == 0)
        {
            return;
        }

        int Length(int a, int b) => g.Apply(Operator.Sqrt, g.Add(g.Multiply(a, a), g.Multiply(b, b)));
        int gap = g.Add(g.Multiply(g.Constant(0.5), g.Subtract(_matrix[q, q], _matrix[p, p])), g.Constant(Tiny));
        int sign = g.Divide(gap, g.Apply(Operator.Abs, gap));
        int tangent = g.Divide(off, g.Add(gap, g.Multiply(sign, Length(gap, off))));
        int cosine = g.Divide(one, Length(one, tangent)), sine = g.Multiply(tangent, cosine);
        (int, int) Turned(int a, int b) =>
            (g.Subtract(g.Multiply(cosine, a), g.Multiply(sine, b)), g.Add(g.Multiply(sine, a), g.Multiply(cosine, b)));

        _matrix[p, p] = g.Subtract(_matrix[p, p], g.Multiply(tangent, off));
        _matrix[q, q] = g.Add(_matrix[q, q], g.Multiply(tangent, off));
        _matrix[p, q] = _matrix[q, p] = g.Constant(0);
        for (int r = 0; r < _size; r++)
        {
            (_vectors[r, p], _vectors[r, q]) = Turned(_vectors[r, p], _vectors[r, q]);
            if (r != p && r != q)
            {
                (_matrix[r, p], _matrix[r, q]) = Turned(_matrix[r, p], _matrix[r, q]);
                (_matrix[p, r], _matrix[q, r]) = (_matrix[r, p], _matrix[r, q]);
            }
        }
    }
}
