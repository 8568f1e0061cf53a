using System.Text.RegularExpressions;
using Tensite.Expressions;

namespace Tensite.Constraints;

/// <summary>Reads what the user wrote about a law. Units are checked, and then dropped as everywhere in the search.</summary>
internal sealed partial class ConstraintParser
{
    private readonly IReadOnlyList<Field> _fields;
    private readonly Field _target;
    private readonly Scope _typed, _plain;
    private readonly bool _checksUnits;

    /// <param name="target">Gives the law's name, rank, unit and symmetry. Its values are not used.</param>
    /// <param name="inputs">What the law may use.</param>
    /// <param name="checksUnits">False where numbers may carry units.</param>
    public ConstraintParser(Field target, IReadOnlyList<Field> inputs, bool checksUnits)
    {
        (_target, _fields, _checksUnits) = (target, [target, .. inputs], checksUnits);

        // The law need not have the sign that the data has.
        var law = new Symbol(target.Name, target.Type, target.Symbol.Symmetry) { IndexSymmetry = target.Symbol.IndexSymmetry };
        _typed = new Scope(Math.Max(1, _fields.Max(field => field.Size)), inputs.Select(input => input.Symbol).Append(law));
        _plain = _typed.WithoutUnits();
    }

    public Symbol Target => (Symbol)_plain.Names[_target.Name];

    /// <summary>Puts the key and the text before a complaint.</summary>
    public static T Reading<T>(string key, string text, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw new InputException($"In '{key}', \"{text}\": {error.Message}", error);
        }
    }

    /// <summary>One requirement for each comparison of a chain, and for each component of an equality of tensors.</summary>
    public Requirement[] Holds(string text) => Reading<Requirement[]>("holds", text, () =>
    {
        string[] parts = Comparison().Split(text);
        if (parts.Length < 3 || Lexer.NamesIn(text).Any(name => name is "and" or "or"))
        {
            throw new InputException("Write one comparison with <=, >= or ==, or a chain such as 0 <= f <= 1.");
        }

        return [.. Enumerable.Range(0, parts.Length / 2)
            .SelectMany(i => Compare(text, parts[2 * i], parts[2 * i + 1], parts[2 * i + 2]))];
    });

    /// <summary>A law of the inputs alone, or null for a plain 0.</summary>
    public Expression? Law(string key, string text) => Reading(key, text, () =>
    {
        Expression law = Parse(text, _plain);
        if (law.IsZero)
        {
            return null;
        }

        if (MentionsTarget(law))
        {
            throw new InputException($"Give only the right-hand side, without the target '{_target.Name}'.");
        }

        if (law.Rank != _target.Rank)
        {
            throw new InputException($"It is a {law.Type.RankName}, but '{_target.Name}' is a {_target.Type.RankName}.");
        }

        return _checksUnits && law.ConstantValue is null && Parse(text, _typed).Dimension is var unit && unit != _target.Dimension
            ? throw new InputException($"It is in {unit}, but '{_target.Name}' is in {_target.Dimension}.")
            : law;
    });

    /// <summary>An expression of the target and the inputs.</summary>
    public Expression OfTarget(string key, string text) => Reading(key, text, () =>
    {
        Parse(text, _checksUnits ? _typed : _plain);
        return RequireTarget(Parse(text, _plain));
    });

    private static Expression Parse(string text, Scope scope)
    {
        if (Lexer.NamesIn(text).FirstOrDefault(name => !scope.Knows(name)) is { } unknown)
        {
            string hint = Spelling.Hint(unknown, scope.Names.Keys);
            throw new InputException(
                $"'{unknown}' is neither the target nor an input.{(hint.Length > 0 ? hint : " Add it to 'inputs'.")}");
        }

        Expression expression = scope.Parse(text.Trim());
        return expression.Nodes().Any(node => node is Operation operation && operation.Operator.IsDerivative())
            ? throw new InputException("A derivative may stand only in a definition. Give it a name under [define].")
            : expression;
    }

    [GeneratedRegex("(<=|>=|==|[<>=≤≥])")]
    private static partial Regex Comparison();

    private bool MentionsTarget(Expression expression) =>
        expression.Nodes().Any(node => node is Symbol symbol && symbol.Name == _target.Name);

    private Expression RequireTarget(Expression expression) => MentionsTarget(expression)
        ? expression
        : throw new InputException($"It does not mention the target '{_target.Name}', which stands for the law.");

    private IEnumerable<Requirement> Compare(string text, string left, string relation, string right)
    {
        (Expression larger, Expression smaller) = relation[0] is '<' or '≤'
            ? (Side(right, left), Side(left, right))
            : (Side(left, right), Side(right, left));
        Expression slack = RequireTarget(smaller.IsZero ? larger : larger.IsZero ? -smaller : larger - smaller);
        if (_checksUnits && larger.ConstantValue is null && smaller.ConstantValue is null)
        {
            _ = Parse(left, _typed) - Parse(right, _typed);
        }

        bool isEquality = relation[0] == '=';
        if (slack.Rank > 0 && !isEquality)
        {
            throw new InputException(
                $"A {slack.Type.RankName} has no order. Compare a scalar, such as its norm or min_eigenvalue.");
        }

        return Enumerable.Range(0, slack.Type.ComponentCount)
            .Select(c => slack.Rank == 0 ? slack : _plain.Component(slack, slack.Type.Indices(c)))
            .Select(component => new Requirement(text, component, Target, isEquality));
    }

    // A bare number beside a field is in that field's unit, as it is in 'where'.
    private Expression Side(string text, string other)
    {
        Expression side = Parse(text, _plain);
        Field? beside = _fields.FirstOrDefault(field => field.Rank == 0 && field.Name == other.Trim());
        return side.ConstantValue is { } number && beside?.DeclaredUnit is { } unit ? unit.ToSI(number) : side;
    }
}
