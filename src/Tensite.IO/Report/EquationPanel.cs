namespace Tensite.IO.Report;

/// <summary>The top of the report: one equation, typeset, with its verdict, its intervals and its errors.</summary>
internal sealed class EquationPanel(Result result, Formulas formulas)
{
    private static readonly string[] Verdicts = ["No equation", "Partial fit", "Good fit", "Exact fit"];

    /// <summary>In place of an equation, where nothing beats noise.</summary>
    public string None() =>
        $"<article class=panel data-equation=-1><p class=equation>No equation was found for {formulas.Target}</p>"
        + $"{Verdict()}</article>";

    public string Of(ShownEquation shown, int index)
    {
        Equation equation = shown.Equation;
        string verdict = shown.IsRecommended ? Verdict() :
            $"<p class=verdict><b class=\"badge other\">Equation {shown.Number} of the front</b> "
            + (result.Equation is null ? "It does not beat noise" : "This is not the recommended equation")
            + ". <button type=button class=back>Go back</button></p>";
        string ofTidy = equation.TidyError is null ? "" : $", with an error of {formulas.Percent(equation.TidyError)}";
        string tidy = equation.Tidy is null ? "" :
            $"<p class=tidy><span class=label>This fits as well{ofTidy}</span> "
            + $"{formulas.Equation(formulas.LeftSide, equation.Tidy)}</p>";
        string poles = Html.List("warnings", shown.IsRecommended && result.Warnings.Count > 0 ? [] :
            equation.Poles.Select(pole => $"The divisor {pole} changes sign within the data, so the equation has a pole there."));
        return $"""
            <article class=panel data-equation={index}{(shown.IsRecommended ? "" : " hidden")}>
            {Headline(equation)}
            {tidy}{verdict}{poles}{Coefficients(equation)}{ConstraintSection.Margins(equation, formulas)}{Figures(equation)}
            </article>
            """;
    }

    private static int DigitsOf(double value, Uncertainty? uncertainty) => Math.Min(uncertainty?.DigitsOf(value) ?? 6, 10);

    // An energy is shown in its invariants. Its derivative, written out, would fill the page.
    private string Headline(Equation equation)
    {
        if (equation.Energy is not { } energy)
        {
            return $"<p class=equation>{formulas.Equation(formulas.LeftSide, equation.ToString())}</p>";
        }

        IEnumerable<string> meanings =
            energy.Definitions.Select(one => $"<code>{Html.Escape($"{one.Name} = {one.Expression}")}</code>");
        IEnumerable<string> values =
            energy.Parameters.Select(one => $"{Html.Escape(one.Name)} = {formulas.Number(one.Value, 5)}");
        return $"<p class=equation>{formulas.Equation(formulas.Of("W"), energy.Expression)}</p>"
            + $"<p class=note>{formulas.Target} is the derivative of this energy in {formulas.Name(energy.Argument)}, "
            + $"with {string.Join(", ", meanings)}.</p>"
            + (energy.Model is null ? ""
                : $"<p>This is the {Html.Escape(energy.Model)} model. In SI, {string.Join(", ", values)}.</p>");
    }

    private string Verdict() =>
        $"<p class=verdict><b class=\"badge v{(int)result.Verdict}\">{Verdicts[(int)result.Verdict]}</b> "
        + $"{Html.Escape(result.Summary)}</p>"
        + Html.List("warnings", result.Warnings)
        + (result.Alternatives.Count == 0 ? "" : "<ul class=warnings><li>This data cannot tell it from <a href=#alternatives>"
            + $"{Wording.Count(result.Alternatives.Count, "other form")}</a>.</ul>");

    private string Coefficients(Equation equation)
    {
        IEnumerable<string> terms = equation.Terms.Select((term, k) => Html.Row(
            formulas.Of(equation.Energy?.Terms[k] ?? term.Expression),
            Estimate(term.Coefficient, term.Unit, term.Uncertainty),
            Interval(term.Coefficient, term.Uncertainty),
            formulas.Percent(term.Share),
            formulas.Number(term.LossWithout)));
        IEnumerable<string> constants = equation.Constants.Select(constant => Html.Row(
            $"{formulas.Of(constant.Name)} in {formulas.Of(constant.Context)}",
            Estimate(constant.Value, constant.Unit, constant.Uncertainty),
            Interval(constant.Value, constant.Uncertainty),
            "",
            ""));
        string[] headings = ["Term", "Coefficient", "95% interval", "Size against the target", "Loss without it"];
        return Html.Table("numbers", headings, terms.Concat(constants))
            + "<p class=note>The intervals assume that the form of the equation is right. All numbers are in SI.</p>";
    }

    private string Estimate(double value, string? unit, Uncertainty? uncertainty) =>
        $"{formulas.Number(value, DigitsOf(value, uncertainty))} {Html.Escape(Formulas.Unit(unit))}";

    private string Interval(double value, Uncertainty? uncertainty)
    {
        string End(double end) => formulas.Number(end, DigitsOf(end, uncertainty));
        return uncertainty is null ? "–"
            : DigitsOf(value, uncertainty) > 7 ? "± " + formulas.Number((uncertainty.High - uncertainty.Low) / 2, 2)
            : $"{End(uncertainty.Low)} to {End(uncertainty.High)}";
    }

    private string Figures(Equation equation)
    {
        static string Figure(string name, string value) => $"<div><dt>{name}<dd>{value}</div>";
        return "<dl class=figures>"
            + Figure("Relative error", formulas.Percent(equation.RelativeError))
            + (equation.ValidationError is null ? "" : Figure("On held-out blocks", formulas.Percent(equation.ValidationError)))
            + (equation.TestError is null ? "" : Figure("On the test data", formulas.Percent(equation.TestError)))
            + Figure("Loss", formulas.Number(equation.Loss))
            + Figure("Complexity", Formulas.Count(equation.Complexity))
            + "</dl>";
    }
}
