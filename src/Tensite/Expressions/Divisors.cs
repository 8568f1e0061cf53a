namespace Tensite.Expressions;

/// <summary>Finds the scalars at whose zeros an expression has no value.</summary>
internal static class Divisors
{
    /// <summary>Each factor that the expression divides by, once.</summary>
    public static IEnumerable<Expression> In(Expression expression) =>
        expression.Nodes().SelectMany(Of).Where(divisor => divisor.ConstantValue is null).DistinctBy(divisor => divisor.Text);

    private static IEnumerable<Expression> Of(Expression node) => node switch
    {
        Operation { Operator: Operator.Divide } => Factors(node.Arguments[1]),
        Operation { Operator: Operator.Power, Arguments: [{ Rank: 0 } power, { ConstantValue: < 0 }] } => Factors(power),
        Operation { Operator: Operator.Inverse } => [node.Arguments[0].Apply(Operator.Determinant)],
        _ => [],
    };

    // A square keeps its sign, but vanishes where its base changes sign.
    private static IEnumerable<Expression> Factors(Expression divisor) => divisor switch
    {
        Operation { Operator: Operator.Multiply } => divisor.Arguments.SelectMany(Factors),
        Operation { Operator: Operator.Power or Operator.Sqrt or Operator.Abs } => Factors(divisor.Arguments[0]),
        _ => [divisor],
    };
}
