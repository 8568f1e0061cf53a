using System.Globalization;
using Tensite.Expressions;
using Tensite.IO.Results;

namespace Tensite.IO.Report;

/// <summary>The report of a search through a solver. There is no target to plot against, so it shows the trials.</summary>
internal static class SolverReport
{
    private const int MostRows = 2000, Width = 960, Height = 300, Margin = 56;

    public static string Render(SavedResult saved, Problem problem)
    {
        Result result = saved.Result;
        var formulas = new Formulas(saved, problem);
        var provenance = new Provenance(saved, formulas);
        int failed = result.Trials.Count(trial => trial.Failure is not null);
        string settings = JsonOutput.Document(indented: false, json => SettingsJson.Write(json, saved.Settings));
        return $"""
            <!doctype html>
            <html lang=en>
            <meta charset=utf-8>
            <meta name=viewport content="width=device-width, initial-scale=1">
            <meta http-equiv=Content-Security-Policy content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Html.Escape(result.Target)} · Tensite</title>
            <style>{HtmlReport.Asset("page.css")}{HtmlReport.Asset("math.css")}</style>
            <main>
            <header><h1>Tensite</h1><span>{Wording.Count(result.Trials.Count, "trial")}, {failed} failed</span></header>
            {Panels(saved, problem, formulas)}
            <p class=note>Errors and sizes are shares of the law's effect on the solver's residuals. The loss is their sum of squares.</p>
            {Html.List("notices", result.Notices)}
            {Front(result, formulas)}
            {HtmlReport.Alternatives(result.Alternatives, formulas)}
            <section id=trials><h2>Trials</h2>
            <p class=note>The sum of squares of each run. The line is the least so far, and a cross is a failed run.</p>
            {Chart(result.Trials)}
            {Trials(result.Trials.Where(trial => trial.Failure is not null), formulas, "Failed trials", isOpen: true)}
            {Trials(result.Trials, formulas, "All trials", isOpen: false)}
            </section>
            <section><h2>Fields</h2>{provenance.Fields()}</section>
            <section id=run><h2>To reproduce this</h2>{provenance.Run(settings)}</section>
            </main>
            </html>

            """;
    }

    private static string Panels(SavedResult saved, Problem problem, Formulas formulas)
    {
        if (saved.Result.Equation is not { } equation)
        {
            return new EquationPanel(saved.Result, formulas).None();
        }

        IEnumerable<SavedResult> further = equation.Companions.Select(saved.About);
        return string.Concat(further.Prepend(saved).Select(law =>
            new EquationPanel(law.Result, new Formulas(law, problem)).Of(new ShownEquation(law.Result.Equation!, 0, true), 0)));
    }

    private static string Front(Result result, Formulas formulas)
    {
        string Laws(Equation equation) => formulas.Of(equation.ToString()) + string.Concat(equation.Companions.Select(
            law => "<br>" + formulas.Equation(formulas.Name(law.Target), law.Equation.ToString())));
        IEnumerable<string> rows = result.Front.Select((equation, index) => Html.Row(
            Formulas.Count(index + 1),
            Laws(equation) + (equation.Loss == result.Equation?.Loss ? " <b class=mark>recommended</b>" : ""),
            Formulas.Count(equation.Complexity),
            formulas.Number(equation.Loss)));
        return result.Front.Count == 0 ? "" :
            "<section id=front><h2>Simpler and longer equations</h2><p class=note>The best that was run at each complexity.</p>"
            + $"{Html.Table("front", ["No.", "Equation", "Complexity", "Sum of squares"], rows)}</section>";
    }

    private static string Trials(IEnumerable<TrialRecord> trials, Formulas formulas, string title, bool isOpen)
    {
        string[] rows = [.. trials.Take(MostRows).Select(trial => Html.Row(
            Formulas.Count(trial.Number),
            Html.Escape(trial.Purpose),
            $"<code>{Html.Escape(NumberRounding.Round(trial.Expression, 5))}</code>",
            trial.Failure is null ? formulas.Number(trial.SumOfSquares, 5) : Html.Escape(trial.Failure),
            formulas.Number(trial.Seconds, 2),
            $"<code>{Html.Escape(trial.Log)}</code>"))];
        return rows.Length == 0 ? "" : $"<details{(isOpen ? " open" : "")}><summary>{title}</summary>"
            + Html.Table("fields", ["No.", "Purpose", "Law", "Outcome", "Seconds", "Log"], rows) + "</details>";
    }

    private static string Chart(IReadOnlyList<TrialRecord> trials)
    {
        double[] decades =
            [.. trials.Where(trial => trial.SumOfSquares > 0).Select(trial => Math.Log10(trial.SumOfSquares!.Value))];
        if (decades.Length == 0)
        {
            return "";
        }

        (int low, int high) = ((int)Math.Floor(decades.Min()), (int)Math.Floor(decades.Max()) + 1);
        int last = trials[^1].Number;
        int X(int number) => Margin + (int)((Width - 1.5 * Margin) * number / last);
        int Y(double decade) => Margin / 2 + (int)((Height - Margin) * (high - Math.Max(decade, low)) / (high - low));
        List<FormattableString> marks = [];
        for (int decade = high; decade >= low; decade -= (high - low + 7) / 8)
        {
            marks.Add($"<path d=\"M{Margin} {Y(decade)}H{X(last)}\" stroke=\"var(--rule)\"/>");
            marks.Add($"<text x=\"{Margin - 6}\" y=\"{Y(decade) + 4}\" text-anchor=\"end\">1e{decade}</text>");
        }

        List<FormattableString> line = [];
        double least = double.PositiveInfinity;
        foreach (TrialRecord trial in trials)
        {
            if (trial.SumOfSquares is not { } squares)
            {
                marks.Add($"<path d=\"M{X(trial.Number) - 4} 8l8 8m0 -8l-8 8\" stroke=\"var(--bad)\"/>");
                continue;
            }

            least = Math.Min(least, Math.Log10(squares));
            line.Add($"{(line.Count == 0 ? 'M' : 'H')}{X(trial.Number)}{(line.Count == 0 ? ' ' : 'V')}{Y(least)}");
            marks.Add($"<circle cx=\"{X(trial.Number)}\" cy=\"{Y(Math.Log10(squares))}\" r=\"2\" fill=\"var(--accent)\"/>");
        }

        marks.Add(
            $"<path d=\"{string.Concat(line.Select(FormattableString.Invariant))}\" fill=\"none\" stroke=\"var(--second)\"/>");
        marks.Add($"<text x=\"{X(last)}\" y=\"{Height - 8}\" text-anchor=\"end\">trial {last}</text>");
        return string.Create(
            CultureInfo.InvariantCulture, $"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" font-size=\"12\" ")
            + $"aria-label=\"Sum of squares by trial\" fill=\"var(--muted)\">{string.Concat(marks.Select(FormattableString.Invariant))}</svg>";
    }
}
