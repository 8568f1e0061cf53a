using System.Globalization;

namespace Tensite.Expressions;

/// <summary>Recursive descent with Python's precedence.</summary>
internal sealed class ExpressionParser(string text, Scope scope)
{
    private readonly List<Token> _tokens = Lexer.Tokenize(text);
    private int _next;
    private int _nesting;

    private Token Next => _tokens[_next];

    public Expression Parse()
    {
        Expression result = Sum();
        return Next.Kind == TokenKind.End ? result : throw Unexpected("an operator such as '*'");
    }

    private Expression Sum()
    {
        Expression left = Product();
        while (TakeOperator(Operator.Add, Operator.Subtract) is { } op)
        {
            left = new Operation(op, left, Product());
        }

        return left;
    }

    private Expression Product()
    {
        Expression left = Unary();
        while (TakeOperator(Operator.Multiply, Operator.Divide, Operator.Dot) is { } op)
        {
            left = new Operation(op, left, Unary());
        }

        return left;
    }

    private Expression Unary()
    {
        if (++_nesting > Operation.DepthLimit)
        {
            throw new InputException(
                $"The expression is nested more than {Operation.DepthLimit} deep. Split it into definitions.");
        }

        Expression result;
        if (Take("-"))
        {
            result = Unary();
            result = result is Number number ? new Number(-number.Value) : -result;
        }
        else if (Take("+"))
        {
            result = Unary();
        }
        else
        {
            result = Primary();
            result = Take("^") ? OfSymmetric(new Operation(Operator.Power, result, Unary())) : result;
        }

        _nesting--;
        return result;
    }

    private Expression Primary()
    {
        if (Take("("))
        {
            Expression inner = Sum();
            return Take(")") ? inner : throw Unexpected("')'");
        }

        if (Take("["))
        {
            return new Operation(Operator.List, Listed("]"));
        }

        Token token = Next.Kind is TokenKind.Number or TokenKind.Name ? _tokens[_next++] : throw Unexpected("a name or a number");
        if (token.Kind == TokenKind.Number)
        {
            return double.TryParse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && double.IsFinite(value)
                ? new Number(value)
                : throw new InputException($"'{token.Text}' at column {token.Position + 1} is not a finite number.");
        }

        return Take("(") ? Call(token) : scope.Find(token.Text) ?? throw Unknown(token.Text);
    }

    private Operation Call(Token name)
    {
        Operator function = Operators.FunctionNamed(name.Text) ?? throw new InputException(
            $"'{name.Text}' is not a function."
            + (scope.Names.ContainsKey(name.Text)
                ? " Write '*' to multiply."
                : Spelling.Hint(name.Text, Operators.FunctionNames)));
        Expression[] arguments = Listed(")");
        if (function == Operator.Outer && arguments is [var a, var b] && (a.Rank == 0 || b.Rank == 0))
        {
            function = Operator.Multiply;
        }

        return OfSymmetric(Operation.InSpace(scope.Size, function, arguments).Per(scope));
    }

    // Taking the symmetric part unasked would silently misread G^2.
    private static Operation OfSymmetric(Operation operation) =>
        !operation.IsSpectral || TensorSymmetry.IsSymmetric(operation.Arguments[0])
            ? operation
            : throw new InputException(
                $"'{operation.Operator.Name()}' needs a scalar or a symmetric tensor, but "
                + $"{TypeRules.Quote(operation.Arguments[0])} is not known to be symmetric. "
                + "Write A@A for the square of a tensor, or sym(A) for its symmetric part.");

    private InputException Unknown(string name) => new(UnitVector.IsName(name)
        ? $"There is no '{name}' where 'dimension' is {scope.Size}."
        : $"'{name}' is not a known name.{Spelling.Hint(name, scope.Names.Keys)}");

    private Expression[] Listed(string closing)
    {
        List<Expression> arguments = [Sum()];
        while (Take(","))
        {
            arguments.Add(Sum());
        }

        return Take(closing) ? [.. arguments] : throw Unexpected($"'{closing}'");
    }

    private Operator? TakeOperator(params ReadOnlySpan<Operator> operators)
    {
        foreach (Operator op in operators)
        {
            if (Take(op.Infix()))
            {
                return op;
            }
        }

        return null;
    }

    private bool Take(string punctuation)
    {
        bool found = Next.Is(punctuation);
        _next += found ? 1 : 0;
        return found;
    }

    private InputException Unexpected(string wanted) => new(Next.Kind == TokenKind.End
        ? $"The expression ends where {wanted} should follow."
        : $"'{Next.Text}' stands at column {Next.Position + 1}, where {wanted} should be.");
}
