namespace Tensite.Expressions;

/// <summary>
/// The size that an expression would have if nothing in it cancelled. Rounding errors are relative to this size, and not to the
/// value.
/// </summary>
internal static class Magnitude
{
    /// <summary>A scalar that is not negative.</summary>
    public static Expression Of(Expression expression) => expression switch
    {
        { ConstantValue: { } value } => Math.Abs(value),
        Operation { Operator: Operator.Add or Operator.Subtract or Operator.Min or Operator.Max } sum =>
            sum.Arguments.Where(part => !part.IsZero).Select(Of).DefaultIfEmpty(0).Aggregate((a, b) => a + b),
        Operation product when IsProduct(product.Operator) => Of(product.Arguments[0]) * Of(product.Arguments[1]),
        Operation { Operator: Operator.Divide } quotient => Of(quotient.Arguments[0]) / Plain(quotient.Arguments[1]),
        Operation { Operator: Operator.Determinant, Arguments: [var tensor] } => Of(tensor).Pow(tensor.Size),
        Operation operation when KeepsSize(operation.Operator) => Of(operation.Arguments[0]),
        _ => Plain(expression),
    };

    private static bool IsProduct(Operator op) =>
        op is Operator.Multiply or Operator.Dot or Operator.DoubleDot or Operator.Outer or Operator.Cross;

    private static bool KeepsSize(Operator op) => op is Operator.Negate or Operator.Trace or Operator.Transpose or Operator.Sym
        or Operator.Skew or Operator.Deviator or Operator.Norm or Operator.Abs
        or Operator.MinEigenvalue or Operator.MaxEigenvalue;

    private static Expression Plain(Expression value) => value.Apply(value.Rank == 0 ? Operator.Abs : Operator.Norm);
}
