using System.Text.RegularExpressions;
using Tensite.Expressions;
using Tensite.IO.Results;

namespace Tensite.IO;

/// <summary>Writes <c>dot(e_x,A@e_y)</c> as <c>A_xy</c> for reading. Both are the expression language.</summary>
internal static partial class ComponentShorthand
{
    /// <summary>The result with its equations shortened, unless an input has taken the name of a unit vector.</summary>
    public static Result Of(SavedResult saved) => saved.Inputs.Any(UnitVector.IsName) ? saved.Result : saved.Result with
    {
        Equation = saved.Result.Equation is { } equation ? Of(equation) : null,
        Front = [.. saved.Result.Front.Select(Of)],
        Alternatives =
        [
            .. saved.Result.Alternatives.Select(
                other => other with { Term = Of(other.Term), Replacement = Of(other.Replacement) }),
        ],
    };

    private static Equation Of(Equation equation) => equation with
    {
        Expression = Of(equation.Expression),
        Factored = equation.Factored is null ? null : Of(equation.Factored),
        Tidy = equation.Tidy is null ? null : Of(equation.Tidy),
        Terms = [.. equation.Terms.Select(term => term with { Expression = Of(term.Expression) })],
    };

    private static string Of(string text) =>
        !text.Contains("e_", StringComparison.Ordinal) ? text : Component().Replace(text, match =>
        $"{match.Groups["name"]}_{match.Groups["first"]}{string.Concat(match.Groups["last"].Captures.Reverse())}");

    [GeneratedRegex(
        @"\bdot\((?:e_(?<first>[xyz]),(?!e_[xyz]\b)(?<name>\w+)(?:@e_(?<last>[xyz]))*|(?<name>\w+),e_(?<first>[xyz]))\)")]
    private static partial Regex Component();
}
