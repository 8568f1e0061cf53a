namespace Tensite.IO.Results;

/// <summary>What a search through a solver adds to the result file.</summary>
internal static class TrialJson
{
    public static void Write(JsonOutput json, TrialRecord trial)
    {
        json.Integer("number", trial.Number);
        json.Text("purpose", trial.Purpose);
        json.Text("expression", trial.Expression);
        json.Number("seconds", trial.Seconds);
        json.Number("sum_of_squares", trial.SumOfSquares);
        json.Text("failure", trial.Failure);
        json.Text("log", trial.Log);
    }

    public static TrialRecord Read(JsonInput json) =>
        new(json["number"].Integer(1), json["purpose"].Text(), json["expression"].Text(), json["seconds"].Number())
        {
            SumOfSquares = json["sum_of_squares"].Optional?.Number(),
            Failure = json["failure"].Optional?.Text(),
            Log = json["log"].Optional?.Text(),
        };

    public static void Write(JsonOutput json, Companion companion)
    {
        json.Text("target", companion.Target);
        json.Object("equation", companion.Equation, equation => EquationJson.Write(json, equation));
    }

    public static Companion ReadCompanion(JsonInput json) => new(json["target"].Text(), EquationJson.Read(json["equation"]));
}
