using Tensite.Cli.Shell;
using Tensite.Expressions;

namespace Tensite.Cli.Output;

/// <summary>An energy as it is printed: in its invariants, with their definitions and the model's name.</summary>
internal static class EnergyText
{
    private const int Digits = 5;

    public static string Render(Energy energy, string target, Terminal terminal)
    {
        string sum = TextLayout.WrapSum(NumberRounding.Round(energy.Expression, Digits), terminal.Width, "W = ");
        IEnumerable<string> meanings = energy.Definitions.Select(shorthand => $"{shorthand.Name} = {shorthand.Expression}")
            .Prepend($"{target} = dW/d{energy.Argument}");
        string text = $"{terminal.Bold(sum.TrimEnd())}\n\n"
            + string.Concat(meanings.Select(line => TextLayout.Wrap(line, terminal.Width, "  ")));
        if (energy.Model is null)
        {
            return text;
        }

        IEnumerable<string> values = energy.Parameters.Select(one => $"{one.Name} = {Numbers.Short(one.Value, Digits)}");
        return $"{text}\n"
            + TextLayout.Wrap($"This is the {energy.Model} model. In SI, {string.Join(", ", values)}.", terminal.Width);
    }

    /// <summary>An equation's terms, as those of its energy if it has one.</summary>
    public static IEnumerable<Term> Terms(Equation equation) => equation.Energy is { } energy
        ? equation.Terms.Zip(energy.Terms, (term, text) => term with { Expression = text })
        : equation.Terms;
}
