using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Observations;

namespace Tensite.Terms;

/// <summary>
/// Recognises products that hold nothing but the rounding of their factors, such as the trace of a traceless tensor.
/// </summary>
internal static class Negligible
{
    public static bool IsRounding(Expression expression, Sample sample)
    {
        double[] size = Size(expression, sample);
        double tolerance = Math.Max(
            2 * expression.Nodes().OfType<Symbol>().Sum(symbol => sample.Evaluator.Fields[symbol.Name].Resolution), 1e-13);
        return sample.Values(expression).All(component =>
        {
            int p = 0;
            while (p < size.Length && Math.Abs(component[p]) <= tolerance * size[p])
            {
                p++;
            }

            return p == size.Length;
        });
    }

    // The product of the factors' norms, which bounds a product of tensors.
    private static double[] Size(Expression expression, Sample sample) => expression switch
    {
        Operation { Operator: Operator.Multiply or (>= Operator.Dot and <= Operator.Cross) } product =>
            Columns.Product(Size(product.Arguments[0], sample), Size(product.Arguments[1], sample)),
        Operation { Operator: not (Operator.Inverse or Operator.Determinant) } other => Size(other.Arguments[0], sample),
        _ => sample.Values(expression.Apply(Operator.Norm))[0],
    };
}
