using Tensite.Constraints;
using Tensite.Expressions;
using Tensite.IO.Results;

namespace Tensite.IO.Report;

/// <summary>
/// The parts of the report that belong to a closure: margins, the errors of the cases, limits and the barycentric map.
/// </summary>
internal static class ConstraintSection
{
    /// <summary>The table of one equation's constraints.</summary>
    public static string Margins(Equation equation, Formulas formulas)
    {
        IEnumerable<string> rows = equation.Constraints.Select(check => Html.Row(
            $"<code>{Html.Escape(check.Constraint)}</code>",
            $"<span class={(check.IsMet ? "v2" : "v0")}>{ConstraintWording.Standing(check)}</span>",
            ConstraintWording.Margin(check) is { } margin ? formulas.Number(100 * margin, 2) + "%" : "–",
            Html.Escape(check.Where ?? "–")));
        return equation.Constraints.Count == 0 ? ""
            : Html.Table("constraints", ["Constraint", "Standing", "Margin", "Closest at"], rows)
                + "<p class=note>The margin is what an inequality has to spare at the worst probe, over the size of its "
                + "parts.</p>";
    }

    /// <summary>The sections about the recommended equation.</summary>
    public static string Of(SavedResult saved, Problem problem, Formulas formulas)
    {
        if (saved.Result.Equation is not { } equation)
        {
            return "";
        }

        ConstraintChecker? checker = saved.Settings.Constraints is { } constraints
            ? new ConstraintChecker(constraints, problem.Target, problem.Inputs, saved.Settings)
            : null;
        Expression law = formulas.Parse(equation.Expression);
        return Cases(saved, formulas) + LimitFigures.Of(checker?.Limits ?? [], law, problem, formulas)
            + BarycentricMap.Of(checker, law, problem);
    }

    private static string Cases(SavedResult saved, Formulas formulas)
    {
        if (saved.Result.CaseErrors.Count == 0)
        {
            return "";
        }

        (string? measure, string? baseline) = (saved.Settings.Measure, saved.Settings.Baseline);
        int columns = baseline is null ? 3 : 4;
        string[] headings = ["Case", "Points", "Equation", "Baseline"];
        IEnumerable<string> rows = saved.Result.CaseErrors.Select(error => Html.Row(new[]
        {
            Html.Escape(ConstraintWording.Name(error, saved.Cases)), Formulas.Count(error.Points), formulas.Percent(error.Error),
            formulas.Percent(error.BaselineError),
        }.Take(columns)));
        return "<section id=cases><h2>Error of each case</h2><p class=note>The relative error of "
            + $"{(measure is null ? formulas.Target : formulas.Of(measure))} under the recommended equation"
            + $"{(baseline is null ? "" : $", and under the baseline {formulas.Of(baseline)}")}.</p>"
            + $"{Html.Table("numbers", headings.Take(columns), rows)}</section>";
    }
}
