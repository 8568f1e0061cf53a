namespace Tensite.IO.Results;

/// <summary>The constraints, an equation's checks against them, and the errors of the cases, in the result file.</summary>
internal static class ConstraintJson
{
    public static void Write(JsonOutput json, ConstraintSet constraints)
    {
        json.Texts("holds", constraints.Holds);
        json.Objects("limits", constraints.Limits, limit =>
        {
            json.Text("as", limit.Input);
            json.Number("to", limit.To);
            json.Text("law", limit.Law);
        });
        json.Objects("range", constraints.Ranges, range =>
        {
            json.Text("input", range.Input);
            json.Number("low", range.Low);
            json.Number("high", range.High);
        });
    }

    public static ConstraintSet? ReadSet(JsonInput json) => json.IsNull ? null : new()
    {
        Holds = json["holds"].Texts(),
        Limits = json["limits"].List(item => new Limit(item["as"].Text(), item["to"].Number(), item["law"].Text())),
        Ranges = json["range"].List(item => new InputRange(item["input"].Text(), item["low"].Number(), item["high"].Number())),
    };

    public static void Write(JsonOutput json, ConstraintCheck check)
    {
        json.Text("constraint", check.Constraint);
        json.Flag("met", check.IsMet);
        json.Flag("by_construction", check.IsByConstruction);
        json.Integer("probes", check.Probes);
        json.Number("margin", check.Margin);
        json.Text("where", check.Where);
    }

    public static ConstraintCheck ReadCheck(JsonInput json) => new(json["constraint"].Text(), json["met"].Flag())
    {
        IsByConstruction = json["by_construction"].Flag(),
        Probes = json["probes"].Integer(),
        Margin = json["margin"].Optional?.Number(),
        Where = json["where"].Optional?.Text(),
    };

    public static void Write(JsonOutput json, CaseError error)
    {
        json.Integer("case", error.Case);
        json.Text("role", ResultNames.Roles[error.IsTest ? 1 : 0]);
        json.Integer("points", error.Points);
        json.Number("error", error.Error);
        json.Number("baseline_error", error.BaselineError);
    }

    public static CaseError ReadCase(JsonInput json) => new(
        json["case"].Optional?.Integer(),
        json["role"].Choice(ResultNames.Roles) == 1,
        json["points"].Integer(),
        json["error"].Number(),
        json["baseline_error"].Optional?.Number());
}
