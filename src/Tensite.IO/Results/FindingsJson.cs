namespace Tensite.IO.Results;

/// <summary>The keys of the result file that hold the library's <see cref="Result"/>.</summary>
internal static class FindingsJson
{
    public static void Write(JsonOutput json, Result result)
    {
        json.Text("target", result.Target);
        json.Object("equation", result.Equation, equation => EquationJson.Write(json, equation));
        json.Text("verdict", ResultNames.Verdicts[(int)result.Verdict]);
        json.Text("summary", result.Summary);
        json.Texts("warnings", result.Warnings);
        json.Texts("notices", result.Notices);
        json.Objects("alternatives", result.Alternatives, alternative =>
        {
            json.Text("term", alternative.Term);
            json.Text("replacement", alternative.Replacement);
            json.Text("expression", alternative.Expression);
        });
        json.Object("stiffness", result.Stiffness, stiffness => StiffnessJson.Write(json, stiffness));
        json.Objects("case_errors", result.CaseErrors, error => ConstraintJson.Write(json, error));
        json.Object("ensemble", result.Ensemble, ensemble => Write(json, ensemble));
        json.Objects("front", result.Front, equation => EquationJson.Write(json, equation));
        json.Objects("trials", result.Trials, trial => TrialJson.Write(json, trial));
        json.Object("search", result.Search, search => Write(json, search));
    }

    public static Result Read(JsonInput json) => new()
    {
        Target = json["target"].Text(),
        Equation = json["equation"].IsNull ? null : EquationJson.Read(json["equation"]),
        Verdict = (Verdict)json["verdict"].Choice(ResultNames.Verdicts),
        Summary = json["summary"].Optional?.Text() ?? "",
        Warnings = json["warnings"].Texts(),
        Notices = json["notices"].Texts(),
        Alternatives = json["alternatives"].List(item =>
            new Alternative(item["term"].Text(), item["replacement"].Text(), item["expression"].Text())),
        Stiffness = json["stiffness"].Optional is { } stiffness ? StiffnessJson.Read(stiffness) : null,
        CaseErrors = json["case_errors"].List(ConstraintJson.ReadCase),
        Ensemble = json["ensemble"].IsNull ? null : ReadEnsemble(json["ensemble"]),
        Front = json["front"].List(EquationJson.Read),
        Trials = json["trials"].List(TrialJson.Read),
        Search = ReadSearch(json["search"]),
    };

    private static void Write(JsonOutput json, Ensemble ensemble)
    {
        json.Integer("members", ensemble.Members);
        json.Integer("subsample", ensemble.Subsample);
        json.Objects("terms", ensemble.Terms, term =>
        {
            json.Text("expression", term.Expression);
            json.Number("frequency", term.Frequency);
            json.Number("mean", term.Mean);
            json.Number("spread", term.Spread);
        });
    }

    private static Ensemble ReadEnsemble(JsonInput json) => new(
        json["members"].Integer(),
        json["subsample"].Integer(),
        json["terms"].List(item => new EnsembleTerm(
            item["expression"].Text(), item["frequency"].Number(), item["mean"].Number(), item["spread"].Number())));

    private static void Write(JsonOutput json, SearchStatistics search)
    {
        json.Number("seconds", search.Seconds);
        json.Integer("generations", search.Generations);
        json.Integer("terms_listed", search.TermsListed);
        json.Integer("points", search.Points);
        json.Integer("sampled_points", search.SampledPoints);
        json.Text("stop", ResultNames.Stops[(int)search.Stop]);
        json.Objects("history", search.History, step =>
        {
            json.Text("stage", step.Stage);
            json.Number("seconds", step.Seconds);
            json.Integer("generation", step.Generation);
            json.Number("loss", step.Loss);
            json.Text("expression", step.Expression);
        });
    }

    private static SearchStatistics ReadSearch(JsonInput json) => new()
    {
        Seconds = json["seconds"].Number(),
        Generations = json["generations"].Integer(),
        TermsListed = json["terms_listed"].Optional?.Integer() ?? 0,
        Points = json["points"].Optional?.Integer() ?? 0,
        SampledPoints = json["sampled_points"].Optional?.Integer() ?? 0,
        Stop = (StopReason)json["stop"].Choice(ResultNames.Stops),
        History = json["history"].List(item => new SearchProgress(
            item["stage"].Text(),
            item["seconds"].Number(),
            item["generation"].Integer(),
            item["loss"].Optional?.Number(),
            item["expression"].Optional?.Text())),
    };
}
