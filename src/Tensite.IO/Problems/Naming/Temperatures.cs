using Tensite.Units;

namespace Tensite.IO.Problems.Naming;

/// <summary>What a field's name shows about a unit of degrees: a difference has no offset, and C is no coulomb.</summary>
internal static class Temperatures
{
    private static readonly string[] DifferenceWords =
    [
        "delta", "del", "diff", "difference", "differential", "rise", "increase", "change", "jump", "excess",
        "superheat", "subcooling", "undercooling", "supercooling", "lmtd", "anomaly", "amplitude", "fluctuation", "rms",
        "dt", "dtemp", "dtheta", "deltat", "tdiff", "trms",
    ];

    private static readonly string[] ElectricalWords = ["q", "e", "c", "cap", "charge", "capacitance", "capacity"];

    /// <summary>Whether a name is such as <c>dT</c>, <c>ΔT</c>, <c>T'</c>, <c>Tw-Tinf</c> or <c>Temperature rise</c>.</summary>
    public static bool IsDifference(string name)
    {
        List<string> words = Words(name);
        bool isSubtraction = name.Split('-', '−') is [var left, var right] && IsSymbol(left.Trim()) && IsSymbol(right.Trim());

        // Further on, a lone d is a subscript, as in T_d.
        return isSubtraction || name is ['Δ' or '∆', ..] or [.., '\'' or '′']
            || words is ["d", _, ..] or ["temp" or "temperature", "drop", ..]
            || words.Exists(DifferenceWords.Contains);
    }

    /// <summary>The unit, without its offset if the field is a difference.</summary>
    public static Unit UnitFor(Unit unit, string name) => unit.Offset != 0 && IsDifference(name) ? unit.AsDifference() : unit;

    /// <summary>Whether the offset of a temperature scale is added, as a sentence. Null for any other unit.</summary>
    public static string? Notice(string name, Unit written, Unit used)
    {
        string offset = written.Scale == 1 ? "273.15" : "459.67";
        return written.Offset == 0 ? null
            : used.Offset == 0
                ? $"{name} is taken for a difference of temperatures in {written.Text}, so {offset} is not added. "
                    + "If it is a temperature itself, give it another name and this unit in the problem."
                : $"{name} is taken for a temperature in {written.Text}, so {offset} is added to make it absolute. "
                    + $"If it is a difference, give it the unit \"{written.AsDifference().Text}\".";
    }

    /// <summary>Why a unit with a bare C or F cannot be taken as it stands, or null if it can.</summary>
    /// <param name="name">The field's name.</param>
    /// <param name="unit">Its unit.</param>
    /// <param name="mayBeElectrical">Whether something other than its name speaks for coulombs or farads.</param>
    public static string? Doubt(string name, Unit unit, bool mayBeElectrical)
    {
        if (unit.DegreeLetter is not { } letter)
        {
            return null;
        }

        // The first word counts most: Q_t is a charge, and T_c a temperature.
        int electrical = Words(name).FindIndex(ElectricalWords.Contains);
        bool isElectrical = electrical == 0 || (!IsTemperature(name) && (mayBeElectrical || electrical > 0));
        string word = letter == 'C' ? "coulomb" : "farad";
        return isElectrical ? null
            : $"{name} is in '{unit.Text}', but {letter} is the {word}. For degrees write deg{letter} or °{letter} in its "
                + $"place; for the {word}, write '{word}'.";
    }

    // T, with a subscript or none: T_wall, T1, Tinf.
    private static bool IsSymbol(string name) => name is ['T', < 'a' or > 'z', ..] or (['T', ..] and { Length: <= 4 });

    private static bool IsTemperature(string name) => IsSymbol(name) || name is ['d' or 'Δ', 'T', ..]
        || Words(name).Exists(word => word is "t" or "θ" or "theta" || word.StartsWith("temp", StringComparison.Ordinal));

    // In small letters. "deltaT_wall2" has the words delta, t and wall.
    private static List<string> Words(string name)
    {
        List<string> words = [];
        for (int at = 0, start = 0; at <= name.Length; at++)
        {
            bool isLetter = at < name.Length && char.IsLetter(name[at]);
            if (!isLetter || (at > start && char.IsUpper(name[at]) && char.IsLower(name[at - 1])))
            {
                words.Add(name[start..at].ToLowerInvariant());
                start = isLetter ? at : at + 1;
            }
        }

        return words.FindAll(word => word.Length > 0);
    }
}
