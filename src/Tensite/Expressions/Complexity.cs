namespace Tensite.Expressions;

/// <summary>Counts the symbols of an expression, so that the shorter of two equal fits can win.</summary>
internal static class Complexity
{
    /// <summary>Fitted constants count nothing here: a model charges for each of them once.</summary>
    public static int Of(Expression expression) => expression switch
    {
        Operation { ConstantValue: null } operation => Count(operation),
        _ => expression is Symbol ? 1 : 0,
    };

    /// <summary>A power counts as that many factors, and more if it is a fraction. A norm's square is one invariant.</summary>
    public static int OfPower(int cost, double exponent, bool isNorm)
    {
        int factors = (int)Math.Ceiling(Math.Min(Math.Abs(exponent), 64) / (isNorm ? 2 : 1));
        return cost * factors + (double.IsInteger(exponent) ? 0 : double.IsInteger(2 * exponent) ? 1 : 3);
    }

    private static int Count(Operation operation)
    {
        int a = Of(operation.Arguments[0]), b = 0;
        for (int i = 1; i < operation.Arguments.Count; i++)
        {
            b += Of(operation.Arguments[i]);
        }

        return operation.Operator switch
        {
            // A sum of tensors is one product and its mirror image, as in S@W - W@S.
            Operator.Add or Operator.Subtract => operation.Rank > 0 ? Math.Max(a, b) : a + b,
            Operator.Power when operation.Arguments[1].ConstantValue is { } exponent => operation.Arguments[0] switch
            {
                Operation { Operator: Operator.Norm } => OfPower(a, exponent, isNorm: true),
                Operation { Operator: Operator.Add or Operator.Subtract or Operator.Tanh or Operator.Log } => a + 1,
                _ => OfPower(a, exponent, isNorm: false),
            },
            Operator.Divide => a + b + Invariants(operation.Arguments[1]),
            Operator.TensorPower when operation.Arguments[1].ConstantValue is { } exponent => OfPower(a, exponent, isNorm: false),
            var op => a + b + op.Row().Price,
        };
    }

    // Dividing by an invariant costs one more, since the term is singular where the tensor vanishes.
    private static int Invariants(Expression divisor) => divisor switch
    {
        Operation { Operator: Operator.Multiply or Operator.Power } => divisor.Arguments.Sum(Invariants),
        Operation { Operator: >= Operator.Dot and <= Operator.Norm } => 1,
        _ => 0,
    };
}
