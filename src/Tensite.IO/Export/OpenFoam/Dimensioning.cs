using Tensite.Expressions;
using Tensite.Expressions.Functions;
using Tensite.Units;

namespace Tensite.IO.Export.OpenFoam;

/// <summary>
/// Gives the numbers of an equation the dimensions that make it consistent. Its text holds them as bare values in SI, and
/// OpenFOAM stops at a sum of unlike dimensions.
/// </summary>
internal sealed class Dimensioning(Func<Symbol, Symbol> withUnit)
{
    public Expression Attach(Expression expression, Dimension wanted)
    {
        if (expression is Operation { Operator: Operator.Add or Operator.Subtract } sum)
        {
            return sum.With(Attach(sum.Arguments[0], wanted), Attach(sum.Arguments[1], wanted));
        }

        Expression attached = Attach(expression);
        return Scaled(attached, wanted / attached.Dimension);
    }

    // The leading number of a product takes the dimension, or else a factor of one does.
    private static Expression Scaled(Expression expression, Dimension by) => expression switch
    {
        _ when by.IsNone => expression,
        Number number => new Number(number.Value, number.Dimension * by),
        Operation { Operator: Operator.Multiply or Operator.Divide or Operator.Dot } product =>
            product.With(Scaled(product.Arguments[0], by), product.Arguments[1]),
        _ => new Number(1, by) * expression,
    };

    private Expression Attach(Expression expression)
    {
        if (expression is not Operation operation)
        {
            return expression is Symbol symbol ? withUnit(symbol) : expression;
        }

        Expression[] parts = [.. operation.Arguments.Select(Attach)];
        Expression To(int index, Dimension wanted) =>
            parts[index].Dimension == wanted ? parts[index] : Attach(operation.Arguments[index], wanted);
        switch (operation.Operator.Row().Units)
        {
            case UnitRule.Alike when parts.Length > 1:
                Dimension common = (Array.Find(parts, part => part.ConstantValue is null && !part.IsZero) ?? parts[^1]).Dimension;
                bool IsLeftOut(Expression part) => operation.Operator == Operator.List && part.IsZero;
                return operation.With([.. parts.Select((part, i) => IsLeftOut(part) ? part : To(i, common))]);
            case UnitRule.Power:
                // OpenFOAM compares real exponents of dimensions, so only simple powers keep theirs.
                bool isSimple = parts[1].ConstantValue is { } power && double.IsInteger(2 * power) && Math.Abs(power) <= 12;
                return operation.With(isSimple ? parts[0] : To(0, Dimension.None), To(1, Dimension.None));
            case UnitRule.Pure:
                return operation.With([.. parts.Select((_, i) => To(i, Dimension.None))]);
            default:
                return Operation.InSpace(operation.Size, operation.Operator, parts);
        }
    }
}
