using System.Diagnostics.CodeAnalysis;

namespace Tensite.Units;

/// <summary>A unit as the user wrote it. A value in SI is <c>value * Scale + Offset</c>.</summary>
internal sealed record Unit(string Text, Dimension Dimension, double Scale = 1, double Offset = 0)
{
    private const string Delta = "delta_";

    /// <summary>How a symbol with two meanings was read, as a clause such as "'mK' is read as metres times kelvins".</summary>
    public string? Reading { get; init; }

    /// <summary>C or F, where it was read as the coulomb or the farad although it could stand for degrees.</summary>
    public char? DegreeLetter { get; init; }

    public bool IsDifference => Text.StartsWith(Delta, StringComparison.Ordinal);

    public bool IsSI => Scale == 1 && Offset == 0;

    public static Unit SI(Dimension dimension) => new(dimension.ToString(), dimension);

    /// <exception cref="InputException">The text is not a unit.</exception>
    public static Unit Parse(string text) => UnitParser.Parse(text);

    public static bool TryParse(string text, [NotNullWhen(true)] out Unit? unit)
    {
        try
        {
            unit = Parse(text);
            return true;
        }
        catch (InputException)
        {
            unit = null;
            return false;
        }
    }

    /// <summary>The degree of a temperature scale, without its zero.</summary>
    public Unit AsDifference() => Offset == 0 ? this : new(Delta + (Scale == 1 ? "degC" : "degF"), Dimension, Scale);

    /// <summary>This unit, as a difference if the other is one.</summary>
    public Unit Like(Unit? other) => other?.IsDifference == true ? AsDifference() : this;

    public bool IsSameAs(Unit other) =>
        Dimension == other.Dimension && Math.Abs(Scale / other.Scale - 1) < 1e-12 && Offset == other.Offset;

    public double ToSI(double value) => value * Scale + Offset;

    public double FromSI(double value) => (value - Offset) / Scale;
}
