using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Observations.Weak;

/// <summary>A scalar field that jets are taken of: a stored component, or a function that is no polynomial.</summary>
/// <param name="IsUniform">Whether it is constant within each case.</param>
/// <param name="IsPositive">Whether it is known to be above zero everywhere.</param>
internal sealed record JetSource(bool IsUniform, bool IsPositive = false)
{
    /// <summary>Null for a stored component. A function of one argument has it twice.</summary>
    public (Operator Operator, JetPolynomial First, JetPolynomial Last)? Function { get; init; }
}

/// <summary>
/// Writes expressions out in derivatives of the stored components, through all definitions. Safe to share between threads.
/// </summary>
internal sealed class JetExpansion
{
    private const int LargestExpandedPower = 6;

    private readonly Lock _lock = new();
    private readonly ScalarGraph _graph = new();
    private readonly Dictionary<int, JetPolynomial> _ofNode = [];
    private readonly Dictionary<string, int[]> _leaves = [];
    private readonly List<JetSource> _sources;
    private readonly IReadOnlyDictionary<string, Expression> _definitions;
    private readonly bool[] _varies;
    private readonly Lowering _lowering;

    /// <param name="sources">The stored components.</param>
    /// <param name="stored">The components of each stored field and constant.</param>
    /// <param name="definitions">The other names.</param>
    /// <param name="varies">For x, y, z and the time, whether the data extends along it.</param>
    public JetExpansion(
        IEnumerable<JetSource> sources, IReadOnlyDictionary<string, JetPolynomial[]> stored,
        IReadOnlyDictionary<string, Expression> definitions, bool[] varies)
    {
        (_sources, _definitions, _varies) = ([.. sources], definitions, varies);
        _lowering = new Lowering(_graph, Leaf);
        foreach ((string name, JetPolynomial[] components) in stored)
        {
            _leaves[name] = Array.ConvertAll(components, NodeOf);
        }
    }

    public JetSource this[int source]
    {
        get
        {
            lock (_lock)
            {
                return _sources[source];
            }
        }
    }

    /// <summary>The components, row by row.</summary>
    public JetPolynomial[] Of(Expression expression)
    {
        lock (_lock)
        {
            return Array.ConvertAll(_lowering.Lower(expression), Polynomial);
        }
    }

    public bool IsUniform(Expression expression) =>
        Of(expression).SelectMany(part => part.Jets).All(jet => this[jet.Source].IsUniform);

    /// <summary>The most derivatives along some directions that any product of an expression holds.</summary>
    public int OrderOf(Expression expression, params int[] directions)
    {
        int OfJet(Jet jet) => directions.Sum(jet.OrderAlong)
            + (this[jet.Source].Function is var (_, first, last) ? Math.Max(OfSum(first), OfSum(last)) : 0);
        int OfSum(JetPolynomial sum) =>
            sum.Terms.Keys.Select(product => product.Factors.Select(OfJet).DefaultIfEmpty().Max()).DefaultIfEmpty().Max();
        return Of(expression).Max(OfSum);
    }

    public JetPolynomial Derivative(JetPolynomial sum, int direction)
    {
        var result = new JetPolynomial();
        foreach ((JetProduct product, double coefficient) in sum.Terms.Where(_ => _varies[direction]))
        {
            for (int i = 0; i < product.Factors.Length; i++)
            {
                if (!this[product.Factors[i].Source].IsUniform)
                {
                    result.Add(product.Without(i).Times(product.Factors[i].Along(direction)), coefficient);
                }
            }
        }

        return result;
    }

    private int NodeOf(JetPolynomial sum)
    {
        int node = sum.Constant is { } value ? _graph.Constant(value) : _graph.Input(_graph.Nodes.Count);
        _ofNode[node] = sum;
        return node;
    }

    private int[] Leaf(Expression leaf) =>
        _leaves.TryGetValue(leaf.Text, out int[]? known) ? known : _leaves[leaf.Text] = leaf switch
        {
            Operation derivative => Array.ConvertAll(Differentiate(derivative), NodeOf),
            _ => _lowering.Lower(_definitions[leaf.Text]),
        };

    private JetPolynomial[] Differentiate(Operation derivative)
    {
        JetPolynomial[] operand = Of(derivative.Arguments[^1]), velocity = Of(derivative.Arguments[0]);
        int n = Math.Max(derivative.Size, derivative.Arguments[0].Size);
        JetPolynomial D(int component, int direction) => Derivative(operand[component], direction);
        JetPolynomial Curl(int i, int j) => D(j, i).Add(D(i, j), -1);
        static JetPolynomial Sum(int count, Func<int, JetPolynomial> part) =>
            Enumerable.Range(0, count).Aggregate(new JetPolynomial(), (sum, j) => sum.Add(part(j)));

        JetPolynomial Component(int k) => derivative.Operator switch
        {
            Operator.Grad => D(k / n, k % n),
            Operator.Div => Sum(n, j => D(k * n + j, j)),
            Operator.Dx or Operator.Dy or Operator.Dz => D(k, derivative.Operator - Operator.Dx),
            Operator.Curl => n == 2 ? Curl(0, 1) : Curl((k + 1) % 3, (k + 2) % 3),
            Operator.Ddt => D(k, Jet.Time),
            Operator.Laplacian => Sum(TensorType.LargestSize, j => Derivative(D(k, j), j)),
            _ => Sum(n, j => velocity[j].Times(D(k, j))),
        };
        return [.. Enumerable.Range(0, derivative.Type.ComponentCount).Select(Component)];
    }

    private JetPolynomial Polynomial(int index)
    {
        if (_ofNode.TryGetValue(index, out JetPolynomial? known))
        {
            return known;
        }

        Node node = _graph.Nodes[index];
        if (node.Kind == NodeKind.Constant)
        {
            return _ofNode[index] = JetPolynomial.Of(node.Value);
        }

        (JetPolynomial a, JetPolynomial b) = (Polynomial(node.A), Polynomial(node.B));
        return _ofNode[index] = node.Operator switch
        {
            Operator.Add => new JetPolynomial().Add(a).Add(b),
            Operator.Subtract => new JetPolynomial().Add(a).Add(b, -1),
            Operator.Negate => new JetPolynomial().Add(a, -1),
            Operator.Multiply => a.Times(b),
            _ when (a.Constant, b.Constant) is ({ } first, { } last) => JetPolynomial.Of(node.Operator.Calculate(first, last)),
            Operator.Divide when b.Constant is { } divisor => new JetPolynomial().Add(a, 1 / divisor),
            Operator.Divide when a.Constant != 1 => a.Times(Polynomial(_graph.Divide(_graph.Constant(1), node.B))),
            Operator.Power when b.Constant is > 0 and <= LargestExpandedPower and { } power && double.IsInteger(power) =>
                Enumerable.Repeat(a, (int)power).Aggregate((product, factor) => product.Times(factor)),
            _ => Function(node.Operator, a, b),
        };
    }

    private JetPolynomial Function(Operator op, JetPolynomial first, JetPolynomial last)
    {
        bool isUniform = first.Jets.Concat(last.Jets).All(jet => _sources[jet.Source].IsUniform);
        _sources.Add(new JetSource(isUniform) { Function = (op, first, last) });
        return JetPolynomial.Of(1, new Jet(_sources.Count - 1, 0));
    }
}
