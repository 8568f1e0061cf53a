using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Observations;

namespace Tensite.Terms;

/// <summary>
/// Recognises products that hold nothing but the rounding of their factors, such as the trace of a traceless tensor.
/// </summary>
internal static class Negligible
{
    // Nearly every product shows at once that it is more.
    private const int FirstRows = 8;

    public static bool IsRounding(Expression expression, Sample sample)
    {
        InputValues few = sample.Compiled(
            nameof(Negligible), () => new InputValues([.. sample.Inputs.Select(First)], Math.Min(FirstRows, sample.Count)));
        return IsRounding(expression, few.Of, sample) && IsRounding(expression, sample.Values, sample);
    }

    private static Field First(Field input) => input.Count <= FirstRows ? input : input.Map(column => column[..FirstRows]);

    private static bool IsRounding(Expression expression, Func<Expression, double[][]> values, Sample sample)
    {
        double[] size = Size(expression, values);
        double tolerance = Math.Max(
            2 * expression.Nodes().OfType<Symbol>().Sum(symbol => sample.Evaluator.Fields[symbol.Name].Resolution), 1e-13);
        return values(expression).All(component =>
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
    private static double[] Size(Expression expression, Func<Expression, double[][]> values) => expression switch
    {
        Operation { Operator: Operator.Multiply or (>= Operator.Dot and <= Operator.Cross) } product =>
            Columns.Product(Size(product.Arguments[0], values), Size(product.Arguments[1], values)),
        Operation { Operator: not (Operator.Inverse or Operator.Determinant) } other => Size(other.Arguments[0], values),
        _ => values(expression.Apply(Operator.Norm))[0],
    };
}
