using Tensite.Expressions.Canonical;

namespace Tensite.Expressions;

/// <summary>Differentiates a scalar with respect to a symbol of rank 0 to 2, as a tree.</summary>
/// <param name="argument">If it is symmetric, so is the derivative.</param>
internal sealed class Gradient(Symbol argument)
{
    /// <summary>Null where the scalar does not depend on the argument.</summary>
    /// <exception cref="InputException">It holds a function of tensors that has no rule here.</exception>
    public Expression? Of(Expression scalar) => Chain(scalar) is { } gradient ? Folding.Fold(gradient) : null;

    private static Expression? Sum(Expression? a, Expression? b) => a is null ? b : b is null ? a : a + b;

    private static Expression Transposed(Expression tensor) => tensor.Apply(Operator.Transpose);

    private static Operation Outer(Expression a, Expression b) => new(Operator.Outer, a, b);

    private bool Varies(Expression part) => part.Nodes().Any(node => node is Symbol symbol && symbol.Name == argument.Name);

    private Expression? Chain(Expression scalar)
    {
        if (!Varies(scalar))
        {
            return null;
        }

        if (scalar is not Operation operation || operation.Arguments.Any(part => part.Rank > 0))
        {
            Expression whole = Pulled(scalar, 1)!;
            return Polynomial.Of(argument.Symmetry == Symmetry.Symmetric ? whole.Apply(Operator.Sym) : whole).ToExpression();
        }

        (Expression a, Expression b) = (operation.Arguments[0], operation.Arguments[^1]);

        // A power of max(x, 0) is smooth at its kink, where the derivative of max itself has no value.
        if (operation.Operator == Operator.Power && b.ConstantValue > 1
            && a is Operation { Operator: Operator.Max, Arguments: [var inner, { IsZero: true }] })
        {
            return Chain(inner)?.ScaledBy(b * a.Pow(b - 1));
        }

        // Powers of one determinant merge.
        if (operation.Operator == Operator.Power && b.ConstantValue is not null
            && a is Operation { Operator: Operator.Determinant, Arguments: [Symbol] })
        {
            return Chain(a)?.Replace(node => node.Text == a.Text ? operation : null).ScaledBy(b);
        }

        Expression[] partials = operation.Operator.Row().Derivative?.Invoke(a, b, operation) ?? throw NoRule(operation);
        return partials.Select((partial, i) => Chain(operation.Arguments[i])?.ScaledBy(partial)).Aggregate(Sum);
    }

    // The derivative of the full contraction of a part with a weight of its own rank, which is held fixed.
    private Expression? Pulled(Expression part, Expression weight)
    {
        if (!Varies(part))
        {
            return null;
        }

        if (part is not Operation operation)
        {
            return weight;
        }

        (Expression a, Expression b) = (operation.Arguments[0], operation.Arguments[^1]);
        Expression? Both(Expression ofFirst, Expression ofLast) => Sum(Pulled(a, ofFirst), Pulled(b, ofLast));
        Expression? Scaling(Expression factor, Expression tensor) => Sum(
            Pulled(tensor, factor * weight),
            Chain(factor)?.ScaledBy(new Operation(tensor.Rank == 1 ? Operator.Dot : Operator.DoubleDot, tensor, weight)));
        return (operation.Operator, a.Rank, b.Rank) switch
        {
            (Operator.Add, _, _) => Both(weight, weight),
            (Operator.Subtract, _, _) => Both(weight, -weight),
            (Operator.Negate, _, _) => Pulled(a, -weight),
            (Operator.Multiply, 0, 1 or 2) => Scaling(a, b),
            (Operator.Multiply, 1 or 2, 0) => Scaling(b, a),
            (Operator.Divide, 1 or 2, 0) => Scaling(1 / b, a),
            (Operator.Transpose or Operator.Sym or Operator.Skew or Operator.Deviator, 2, _) =>
                Pulled(a, weight.Apply(operation.Operator)),
            (Operator.Trace, _, _) when a is Operation { Operator: Operator.TensorPower, Arguments: [var tensor, var power] }
                && !Varies(power) => Pulled(tensor, weight * power * tensor.Pow(Folding.Fold(power - 1))),
            (Operator.Trace, _, _) => Pulled(a, weight * new Identity(a.Size)),
            (Operator.Determinant, _, _) => Pulled(a, weight * operation * Transposed(a.Apply(Operator.Inverse))),
            (Operator.Inverse, _, _) => Pulled(a, -Transposed(operation).Dot(weight).Dot(Transposed(operation))),
            (Operator.Norm, _, _) => Pulled(a, weight / operation * a),
            (Operator.Dot, 1, 1) or (Operator.DoubleDot, 2, 2) => Both(weight * b, weight * a),
            (Operator.Dot, 2, 2) => Both(weight.Dot(Transposed(b)), Transposed(a).Dot(weight)),
            (Operator.Dot, 2, 1) => Both(Outer(weight, b), Transposed(a).Dot(weight)),
            (Operator.Dot, 1, 2) => Both(b.Dot(weight), Outer(a, weight)),
            (Operator.Outer, 1, 1) => Both(weight.Dot(b), a.Dot(weight)),
            _ => throw NoRule(operation),
        };
    }

    private InputException NoRule(Operation operation) => new(
        $"{TypeRules.Quote(operation)} cannot be differentiated in {argument.Name}. Write it with traces, determinants and "
            + "products.");
}
