using Tensite.Expressions;
using Tensite.Fields;

namespace Tensite.Evaluation;

/// <summary>Builds grad, div, curl, dx and the rest from the derivatives of single components.</summary>
internal sealed class DerivativeRules(Evaluator evaluator, Lazy<IDifferentiator> differentiator)
{
    // grad(U), div(U) and advect(u, U) share one gradient, which may have cost a network's training.
    private readonly Dictionary<string, double[][][]> _gradients = [];
    private readonly Dictionary<string, double[][]> _others = [];

    public double[][] Evaluate(Operation derivative)
    {
        Expression operand = derivative.Arguments[^1];
        if (derivative.Operator is Operator.Laplacian or Operator.Ddt)
        {
            return _others.TryGetValue(derivative.Text, out double[][]? known) ? known : _others[derivative.Text] =
                OfComponents<double[]>(operand, derivative.Operator == Operator.Ddt
                    ? differentiator.Value.TimeDerivative
                    : differentiator.Value.Laplacian);
        }

        if (!_gradients.TryGetValue(operand.Text, out double[][][]? gradient))
        {
            _gradients[operand.Text] = gradient = OfComponents(operand, differentiator.Value.Gradient);
        }

        Compilation compilation = evaluator.Compile();
        ScalarGraph graph = compilation.Graph;
        int n = Math.Max(derivative.Size, derivative.Arguments[0].Size);
        int D(int component, int direction) => compilation.Load(gradient[component][direction]);
        int Curl(int i, int j) => graph.Subtract(D(j, i), D(i, j));
        IEnumerable<int> directions = Enumerable.Range(0, n);
        int Component(int k) => derivative.Operator switch
        {
            Operator.Grad => D(k / n, k % n),
            Operator.Div => graph.Sum(directions.Select(j => D(k * n + j, j))),
            Operator.Dx or Operator.Dy or Operator.Dz => D(k, derivative.Operator - Operator.Dx),
            Operator.Curl => n == 2 ? Curl(0, 1) : Curl((k + 1) % 3, (k + 2) % 3),
            _ => graph.Sum(directions.Select(j => graph.Multiply(compilation.Lower(derivative.Arguments[0])[j], D(k, j)))),
        };

        return compilation.Run([.. Enumerable.Range(0, derivative.Type.ComponentCount).Select(Component)], evaluator.Count);
    }

    // The mirrored components of a symmetric tensor are differentiated once, so the result is exactly symmetric.
    private T[] OfComponents<T>(Expression operand, Func<IReadOnlyList<double[]>, T[]> differentiate)
    {
        double[][] components = evaluator.Evaluate(operand);
        double[][] distinct = [.. components.Distinct()];
        T[] derivatives = differentiate(distinct);
        return Array.ConvertAll(components, component => derivatives[Array.IndexOf(distinct, component)]);
    }
}
