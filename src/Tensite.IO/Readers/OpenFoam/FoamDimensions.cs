using System.Globalization;
using System.Text.RegularExpressions;
using Tensite.IO.Readers.Arrays;
using Tensite.Units;

namespace Tensite.IO.Readers.OpenFoam;

/// <summary>Reads the entry <c>dimensions</c>: exponents, units, or names such as <c>kinematicViscosity</c>.</summary>
internal static partial class FoamDimensions
{
    private static readonly Dictionary<string, string> Named = new()
    {
        ["dimless"] = "1",
        ["mass"] = "kg",
        ["length"] = "m",
        ["time"] = "s",
        ["temperature"] = "K",
        ["moles"] = "mol",
        ["current"] = "A",
        ["luminousIntensity"] = "cd",
        ["area"] = "m^2",
        ["volume"] = "m^3",
        ["rate"] = "1/s",
        ["velocity"] = "m/s",
        ["momentum"] = "kg m/s",
        ["acceleration"] = "m/s^2",
        ["density"] = "kg/m^3",
        ["force"] = "N",
        ["energy"] = "J",
        ["specificEnergy"] = "J/kg",
        ["power"] = "W",
        ["pressure"] = "Pa",
        ["kinematicPressure"] = "m^2/s^2",
        ["compressibility"] = "s^2/m^2",
        ["gasConstant"] = "J/(kg K)",
        ["specificHeatCapacity"] = "J/(kg K)",
        ["kinematicViscosity"] = "m^2/s",
        ["dynamicViscosity"] = "Pa s",
        ["thermalConductivity"] = "W/(m K)",
        ["volumetricFlux"] = "m^3/s",
        ["massFlux"] = "kg/s",
        ["turbulentKineticEnergy"] = "m^2/s^2",
        ["turbulentEpsilon"] = "m^2/s^3",
        ["turbulentOmega"] = "1/s",
        ["turbulentViscosity"] = "m^2/s",
        ["kinematicStress"] = "m^2/s^2",
        ["ReynoldsStress"] = "m^2/s^2",
    };

    /// <param name="array">A field.</param>
    /// <param name="text">What stands between the square brackets, if there is such an entry.</param>
    public static DataArray Apply(DataArray array, string? text) => (ParseExponents(text) ?? ParseNames(text)) is { } dimension
        ? array with { Unit = Unit.SI(dimension) }
        : ArrayFile.WithUnit(array, text);

    [GeneratedRegex("[A-Za-z]+")]
    private static partial Regex Word();

    // Names combine as units do, as in [pressure/density] or [length^2 time^-3].
    private static Dimension? ParseNames(string? text)
    {
        string spelt = Word().Replace(text ?? "", word => Named.TryGetValue(word.Value, out string? si) ? $"({si})" : word.Value);
        return text is not null && spelt != text && Unit.TryParse(spelt, out Unit? unit) && unit.IsSI ? unit.Dimension : null;
    }

    // OpenFOAM's order is mass, length, time, temperature, amount, current and luminous intensity.
    private static Dimension? ParseExponents(string? text)
    {
        if (text?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is not { Length: 0 or 5 or 7 } words)
        {
            return null;
        }

        var powers = new Rational[Dimension.BaseCount];
        for (int i = 0; i < words.Length; i++)
        {
            if (!double.TryParse(words[i], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                || !(Math.Abs(value) < 100) || Rational.Near(value, 1000, 1e-5) is not { } power)
            {
                return null;
            }

            powers[i] = power;
        }

        return new(powers[0], powers[1], powers[2], Temperature: powers[3], Amount: powers[4], Current: powers[5],
            Luminosity: powers[6]);
    }
}
