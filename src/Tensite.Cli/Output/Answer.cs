using System.Text;
using Tensite.Cli.Shell;
using Tensite.Expressions;
using Tensite.IO;
using Tensite.IO.Results;

namespace Tensite.Cli.Output;

/// <summary>A result as it is printed for people: the equation and the verdict first, then the evidence.</summary>
internal sealed class Answer(Result result, Terminal terminal)
{
    private const int LongestFront = 8;
    private const int LongestEnsemble = 12;

    private readonly StringBuilder _text = new();

    /// <summary>They give the cases their names.</summary>
    public IReadOnlyList<SavedCase> Cases { get; init; } = [];

    /// <summary>What the errors of the cases are measured in, if not the target.</summary>
    public string? Measure { get; init; }

    private int Width => terminal.Width;

    /// <param name="asWritten">The user's own form with its numbers untouched, if it was scored.</param>
    public string Render(Equation? asWritten = null)
    {
        if (result.Equation?.Energy is { } energy)
        {
            _text.Append(EnergyText.Render(energy, result.Target, terminal));
        }
        else if (result.Equation is { } equation)
        {
            Bold(TextLayout.WrapSum(equation.ToString(), Width, $"{result.Target} = "));
            foreach ((string target, Equation law) in equation.Companions)
            {
                Bold(TextLayout.WrapSum(law.ToString(), Width, $"{target} = "));
            }

            if (equation.Tidy is { } tidy && NumberRounding.Round(tidy, 5) != equation.ToString())
            {
                string error = equation.TidyError is { } own && result.Verdict != Verdict.Exact
                    ? $", with an error of {Numbers.Share(own)}"
                    : "";
                _text.Append("\nA tidier form fits as well").Append(error).Append(":\n");
                _text.Append(TextLayout.WrapSum(NumberRounding.Round(tidy, 5), Width, $"{result.Target} = "));
            }
        }
        else
        {
            Bold($"No equation found for {result.Target}.");
        }

        _text.Append('\n').Append(result.Summary.Length > 0 ? TextLayout.Wrap(result.Summary, Width) : "");
        foreach (string warning in result.Warnings)
        {
            _text.Append(TextLayout.Wrap(warning, Width, "Warning: "));
        }

        if (result.Equation is not null)
        {
            Terms(result.Equation);
            result.Equation.Companions.ToList().ForEach(companion => Terms(companion.Equation, $" of {companion.Target}"));
            Stiffness(result.Stiffness);
            Constraints(result.Equation);
            Errors(result.Equation, asWritten);
            CaseErrors();
        }

        Section("This data cannot tell these apart", ["term", "could be"], result.Alternatives.Select(other =>
            new[] { NumberRounding.Round(other.Term, 5), NumberRounding.Round(other.Replacement, 5) }));
        Front();
        if (result.Ensemble is { } ensemble)
        {
            Section(
                $"Ensemble of {Wording.Count(ensemble.Members, "run")} on {Wording.Count(ensemble.Subsample, "point")} each",
                ["term", "found in", "mean", "spread"],
                ensemble.Terms.Take(LongestEnsemble).Select(term => new[]
                {
                    NumberRounding.Round(term.Expression, 5), Numbers.Share(term.Frequency), Numbers.Short(term.Mean),
                    Numbers.Short(term.Spread, 2),
                }));
        }

        return _text.Append('\n').Append(TextLayout.Wrap(Effort(result.Search, result.Trials.Count), Width)).ToString();
    }

    private static string Effort(SearchStatistics search, int trials) =>
        $"{Wording.Count(search.Points, "point")}"
        + (search.SampledPoints > 0 && search.SampledPoints < search.Points
            ? $" (searched on {Wording.Count(search.SampledPoints, "point")})"
            : "")
        + (search.TermsListed > 0 ? $", {Wording.Count(search.TermsListed, "term")} listed" : "")
        + (trials > 0 ? $", {Wording.Count(trials, "trial")}" : "")
        + (search.Generations > 0 ? $", {Wording.Count(search.Generations, "generation")}" : "")
        + $", {Numbers.Short(search.Seconds, 2)} s."
        + search.Stop switch
        {
            StopReason.TimeLimit => " The time limit ended the search; this is the best so far.",
            StopReason.MemoryLimit => " The memory limit ended the search; this is the best so far.",
            StopReason.Cancelled => " The search was interrupted; this is the best so far.",
            _ => "",
        };

    private static string[] Estimate(string name, double value, Uncertainty? uncertainty, string? unit)
    {
        int digits = Numbers.DigitsFor(value, uncertainty);
        string interval = uncertainty is null ? "" : Interval(uncertainty, digits);
        return [NumberRounding.Round(name, 5), Numbers.Short(value, digits), unit ?? "", interval];
    }

    // Ends that even the most digits hardly tell apart are shown as a half-width.
    private static string Interval(Uncertainty ends, int digits) =>
        digits == Numbers.MostDigits && Numbers.Short(ends.Low, digits - 1) == Numbers.Short(ends.High, digits - 1)
            ? $"+-{Numbers.Short((ends.High - ends.Low) / 2, 2)}"
            : $"{Numbers.Short(ends.Low, digits)} to {Numbers.Short(ends.High, digits)}";

    private void Terms(Equation equation, string whose = "")
    {
        static string[] OfTerm(Term term) =>
        [
            .. Estimate(term.Expression, term.Coefficient, term.Uncertainty, term.Unit),
            Numbers.Share(term.Share),
            term.LossWithout is { } loss ? Numbers.Short(loss, 3) : "",
        ];
        static string[] OfConstant(FittedConstant constant) =>
        [
            .. Estimate(constant.Name, constant.Value, constant.Uncertainty, constant.Unit),
            NumberRounding.Round(constant.Context, 5),
        ];
        string[] headings = ["term", "coefficient", "unit", "95% interval", "size", "loss without it"];
        Section("Terms" + whose, headings, EnergyText.Terms(equation).Select(OfTerm));
        Section("Constants" + whose, ["name", "value", "unit", "95% interval", "in"], equation.Constants.Select(OfConstant));
    }

    private void Stiffness(Stiffness? stiffness)
    {
        if (stiffness is not null)
        {
            var table = new VoigtTable(stiffness);
            Section(table.Title, ["", .. table.Components], table.Components.Zip(
                table.Rows, string[] (name, row) => [name, .. row.Select(entry => Numbers.Short(entry, 4))]));
            Section("Material constants", ["name", "value", "unit", "95% interval"], table.Constants.Select(
                constant => Estimate(constant.Name, constant.Value, constant.Uncertainty, constant.Unit)));
        }
    }

    private void Constraints(Equation equation) => Section(
        "Constraints",
        ["constraint", "standing", "margin"],
        equation.Constraints.Select(check => new[]
        {
            check.Constraint, ConstraintWording.Standing(check),
            ConstraintWording.Margin(check) is { } margin ? $"{Numbers.Short(100 * margin, 2)}%" : "",
        }));

    private void CaseErrors() => Section(
        $"Error of {Measure ?? result.Target} by case",
        ["case", "points", "equation", "baseline"],
        result.CaseErrors.Select(error => new[]
        {
            ConstraintWording.Name(error, Cases), $"{error.Points}", Numbers.Share(error.Error),
            error.BaselineError is { } baseline ? Numbers.Share(baseline) : "",
        }));

    private void Errors(Equation equation, Equation? asWritten)
    {
        string whole = result.Trials.Count > 0 ? "the law's effect on the solver's residuals" : "the target";
        string Overall(Equation scored) => $"{Numbers.Share(scored.RelativeError)} of {whole}"
            + (scored.ValidationError is { } held ? $"; {Numbers.Share(held)} on held-out blocks" : "")
            + (scored.TestError is { } test ? $"; {Numbers.Share(test)} on the test cases" : "")
            + $"; loss {Numbers.Short(scored.Loss, 3)}";
        _text.Append('\n');
        Bold("Error");
        _text.Append(TextLayout.Wrap(Overall(equation), Width, "  "));
        if (equation.Components.Count > 1)
        {
            IEnumerable<string> parts = equation.Components.Select(part => $"{part.Name} {Numbers.Share(part.RelativeError)},");
            _text.Append(TextLayout.Fill(parts, Width, "  ").TrimEnd('\n', ',')).Append('\n');
        }

        if (asWritten is not null)
        {
            _text.Append(TextLayout.Wrap($"As written, without fitting: {Overall(asWritten)}", Width, "  "));
        }
    }

    private void Bold(string lines) => _text.Append(terminal.Bold(lines.TrimEnd())).Append('\n');

    // A long front is shown around the recommended equation.
    private void Front()
    {
        int chosen = result.Front.ToList().FindIndex(equation => equation.Expression == result.Equation?.Expression);
        int first = Math.Max(0, Math.Min(chosen - LongestFront + 3, result.Front.Count - LongestFront));
        if (result.Front.Count > 1 || chosen < 0)
        {
            Section(
                $"Front{(chosen < 0 ? "" : " (* is recommended)")}",
                ["no.", "symbols", "error", "equation"],
                result.Front.Index().Skip(first).Take(LongestFront).Select(entry => new[]
                {
                    $"{entry.Index + 1}{(entry.Index == chosen ? " *" : "")}", $"{entry.Item.Complexity}",
                    Numbers.Share(entry.Item.RelativeError),
                    NumberRounding.Round(entry.Item.Energy?.Expression ?? entry.Item.ToString(), 4) + string.Concat(
                        entry.Item.Companions.Select(law =>
                            $"; {law.Target} = {NumberRounding.Round(law.Equation.ToString(), 4)}")),
                }));
        }
    }

    private void Section(string title, string[] headings, IEnumerable<string[]> rows)
    {
        if (rows.ToList() is [_, ..] all)
        {
            _text.Append('\n');
            Bold(TextLayout.Wrap(title, Width));
            _text.Append(TextLayout.Table(headings, all, Width));
        }
    }
}
