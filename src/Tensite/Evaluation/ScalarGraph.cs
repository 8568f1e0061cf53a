using System.Runtime.InteropServices;
using Tensite.Expressions;

namespace Tensite.Evaluation;

internal enum NodeKind
{
    Constant,

    /// <summary>Column number A of the graph's inputs.</summary>
    Input,

    /// <summary>Parameter number A, the same at every point.</summary>
    Parameter,

    /// <summary>A scalar operator on nodes A and B; B repeats A where there is one argument.</summary>
    Operation,
}

internal readonly record struct Node(NodeKind Kind, Operator Operator = default, int A = 0, int B = 0, double Value = 0);

/// <summary>
/// Scalar arithmetic in which equal subexpressions are one node, and constants are folded. Nodes are numbers, and come
/// after their arguments.
/// </summary>
internal sealed class ScalarGraph
{
    private readonly List<Node> _nodes = [];
    private readonly Dictionary<Node, int> _known = [];

    public IReadOnlyList<Node> Nodes => _nodes;

    /// <summary>
    /// Derivatives that are not to follow a node's own arithmetic. Each gets the way to differentiate other nodes.
    /// </summary>
    public Dictionary<int, Func<Func<int, int>, int>> DerivativeRules { get; } = [];

    public int Constant(double value) => Intern(new Node(NodeKind.Constant, Value: value));

    public int Input(int index) => Intern(new Node(NodeKind.Input, A: index));

    public int Parameter(int index) => Intern(new Node(NodeKind.Parameter, A: index));

    public int Add(int a, int b) => Apply(Operator.Add, a, b);

    public int Subtract(int a, int b) => Apply(Operator.Subtract, a, b);

    public int Multiply(int a, int b) => Apply(Operator.Multiply, a, b);

    public int Divide(int a, int b) => Apply(Operator.Divide, a, b);

    public int Sum(IEnumerable<int> terms) => terms.Aggregate(Constant(0), Add);

    public int Apply(Operator op, int a) => Apply(op, a, a);

    public int Apply(Operator op, int a, int b)
    {
        double? x = ValueOf(a), y = ValueOf(b);
        return (op, x, y) switch
        {
            (_, { } left, { } right) => Constant(op.Calculate(left, right)),
            (Operator.Add, 0, _) or (Operator.Multiply, 1, _) or (Operator.Multiply, _, 0) => b,
            (Operator.Add or Operator.Subtract, _, 0) or (Operator.Multiply or Operator.Divide, 0, _) => a,
            (Operator.Multiply or Operator.Divide or Operator.Power, _, 1) => a,
            (Operator.Subtract, _, _) when a == b => Constant(0),
            (Operator.Subtract, 0, _) => Apply(Operator.Negate, b),
            (Operator.Multiply, -1, _) => Apply(Operator.Negate, b),
            (Operator.Multiply, _, -1) => Apply(Operator.Negate, a),
            (Operator.Power, _, 2) => Multiply(a, a),
            (Operator.Power, _, 3) => Multiply(Multiply(a, a), a),
            (Operator.Power, _, 0.5) => Apply(Operator.Sqrt, a),
            (Operator.Power, _, -0.5 or -1 or -2 or -3) => Divide(Constant(1), Apply(op, a, Constant(-y.Value))),
            (Operator.Add or Operator.Multiply, _, _) => Intern(new Node(NodeKind.Operation, op, Math.Min(a, b), Math.Max(a, b))),
            _ => Intern(new Node(NodeKind.Operation, op, a, b)),
        };
    }

    public double? ValueOf(int node) => _nodes[node].Kind == NodeKind.Constant ? _nodes[node].Value : null;

    private int Intern(Node node)
    {
        ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(_known, node, out bool isKnown);
        if (!isKnown)
        {
            index = _nodes.Count;
            _nodes.Add(node);
        }

        return index;
    }
}
