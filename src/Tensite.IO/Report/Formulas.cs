using System.Globalization;
using Tensite.Expressions;
using Tensite.IO.Export.Typesetting;
using Tensite.IO.Results;

namespace Tensite.IO.Report;

/// <summary>The equations, names and numbers of one result, as HTML.</summary>
internal sealed class Formulas
{
    private const int Digits = 5;

    private readonly SavedResult _saved;
    private readonly Scope _scope;
    private readonly DirectNotation _notation;
    private readonly Dictionary<string, Expression> _parsed = [];

    public Formulas(SavedResult saved, Problem problem)
    {
        (_saved, _scope) = (saved, saved.ToScope());
        _notation = new DirectNotation(new Html(), MathName.OfAll(_scope.Names.Keys.Append(problem.Target.Name)), Digits);
        Target = InMath(_notation.Write(problem.Target.Symbol));
        LeftSide = saved.TargetDerivative() is { } derivative ? InMath(_notation.Write(derivative)) : Target;
    }

    public string Target { get; }

    /// <summary>The target, or the derivative for which it stands.</summary>
    public string LeftSide { get; }

    public static string Count(int count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A unit as text, with small powers raised. Empty for a pure number.</summary>
    public static string Unit(string? unit) => unit is null or "1" ? ""
        : string.Concat(unit.Split('^').Select((part, i) => i == 0 ? part
            : part is [>= '2' and <= '4' and char power, .. var rest] && rest is not [(>= '0' and <= '9') or '.', ..]
                ? "²³⁴"[power - '2'] + rest
            : "^" + part));

    /// <summary>A name that is no field is that of a fitted constant.</summary>
    public Expression Parse(string text) => _parsed.TryGetValue(text, out Expression? known) ? known : _parsed[text] =
        Lexer.NamesIn(text).Where(name => !_scope.Knows(name))
            .Aggregate(_scope, (scope, name) => scope.With(name, new Symbol(name, TensorType.Scalar())))
            .Parse(text);

    /// <summary>Lines break between terms. Text that is no expression is shown as it is.</summary>
    public string Of(string text)
    {
        try
        {
            return InMath(Unbroken(_notation.Terms(Parse(text))));
        }
        catch (InputException)
        {
            return $"<code>{Html.Escape(NumberRounding.Round(text, Digits))}</code>";
        }
    }

    public string Equation(string left, string right) => $"{left}<span class=\"math equals\">=</span>{Of(right)}";

    public string Name(string name) =>
        _saved.Find(name) is { } field ? InMath(_notation.Write(field.ToSymbol())) : Html.Escape(name);

    /// <summary>Numbers under 100,000 keep all their whole digits, so that 250 is not shown as 2.5 × 10².</summary>
    public string Number(double? value, int digits = 3)
    {
        int whole = value is { } size && Math.Abs(size) is >= 1 and < 1e5 ? (int)Math.Log10(Math.Abs(size) + 0.5) + 1 : 0;
        return value is { } number ? $"<span class=number>{_notation.Numeral(number, Math.Max(digits, whole))}</span>" : "–";
    }

    public string Percent(double? share) => share is 0 or >= 1e-5 ? Number(100 * share) + "%" : Number(share, 2);

    private static string Unbroken(List<string> terms) =>
        string.Concat(terms.Select(term => $"<span class=term>{term}</span><wbr>"));

    private static string InMath(string markup) => $"<span class=math>{markup}</span>";
}
