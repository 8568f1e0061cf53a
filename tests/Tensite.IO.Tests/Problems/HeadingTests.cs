using Tensite.IO.Problems;

namespace Tensite.IO.Tests.Problems;

public class HeadingTests
{
    [Theory]
    [InlineData("inputs = ['y+']", "y,y+,p|1,2,3|4,5,6", "y_plus", "2")]
    [InlineData("inputs = ['y+']", "y+,p|2,3|5,6", "y", "2")]
    [InlineData("inputs = ['y_plus']", "y+,p|2,3|5,6", "y_plus", "2")]
    [InlineData("inputs = ['y+']|[constants]|y = 7", "y+,p|2,3|5,6", "y_plus", "2")]
    [InlineData("inputs = ['y']|[fields]|'y+' = 'mm'|p = '1'", "y+,p|2,3|5,6", "y", "0.002")]
    [InlineData("inputs = ['y']|[fields]|y = 'm'|'y+' = '%'|p = '1'", "y,y+,p|1,2,3|4,5,6", "y", "1")]
    [InlineData("inputs = ['y+']|[fields]|'y+' = '%'|y = 'm'|p = '1'", "y,y+,p|1,2,3|4,5,6", "y_plus", "0.02")]
    [InlineData("", "Strain %,p [Pa]|2,3|5,6", "Strain", "0.02")]
    [InlineData("", "p [Pa],% strain|3,2|6,5", "strain", "0.02")]
    [InlineData("", "e,p|%,Pa|2,3|5,6", "e", "0.02")]
    [InlineData("", "Strain %,p|2,3|5,6", "Strain", "2")]
    [InlineData("", "T [degC],p [Pa]|20,3|5,6", "T", "293.15")]
    [InlineData("", "dT [degC],p [Pa]|20,3|5,6", "dT", "20")]
    [InlineData("", "Temperature rise (°F),p [Pa]|18,3|5,6", "Temperature_rise", "10")]
    [InlineData("where = 'dT > 10 degC'", "dT [degC],p [Pa]|5,6|20,3", "dT", "20")]
    [InlineData("[fields]|a = 'delta_degC'", "a [degC],p [Pa]|20,3|5,6", "a", "20")]
    [InlineData("[constants]|deltaT = '20 degC'", "a [m],p [Pa]|2,3|5,6", "deltaT", "20")]
    [InlineData("", "Q [C],p [Pa]|2,3|5,6", "Q", "2")]
    [InlineData("[fields]|s = 'MPa'", "s [kPa],p [Pa]|MPa,Pa|2,3|5,6", "s", "2000000")]
    [InlineData("inputs = ['a']", "a [m],s [kPa],p [Pa]|m,MPa,Pa|2,1,3|5,1,6", "a", "2")]
    public void A_heading_gives_its_own_column_in_SI(string keys, string table, string name, string first) =>
        Assert.Equal(first, Trial.Load("target = 'p'|" + keys, table).Input(name).First());

    [Fact]
    public void A_heading_means_its_own_column_in_every_case()
    {
        LoadedProblem loaded = Trial.Load(
            "target = 'p'|inputs = ['y+']|[[case]]|data = 'data.csv'|[[case]]|data = 'data2.csv'",
            "y+,p|1,3|2,6",
            "y,y+,p|9,3,3|9,4,6");

        Assert.Equal([1, 2, 3, 4], loaded.Input("y").Components[0]);
    }

    [Theory]
    [InlineData("k [W / mK]", "'mK' is read as metres times kelvins")]
    [InlineData("v [mm/ms]", "'ms' is read as milliseconds")]
    [InlineData("T [degC]", "273.15 is added")]
    [InlineData("ΔT [degC]", "273.15 is not added")]
    public void The_reading_of_a_doubtful_unit_is_said(string heading, string words) =>
        Trial.Load("target = 'p'", heading + ",p [Pa]|1,2|3,4").Notes(words);

    [Theory]
    [InlineData("T [C],p [Pa]|1,2|3,4", "coulomb", "degC")]
    [InlineData("inlet (F),p [Pa]|1,2|3,4", "farad", "degF")]
    [InlineData("dTdx [C/m],p [Pa]|1,2|3,4", "coulomb", "degC")]
    [InlineData("s [kPa],p [Pa]|MPa,Pa|1,2|3,4", "kPa", "MPa")]
    [InlineData("s (kPa),p [Pa]|mm,Pa|1,2|3,4", "kPa", "mm")]
    [InlineData("e [%],p [Pa]|-,Pa|1,2|3,4", "heading of e says %", "says -")]
    public void A_unit_in_doubt_is_refused_with_the_cause(string table, params string[] words) =>
        Trial.Refuses("target = 'p'", table, words);
}
