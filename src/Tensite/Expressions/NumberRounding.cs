using System.Globalization;
using System.Text;

namespace Tensite.Expressions;

/// <summary>Shortens the numbers in the text of an expression, for reading.</summary>
internal static class NumberRounding
{
    public static string Round(string text, int digits) => Round(text, _ => digits);

    /// <summary>Rounds each number to the digits that the function gives for it.</summary>
    public static string Round(string text, Func<double, int> digitsOf)
    {
        var rounded = new StringBuilder();
        int copied = 0;
        foreach (Token token in Lexer.Tokenize(text))
        {
            if (token.Kind == TokenKind.Number && double.TryParse(token.Text, CultureInfo.InvariantCulture, out double value))
            {
                string number = ExpressionPrinter.Format(value, digitsOf(value));
                rounded.Append(text.AsSpan(copied..token.Position));
                copied = token.Position + token.Text.Length;

                // A coefficient that rounds to 1 is left out, like one that is 1.
                bool isOne = number == "1" && text.AsSpan(copied) is ['*', not '*', ..]
                    && text.AsSpan(..token.Position) is [] or ['-'] or [.., '(' or '[' or ' '];
                rounded.Append(isOne ? "" : number);
                copied += isOne ? 1 : 0;
            }
        }

        return rounded.Append(text.AsSpan(copied)).ToString();
    }
}
