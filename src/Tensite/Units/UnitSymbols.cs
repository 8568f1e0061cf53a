namespace Tensite.Units;

/// <summary>The known symbols and prefixes. They are switches, not dictionaries, so that start-up builds nothing.</summary>
internal static class UnitSymbols
{
    private const string PrefixLetters = "yzafpnuµμmcdhkMGTPEZY";

    /// <summary>Offered when a symbol is unknown.</summary>
    public static string[] Common =>
    [
        "kg", "mol", "Pa", "kPa", "MPa", "GPa", "Hz", "kHz", "kJ", "kW", "kV", "kN", "eV", "ohm", "bar", "mbar", "atm", "Torr",
        "psi", "min", "rad", "deg", "degC", "degF", "metre", "second", "kelvin", "pascal", "newton", "joule", "tesla",
    ];

    private static ReadOnlySpan<sbyte> PrefixDecades =>
        [-24, -21, -18, -15, -12, -9, -6, -6, -6, -3, -2, -1, 2, 3, 6, 9, 12, 15, 18, 21, 24];

    private static UnitFactor Kilogram => Base(1, 0, 0);

    private static UnitFactor Metre => Base(0, 1, 0);

    private static UnitFactor Second => Base(0, 0, 1);

    private static UnitFactor Kelvin => new(new Dimension(Temperature: 1));

    private static UnitFactor Newton => Base(1, 1, -2);

    private static UnitFactor Pascal => Base(1, -1, -2);

    private static UnitFactor Joule => Base(1, 2, -2);

    private static UnitFactor PoundForce => 4.4482216152605 * Newton;

    public static UnitFactor? Find(string symbol) => Unprefixed(symbol) ?? Metric(symbol) ?? Prefixed(symbol) ?? Word(symbol);

    /// <summary>Where two symbols that are often run together part, as in <c>Nm</c>, <c>mPas</c> or <c>kgK</c>; else 0.</summary>
    public static int Joint(string symbol)
    {
        // A degree ends a unit such as W/m°C, W/cmK or J/kgC.
        foreach (string tail in (ReadOnlySpan<string>)["°C", "°F", "°K", "degC", "degF", "K", "C", "F"])
        {
            if (symbol.EndsWith(tail, StringComparison.Ordinal)
                && symbol[..^tail.Length] is "m" or "cm" or "mm" or "ft" or "kg" or "g" or "lb" or "lbm" or "mol" or "kmol")
            {
                return symbol.Length - tail.Length;
            }
        }

        for (int at = Math.Max(symbol.Length - 2, 1); at < symbol.Length; at++)
        {
            string head = symbol[..at];
            if (symbol[at..] is "m" or "mm" or "cm" or "s" or "h" or "K"
                && (head is "kg" or "g" || head[^1] is 'N' or 'W' or 'J' or 'V' or 'A'
                    || head.EndsWith("Pa", StringComparison.Ordinal) || head.EndsWith("mol", StringComparison.Ordinal))
                && Find(head) is not null)
            {
                return at;
            }
        }

        return 0;
    }

    private static UnitFactor Base(int mass, int length, int time, int current = 0) =>
        new(new Dimension(mass, length, time, current));

    private static UnitFactor? Prefixed(string symbol)
    {
        int prefix = PrefixLetters.IndexOf(symbol[0], StringComparison.Ordinal);
        return prefix >= 0 && Metric(symbol[1..]) is { } unit ? unit.Shift(PrefixDecades[prefix])
            : symbol.StartsWith("da", StringComparison.Ordinal) ? Metric(symbol[2..])?.Shift(1) : null;
    }

    private static UnitFactor? Metric(string symbol) => symbol switch
    {
        "g" => Kilogram.Shift(-3),
        "m" => Metre,
        "s" or "sec" => Second,
        "A" => Base(0, 0, 0, 1),
        "K" or "\u212A" => Kelvin,
        "mol" => new UnitFactor(new Dimension(Amount: 1)),
        "cd" or "lm" => new UnitFactor(new Dimension(Luminosity: 1)),
        "lx" => new UnitFactor(new Dimension(Length: -2, Luminosity: 1)),
        "rad" or "sr" or "strain" or "ε" => UnitFactor.One,
        "Hz" or "Bq" => Base(0, 0, -1),
        "N" => Newton,
        "Pa" => Pascal,
        "J" => Joule,
        "W" => Base(1, 2, -3),
        "C" => Base(0, 0, 1, 1),
        "V" => Base(1, 2, -3, -1),
        "F" => Base(-1, -2, 4, 2),
        "\u03A9" or "\u2126" or "ohm" or "Ohm" => Base(1, 2, -3, -2),
        "S" => Base(-1, -2, 3, 2),
        "Wb" => Base(1, 2, -2, -1),
        "T" => Base(1, 0, -2, -1),
        "H" => Base(1, 2, -2, -2),
        "Gy" or "Sv" => Base(0, 2, -2),
        "L" or "l" => Base(0, 3, 0).Shift(-3),
        "bar" => Pascal.Shift(5),
        "Torr" or "torr" => 101325.0 / 760 * Pascal,
        "eV" => 1.602176634e-19 * Joule,
        "cal" => 4.184 * Joule,
        "Da" => 1.66053906892e-27 * Kilogram,
        "P" => Base(1, -1, -1).Shift(-1),
        "St" => Base(0, 2, -1).Shift(-4),
        "G" => Base(1, 0, -2, -1).Shift(-4),
        "Oe" => 250 / Math.PI * Base(0, -1, 0, 1),
        "yr" => 31557600 * Second,
        _ => null,
    };

    private static UnitFactor? Unprefixed(string symbol) => symbol switch
    {
        "%" => UnitFactor.One.Shift(-2),
        "‰" => UnitFactor.One.Shift(-3),
        "ppm" => UnitFactor.One.Shift(-6),
        "ppb" => UnitFactor.One.Shift(-9),
        "deg" or "°" => Math.PI / 180 * UnitFactor.One,
        "rev" => Math.Tau * UnitFactor.One,
        "rpm" or "RPM" => Math.Tau / 60 * Base(0, 0, -1),
        "degC" or "°C" or "oC" or "℃" => Kelvin with { Offset = 273.15 },
        "degF" or "°F" or "oF" or "℉" => Kelvin with { Mantissa = 5.0 / 9, Offset = 459.67 * 5 / 9 },
        "Δ°C" or "ΔdegC" or "ΔK" => Kelvin,
        "Δ°F" or "ΔdegF" => 5.0 / 9 * Kelvin,
        "degR" or "°R" => 5.0 / 9 * Kelvin,
        "degK" or "°K" => Kelvin,
        "min" => 60 * Second,
        "h" or "hr" => 3600 * Second,
        "d" => 86400 * Second,
        "Kg" => Kilogram,
        "KN" or "KPa" or "Kpa" or "KJ" or "KW" or "KV" or "KHz" => Find(symbol[1..])?.Shift(3),
        "pa" or "kpa" or "Mpa" or "Gpa" or "hz" or "khz" => Find(symbol.Replace("pa", "Pa").Replace("hz", "Hz")),
        "mD" => Singular("darcy")?.Shift(-3),
        "amu" => Metric("Da"),
        "\u00C5" or "\u212B" => Metre.Shift(-10),
        "cc" => Base(0, 3, 0).Shift(-6),
        "atm" => 101325 * Pascal,
        "mmHg" => 133.322387415 * Pascal,
        "inHg" => 3386.389 * Pascal,
        "dyn" => Newton.Shift(-5),
        "erg" => Joule.Shift(-7),
        "Ba" => Pascal.Shift(-1),
        "Mx" => Metric("Wb")?.Shift(-8),
        "kgf" => 9.80665 * Newton,
        "in" => 0.0254 * Metre,
        "ft" => 0.3048 * Metre,
        "yd" => 0.9144 * Metre,
        "mi" => 1609.344 * Metre,
        "mph" => 0.44704 * Base(0, 1, -1),
        "lb" or "lbm" => 0.45359237 * Kilogram,
        "slug" => PoundForce / (0.3048 * Base(0, 1, -2)),
        "lbf" => PoundForce,
        "kip" => PoundForce.Shift(3),
        "psi" or "psia" or "PSI" => PoundForce / (6.4516e-4 * Base(0, 2, 0)),
        "ksi" => Unprefixed("psi")?.Shift(3),
        "psf" => PoundForce / (0.09290304 * Base(0, 2, 0)),
        "Btu" or "BTU" => 1055.05585262 * Joule,
        "hp" => 745.69987158227022 * Base(1, 2, -3),
        _ => null,
    };

    // Units spelled out, in any letter case, singular or plural.
    private static UnitFactor? Word(string symbol)
    {
        string word = symbol.ToLowerInvariant();
        (int length, int decades) = word switch
        {
            ['n', 'a', 'n', 'o', _, ..] => (4, -9),
            ['m', 'i', 'c', 'r', 'o', _, _, _, ..] => (5, -6),
            ['m', 'i', 'l', 'l', 'i', _, ..] => (5, -3),
            ['c', 'e', 'n', 't', 'i', _, ..] => (5, -2),
            ['k', 'i', 'l', 'o', _, ..] => (4, 3),
            ['m', 'e', 'g', 'a', _, ..] => (4, 6),
            ['g', 'i', 'g', 'a', _, ..] => (4, 9),
            _ => (0, 0),
        };
        word = word[length..];
        return (Singular(word) ?? (word[^1] == 's' ? Singular(word[..^1]) : null))?.Shift(decades);
    }

    private static UnitFactor? Singular(string word) => word switch
    {
        "dimensionless" or "unitless" or "nondimensional" or "none" => UnitFactor.One,
        "metre" or "meter" => Metre,
        "micron" => Metre.Shift(-6),
        "angstrom" => Metre.Shift(-10),
        "second" or "sec" => Second,
        "tonne" => Kilogram.Shift(3),
        "kelvin" => Kelvin,
        "newton" => Newton,
        "pascal" => Pascal,
        "joule" => Joule,
        "darcy" => 9.869233e-13 * Base(0, 2, 0),
        "knot" => 1852.0 / 3600 * Base(0, 1, -1),
        "gram" => Metric("g"),
        "mole" => Metric("mol"),
        "ampere" or "amp" => Metric("A"),
        "radian" => Metric("rad"),
        "hertz" => Metric("Hz"),
        "watt" => Metric("W"),
        "coulomb" => Metric("C"),
        "volt" => Metric("V"),
        "farad" => Metric("F"),
        "siemens" => Metric("S"),
        "weber" => Metric("Wb"),
        "tesla" => Metric("T"),
        "henry" => Metric("H"),
        "litre" or "liter" => Metric("L"),
        "poise" => Metric("P"),
        "stokes" => Metric("St"),
        "gauss" => Metric("G"),
        "year" => Metric("yr"),
        "ohm" or "bar" or "strain" => Metric(word),
        "percent" => Unprefixed("%"),
        "degree" or "deg" => Unprefixed("deg"),
        "celsius" or "degc" => Unprefixed("degC"),
        "fahrenheit" or "degf" => Unprefixed("degF"),
        "rankine" => Unprefixed("degR"),
        "minute" => Unprefixed("min"),
        "hour" => Unprefixed("h"),
        "day" => Unprefixed("d"),
        "dyne" => Unprefixed("dyn"),
        "inch" or "inches" => Unprefixed("in"),
        "foot" or "feet" => Unprefixed("ft"),
        "mile" => Unprefixed("mi"),
        _ => null,
    };
}
