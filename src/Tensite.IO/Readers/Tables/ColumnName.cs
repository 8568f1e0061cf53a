using Tensite.Units;

namespace Tensite.IO.Readers.Tables;

/// <summary>A column's heading, taken apart: <c>p (Pa)</c> has a unit, but <c>grad(T)</c> and <c>U[1]</c> have none.</summary>
internal sealed record ColumnName(string Heading, string Name, Unit? Unit = null, string? UnknownUnit = null)
{
    /// <summary>The heading's unit, where the row of units gives another.</summary>
    public Unit? RivalUnit { get; init; }

    /// <summary>Takes the headings of one table apart together, since each is evidence for the style of the others.</summary>
    public static ColumnName[] ParseAll(string[] headings)
    {
        ColumnName[] sure = Array.ConvertAll(headings, heading => Parse(heading, unitsAreUsual: false));
        bool unitsAreUsual = Array.Exists(sure, name => name.Unit is not null && name.Heading.Contains('('));
        ColumnName[] names = unitsAreUsual ? Array.ConvertAll(headings, heading => Parse(heading, unitsAreUsual)) : sure;

        if (Array.Exists(names, ShowsCapitals))
        {
            names = Array.ConvertAll(names, name => Uncapitalised(name.Unit?.Text ?? name.UnknownUnit ?? "") is { } text
                ? (name with { UnknownUnit = null }).WithUnit(text)
                : name);
        }

        // Where brackets are all that tells columns apart, as in "T (A)" and "T (B)", they are part of the names.
        var byName = names.ToLookup(name => name.Name, StringComparer.Ordinal);
        var all = new HashSet<string>(headings, StringComparer.Ordinal);
        return Array.ConvertAll(names, name => name switch
        {
            { Heading: [.. var stem, '1', char close], Unit.Text: "1" }
                when all.Contains($"{stem}0{close}") || all.Contains($"{stem}2{close}") => new(name.Heading, name.Heading),
            _ when name.Name == name.Heading || byName[name.Name].All(other => other.Heading == name.Heading) => name,
            _ when byName[name.Name].All(other => other.Unit?.Dimension == name.Unit?.Dimension) =>
                name with { Name = name.Heading, UnknownUnit = null },
            { Unit.Text: "%" } => name with { Name = name.Heading },
            _ => new ColumnName(name.Heading, name.Heading),
        });
    }

    /// <summary>The unit in a cell of a row of units, less its brackets.</summary>
    public static string Unbracketed(string cell) => cell is ['[', .. var square, ']'] ? square.Trim()
        : cell is ['(', .. var round, ')'] && round.IndexOf('(') <= round.IndexOf(')') ? round.Trim() : cell;

    /// <summary>Tells apart columns of one name. It does not end in a number, which would read as a component.</summary>
    public static string WithPosition(string name, int index)
    {
        string ending = index % 100 is >= 10 and <= 12 ? "th"
            : (index % 10) switch { 0 => "st", 1 => "nd", 2 => "rd", _ => "th" };
        return $"{name} ({index + 1}{ending} column)";
    }

    /// <summary>Empty brackets, as ANSYS writes them, mean dimensionless.</summary>
    public ColumnName WithUnit(string text) => Unit.TryParse(text.Length == 0 ? "1" : text, out Unit? unit)
        ? this with { Unit = unit }
        : this with { UnknownUnit = text };

    /// <summary>With the unit from a cell in a row of units.</summary>
    public ColumnName Above(string cell)
    {
        // A dash under a unit only fills the cell, unless that unit is the percent.
        if (cell.Length == 0 || (cell == "-" && Unit is { Dimension.IsNone: false }))
        {
            return this;
        }

        ColumnName whole = new ColumnName(Heading, Heading).WithUnit(Unbracketed(cell));
        if (whole.Unit is not { } unit || Unit is null)
        {
            return whole;
        }

        // The row of units shows that the bracket in "T (A)" was part of the name.
        bool wasLabel = unit.Dimension != Unit.Dimension && Heading.EndsWith(')') && Unit.Text.Length == 1;
        return wasLabel ? whole : this with { Unit = unit, RivalUnit = unit.IsSameAs(Unit) ? null : Unit };
    }

    public DataArray ToArray(double[] values) => new(Name, [values])
    {
        Unit = Unit,
        UnknownUnit = UnknownUnit,
        RivalUnit = RivalUnit,
        Heading = Heading == Name ? null : Heading,
    };

    private static ColumnName Parse(string heading, bool unitsAreUsual)
    {
        var whole = new ColumnName(heading, heading);
        int close = heading.AsSpan().LastIndexOfAny(']', ')'), open = Opening(heading, close);
        if (open <= 0 || (close + 1 < heading.Length && heading[close + 1] != ' '))
        {
            return AfterSeparator(heading) ?? whole;
        }

        string stem = heading[..open].TrimEnd(' ', '_', ',', '/'), inside = heading[(open + 1)..close].Trim();
        bool square = heading[close] == ']', spaced = stem.Length < open;
        bool isIndex = inside == "1" ? !square && !spaced : inside.Length > 0 && inside.AsSpan().Trim("0123456789,: ").IsEmpty;
        if (stem.Length == 0 || isIndex || (!square && (inside.Length == 0 || (!spaced && IsFunction(stem)))))
        {
            return whole;
        }

        ColumnName split = new ColumnName(heading, stem + heading[(close + 1)..]).WithUnit(inside);
        bool accepted = split.Unit is null
            ? inside.Length > 1 && (spaced ? square || unitsAreUsual : square && inside.Length > 2)
            : square || spaced || unitsAreUsual || !IsLikelyVariable(inside);
        return accepted ? split : AfterSeparator(heading) ?? whole;
    }

    // "p / Pa", "p, Pa" and "p in Pa", but not the ratio "y / h".
    private static ColumnName? AfterSeparator(string heading)
    {
        // PIV programs write "X mm" and "U m/s", which would otherwise pass for the components of a vector "mm".
        if (heading is [>= 'U' and <= 'Z', ' ', .. var bare] && bare is "m" or "cm" or "mm" or "m/s" or "mm/s" or "pixel")
        {
            return new ColumnName(heading, heading[..1]).WithUnit(bare);
        }

        foreach (string separator in (ReadOnlySpan<string>)[" / ", ", ", " in "])
        {
            int at = heading.IndexOf(separator, StringComparison.Ordinal);
            string text = at > 0 ? heading[(at + separator.Length)..] : "";
            if (text is ['1', '/', ..] or [< '0' or > '9', ..] && !IsLikelyVariable(text) && Unit.TryParse(text, out Unit? unit))
            {
                return new ColumnName(heading, heading[..at], unit);
            }
        }

        return heading switch
        {
            [.. var stem, '%' or '‰'] when stem.Any(char.IsLetter) && stem.TrimEnd() is [.., not (>= '0' and <= '9')] =>
                new ColumnName(heading, stem.TrimEnd(' ', '_', ',', '/')).WithUnit(heading[^1..]),
            ['%', .. var rest] when rest.Any(char.IsLetter) => new ColumnName(heading, rest.TrimStart(' ', '_')).WithUnit("%"),
            _ => null,
        };
    }

    // Nobody writes the ohm as one over siemens.
    private static bool ShowsCapitals(ColumnName name) =>
        name.Unit?.Text == "1/S" || (name.UnknownUnit is { Length: > 1 } text && Uncapitalised(text) is not null);

    // Where "M/S" shows that the header was put in capitals, "Mm" is not the megametre. "MPA" stays in doubt.
    private static string? Uncapitalised(string unit)
    {
        string[] symbols = string.Concat(unit.Select(c => char.IsLetter(c) ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return symbols.Length > 0 && symbols.All(symbol => char.IsUpper(symbol[0])
            && symbol.ToUpperInvariant() is "M" or "MM" or "CM" or "KM" or "S" or "KG" or "MOL" or "PA" or "KPA")
            ? unit.ToLowerInvariant()
            : null;
    }

    private static int Opening(string heading, int close)
    {
        for (int at = close, depth = 0; at >= 0; at--)
        {
            depth += heading[at] is ')' or ']' ? 1 : heading[at] is '(' or '[' ? -1 : 0;
            if (depth == 0)
            {
                return at;
            }
        }

        return -1;
    }

    private static bool IsLikelyVariable(string text) => text is [not ('m' or 's' or 'K' or '%' or '‰' or '°' or '-')];

    private static bool IsFunction(string stem) => stem.Split([' ', '_', ':', '(', '-', '=', '*', '/'])[^1].ToUpperInvariant()
        is "GRAD" or "DIV" or "CURL" or "LAPLACIAN" or "DDT" or "MAG" or "MAGSQR" or "NORM" or "TR" or "DET" or "INV" or "DEV"
        or "SYM" or "SYMM" or "SKEW" or "SQR" or "SQRT" or "EXP" or "LOG" or "LOG10" or "LN" or "SIN" or "COS" or "ABS" or "∇"
        || stem is "min" or "max" or "mean" or "avg" or "average" or "rms" or "std" or "var" or "sum";
}
