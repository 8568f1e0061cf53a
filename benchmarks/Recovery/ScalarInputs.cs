using System.Globalization;
using Tensite.Units;

namespace Tensite.Benchmarks.Recovery;

/// <summary>A piece of a law's text, with its unit.</summary>
internal sealed record Piece(string Text, Dimension Dimension = default);

/// <summary>Invents the inputs of a scalar law as its text is written, each with the unit that the text needs.</summary>
internal sealed class ScalarInputs(Synthetic random)
{
    private static readonly string[] Units =
        ["m", "m", "s", "1/s", "kg", "m/s", "m/s", "m/s^2", "J", "N", "Pa", "K", "J/K", "C", "V", "T", "J s", "kg/m^3", "1/m"];

    private static readonly int[] Exponents = [1, 1, 1, 1, -1, -1, -1, 2, 2, -2, 3];

    private readonly List<Piece> _inputs = [];
    private readonly List<Piece> _angles = [];

    public IReadOnlyList<Piece> All => _inputs;

    public Piece Fresh(Dimension dimension)
    {
        _inputs.Add(new Piece(string.Create(CultureInfo.InvariantCulture, $"x{_inputs.Count + 1}"), dimension));
        return _inputs[^1];
    }

    public Piece FreshAngle()
    {
        _angles.Add(Fresh(Dimension.None));
        return _angles[^1];
    }

    /// <summary>An angle, which one time in three is one that the law has already.</summary>
    public Piece Angle() => _angles.Count > 0 && random.Next(3) == 0 ? random.Pick(_angles) : FreshAngle();

    /// <summary>An input with a unit, which one time in three is one that the law has already.</summary>
    public Piece Any()
    {
        List<Piece> known = _inputs.FindAll(input => !input.Dimension.IsNone);
        return known.Count > 0 && random.Next(3) == 0 ? random.Pick(known) : Fresh(Unit.Parse(random.Pick(Units)).Dimension);
    }

    /// <summary>A product of powers of so many inputs.</summary>
    public Piece Monomial(int factors)
    {
        (Piece Input, int Exponent)[] powers = [.. Enumerable.Range(0, factors).Select(_ => Any()).Distinct()
            .Select(input => (input, random.Pick(Exponents)))];
        return new Piece(
            string.Join('*', powers.Select(power => Power(power.Input.Text, power.Exponent))),
            powers.Aggregate(Dimension.None, (product, power) => product * power.Input.Dimension.Pow(power.Exponent)));
    }

    /// <summary>A product of so many inputs with the given unit. The last input is invented to make it so.</summary>
    public Piece Monomial(int factors, Dimension dimension)
    {
        if (factors == 1)
        {
            return Fresh(dimension);
        }

        Piece rest = Monomial(factors - 1);
        return random.Next(2) == 0
            ? new Piece($"{rest.Text}*{Fresh(dimension / rest.Dimension).Text}", dimension)
            : new Piece($"{rest.Text}/{Fresh(rest.Dimension / dimension).Text}", dimension);
    }

    /// <summary>The ratio of two inputs with one unit.</summary>
    public string Ratio() => Any() is var input ? $"{input.Text}/{Fresh(input.Dimension).Text}" : "";

    /// <summary>A product without a unit.</summary>
    public string Group() => random.Next(2) == 0 ? Ratio() : Monomial(2 + random.Next(3), Dimension.None).Text;

    /// <summary>The difference, or less often the sum, of two inputs with one unit, in brackets.</summary>
    public Piece Difference(Dimension? dimension = null)
    {
        Piece first = dimension is { } given ? Fresh(given) : Any();
        return first with { Text = $"({first.Text} {(random.Next(4) == 0 ? '+' : '-')} {Fresh(first.Dimension).Text})" };
    }

    private static string Power(string input, int exponent) =>
        exponent == 1 ? input : string.Create(CultureInfo.InvariantCulture, $"{input}^{exponent}");
}
