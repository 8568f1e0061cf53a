using System.Globalization;

namespace Tensite.Expressions;

/// <summary>Writes a tree in the expression language, with no more brackets than it needs.</summary>
internal static class ExpressionPrinter
{
    private const int Sum = 1, Product = 2, Sign = 3, Power = 4, Atom = 5;

    /// <summary>With <paramref name="digits"/> numbers are rounded for reading; without, they round-trip.</summary>
    public static string Print(Expression expression, int? digits = null)
    {
        string Operand(int index, int least)
        {
            Expression operand = expression.Arguments[index];
            string text = digits is null ? operand.Text : Print(operand, digits);
            return Precedence(operand) < least || (index > 0 && least > 0 && text[0] == '-' && least != Sign)
                ? $"({text})"
                : text;
        }

        string Listed() => string.Join(',', expression.Arguments.Select((_, index) => Operand(index, 0)));
        return expression switch
        {
            Number number => Format(number.Value, digits),
            Symbol symbol => symbol.Name,
            Parameter parameter => parameter.Name,
            UnitVector axis => axis.Name,
            Operation { Operator: Operator.List } => $"[{Listed()}]",
            Operation operation => Precedence(operation) switch
            {
                Sum => $"{Operand(0, Sum)} {operation.Operator.Name()} {Operand(1, Product)}",
                Product => $"{Operand(0, Product)}{operation.Operator.Infix()}{Operand(1, Power)}",
                Sign => $"-{Operand(0, Power)}",
                Power => $"{Operand(0, Atom)}^{Operand(1, Sign)}",
                _ => $"{operation.Operator.Name()}({Listed()})",
            },
            _ => "I",
        };
    }

    /// <summary>A number as the language writes it, such as <c>1.5e-7</c>.</summary>
    public static string Format(double value, int? digits = null)
    {
        string text = value.ToString(digits is null ? "R" : $"G{digits}", CultureInfo.InvariantCulture);
        int e = text.IndexOf('E', StringComparison.Ordinal);
        return e < 0 ? text : $"{text[..e]}e{(text[e + 1] == '-' ? "-" : "")}{text[(e + 2)..].TrimStart('0')}";
    }

    private static int Precedence(Expression expression) => expression switch
    {
        Number number => double.IsNegative(number.Value) ? Sign : Atom,
        Operation { Operator: Operator.Add or Operator.Subtract } => Sum,
        Operation { IsProduct: true } => Product,
        Operation { Operator: Operator.Negate } => Sign,
        Operation { Operator: Operator.Power or Operator.TensorPower } => Power,
        _ => Atom,
    };
}
