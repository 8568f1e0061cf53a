using System.Globalization;
using Tensite.IO.Results;

namespace Tensite.IO;

/// <summary>The words for constraints and for the errors of cases, which the terminal and the report share.</summary>
internal static class ConstraintWording
{
    /// <summary>Whether a constraint holds, and how that is known.</summary>
    public static string Standing(ConstraintCheck check) => check switch
    {
        { IsMet: false } => "broken",
        { IsByConstruction: true } => "holds by construction",
        _ => string.Create(CultureInfo.InvariantCulture, $"holds on {check.Probes:N0} probes"),
    };

    /// <summary>The margin, where it says something: an equality or a limit that holds has only its rounding.</summary>
    public static double? Margin(ConstraintCheck check) => check.Where is null ? null : check.Margin;

    public static string Name(CaseError error, IReadOnlyList<SavedCase> cases)
    {
        if (error.Case is not { } number)
        {
            return error.IsTest ? "all test cases" : "all fitted cases";
        }

        SavedCase? saved = cases.Where(one => one.IsTest == error.IsTest).ElementAtOrDefault(number);
        string numbered = string.Create(CultureInfo.InvariantCulture, $"case {number + 1}");
        string name = saved is null ? numbered
            : cases.Count(one => one.Paths[0] == saved.Paths[0]) > 1 ? $"{saved.Paths[0]}, {numbered}"
            : saved.Paths[0];
        return error.IsTest ? $"{name} (test)" : name;
    }
}
