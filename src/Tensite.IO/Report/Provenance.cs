using System.Globalization;
using Tensite.IO.Results;

namespace Tensite.IO.Report;

/// <summary>The end of the report: the data, fields and settings that reproduce it.</summary>
internal sealed class Provenance(SavedResult saved, Formulas formulas)
{
    // These keep the page small whatever the problem. The result file has everything.
    private const int MostRows = 200, MostCharacters = 40_000;

    private static readonly string[] Stops =
    [
        "more work no longer improved the equation", "the fit was exact", "the last generation was run",
        "the time limit was reached", "it was interrupted", "the solver's runs were used up",
        "the memory limit was reached",
    ];

    public string Fields()
    {
        IEnumerable<string> rows = saved.AllFields.Take(MostRows).Select(field => Html.Row(
            formulas.Name(field.Name),
            Kind(field),
            Html.Escape(Formulas.Unit(field.ReadableUnit)),
            Range(field),
            field.Expression is { } expression ? formulas.Equation("", expression)
                : field.Values.Count > 0 ? "constant"
                : Html.Escape(string.Join(", ", field.Columns.Count > 0 ? field.Columns : [field.From ?? field.Name]))));
        return Html.Table("fields", ["Name", "Kind", "Unit", "Values in SI", "From"], rows);
    }

    /// <param name="settings">As text, for a page that has no script to fill them in.</param>
    public string Run(string settings = "")
    {
        static string Item(string name, string? html) => string.IsNullOrEmpty(html) ? "" : $"<dt>{name}<dd>{html}";
        static string? Code(string? text) => text is null ? null : $"<code>{Html.Escape(Cut(text))}</code>";
        SearchStatistics search = saved.Result.Search;
        IEnumerable<string> data = saved.Cases.Take(MostRows).Select(item =>
            $"{Code(string.Join(", ", item.Paths))}, {Wording.Count(item.Points, "point")}"
            + (item.IsTest ? ", for testing only" : ""));
        string sample = search.SampledPoints > 0 && search.SampledPoints < search.Points
            ? $" The form was searched on {Formulas.Count(search.SampledPoints)} points "
                + $"and fitted on {Formulas.Count(search.Points)}."
            : "";
        return "<dl class=facts>"
            + Item("Data", string.Join("<br>", data))
            + Item("Valid rows", Code(saved.Valid))
            + Item("Rows", Code(saved.Where))
            + Item("Derivatives", string.Join(
                "<br>", saved.DerivativeReports.Select(report => Html.Escape(report.Sentence)).Distinct().Take(MostRows)))
            + Item("Search", $"{formulas.Number(search.Seconds, 2)} s, {Wording.Count(search.TermsListed, "term")} listed, "
                + $"{Wording.Count(search.Generations, "generation")}. It ended because {Stops[(int)search.Stop]}.{sample}")
            + Item("Command", Code(saved.Command))
            + Item("Seed", saved.Settings.Seed.ToString(CultureInfo.InvariantCulture))
            + Item("Settings", $"<code id=settings>{Html.Escape(settings)}</code>")
            + Item("Version", $"Tensite {Html.Escape(saved.Version)}")
            + Item("Problem file", saved.ProblemText is null
                ? null
                : $"{Code(saved.ProblemPath)}<pre>{Html.Escape(Cut(saved.ProblemText))}</pre>")
            + "</dl>";
    }

    private static string Cut(string text) =>
        text.Length <= MostCharacters ? text : $"{text[..MostCharacters]}\n… The rest is in {ResultFile.Name}.";

    private static string Kind(SavedField field) => field.Rank switch
    {
        0 => "scalar",
        1 => $"{field.Size}D vector",
        > 2 => $"{field.Size}D tensor of rank {field.Rank}",
        _ when field.Symmetry == default => $"{field.Size} × {field.Size} tensor",
        _ => $"{field.Size} × {field.Size} {ResultNames.Symmetries[(int)field.Symmetry]}",
    };

    private string Range(SavedField field)
    {
        IEnumerable<ValueRange> ranges = field.Values.Count > 0 ? [ValueRange.Of([.. field.Values])] : field.Ranges;
        ValueRange? all = ranges.Aggregate(
            (ValueRange?)null, (a, b) => a is null ? b : new(Math.Min(a.Min, b.Min), Math.Max(a.Max, b.Max)));
        return all is null ? ""
            : all.Min == all.Max ? formulas.Number(all.Min, 8)
            : $"{formulas.Number(all.Min)} to {formulas.Number(all.Max)}";
    }
}
