using Tensite.IO.Results;

namespace Tensite.IO.Report;

/// <summary>Writes <c>report.html</c>: one page that loads nothing from elsewhere.</summary>
internal static class HtmlReport
{
    private const int MostRows = 60;

    private static readonly string[] Scripts =
        ["data.js", "charts.js", "fit.js", "curves.js", "search.js", "raster.js", "maps.js", "page.js"];

    /// <param name="saved">The result.</param>
    /// <param name="problem">The data that it was fitted on.</param>
    public static string Render(SavedResult saved, Problem problem)
    {
        Result result = saved.Result;
        if (saved.IsForSolver)
        {
            return SolverReport.Render(saved, problem);
        }

        var formulas = new Formulas(saved, problem);
        var panel = new EquationPanel(result, formulas);
        var provenance = new Provenance(saved, formulas);
        List<ShownEquation> shown = ShownEquation.Of(result);
        string source = string.Join(", ", saved.Cases.SelectMany(item => item.Paths).Take(4).Select(Path.GetFileName));
        const string Picture = "<section id=picture hidden><h2>The data</h2><p class=note></p><div class=grid></div></section>";
        string rows = problem.Observation is Observations.Weak.FieldObservation { IsWeak: true }
            ? $"{Formulas.Count(problem.WholeCount)} boxes"
            : Wording.Count(problem.WholeCount, "point");
        return $"""
            <!doctype html>
            <html lang=en>
            <meta charset=utf-8>
            <meta name=viewport content="width=device-width, initial-scale=1">
            <meta http-equiv=Content-Security-Policy
              content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>{Html.Escape(result.Target)} · Tensite</title>
            <style>{Asset("page.css")}{Asset("math.css")}{Asset("charts.css")}</style>
            <main>
            <header>
            <h1>Tensite</h1>
            <span>{Html.Escape(source)}{(source == "" ? "" : " · ")}{rows}</span>
            </header>
            {(result.Equation is null ? panel.None() : "")}{string.Join('\n', shown.Select(panel.Of))}
            {Html.List("notices", result.Notices.Take(MostRows))}
            <noscript><p class=note>The figures need JavaScript.</p></noscript>
            {Curves(problem, saved)}
            {StiffnessSection.Of(result.Stiffness, formulas)}
            {ConstraintSection.Of(saved, problem, formulas)}
            {Front(shown, saved, formulas)}
            <section id=parity hidden><h2>Predicted against true</h2><p class=note></p><div class=grid></div></section>
            <section id=sizes hidden><h2>Size of each term</h2><p class=note></p><div class=scroll></div></section>
            <section id=maps hidden><h2>Maps</h2><p class=note></p><div class=controls></div><div class=grid></div></section>
            {(problem.Picture.Count > 0 ? Picture : "")}
            <section id=convergence hidden><h2>Convergence</h2>
            <p class=note>The loss of the best equation so far. It can rise, since the choice does not rest on it alone.</p>
            <div></div></section>
            {OutlierTable.Of(saved, problem, formulas)}
            {Ensemble(result.Ensemble, formulas)}
            {Alternatives(result.Alternatives, formulas)}
            <section><h2>Fields</h2>{provenance.Fields()}</section>
            <section id=run><h2>To reproduce this</h2>{provenance.Run()}</section>
            </main>
            <template id=target>{(problem.Space is null ? formulas.Target : formulas.LeftSide)}</template>
            <script type=application/json id=data>{new PlotData(saved, problem, formulas).ToJson(shown)}</script>
            <script>{string.Concat(Scripts.Select(Asset))}</script>
            </html>

            """;
    }

    public static string Asset(string name)
    {
        using var reader = new StreamReader(
            typeof(HtmlReport).Assembly.GetManifestResourceStream($"Tensite.IO.Report.Assets.{name}")!);
        return reader.ReadToEnd();
    }

    // Only laboratory tests and energies have curves.
    private static string Curves(Problem problem, SavedResult saved) =>
        problem.Measurements.Count == 0 && saved.Settings.Potential is null
            ? ""
            : "<section id=curves hidden><h2>The tests</h2><p class=note></p><div class=grid></div></section>";

    private static string Front(List<ShownEquation> shown, SavedResult saved, Formulas formulas)
    {
        if (shown.TrueForAll(item => item.IsRecommended))
        {
            return "";
        }

        IEnumerable<string> rows = shown.Select((item, index) => Html.Row(
            $"<label><input type=radio name=equation value={index}> {(item.Number > 0 ? item.Number : null)}</label>",
            formulas.Of(item.Equation.Energy?.Expression ?? item.Equation.Factored ?? item.Equation.Expression)
                + (item.IsRecommended ? " <b class=mark>recommended</b>" : ""),
            Formulas.Count(item.Equation.Complexity),
            formulas.Percent(item.Equation.RelativeError)));
        (string title, string note) =
            saved.Settings.Template is not null ? ("Other versions of the form", "They may include the form as it was written.")
            : saved.Result.Equation is null ? ("Attempts that do not beat noise", "The best at each complexity.")
            : ("Simpler and longer equations", "The best at each complexity.");
        return $"<section id=front><h2>{title}</h2><p class=note>{note} "
            + "<span class=screen>Choose a point or a row, and the whole page shows that equation.</span></p>"
            + $"<div class=chart></div>{Html.Table("front", ["No.", "Equation", "Complexity", "Error"], rows)}</section>";
    }

    private static string Ensemble(Ensemble? ensemble, Formulas formulas)
    {
        if (ensemble is null)
        {
            return "";
        }

        IEnumerable<string> rows = ensemble.Terms.Take(MostRows).Select(term => Html.Row(
            formulas.Of(term.Expression),
            $"<span class=meter><span style=\"width:{(int)(100 * term.Frequency)}%\"></span></span>"
                + $"<span class=reading>{formulas.Percent(term.Frequency)}</span>",
            formulas.Number(term.Mean, 5),
            formulas.Number(term.Spread, 2)));
        return "<section id=ensemble><h2>Ensemble</h2><p class=note>How often each term was found in "
            + $"{Wording.Count(ensemble.Members, "run")} on {Formulas.Count(ensemble.Subsample)} random points each.</p>"
            + Html.Table("numbers", ["Term", "Found in", "Mean coefficient", "Spread"], rows)
            + "</section>";
    }

    public static string Alternatives(IReadOnlyList<Alternative> alternatives, Formulas formulas) =>
        alternatives.Count == 0 ? "" :
        "<section id=alternatives><h2>Forms that this data cannot tell apart</h2>"
        + "<p class=note>Each fits as well as the recommended equation. "
        + "Only other data, or physics, can decide between them.</p>"
        + Html.Table("forms", ["In place of", "there could be", "which gives"], alternatives.Take(MostRows).Select(item =>
            Html.Row(formulas.Of(item.Term), formulas.Of(item.Replacement), formulas.Of(item.Expression))))
        + "</section>";
}
