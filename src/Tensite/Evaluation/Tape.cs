using System.Buffers;
using Tensite.Expressions;

namespace Tensite.Evaluation;

/// <summary>
/// The nodes that some outputs need, run over blocks of points that stay in the cache. Safe to share between threads.
/// </summary>
internal sealed class Tape
{
    private const int BlockLength = 512;

    private readonly Node[] _nodes;
    private readonly int[] _steps;
    private readonly int[] _registers;
    private readonly int[] _outputs;
    private readonly int _registerCount;

    public Tape(ScalarGraph graph, int[] outputs)
    {
        (_nodes, _outputs) = ([.. graph.Nodes], outputs);
        var lastUse = new int[_nodes.Length];
        Array.ForEach(outputs, output => lastUse[output] = int.MaxValue);
        List<int> steps = [];
        for (int i = _nodes.Length - 1; i >= 0; i--)
        {
            if (lastUse[i] > 0 && _nodes[i] is { Kind: not NodeKind.Input } node)
            {
                steps.Add(i);
                if (node.Kind == NodeKind.Operation)
                {
                    (lastUse[node.A], lastUse[node.B]) = (Math.Max(lastUse[node.A], i), Math.Max(lastUse[node.B], i));
                }
            }
        }

        steps.Reverse();
        (_steps, _registers) = ([.. steps], new int[_nodes.Length]);
        Stack<int> free = [];
        void Release(int argument, int step)
        {
            if (lastUse[argument] == step && _nodes[argument].Kind != NodeKind.Input)
            {
                lastUse[argument] = 0;
                free.Push(_registers[argument]);
            }
        }

        foreach (int step in _steps)
        {
            if (_nodes[step].Kind == NodeKind.Operation)
            {
                Release(_nodes[step].A, step);
                Release(_nodes[step].B, step);
            }

            _registers[step] = free.TryPop(out int register) ? register : _registerCount++;
        }
    }

    /// <summary>
    /// Writes output k for the points from <paramref name="start"/> on into <c>results[k]</c>, which sets how many.
    /// </summary>
    public void Run(
        IReadOnlyList<double[]> inputs, ReadOnlySpan<double> parameters, int start, ReadOnlySpan<Memory<double>> results)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent(_registerCount * BlockLength);
        for (int done = 0; done < results[0].Length; done += BlockLength)
        {
            int first = start + done, length = Math.Min(BlockLength, results[0].Length - done);
            Span<double> Values(int node) => _nodes[node].Kind == NodeKind.Input
                ? inputs[_nodes[node].A].AsSpan(first, length)
                : scratch.AsSpan(_registers[node] * BlockLength, length);

            foreach (int step in _steps)
            {
                Node node = _nodes[step];
                if (SmallExponent(node) is { } exponent)
                {
                    Operations.Raise(Values(node.A), exponent, Values(step));
                }
                else if (node.Kind == NodeKind.Operation)
                {
                    Operations.Apply(node.Operator, Values(node.A), Values(node.B), Values(step));
                }
                else
                {
                    Values(step).Fill(node.Kind == NodeKind.Constant ? node.Value : parameters[node.A]);
                }
            }

            for (int k = 0; k < _outputs.Length; k++)
            {
                Values(_outputs[k]).CopyTo(results[k].Span[done..]);
            }
        }

        ArrayPool<double>.Shared.Return(scratch);
    }

    private double? SmallExponent(Node node) =>
        node is { Kind: NodeKind.Operation, Operator: Operator.Power } && _nodes[node.B] is { Kind: NodeKind.Constant } exponent
        && Operations.IsSmall(exponent.Value)
            ? exponent.Value
            : null;
}
