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

    // At this relative gap between two eigenvalues, the secant's rounding equals the error of the mean slope.
    private const double Near = 1e-5;

    private readonly ScalarGraph _graph;
    private readonly int[] _tensor;
    private readonly int _size;
    private readonly int[,] _matrix, _vectors;

    /// <param name="graph">Receives the arithmetic.</param>
    /// <param name="symmetric">The components, row by row.</param>
    /// <param name="size">The number of rows.</param>
    public Eigensystem(ScalarGraph graph, int[] symmetric, int size)
    {
        (_graph, _tensor, _size, _matrix, _vectors) = (graph, symmetric, size, new int[size, size], new int[size, size]);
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
        foreach (int k in Enumerable.Range(0, size).Where(k => !symmetric.Contains(Values[k])))
        {
            graph.DerivativeRules.TryAdd(Values[k], of => ChangeBetween(of, k, k));
        }
    }

    /// <summary>In no particular order.</summary>
    public int[] Values { get; }

    /// <summary>The projector on the eigenvector of one of the <see cref="Values"/>, row by row.</summary>
    public int[] Projector(int k) =>
        [.. Enumerable.Range(0, _size * _size).Select(at => _graph.Multiply(_vectors[at / _size, k], _vectors[at % _size, k]))];

    /// <summary>A function of each eigenvalue.</summary>
    /// <param name="function">Of one scalar, or a power.</param>
    /// <param name="exponent">Of a power.</param>
    public int[] Mapped(Operator function, int? exponent) =>
        Array.ConvertAll(Values, value => _graph.Apply(function, value, exponent ?? value));

    /// <summary>The tensor with these eigenvectors and the <see cref="Mapped"/> eigenvalues, row by row.</summary>
    public int[] Function(Operator function, int? exponent)
    {
        int[] mapped = Mapped(function, exponent);
        int Slope(int k) => Differentiation.Partial(_graph, function, 0, Values[k], exponent ?? Values[k]);

        // The formula of Daleckii and Krein, since the eigenvectors have no derivative where eigenvalues meet.
        int Change(Func<int, int> of, int k, int l) => k == l
            ? of(mapped[k])
            : _graph.Multiply(DividedDifference(k, l, mapped, Slope), ChangeBetween(of, Math.Min(k, l), Math.Max(k, l)));
        return [.. Enumerable.Range(0, _size * _size).Select(at =>
        {
            (int i, int j) = (Math.Min(at / _size, at % _size), Math.Max(at / _size, at % _size));
            int entry = TurnedBack(i, j, (k, l) => k == l ? mapped[k] : _graph.Constant(0));
            if (!mapped.Contains(entry))
            {
                _graph.DerivativeRules.TryAdd(entry, of => TurnedBack(i, j, (k, l) => Change(of, k, l)));
            }

            return entry;
        })];
    }

    private int OverPairs(Func<int, int, int> term) =>
        _graph.Sum(Enumerable.Range(0, _size * _size).Select(at => term(at / _size, at % _size)));

    // Component (i, j) of a tensor that is given along the eigenvectors.
    private int TurnedBack(int i, int j, Func<int, int, int> along) =>
        OverPairs((k, l) => _graph.Multiply(along(k, l), _graph.Multiply(_vectors[i, k], _vectors[j, l])));

    // The derivative of the tensor, between two of its eigenvectors.
    private int ChangeBetween(Func<int, int> of, int k, int l) =>
        OverPairs((i, j) => _graph.Multiply(of(_tensor[i * _size + j]), _graph.Multiply(_vectors[i, k], _vectors[j, l])));

    // It passes smoothly from the secant to the mean slope as two eigenvalues meet.
    private int DividedDifference(int first, int second, int[] mapped, Func<int, int> slope)
    {
        (ScalarGraph g, int k, int l) = (_graph, Math.Min(first, second), Math.Max(first, second));
        int gap = g.Subtract(Values[k], Values[l]);
        int near = g.Add(g.Multiply(g.Constant(Near), g.Apply(Operator.Abs, Values[k])), g.Constant(Tiny));
        int weight = g.Multiply(near, near), mean = g.Multiply(g.Constant(0.5), g.Add(slope(k), slope(l)));
        int blend = g.Add(g.Multiply(g.Subtract(mapped[k], mapped[l]), gap), g.Multiply(weight, mean));
        return g.Divide(blend, g.Add(g.Multiply(gap, gap), weight));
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
