using System.Collections.Concurrent;
using Tensite.Expressions;

namespace Tensite.Evaluation;

/// <summary>Adds to a graph the exact derivatives of its nodes with respect to one parameter.</summary>
internal sealed class Differentiation(ScalarGraph graph, int parameter)
{
    private static readonly Symbol First = Scalar("a"), Last = Scalar("b"), Value = Scalar("value");
    private static readonly ConcurrentDictionary<Operator, Expression[]> Partials = [];

    private readonly Dictionary<int, int> _known = [];

    public int Of(int index)
    {
        if (!_known.TryGetValue(index, out int derivative))
        {
            Node node = graph.Nodes[index];
            _known[index] = derivative = node.Kind switch
            {
                NodeKind.Operation => graph.DerivativeRules.TryGetValue(index, out var rule) ? rule(Of) : Of(node),
                _ => graph.Constant(node.Kind == NodeKind.Parameter && node.A == parameter ? 1 : 0),
            };
        }

        return derivative;
    }

    /// <summary>The partial derivative of an operator in its first (0) or its second (1) argument, at these nodes.</summary>
    public static int Partial(ScalarGraph graph, Operator op, int argument, int a, int b) =>
        new Lowering(graph, leaf => [leaf == First ? a : leaf == Last ? b : graph.Apply(op, a, b)])
            .Lower(Partials.GetOrAdd(op, PartialsOf)[argument])[0];

    private static Symbol Scalar(string name) => new(name, TensorType.Scalar());

    private static Expression[] PartialsOf(Operator op) => op.Row().Derivative?.Invoke(First, Last, Value)
        ?? throw new InputException($"'{op.Name()}' has no derivative, so no constant inside it can be fitted.");

    private int Of(Node node) => graph.Sum(new[] { Of(node.A), Of(node.B) }.Take(node.Operator.Arity()).Select((change, i) =>
        graph.ValueOf(change) == 0 ? change : graph.Multiply(Partial(graph, node.Operator, i, node.A, node.B), change)));
}
