using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search.Evolution.Genetics;

namespace Tensite.Search.Evolution.Scoring;

/// <summary>
/// Turns a decoded gene into its weighted column. Most genes are new scalars times a known tensor, so recent tensors are kept
/// weighted, and such a gene costs one pass over the column. One for each thread.
/// </summary>
internal sealed class ColumnBuilder(EvolutionTask task, Decoder decoder, GeneInterpreter interpreter, int keptTensors)
{
    private readonly Weighting _weighting = task.Weighting;
    private readonly int _points = task.Weighting.Points;
    private readonly Tensor?[] _tensors = new Tensor[keptTensors + 1];
    private readonly double[] _factor = new double[task.Weighting.Points];
    private readonly double[] _scratch = new double[task.Weighting.Points];
    private readonly double[] _part = task.Target.Rank == 2 && (task.Symmetry != Symmetry.General || task.Traceless)
        ? new double[task.Weighting.Points * task.Target.ComponentCount]
        : [];

    /// <summary>Writes the column with a norm of 1, and gives the norm that it had: 0 or not finite if it is of no use.</summary>
    public double Build(int root, Span<double> column)
    {
        Array.Fill(_factor, 1);
        for (; decoder.Nodes[root].Primitive == Primitive.Multiply; root = decoder.Nodes[root].A)
        {
            Kernels.Multiply(_factor, interpreter.Evaluate(decoder.Nodes[root].B), _factor);
        }

        // Constants may be nudged behind the key's back, so a tensor that has some is not kept.
        GeneNode node = decoder.Nodes[root];
        Tensor tensor =
            _tensors[node.HasConstants ? keptTensors : (int)(node.Key % (ulong)keptTensors)] ??= new Tensor(_weighting);
        if (node.HasConstants || tensor.Key != node.Key)
        {
            Weigh(interpreter.Evaluate(root), tensor, node.Key);
        }

        return Scale(tensor, column);
    }

    /// <summary>The same, for values that are laid out like a terminal's.</summary>
    public double Build(ReadOnlySpan<double> values, Span<double> column)
    {
        Array.Fill(_factor, 1);
        Tensor tensor = _tensors[keptTensors] ??= new Tensor(_weighting);
        Weigh(values, tensor, 0);
        return Scale(tensor, column);
    }

    private double Scale(Tensor tensor, Span<double> column)
    {
        Kernels.Multiply(_factor, tensor.Squares, _scratch);
        double norm = Math.Sqrt(Kernels.Dot(_factor, _scratch));
        Kernels.Scale(_factor, 1 / norm, _factor);
        for (int at = 0; at < column.Length; at += _points)
        {
            Kernels.Multiply(_factor, tensor.Weighted.AsSpan(at), column[at..]);
        }

        return norm;
    }

    private void Weigh(ReadOnlySpan<double> values, Tensor tensor, ulong key)
    {
        values = _part.Length > 0 ? Project(values) : values;
        tensor.Key = key;
        Array.Clear(tensor.Squares);
        for (int c = 0; c < _weighting.Layers.Length; c++)
        {
            Span<double> weighted = tensor.Weighted.AsSpan(c * _points, _points);
            WeightedComponent[] parts = _weighting.Layers[c];
            Kernels.Multiply(parts[0].Weights, values[(parts[0].Component * _points)..], weighted);
            foreach (WeightedComponent part in parts.AsSpan(1))
            {
                Kernels.AddProduct(part.Weights, values[(part.Component * _points)..], weighted);
            }

            GeneInterpreter.AddProduct(weighted, weighted, tensor.Squares);
        }
    }

    // The part of a tensor that the target's symmetry lets count.
    private double[] Project(ReadOnlySpan<double> values)
    {
        int size = task.Size;
        (double own, double mirrored) =
            task.Symmetry switch { Symmetry.Symmetric => (0.5, 0.5), Symmetry.Skew => (0.5, -0.5), _ => (1, 0) };
        for (int c = 0; c < size * size; c++)
        {
            ReadOnlySpan<double> mirror = values[((c % size * size + c / size) * _points)..];
            Kernels.Combine(values.Slice(c * _points, _points), own, mirror, mirrored, _part.AsSpan(c * _points));
        }

        if (task.Traceless)
        {
            Array.Clear(_scratch);
            for (int at = 0; at < _part.Length; at += (size + 1) * _points)
            {
                Kernels.AddScaled(_part.AsSpan(at, _points), 1, _scratch);
            }

            for (int at = 0; at < _part.Length; at += (size + 1) * _points)
            {
                Kernels.AddScaled(_scratch, -1.0 / size, _part.AsSpan(at, _points));
            }
        }

        GeneInterpreter.ClearIfCancelled(_part, Kernels.Dot(values, values));
        return _part;
    }

    private sealed class Tensor(Weighting weighting)
    {
        public ulong Key { get; set; }

        public double[] Weighted { get; } = new double[weighting.Length];

        /// <summary>Summed over the components, at each point.</summary>
        public double[] Squares { get; } = new double[weighting.Points];
    }
}
