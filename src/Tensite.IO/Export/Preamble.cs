using Tensite.Expressions;
using Tensite.IO.Results;

namespace Tensite.IO.Export;

/// <summary>The comment above exported code: the equation, and what each name stands for, with its unit.</summary>
internal static class Preamble
{
    /// <param name="code">Receives the comment.</param>
    /// <param name="routine">What is exported.</param>
    /// <param name="layout">A sentence on how the language holds fields.</param>
    /// <param name="kind">Names the type of a variable, where the rank alone does not.</param>
    public static void Write(CodeText code, Routine routine, string layout, Func<Variable, string>? kind = null)
    {
        Equation equation = routine.Equation;
        string loss = ExpressionPrinter.Format(equation.Loss, 3);
        code.Comment((double.IsNaN(equation.Loss) ? "Written by Tensite. " : $"Found by Tensite. Loss {loss}. ")
            + (routine.Target.Unit is null ? "The data had no units." : "All values are in SI."));
        code.Comment("");
        code.Comment($"  {routine.Target.Name} = {equation.Expression}");
        code.Comment("");
        foreach (string doubt in Doubts(routine.Saved.Result, equation))
        {
            code.Comment(doubt);
        }

        if (equation.Energy is { } energy)
        {
            code.Comment($"It is the derivative in {energy.Argument} of W = {energy.Expression}.");
            code.Comment(energy.IsIncompressible ? "The material is incompressible, and the pressure is left out." : "");
        }

        code.Comment(layout);
        Variable[] all = [routine.Target, .. routine.Arguments, .. routine.Constants, .. routine.Definitions];
        int width = all.Max(variable => variable.Identifier.Length);
        foreach (Variable variable in all)
        {
            string unit = variable.Unit switch { null => "", "1" => ", dimensionless", var text => $" in {text}" };
            code.Comment($"  {variable.Identifier.PadRight(width)}  {(kind ?? Kind)(variable)}{unit}{Remark(routine, variable)}");
        }

        foreach (Term term in equation.Terms.Where(term => term.Unit is not null))
        {
            code.Comment($"The coefficient of {term.Expression} is in {term.Unit}.");
        }

        foreach (FittedConstant constant in equation.Constants.Where(constant => constant.Unit is not null))
        {
            code.Comment($"The number {ExpressionPrinter.Format(constant.Value, 5)} is in {constant.Unit}.");
        }

        // The caller differentiates these, so must know what they are.
        Operation[] derivatives = [.. routine.Arguments.Select(variable => variable.Derivative).OfType<Operation>()];
        HashSet<string> operands = [.. derivatives.SelectMany(derivative => Lexer.NamesIn(derivative.Text))];
        foreach (SavedField field in routine.Saved.AllFields.Reverse().Where(field => operands.Contains(field.Name)))
        {
            if ((field.Expression ?? (field.Values is [double value] ? ExpressionPrinter.Format(value) : null)) is { } meaning)
            {
                code.Comment($"Under the derivatives, {field.Name} = {meaning}.");
                operands.UnionWith(Lexer.NamesIn(meaning));
            }
        }
    }

    /// <summary>What must not be lost on the way from the report to a solver.</summary>
    public static IEnumerable<string> Doubts(Result result, Equation equation) =>
    [
        .. result.Equation is null ? ["Caution: no equation beat noise on this data, and neither does this one."]
            : result.Equation.Expression != equation.Expression ? ["This is not the recommended equation."]
            : result.Verdict == Verdict.Partial ? [$"Caution: the fit is only partial. {result.Summary}"]
            : Array.Empty<string>(),
        .. equation.Poles.Select(pole => $"Caution: the divisor {pole} changes sign within the data."),
    ];

    private static string Kind(Variable variable) => variable.Rank switch
    {
        0 => "scalar",
        1 => $"vector of {variable.Size}",
        _ => $"{string.Join(" x ", Enumerable.Repeat(variable.Size, variable.Rank))} tensor",
    };

    private static string Remark(Routine routine, Variable variable)
    {
        IReadOnlyList<double> values = routine.Saved.Find(variable.Name)?.Values ?? [];
        string? meaning = variable switch
        {
            _ when variable == routine.Target => "the result"
                + (routine.Saved.Find(variable.Name)?.Expression is { } definition ? $", which stands for {definition}" : ""),
            { Derivative: { } derivative } => derivative.Text + Convention(derivative),
            { Value: Number number } => $"the constant {number}",
            { Value: { } value } => value.Text,
            _ when values.Count > 1 =>
                $"a constant, which was {string.Join(", ", values.Distinct().Select(item => ExpressionPrinter.Format(item)))}",
            _ => null,
        };
        string? original = variable.Name == variable.Identifier || variable.Name == variable.Derivative?.Text
            ? null
            : $"'{variable.Name}'";
        string[] parts = [.. new[] { original, meaning }.OfType<string>()];
        return parts.Length == 0 ? "" : ": " + string.Join(", ", parts);
    }

    private static string Convention(Operation derivative) => (derivative.Operator, derivative.Rank) switch
    {
        (Operator.Grad, 2) => ", whose row i and column j is du_i/dx_j",
        (Operator.Grad, > 2) => ", whose last index is the direction",
        (Operator.Div, > 1) => ", which sums over the last index",
        (Operator.Div, 1) => ", whose component i is dA_ij/dx_j",
        (Operator.Curl, 0) => ", the component normal to the plane",
        (Operator.Advect, _) => ", that is u_k dA/dx_k",
        _ => "",
    };
}
