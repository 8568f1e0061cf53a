using Tensite.Units;

namespace Tensite.Expressions;

/// <summary>Works out the arithmetic on plain numbers in a tree, and leaves its order as it is.</summary>
internal static class Folding
{
    public static Expression Fold(Expression expression)
    {
        if (expression is not Operation operation || operation is { Operator: Operator.Sqrt, ConstantValue: not null })
        {
            return expression;
        }

        if (operation.ConstantValue is { } value)
        {
            bool isThirds = Rational.Near(value, 3, 1e-15) is { Denominator: 3 };
            return isThirds ? (Expression)Math.Round(3 * value) / 3 : value;
        }

        Expression[] parts = [.. operation.Arguments.Select(Fold)];
        (Expression a, Expression b) = (parts[0], parts[^1]);
        return operation.Operator switch
        {
            Operator.Power or Operator.TensorPower or Operator.Divide when b.ConstantValue == 1 => a,
            Operator.Multiply when a.ConstantValue is { } factor => Scaled(b, factor),
            Operator.Multiply when b.ConstantValue is { } factor => Scaled(a, factor),

            Operator.Negate => Scaled(a, -1),
            Operator.Add or Operator.Subtract when Split(b) is ( < 0 and var factor, var rest) =>
                new Operation(operation.Operator == Operator.Add ? Operator.Subtract : Operator.Add, a, Scaled(rest, -factor)),
            _ => operation.With(parts),
        };
    }

    /// <summary>A number times an expression, merged with the number that the expression begins with.</summary>
    public static Expression Scaled(Expression expression, double factor)
    {
        (double own, Expression rest) = Split(expression);
        double product = own * factor;
        return product == 1 ? rest : product == -1 && rest is not Number ? -rest : rest.ScaledBy(Fold((Expression)product * 1));
    }

    /// <summary>An expression without the number that it begins with.</summary>
    public static Expression Unscaled(Expression expression) => Split(expression).Remainder;

    private static (double Factor, Expression Remainder) Split(Expression expression)
    {
        if (expression.ConstantValue is { } value)
        {
            return (value, 1);
        }

        if (expression is Operation { Operator: Operator.Negate } negated)
        {
            (double inner, Expression magnitude) = Split(negated.Arguments[0]);
            return (-inner, magnitude);
        }

        if (expression is Operation { Operator: Operator.Divide, Arguments: [var above, { ConstantValue: { } divisor }] })
        {
            (double inner, Expression magnitude) = Split(above);
            return (inner / divisor, magnitude);
        }

        if (expression is not Operation { IsProduct: true } product)
        {
            return (1, expression);
        }

        (double factor, Expression first) = Split(product.Arguments[0]);
        bool vanishes = first.ConstantValue == 1 && product.Operator == Operator.Multiply;
        return (factor, vanishes ? product.Arguments[1] : product.With(first, product.Arguments[1]));
    }
}
