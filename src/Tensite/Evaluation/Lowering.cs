using Tensite.Expressions;

namespace Tensite.Evaluation;

/// <summary>Writes tensor algebra out component by component, row by row.</summary>
/// <param name="graph">Receives the arithmetic.</param>
/// <param name="leaf">Gives the components of a symbol, a parameter or a derivative.</param>
internal sealed class Lowering(ScalarGraph graph, Func<Expression, int[]> leaf)
{
    // Up to here a whole power of a tensor is cheaper as a product than through its eigenvalues.
    private const int LargestProduct = 6;

    private readonly Dictionary<Expression, int[]> _lowered = [];

    public int[] Lower(Expression expression)
    {
        if (!_lowered.TryGetValue(expression, out int[]? components))
        {
            _lowered[expression] = components = expression switch
            {
                Number number => [graph.Constant(number.Value)],
                Identity => Matrix(expression.Size, (i, j) => graph.Constant(i == j ? 1 : 0)),
                UnitVector unit => Each(unit.Size, i => graph.Constant(i == unit.Axis ? 1 : 0)),
                Operation { Operator: Operator.List } => [.. expression.Arguments.SelectMany(Lower)],
                Operation { IsSpectral: true } function => Spectral(function),
                Operation { Operator: Operator.Trace, Arguments: [Operation { IsSpectral: true } function] }
                    when WholePower(function) is null =>
                        [graph.Sum(Decompose(function).Mapped(OfScalars(function), Exponent(function)))],
                Operation operation when !operation.Operator.IsDerivative() => Lower(operation),
                _ => leaf(expression),
            };
        }

        return components;
    }

    private static int[] Matrix(int n, Func<int, int, int> entry) => Each(n * n, k => entry(k / n, k % n));

    private static int[] Each(int count, Func<int, int> entry)
    {
        var components = new int[count];
        for (int k = 0; k < count; k++)
        {
            components[k] = entry(k);
        }

        return components;
    }

    private int[] Lower(Operation operation)
    {
        int[] a = Lower(operation.Arguments[0]), b = Lower(operation.Arguments[^1]);
        int n = operation.Arguments[0].Size;
        int Half(int node) => graph.Multiply(graph.Constant(0.5), node);
        int Trace() => graph.Sum(Each(n, i => a[i * n + i]));
        int Crossed(int i, int j) => graph.Subtract(graph.Multiply(a[i], b[j]), graph.Multiply(a[j], b[i]));
        int Products() => graph.Sum(Each(a.Length, k => graph.Multiply(a[k], b[k])));
        return operation.Operator switch
        {
            Operator.Dot => Contract(a, b, n),
            Operator.DoubleDot => Contract(a, b, n * n),
            Operator.Norm => [a.Length == 1 ? graph.Apply(Operator.Abs, a[0]) : graph.Apply(Operator.Sqrt, Products())],
            Operator.Outer => Contract(a, b, 1),
            Operator.Cross => n == 2 ? [Crossed(0, 1)] : [Crossed(1, 2), Crossed(2, 0), Crossed(0, 1)],
            Operator.Trace => [Trace()],
            Operator.Determinant => [Determinant(a, n)],
            Operator.Inverse => Matrix(n, (i, j) => graph.Divide(Cofactor(a, n, j, i), Determinant(a, n))),
            Operator.Transpose => Matrix(n, (i, j) => a[j * n + i]),
            Operator.Permute => Each(a.Length, k => a[operation.Type.Permuted(k, operation.IndexOrder)]),
            Operator.Sym => Symmetrised(a, operation.Type),
            Operator.MinEigenvalue => [Decompose(operation).Values.Aggregate((x, y) => graph.Apply(Operator.Min, x, y))],
            Operator.MaxEigenvalue => [Decompose(operation).Values.Aggregate((x, y) => graph.Apply(Operator.Max, x, y))],
            Operator.Skew => Matrix(n, (i, j) => Half(graph.Subtract(a[i * n + j], a[j * n + i]))),
            Operator.Deviator => Matrix(
                n, (i, j) => i == j ? graph.Subtract(a[i * n + j], graph.Divide(Trace(), graph.Constant(n))) : a[i * n + j]),

            // Element by element, where a scalar meets every component.
            var op => Each(Math.Max(a.Length, b.Length), k => graph.Apply(op, a[k % a.Length], b[k % b.Length])),
        };
    }

    // The mean over all orders of the indices. Components that are equal by symmetry become one node.
    private int[] Symmetrised(int[] a, TensorType type)
    {
        List<int[]> orders = TensorType.Orders(type.Rank);
        return Each(a.Length, k =>
        {
            var parts = orders.Select(order => a[type.Permuted(k, order)]).Order().CountBy(node => node).ToList();
            return graph.Sum(parts.GroupBy(part => part.Value, part => part.Key).Select(
                alike => graph.Multiply(graph.Constant((double)alike.Key / orders.Count), graph.Sum(alike))));
        });
    }

    private static int? WholePower(Operation function) =>
        function.Operator == Operator.TensorPower && function.Arguments[1].ConstantValue is { } power
            && double.IsInteger(power) && Math.Abs(power) <= LargestProduct
            ? (int)power
            : null;

    private static Operator OfScalars(Operation function) =>
        function.Operator == Operator.TensorPower ? Operator.Power : function.Operator;

    private int[] Spectral(Operation function)
    {
        if (WholePower(function) is not { } power)
        {
            return Decompose(function).Function(OfScalars(function), Exponent(function));
        }

        Expression tensor = function.Arguments[0].Apply(Operator.Sym);
        Expression factor = power < 0 ? tensor.Apply(Operator.Inverse) : tensor;
        int n = function.Size;
        int[] product = Lower(Enumerable.Repeat(factor, Math.Abs(power)).Aggregate<Expression, Expression>(
            new Identity(n), (a, b) => a.Dot(b)));
        return Matrix(n, (i, j) => product[Math.Min(i, j) * n + Math.Max(i, j)]);
    }

    private Eigensystem Decompose(Operation function) =>
        new(graph, Lower(function.Arguments[0].Apply(Operator.Sym)), function.Arguments[0].Size);

    private int? Exponent(Operation function) => function.Arguments is [_, var exponent] ? Lower(exponent)[0] : null;

    // Sums over the last n components of a and the first n of b, as a product of matrices.
    private int[] Contract(int[] a, int[] b, int n)
    {
        int columns = b.Length / n;
        return Each(a.Length / n * columns, at =>
            graph.Sum(Each(n, k => graph.Multiply(a[at / columns * n + k], b[k * columns + at % columns]))));
    }

    private int Determinant(int[] a, int n) => graph.Sum(Each(n, j => graph.Multiply(a[j], Cofactor(a, n, 0, j))));

    private int Cofactor(int[] a, int n, int i, int j)
    {
        int At(int down, int across) => a[(i + down) % n * n + (j + across) % n];
        return n == 1 ? graph.Constant(1)
            : n == 2 ? (i == j ? At(1, 1) : graph.Apply(Operator.Negate, At(1, 1)))
            : graph.Subtract(graph.Multiply(At(1, 1), At(2, 2)), graph.Multiply(At(1, 2), At(2, 1)));
    }
}
