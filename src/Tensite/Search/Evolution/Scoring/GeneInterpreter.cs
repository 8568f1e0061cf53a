using System.Numerics.Tensors;
using Tensite.Evaluation;
using Tensite.Search.Evolution.Genetics;

namespace Tensite.Search.Evolution.Scoring;

/// <summary>
/// Computes a decoded gene at every point. One for each thread. Most genes are run once, so compiling one to a
/// <see cref="Tape"/> would cost more than running it.
/// </summary>
internal sealed class GeneInterpreter(EvolutionSetup setup, Decoder decoder)
{
    // A squared norm that falls by this much in a sum is all rounding. Left alone, regression would scale it up and fit with it.
    private const double Cancelled = 1e-24;

    private readonly int _points = setup.Task.Weighting.Points;
    private readonly int _size = setup.Task.Size;
    private readonly List<double[]> _registers = [];

    /// <summary>The factor that each scaled function's constant came to, by node, while this is set.</summary>
    public Dictionary<int, double>? Factors { get; set; }

    /// <summary>sum += a * b, element by element.</summary>
    public static void AddProduct(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> sum) =>
        TensorPrimitives.MultiplyAdd(a, b, sum, sum);

    public static void ClearIfCancelled(Span<double> result, double squaresBefore)
    {
        if (Kernels.Dot(result, result) < Cancelled * squaresBefore)
        {
            result.Clear();
        }
    }

    /// <summary>The values, component after component. They last until the next call.</summary>
    public ReadOnlySpan<double> Evaluate(int root) => Run(root, 0);

    private static double Size(ReadOnlySpan<double> values) => Math.Sqrt(Kernels.Dot(values, values) / values.Length);

    // A pole among the data would fit single points.
    private static bool HasPole(ReadOnlySpan<double> divisor) =>
        divisor[0] > 0 ? TensorPrimitives.Min(divisor) <= 0 : TensorPrimitives.Max(divisor) >= 0;

    private Span<double> Run(int index, int depth)
    {
        ref GeneNode node = ref decoder.Nodes[index];
        if (node.Primitive == Primitive.Terminal)
        {
            return setup.Primitives.Terminals[node.A].Values;
        }

        // The first argument may lie in the result's register, which only a contraction cannot bear.
        int first = node.Primitive == Primitive.Dot ? depth + 1 : depth;
        Span<double> a = node.A == Decoder.Invalid ? default : Run(node.A, first);
        Span<double> b = node.B == Decoder.Invalid ? a : Run(node.B, first + 1);
        Span<double> result = Register(depth, node.Rank);
        switch (node.Primitive)
        {
            case Primitive.Constant:
                result.Fill(node.Constant);
                break;
            case Primitive.Add or Primitive.Subtract or Primitive.AddScaled:
                double squares = Kernels.Dot(a, a);
                bool isScaled = node.Primitive == Primitive.AddScaled;
                double factor = isScaled ? Factor(index, Size(b) / Math.Sqrt(squares / a.Length)) : 1;
                Kernels.Combine(a, 1, b, node.Primitive == Primitive.Subtract ? -1 : factor, result);
                ClearIfCancelled(result, squares);
                break;
            case Primitive.Multiply or Primitive.Square:
                for (int at = 0; at < result.Length; at += _points)
                {
                    Kernels.Multiply(b, a[at..], result[at..]);
                }

                break;
            case Primitive.Divide or Primitive.Reciprocal when setup.Settings.IsGuided && HasPole(b):
                result.Fill(double.NaN);
                break;
            case Primitive.Divide:
                Kernels.Divide(a, b, result);
                break;
            case Primitive.Dot:
                Contract(a, b, result);
                ClearIfCancelled(result, Kernels.Dot(a, a) * Kernels.Dot(b, b) / _points);
                break;
            default:
                Apply(index, a, result);
                break;
        }

        return result;
    }

    private void Apply(int index, ReadOnlySpan<double> a, Span<double> result)
    {
        Primitive function = decoder.Nodes[index].Primitive;
        if (function is Primitive.Log or Primitive.Power)
        {
            TensorPrimitives.Log(a, result);
            a = result;
        }

        if (function.HasConstant())
        {
            Kernels.Scale(a, Factor(index, function == Primitive.Power ? 1 : Size(a)), result);
        }

        switch (function)
        {
            case Primitive.Reciprocal:
                TensorPrimitives.Reciprocal(a, result);
                break;
            case Primitive.Sqrt:
                TensorPrimitives.Sqrt(a, result);
                break;
            case Primitive.OnePlus:
                TensorPrimitives.Add(result, 1, result);
                break;
            case Primitive.Exp or Primitive.Power:
                TensorPrimitives.Exp<double>(result, result);
                break;
            case Primitive.Tanh:
                TensorPrimitives.Tanh<double>(result, result);
                break;
        }
    }

    private double Factor(int index, double size)
    {
        double factor = decoder.Nodes[index].Constant / size;
        Factors?[index] = factor;
        return factor;
    }

    // A vector is one row on the left and one column on the right.
    private void Contract(Span<double> a, Span<double> b, Span<double> result)
    {
        int columns = b.Length / _points / _size;
        for (int c = 0; c * _points < result.Length; c++)
        {
            (int row, int column) = Math.DivRem(c, columns);
            Span<double> sum = Component(result, c);
            Kernels.Multiply(Component(a, row * _size), Component(b, column), sum);
            for (int k = 1; k < _size; k++)
            {
                AddProduct(Component(a, row * _size + k), Component(b, k * columns + column), sum);
            }
        }
    }

    private Span<double> Component(Span<double> values, int index) => values.Slice(index * _points, _points);

    private Span<double> Register(int depth, int rank)
    {
        int length = rank == 0 ? _points : rank == 1 ? _points * _size : _points * _size * _size;
        while (_registers.Count <= depth)
        {
            _registers.Add([]);
        }

        if (_registers[depth].Length < length)
        {
            _registers[depth] = new double[length];
        }

        return _registers[depth].AsSpan(0, length);
    }
}
