using System.Globalization;

namespace Tensite.Units;

/// <summary>Reads units as physicists type them. All that follows a '/' divides, so <c>J/kg K</c> is <c>J/(kg K)</c>.</summary>
internal sealed class UnitParser
{
    // Also bounds the nesting, and so the depth of the recursion.
    private const int LongestUnit = 200;

    private readonly string _written;
    private readonly string _text;
    private readonly List<string> _symbols = [];

    // The one symbol, if any, that is read as an engineer may mean it: mK, ms, C or F.
    private readonly string? _reread;
    private int _at;

    private UnitParser(string written, string? reread = null) =>
        (_written, _text, _reread) = (written, UnitSpelling.Plain(written), reread);

    private char Next => Peek(0);

    public static Unit Parse(string text)
    {
        text = text.Trim();
        if (text.Length > LongestUnit)
        {
            throw new InputException($"The unit '{text[..20]}...' is too long: the limit is {LongestUnit} characters.");
        }

        return new UnitParser(text).Likeliest();
    }

    /// <summary>How many characters of an unsigned decimal number the text starts with.</summary>
    public static int NumberLength(ReadOnlySpan<char> text)
    {
        int at = Digits(text, 0);
        if (at + 1 < text.Length && text[at] == '.' && char.IsAsciiDigit(text[at + 1]))
        {
            at = Digits(text, at + 1);
        }

        if (at > 0 && at + 1 < text.Length && text[at] is 'e' or 'E')
        {
            int start = text[at + 1] is '+' or '-' ? at + 2 : at + 1, end = Digits(text, start);
            return end > start ? end : at;
        }

        return at;

        static int Digits(ReadOnlySpan<char> text, int from) =>
            text[from..].IndexOfAnyExceptInRange('0', '9') is >= 0 and int count ? from + count : text.Length;
    }

    private Unit Likeliest()
    {
        Unit plain = Whole();
        bool isCompound = _symbols.Count > 1;
        if (isCompound && _symbols.Contains("mK"))
        {
            return Reread("mK") is var parted && UnitReadings.PartsMK(parted.Dimension)
                ? parted with { Reading = "'mK' is read as metres times kelvins" }
                : plain with { Reading = "'mK' is read as millikelvins" };
        }

        if (isCompound && _symbols.Contains("ms"))
        {
            return UnitReadings.PartsMs(_symbols)
                ? Reread("ms") with { Reading = "'ms' is read as metres times seconds" }
                : plain with { Reading = "'ms' is read as milliseconds" };
        }

        // A prefixed C or F, as in W/mC, counts only where the whole is a thermal unit.
        if (_symbols.Find(symbol => symbol is "C" or "F" or "mC") is not { } degree)
        {
            return plain;
        }

        return Reread(degree) is var thermal && UnitReadings.IsThermal(thermal.Dimension) && !IsElectrical(plain)
            ? thermal with { Reading = $"'{degree[^1]}' is read as a degree" }
            : plain with { DegreeLetter = degree == _symbols[0] && degree.Length == 1 ? degree[0] : null };
    }

    // Joules per coulomb are volts.
    private static bool IsElectrical(Unit unit) => unit.Dimension == UnitSymbols.Find("V")!.Value.Dimension;

    private Unit Reread(string symbol) => new UnitParser(_written, symbol).Whole();

    private Unit Whole()
    {
        UnitFactor unit = _text switch
        {
            "" => throw new InputException("The unit is empty. Write \"1\" for a dimensionless quantity."),
            "-" or "--" or "(-)" => UnitFactor.One,
            "ms-1" or "ms^-1" or "ms^(-1)" or "ms-2" or "ms^-2" or "ms^(-2)" => throw Error(
                "'ms' could be milliseconds or metres and seconds. Write it as in 'm/s' or '1/ms'."),
            _ => Quotient('\0'),
        };
        return double.IsNormal(unit.Scale)
            ? new Unit(_written, unit.Dimension, unit.Scale, unit.Offset)
            : throw Error("its size in SI is zero or out of range. Check the powers.");
    }

    private UnitFactor Quotient(char end)
    {
        UnitFactor unit = Take('/') ? UnitFactor.One / Product(divides: true) : Product(divides: false);
        while (Take('/'))
        {
            unit /= Product(divides: true);
        }

        if (_at < _text.Length ? end == '\0' || !Take(end) : end != '\0')
        {
            throw Next is ')' or '\0' ? Error("its brackets do not match.") : Unexpected();
        }

        return unit;
    }

    private UnitFactor Product(bool divides)
    {
        UnitFactor unit = Power();
        while (true)
        {
            if (Take('*'))
            {
                if (divides)
                {
                    throw Error("a '*' after a '/' can be read in two ways. Use brackets, as in 'W/(m*K)' or '(W/m)*K'.");
                }
            }
            else if (!(Take('·') || Take('.') || (IsSymbol(Peek(1)) && Take('-')) || IsSymbol(Next) || Next == '('))
            {
                return unit;
            }

            unit *= Power();
        }
    }

    private UnitFactor Power()
    {
        bool isNumber = false;
        UnitFactor unit;
        if (Take('('))
        {
            unit = Quotient(')');
        }
        else if (IsSymbol(Next))
        {
            unit = Symbol();
        }
        else
        {
            (unit, isNumber) = (Number() * UnitFactor.One, true);
        }

        bool attached = !isNumber && (char.IsAsciiDigit(Next) || (Next is '-' or '+' && char.IsAsciiDigit(Peek(1))));
        return attached || Take('^') ? unit.Pow(Exponent()) : unit;
    }

    private UnitFactor Symbol()
    {
        int start = _at;
        while (IsSymbol(Next))
        {
            _at++;
        }

        string symbol = _text[start.._at];
        if (symbol == _reread && symbol.Length == 2)
        {
            _at = start + 1;
            return UnitSymbols.Find("m")!.Value;
        }

        if (symbol is "C" or "F" && _reread?[^1] == symbol[0])
        {
            return UnitSymbols.Find("Δ°" + symbol)!.Value;
        }

        if (UnitSymbols.Find(symbol) is { } known)
        {
            _symbols.Add(symbol);
            return known;
        }

        // Only the head is taken, so that the exponent of "Nm-2" goes to the metre.
        if (UnitSymbols.Joint(symbol) is > 0 and int joint)
        {
            _at = start + joint;
            _symbols.Add(symbol[..joint]);
            return UnitSymbols.Find(symbol[..joint])!.Value;
        }

        // Under a mass, as in g/cms, it is no plural.
        if (symbol is "cms" or "mms" or "fts" && UnitReadings.PartsMs([.. _symbols, "ms"]))
        {
            _at--;
            return UnitSymbols.Find(symbol[..^1])!.Value;
        }

        string hint = Spelling.Hint(symbol, UnitSymbols.Common), within = symbol == _written ? "" : $" in '{_written}'";
        throw new InputException($"'{symbol}'{within} is not a known unit."
            + (hint.Length > 0 ? hint : " Write units as in 'kg/(m s^2)' or 'kPa', and '1' for none."));
    }

    private Rational Exponent()
    {
        bool bracketed = Take('(');
        double sign = Take('-') ? -1 : 1;
        _ = Take('+');
        double above = sign * Number(), below = 1;

        // "m^1/2" is a root: no unit divides by a bare number.
        if (bracketed ? Take('/') : char.IsAsciiDigit(Peek(1)) && Next == '/' && Take('/'))
        {
            below = Number();
        }

        if (bracketed && !Take(')'))
        {
            throw Error("an exponent is a number or a fraction, as in 'm^2' or 'm^(1/2)'.");
        }

        if (Math.Abs(above) > Rational.Limit || below is 0 or > Rational.Limit)
        {
            throw Error("an exponent is out of range. Check the powers.");
        }

        double value = above / below;
        return double.IsInteger(above) && double.IsInteger(below)
            ? new Rational((long)above, (long)below)
            : Rational.Near(value, 10_000, 1e-9) ?? Rational.Near(value, 1000, 1e-6) ?? throw Error(
                "an exponent has too many digits. Round it to four decimals.");
    }

    private double Number()
    {
        SkipSpaces();
        int length = NumberLength(_text.AsSpan(_at));
        _at += length;
        return length > 0 ? double.Parse(_text.AsSpan(_at - length, length), CultureInfo.InvariantCulture) : throw Unexpected();
    }

    private static bool IsSymbol(char c) => char.IsLetter(c) || c is '°' or '%' or '‰' or '℃' or '℉';

    private char Peek(int ahead) => _at + ahead < _text.Length ? _text[_at + ahead] : '\0';

    private void SkipSpaces()
    {
        while (Next == ' ')
        {
            _at++;
        }
    }

    private bool Take(char c)
    {
        SkipSpaces();
        bool found = Next == c;
        _at += found ? 1 : 0;
        return found;
    }

    private InputException Unexpected() => Error(
        (_at < _text.Length ? $"'{Next}' is out of place." : "it ends too soon.") + " Write units as in 'kg/(m s^2)'.");

    private InputException Error(string cause) => new($"'{_written}' cannot be read as a unit: {cause}");
}
