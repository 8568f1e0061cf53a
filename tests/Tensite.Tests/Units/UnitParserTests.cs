using Tensite.Units;

namespace Tensite.Tests.Units;

public class UnitParserTests
{
    [Theory]
    [InlineData("kg/(m s)", "kg/(m s)", 1)]
    [InlineData("m^2/s^3", "m^2/s^3", 1)]
    [InlineData("m2 s-2", "m^2/s^2", 1)]
    [InlineData("m2.s-1", "m^2/s", 1)]
    [InlineData("m²/s²", "m^2/s^2", 1)]
    [InlineData("kg m⁻³", "kg/m^3", 1)]
    [InlineData("m s^−1", "m/s", 1)]
    [InlineData("m**2", "m^2", 1)]
    [InlineData("m^{-1}", "1/m", 1)]
    [InlineData("/s", "1/s", 1)]
    [InlineData("kV/cm", "kg m/(s^3 A)", 1e5)]
    [InlineData("mbar", "kg/(m s^2)", 100)]
    [InlineData("µPa·s", "kg/(m s)", 1e-6)]
    [InlineData("mPa s", "kg/(m s)", 1e-3)]
    [InlineData("mPas", "kg/(m s)", 1e-3)]
    [InlineData("Pa.s", "kg/(m s)", 1)]
    [InlineData("cP", "kg/(m s)", 1e-3)]
    [InlineData("kg/m-s", "kg/(m s)", 1)]
    [InlineData("N*m", "kg m^2/s^2", 1)]
    [InlineData("Nm-2", "kg/(m s^2)", 1)]
    [InlineData("kWh", "kg m^2/s^2", 3.6e6)]
    [InlineData("psi", "kg/(m s^2)", 6894.757293168361)]
    [InlineData("mD", "m^2", 9.869233e-16)]
    [InlineData("dyn/cm2", "kg/(m s^2)", 0.1)]
    [InlineData("slug/ft^3", "kg/m^3", 515.3788183931961)]
    [InlineData("W/m^2/K", "kg/(s^3 K)", 1)]
    [InlineData("W/m2K", "kg/(s^3 K)", 1)]
    [InlineData("W/mK", "kg m/(s^3 K)", 1)]
    [InlineData("mW / mK", "kg m/(s^3 K)", 1e-3)]
    [InlineData("kW/(mK)", "kg m/(s^3 K)", 1e3)]
    [InlineData("W/cmK", "kg m/(s^3 K)", 100)]
    [InlineData("W/m°C", "kg m/(s^3 K)", 1)]
    [InlineData("W/mC", "kg m/(s^3 K)", 1)]
    [InlineData("W/(m2 C)", "kg/(s^3 K)", 1)]
    [InlineData("kJ/kgC", "m^2/(s^2 K)", 1e3)]
    [InlineData("Btu/(lb F)", "m^2/(s^2 K)", 4186.8)]
    [InlineData("mK/W", "s^3 K/(kg m)", 1)]
    [InlineData("µm/mK", "1/K", 1e-6)]
    [InlineData("mK/s", "K/s", 1e-3)]
    [InlineData("kg/ms", "kg/(m s)", 1)]
    [InlineData("kg / ms²", "kg/(m s^2)", 1)]
    [InlineData("kg/ms3", "kg/(m s^3)", 1)]
    [InlineData("kg ms-2", "kg m/s^2", 1)]
    [InlineData("g/cms", "kg/(m s)", 0.1)]
    [InlineData("mm/ms", "m/s", 1)]
    [InlineData("kg/(mm ms^2)", "kg/(m s^2)", 1e9)]
    [InlineData("J/C", "kg m^2/(s^3 A)", 1)]
    [InlineData("C/m^2", "s A/m^2", 1)]
    [InlineData("delta_degF", "K", 5.0 / 9)]
    [InlineData("J/(kg K)", "m^2/(s^2 K)", 1)]
    [InlineData("J/kg K", "m^2/(s^2 K)", 1)]
    [InlineData("kJ/kgK", "m^2/(s^2 K)", 1e3)]
    [InlineData("m^(1/2)", "m^(1/2)", 1)]
    [InlineData("MPa m^1/2", "kg/(m^(1/2) s^2)", 1e6)]
    [InlineData("Pa s^0.62", "kg/(m s^(69/50))", 1)]
    [InlineData("10^-3 m", "m", 1e-3)]
    [InlineData("10⁻³ m", "m", 1e-3)]
    [InlineData("millimeters per second", "m/s", 1e-3)]
    [InlineData("microns", "m", 1e-6)]
    [InlineData("min", "s", 60)]
    [InlineData("1", "1", 1)]
    [InlineData("-", "1", 1)]
    [InlineData("%", "1", 0.01)]
    [InlineData("deg/s", "1/s", Math.PI / 180)]
    [InlineData("degF/m", "K/m", 5.0 / 9)]
    public void Reads_what_physicists_type(string text, string inSI, double scale)
    {
        Unit unit = Unit.Parse(text);

        Assert.Equal(inSI, unit.Dimension.ToString());
        Assert.Equal(1, unit.Scale / scale, 1e-14);
        Assert.Equal(0, unit.Offset);
    }

    [Fact]
    public void Powers_of_ten_are_exact()
    {
        Assert.Equal(1000, Unit.Parse("g/cm^3").Scale);
        Assert.True(Unit.Parse("mg/cm^3").IsSI);
    }

    [Theory]
    [InlineData("degC", 20, 293.15)]
    [InlineData("°C", 20, 293.15)]
    [InlineData("deg C", 20, 293.15)]
    [InlineData("Celsius", 20, 293.15)]
    [InlineData("degF", 212, 373.15)]
    public void A_lone_temperature_has_an_offset(string text, double value, double kelvin) =>
        Assert.Equal(kelvin, Unit.Parse(text).ToSI(value), 1e-10);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("m^1e9", "out of range")]
    [InlineData("km^400", "out of range")]
    [InlineData("((m^999)^999)^999", "out of range")]
    [InlineData("m^(1/0)", "out of range")]
    [InlineData("0 m", "zero")]
    [InlineData("kg/(m s", "brackets")]
    [InlineData("m)", "brackets")]
    [InlineData("m/", "ends too soon")]
    [InlineData("m 2", "out of place")]
    [InlineData("W/m*K", "two ways")]
    [InlineData("ms-1", "milliseconds")]
    [InlineData("kg/furlong", "'furlong' in 'kg/furlong'")]
    [InlineData("mpa", "not a known unit")]
    [InlineData("MPA", "Did you mean 'MPa'?")]
    public void Refuses_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Unit.Parse(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void Refuses_deep_nesting() =>
        Assert.False(Unit.TryParse(new string('(', 100_000) + "m" + new string(')', 100_000), out _));

    [Fact]
    public void A_printed_dimension_parses_back()
    {
        var random = RandomStream.For(1);
        for (int i = 0; i < 500; i++)
        {
            var dimension = new Dimension(Draw(), Draw(), Draw(), Draw(), Draw(), Draw(), Draw());
            Assert.Equal(Unit.SI(dimension), Unit.Parse(dimension.ToString()));
        }

        Rational Draw() => random.Next(2) == 0 ? 0 : new Rational(random.Next(13) - 6, 1 + random.Next(4));
    }

    [Fact]
    public void Any_text_gives_a_unit_or_a_refusal()
    {
        const string alphabet = "mskgPaK1209e.^-+*/() °%²⁻µ\0";
        var random = RandomStream.For(2);
        for (int i = 0; i < 5000; i++)
        {
            string text = string.Concat(Enumerable.Range(0, random.Next(8)).Select(_ => alphabet[random.Next(alphabet.Length)]));
            Assert.True(!Unit.TryParse(text, out Unit? unit) || double.IsNormal(unit.Scale), text);
        }
    }

    [Theory]
    [InlineData("8.854e-12 F/m", 8.854e-12, "F/m", 8.854e-12)]
    [InlineData("200GPa", 200, "GPa", 2e11)]
    [InlineData("−40 degC", -40, "degC", 233.15)]
    [InlineData("2 1/s", 2, "1/s", 2)]
    [InlineData("1eV", 1, "eV", 1.602176634e-19)]
    [InlineData("1.d-3 s", 1e-3, "s", 1e-3)]
    [InlineData("0.09", 0.09, null, 0.09)]
    [InlineData("1/4", 0.25, null, 0.25)]
    public void A_quantity_has_a_value_and_perhaps_a_unit(string text, double value, string? unit, double inSI)
    {
        Quantity quantity = Quantity.Parse(text);

        Assert.Equal((value, unit), (quantity.Value, quantity.Unit?.Text));
        Assert.Equal(1, quantity.ValueInSI / inSI, 1e-14);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Pa")]
    [InlineData("1,5 s")]
    [InlineData("1 500 Pa")]
    [InlineData("1e999 m")]
    [InlineData("NaN")]
    public void A_doubtful_quantity_is_refused(string text) => Assert.Throws<InputException>(() => Quantity.Parse(text));
}
