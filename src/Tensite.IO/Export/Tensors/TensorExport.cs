using Tensite.Expressions;

namespace Tensite.IO.Export.Tensors;

/// <summary>Writes an equation as it stands, for a language that has tensors of its own.</summary>
internal abstract class TensorExport(Routine routine)
{
    public Routine Routine => routine;

    protected abstract Code IdentityTensor { get; }

    protected abstract Code Axis(UnitVector axis);

    /// <summary>A vector or a tensor that is given by its entries.</summary>
    protected abstract Code Listed(Operation list);

    /// <summary>Anything but a sum, a change of sign, or a product with a scalar.</summary>
    protected abstract Code Apply(Operation operation, Code a, Code b);

    /// <summary>A scalar as it must be written to multiply or divide <paramref name="other"/>.</summary>
    protected virtual Code Spread(Expression scalar, Code code, Expression other) => code;

    protected virtual Code Literal(Number number) => Code.Number(CodeText.Literal(number.Value));

    protected virtual Code Leaf(Variable variable) => new(variable.Identifier);

    protected Code Translate(Expression expression)
    {
        if (expression is Number number)
        {
            return Literal(number);
        }

        if (expression is Identity)
        {
            return IdentityTensor;
        }

        if (expression is UnitVector axis)
        {
            return Axis(axis);
        }

        if (expression is Operation { Operator: Operator.List } list)
        {
            return Listed(list);
        }

        if (expression is not Operation operation
            || routine.Arguments.Exists(argument => argument.Derivative?.Text == expression.Text))
        {
            return Leaf(routine[expression]);
        }

        (Expression left, Expression right) = (operation.Arguments[0], operation.Arguments[^1]);
        Code a = Translate(left), b = operation.Arguments.Count > 1 ? Translate(right) : a;
        return operation.Operator switch
        {
            Operator.Add or Operator.Subtract => Code.Sum(a, operation.Operator.Name(), b),
            Operator.Multiply or Operator.Divide =>
                Code.Product(Spread(left, a, right), operation.Operator.Name(), Spread(right, b, left)),
            Operator.Negate => a.Negated(),
            _ => Apply(operation, a, b),
        };
    }
}
