using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Terms;

/// <summary>
/// A few points at which the inputs are random but for their index symmetries. Two products that agree there agree everywhere,
/// which tells equal ones apart from others without any rule of algebra.
/// </summary>
internal sealed class GenericPoints
{
    /// <summary>The key of whatever is zero.</summary>
    public const long Zero = -1;

    // Factors that are constant at one point differ between several.
    private const int Count = 3;

    // Values are near 1, so rounding stays far below the first, and unequal keys almost never meet at the second.
    private const double Rounding = 1e-10, KeyResolution = 1e-9;

    private readonly Evaluator _evaluator;
    private readonly double[] _direction;
    private readonly Dictionary<(int Rank, int Size), int[][]> _permutations = [];

    public GenericPoints(Scope scope)
    {
        RandomStream random = RandomStream.For(0);
        double[] Draw(int length) => [.. Enumerable.Range(0, length).Select(_ => random.NextNormal())];
        Field Like(Symbol input)
        {
            double[][] free = [.. Enumerable.Range(0, input.Type.ComponentCount).Select(_ => Draw(Count))];
            IEnumerable<(int Index, int Sign)> firsts = free.Select((_, k) => input.IndexSymmetry.Representative(k, input.Size));
            return new Field(
                input.Name, input.Rank, [.. firsts.Select(first => Columns.Scaled(free[first.Index], first.Sign))], null);
        }

        _evaluator = new Evaluator(scope.Names.Values.OfType<Symbol>().Select(Like), Count);
        _direction = Draw(Count * new TensorType(TensorType.HighestRank, TensorType.LargestSize, default).ComponentCount);
    }

    /// <summary>Component after component.</summary>
    public double[] Values(Expression expression) => [.. _evaluator.Evaluate(expression).SelectMany(component => component)];

    /// <summary>The same for values that differ only by a constant factor.</summary>
    public long Key(double[] values) => Kernels.Norm(values) is > Rounding and var norm
        ? (long)Math.Round(Math.Abs(Kernels.Dot(values, _direction)) / norm / KeyResolution)
        : Zero;

    public long Key(Expression expression) => Key(Values(expression));

    /// <summary>The values under each of <see cref="TensorType.Orders"/>.</summary>
    public double[][] InEveryOrder(double[] values, TensorType type)
    {
        if (!_permutations.TryGetValue((type.Rank, type.Size), out int[][]? sources))
        {
            _permutations[(type.Rank, type.Size)] = sources = [.. TensorType.Orders(type.Rank).Select(order =>
                Enumerable.Range(0, values.Length)
                    .Select(at => type.Permuted(at / Count, order) * Count + at % Count).ToArray())];
        }

        return Array.ConvertAll(sources, source => Array.ConvertAll(source, at => values[at]));
    }

    /// <summary>The same for tensors that also differ in the order of their indices.</summary>
    public long UnorderedKey(Expression expression) => InEveryOrder(Values(expression), expression.Type).Min(Key);
}
