using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Units;

namespace Tensite.IO.Problems.Loading;

/// <summary>
/// Evaluates <c>where</c> or <c>valid</c>: chained comparisons of scalars, with <c>and</c>, <c>or</c> and <c>not</c>.
/// </summary>
internal sealed class Condition(string text, Scope scope, Evaluator evaluator)
{
    private const int DeepestNesting = 64;

    private readonly List<Token> _tokens = Lexer.Tokenize(text);
    private readonly Dictionary<Expression, Quantity> _quantities = [];
    private int _next;

    private Token Next => _tokens[_next];

    public static bool IsKeyword(Token token) => token is { Kind: TokenKind.Name, Text: "and" or "or" or "not" };

    /// <summary>The first token after one side of a comparison.</summary>
    public static int EndOfOperand(List<Token> tokens, int at)
    {
        for (int depth = 0; tokens[at].Kind != TokenKind.End && !IsKeyword(tokens[at]) && !IsComparison(tokens[at]); at++)
        {
            if ((depth += tokens[at].Is("(") ? 1 : tokens[at].Is(")") ? -1 : 0) < 0)
            {
                break;
            }
        }

        return at;
    }

    /// <summary>Whether it holds, for each row. A comparison with NaN does not.</summary>
    public bool[] Evaluate()
    {
        if (_tokens.Any(token => token.Is("&") || token.Is("|")))
        {
            throw new InputException("Join comparisons with the words 'and' and 'or'.");
        }

        bool[] holds = Any(0);
        return Next.Kind == TokenKind.End ? holds : throw Unexpected("'and' or 'or'");
    }

    private static bool IsComparison(Token token) =>
        token is { Kind: TokenKind.Punctuation, Text: "<" or ">" or "=" or "!" or "≤" or "≥" };

    private static bool[] Merge(bool[] into, bool[] other, bool both)
    {
        for (int row = 0; row < into.Length; row++)
        {
            into[row] = both ? into[row] & other[row] : into[row] | other[row];
        }

        return into;
    }

    private bool[] Any(int depth)
    {
        bool[] holds = All(depth);
        while (Take("or"))
        {
            Merge(holds, All(depth), both: false);
        }

        return holds;
    }

    private bool[] All(int depth)
    {
        bool[] holds = Single(depth);
        while (Take("and"))
        {
            Merge(holds, Single(depth), both: true);
        }

        return holds;
    }

    private bool[] Single(int depth)
    {
        if (depth > DeepestNesting)
        {
            throw new InputException($"The condition is nested more than {DeepestNesting} deep.");
        }

        if (Take("not"))
        {
            return Array.ConvertAll(Single(depth + 1), holds => !holds);
        }

        // A bracket that is still open at the first comparison groups conditions, not arithmetic.
        List<Token> operand = _tokens[_next..EndOfOperand(_tokens, _next)];
        if (Next.Is("(") && operand.Count(token => token.Is("(")) > operand.Count(token => token.Is(")")))
        {
            _next++;
            bool[] inner = Any(depth + 1);
            return Take(")") ? inner : throw Unexpected("')'");
        }

        Expression left = Operand();
        bool[]? chain = null;
        while (IsComparison(Next))
        {
            string sign = _tokens[_next++].Text + (Take("=") ? "=" : "");
            Expression right = Operand();
            chain = chain is null ? Compare(left, sign, right) : Merge(chain, Compare(left, sign, right), both: true);
            left = right;
        }

        return chain ?? throw Unexpected("a comparison such as '<'");
    }

    private Expression Operand()
    {
        int start = _next;
        _next = EndOfOperand(_tokens, start);
        string operand = _next > start
            ? text[_tokens[start].Position..Next.Position].Trim()
            : throw Unexpected("a name or a number");
        int first = _tokens[start].Is("-") ? start + 1 : start;
        if (_tokens[first].Kind == TokenKind.Number && first + 1 < _next && _tokens[first + 1].Kind == TokenKind.Name)
        {
            Quantity quantity = Quantity.Parse(operand);
            var number = new Number(quantity.ValueInSI, quantity.Unit?.Dimension ?? default);
            _quantities[number] = quantity;
            return number;
        }

        Expression value = scope.Parse(operand);
        return value.Rank == 0 ? value : throw new InputException(
            $"'{Wording.Clip(operand)}' is a {value.Type.RankName}, and only scalars can be compared. Use norm(), "
            + "or a component such as U_x.");
    }

    private bool[] Compare(Expression left, string sign, Expression right)
    {
        if (left.Dimension != right.Dimension && left.ConstantValue is null && right.ConstantValue is null)
        {
            throw new InputException(
                $"'{left}' is in {left.Dimension} but '{right}' is in {right.Dimension}, so they cannot be compared.");
        }

        (bool below, bool equal, bool above) = sign switch
        {
            "<" => (true, false, false),
            "<=" or "≤" => (true, true, false),
            ">" => (false, false, true),
            ">=" or "≥" => (false, true, true),
            "==" or "=" => (false, true, false),
            "!=" => (true, false, true),
            _ => throw new InputException($"'{sign}' is no comparison. Use <, <=, >, >=, == or !=, and the word 'not'."),
        };
        double[] a = Values(left, right), b = Values(right, left);
        bool[] holds = new bool[evaluator.Count];
        for (int row = 0; row < holds.Length; row++)
        {
            double x = a[a.Length == 1 ? 0 : row], y = b[b.Length == 1 ? 0 : row];
            holds[row] = x < y ? below : x > y ? above : x == y && equal;
        }

        return holds;
    }

    // A bare number is in the declared unit of the field that it is compared with, and degrees are a difference if that is one.
    private double[] Values(Expression side, Expression other)
    {
        Unit? declared = other is Symbol symbol ? evaluator.Fields[symbol.Name].DeclaredUnit : null;
        return side.ConstantValue is { } number ? [declared?.ToSI(number) ?? number]
            : _quantities.GetValueOrDefault(side) is { Unit: { } unit } quantity ? [unit.Like(declared).ToSI(quantity.Value)]
            : evaluator.Evaluate(side)[0];
    }

    private bool Take(string word)
    {
        bool found = Next.Text == word;
        _next += found ? 1 : 0;
        return found;
    }

    private InputException Unexpected(string wanted) => new(Next.Kind == TokenKind.End
        ? $"The condition ends where {wanted} should follow."
        : $"'{Next.Text}' stands at column {Next.Position + 1} of the condition, where {wanted} should be.");
}
