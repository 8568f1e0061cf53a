using System.Globalization;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search;

namespace Tensite.Selection;

/// <summary>Says in plain words how far an equation can be trusted.</summary>
internal static class Verdicts
{
    public static Result Nothing(Result result) => result with
    {
        Verdict = Verdict.NoEquation,
        Summary = result.Search.Stop is StopReason.Cancelled or StopReason.TimeLimit or StopReason.MemoryLimit
            ? "No equation found before the search was stopped."
            : result.Warnings.Count > 0 ? $"No equation found for {result.Target}. Read the warnings."
            : $"No equation found: nothing built from these inputs explains {result.Target} better than noise does.",
    };

    /// <param name="result">Has the equation.</param>
    /// <param name="candidate">The equation on a sample.</param>
    /// <param name="diagnosis">Of that fit.</param>
    /// <param name="examined">What the diagnostics found.</param>
    public static Result Judge(Result result, Candidate candidate, Diagnosis diagnosis, IEnumerable<Finding> examined)
    {
        List<Finding> findings = [.. examined];
        Equation equation = result.Equation!;
        Verdict verdict = findings.Exists(finding => finding.Severity == Severity.Doubt) ? Verdict.Partial
            : IsExact(candidate, equation) ? Verdict.Exact
            : Verdict.Good;
        var texts = findings.ToLookup(finding => finding.Severity == Severity.Notice, finding => finding.Text);
        string error = $"its error is {Percent(equation.RelativeError)} of {result.Target}";
        return result with
        {
            Verdict = verdict,
            Warnings = [.. result.Warnings, .. texts[false]],
            Notices = [.. result.Notices, .. texts[true]],
            Summary = verdict switch
            {
                Verdict.Exact => "The equation is exact to the precision of the data.",
                Verdict.Good when candidate.Sample.IsPointwise && diagnosis.Unexplained > Tuning.Verdict.NotNegligible =>
                    $"The equation explains most of the data: {error}. The rest shows no pattern in the inputs, "
                        + "so it is noise or has a cause that is not among them.",
                Verdict.Good => $"The equation fits well: {error}.",
                _ => $"The equation is only a partial description: {error}. Read the warnings.",
            },
        };
    }

    /// <summary>Whether a law that is exact on a sample is so on all the points too.</summary>
    public static bool IsExact(Candidate candidate, Equation equation) =>
        candidate.IsExact && equation.RelativeError < Exactness.Bound(candidate);

    public static string Percent(double share, int digits = 3) =>
        share is >= 1e-5 and < 9.9
            ? double.Parse(ExpressionPrinter.Format(100 * share, digits), CultureInfo.InvariantCulture)
                .ToString("0.#######", CultureInfo.InvariantCulture) + "%"
            : ExpressionPrinter.Format(share, 2);
}
