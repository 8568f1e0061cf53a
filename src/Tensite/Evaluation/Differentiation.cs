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
            _known[index] = derivative = node.Kind == NodeKind.Operation
                ? Of(index, node)
                : graph.Constant(node.Kind == NodeKind.Parameter && node.A == parameter ? 1 : 0);
        }

        return derivative;
    }

    private static Symbol Scalar(string name) => new(name, TensorType.Scalar());

    private static Expression[] PartialsOf(Operator op) => op.Row().Derivative?.Invoke(First, Last, Value)
        ?? throw new InputException($"'{op.Name()}' has no derivative, so no constant inside it can be fitted.");

    private int Of(int value, Node node)
    {
        int[] changes = [Of(node.A), Of(node.B)];
        if (graph.ValueOf(changes[0]) == 0 && graph.ValueOf(changes[1]) == 0)
        {
            return changes[0];
        }

        var lowering = new Lowering(graph, leaf => [leaf == First ? node.A : leaf == Last ? node.B : value]);
        return graph.Sum(Partials.GetOrAdd(node.Operator, PartialsOf).Select(
            (partial, i) => graph.ValueOf(changes[i]) == 0 ? changes[i] : graph.Multiply(lowering.Lower(partial)[0], changes[i])));
    }
}
