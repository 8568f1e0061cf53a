using Tensite.Expressions.Functions;
using Tensite.Units;

namespace Tensite.Expressions;

/// <summary>The rank and unit of an operation's result, by the rules in its row, and the message when there is none.</summary>
internal static class TypeRules
{
    public static TensorType ResultOf(Operator op, Expression[] arguments, int spaceSize = 0)
    {
        FunctionRow row = op.Row();
        if (row.Arity != FunctionRow.AnyNumber && arguments.Length != row.Arity)
        {
            throw new InputException($"'{row.Name}' takes {(row.Arity == 1 ? "one argument" : "two arguments")}.");
        }

        int size = op == Operator.List ? arguments.Length : SizeOf(arguments[0], arguments[^1]);
        int rank = row.Rank(row.Name, arguments);
        if (rank > TensorType.HighestRank)
        {
            throw new InputException(
                $"'{row.Name}' of {Quote(arguments[0])} would have rank {rank}, and the highest is {TensorType.HighestRank}.");
        }

        Dimension dimension = UnitOf(row, arguments);
        if (op.IsDerivative())
        {
            dimension /= Dimension.OfLength.Pow(row.SpaceOrder) * Dimension.OfTime.Pow(row.TimeOrder);
        }

        return TensorType.Of(rank, size > 0 ? size : spaceSize, dimension);
    }

    public static string Quote(Expression a) => a.Text.Length <= 60 ? $"'{a}'" : $"'{a.Text[..57]}...'";

    private static int SizeOf(Expression a, Expression b) => a.Rank > 0 && b.Rank > 0 && a.Size != b.Size
        ? throw new InputException(
            $"{Quote(a)} has {a.Size} dimensions but {Quote(b)} has {b.Size}. Set 'dimension' to keep the common ones.")
        : Math.Max(a.Size, b.Size);

    private static Dimension UnitOf(FunctionRow row, Expression[] arguments)
    {
        Expression a = arguments[0], b = arguments[^1];
        return row.Units switch
        {
            UnitRule.Alike => Common(row.Name, arguments),
            UnitRule.Product => a.Dimension * b.Dimension,
            UnitRule.Quotient => a.Dimension / b.Dimension,
            UnitRule.Power => OfPower(a, b),
            UnitRule.Root => a.Dimension.Pow(new Rational(1, 2)),
            UnitRule.Reciprocal => a.Dimension.Pow(-1),
            UnitRule.Volume => a.Dimension.Pow(a.Size),
            _ => a.Dimension.IsNone && b.Dimension.IsNone ? Dimension.None
                : throw NotPure($"'{row.Name}'", a.Dimension.IsNone ? b : a),
        };
    }

    // Zero is the same in every unit.
    private static Dimension Common(string name, Expression[] arguments)
    {
        Expression first = Array.Find(arguments, argument => !argument.IsZero) ?? arguments[0];
        foreach (Expression other in arguments)
        {
            if (other.Dimension != first.Dimension && !other.IsZero)
            {
                throw new InputException($"'{name}' needs equal units, "
                    + $"but {Quote(first)} is in {first.Dimension} and {Quote(other)} is in {other.Dimension}.");
            }
        }

        return first.Dimension;
    }

    private static Dimension OfPower(Expression a, Expression exponent)
    {
        if (!exponent.Dimension.IsNone)
        {
            throw NotPure("An exponent", exponent);
        }

        if (a.Dimension.IsNone)
        {
            return Dimension.None;
        }

        return exponent.ConstantValue is { } value && Rational.Near(value, 1000, 1e-12) is { } power
            ? a.Dimension.Pow(power)
            : throw NotPure($"The power {Quote(exponent)}", a);
    }

    private static InputException NotPure(string what, Expression a) =>
        new($"{what} needs a dimensionless value, but {Quote(a)} is in {a.Dimension}. Divide it by a reference value.");
}
