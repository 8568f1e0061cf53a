using Tensite.Expressions;

namespace Tensite.IO.Problems.Naming;

/// <summary>One way to read a column's name as a component of something.</summary>
/// <param name="Stem">The name of the whole.</param>
/// <param name="Index">Lower-case letters from x to z, or digits: one for each index.</param>
/// <param name="Separator">What stood between them.</param>
internal sealed record ComponentName(string Stem, string Index, string Separator)
{
    private const string Separators = "_ .,:-[({";

    public bool IsNumbered => char.IsAsciiDigit(Index[0]);

    /// <summary>Reads <c>T_xy</c>, <c>Txy</c>, <c>T12</c>, <c>T(1,2)</c> and <c>dT12_dt</c>, or those with one index.</summary>
    public static ComponentName? Parse(string name, int rank)
    {
        if (rank > 2)
        {
            return HigherRanks.Parse(name, rank);
        }

        // COMSOL appends the parameters, as in "u_x @ t=1".
        if (name.IndexOf(" @", StringComparison.Ordinal) is > 0 and int at)
        {
            return Parse(name[..at], rank) is { } part ? part with { Stem = part.Stem + name[at..] } : null;
        }

        if (rank == 1 && name is [var axis, '-' or ' ', _, _, ..] && IsAxis(axis))
        {
            return new(name[2..], $"{char.ToLowerInvariant(axis)}", "-");
        }

        // STAR-CCM+ has "Velocity[i]", and CFX "Velocity u".
        switch (rank, name)
        {
            case (1, [_, .., '[', >= 'i' and <= 'k' and var letter, ']']):
                return new(name[..^3], $"{"xyz"[letter - 'i']}", "[");
            case (1, [_, .., ' ', >= 'u' and <= 'w' and var letter]):
                return new(name[..^2], $"{"xyz"[letter - 'u']}", " ");
        }

        int tail = name.LastIndexOf('_');
        return AtEnd(name, rank)
            ?? (tail > 0 && AtEnd(name[..tail], rank) is { } inner && (rank == 2 || (inner.Separator == "_" && !inner.IsNumbered))
                ? inner with { Stem = inner.Stem + name[tail..] }
                : null);
    }

    /// <summary>Reads <c>dudy</c>, <c>dU/dy</c>, <c>dB_x_dy</c> and <c>dx-velocity-dy</c> as parts of a gradient.</summary>
    public static ComponentName? OfGradient(string name)
    {
        if (name is not ['d', _, .., 'd', var direction] || !IsAxis(direction))
        {
            return null;
        }

        string operand = name[1..^2].Trim('/', '_', '-', ' ', '(', ')');
        ComponentName? part = operand.ToLowerInvariant() is [>= 'u' and <= 'w' and var letter]
            ? new("U", $"{"xyz"[letter - 'u']}", "")
            : Parse(operand, 1);
        return part is { IsNumbered: false } ? new($"grad_{part.Stem}", part.Index + char.ToLowerInvariant(direction), "") : null;
    }

    private static ComponentName? AtEnd(string name, int rank)
    {
        string text = name.TrimEnd(']', ')', '}');
        int start = text.Length - 1;
        if (rank == 2 && start > 0)
        {
            start = text[..start].TrimEnd('_', ',', ' ', ']', '[').Length - 1;
        }

        if (start <= 0)
        {
            return null;
        }

        string index = (rank == 2 ? $"{text[start]}{text[^1]}" : text[start..]).ToLowerInvariant();
        string stem = text[..start].TrimEnd(Separators.ToCharArray()), separator = text[stem.Length..start];
        bool numbered = index.All(c => char.IsAsciiDigit(c) && (rank == 1 || c <= '3')) && !char.IsAsciiDigit(text[start - 1]);

        // Abaqus names the field and then its component, as in "S-S11".
        stem = stem.Split('-', '.') is [var field, var again] && field == again ? field : stem;

        // The x of flux_y is not an index, and xy is not a component of x.
        bool splitsWord = separator.Length == 0 && (text.Length - start > rank || (!numbered && stem is "x" or "y" or "z"));
        return (numbered || index.All(IsAxis)) && !splitsWord && stem.Any(Lexer.IsNamePart) ? new(stem, index, separator) : null;
    }

    private static bool IsAxis(char c) => char.ToLowerInvariant(c) is >= 'x' and <= 'z';
}
