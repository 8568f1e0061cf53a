using Tensite.Derivatives;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Syntax;

namespace Tensite.IO.Tests.Problems;

public class ProblemFileTests
{
    [Theory]
    [InlineData("target = 'a'|imputs = []", "line 3, imputs: there is no such key. Did you mean 'inputs'?")]
    [InlineData("seed = 1", "belongs under [search]")]
    [InlineData("[search]|max_term = 3", "line 3, search.max_term: there is no such key. Did you mean 'max_terms'?")]
    [InlineData("[search]|where = 'x > 0'", "Move it above the first [table]")]
    [InlineData("[define]|where = 'x > 0'", "Move it above the first [table]")]
    [InlineData("[search]|population = 'many'", "line 3, search.population: it must be a whole number, but is the text \"many\"")]
    [InlineData("[search]|population = 1e30", "search.population")]
    [InlineData("[search]|time_limit = 0", "search.time_limit")]
    [InlineData("[search]|effort = nan", "a finite number")]
    [InlineData("[search]|strategy = 'papr'", "Did you mean 'paper'?")]
    [InlineData("[search]|coefficient_units = ['Pa', 'm^1e9']", "line 3, search.coefficient_units")]
    [InlineData("[derivatives]|degree = 99", "derivatives.degree is 99")]
    [InlineData("dimension = 4", "line 2, dimension: it must be from 1 to 3, but is 4")]
    [InlineData("length_unit = 's'", "not a length")]
    [InlineData("target = sigma", "line 2: 'target = sigma' is not valid TOML")]
    [InlineData("target = 'a'|target = 'b'", "line 3, target: it is given twice")]
    [InlineData("define = 1|[define]|a = 'b'", "it must be a table")]
    [InlineData("[fields]|p = 'Paa'", "line 3, fields.p")]
    [InlineData("[fields]|p = { form = 'a' }", "Did you mean 'from'?")]
    [InlineData("[fields]|p = { order = 'xx xx' }", "name each stored component once")]
    [InlineData("[constants]|c = 'fast'", "line 3, constants.c")]
    [InlineData("[constants]|I = 1", "the identity")]
    [InlineData("[constants]|c = 1|[define]|c = '2'", "line 5, define.c: 'c' is also a constant")]
    [InlineData("[[case]]|data = 'b.csv'", "Keep one or the other")]
    public void A_mistake_is_named_with_its_line_and_key(string text, string message)
    {
        string thrown = Assert.Throws<InputException>(() => Parse(text)).Message;
        Assert.StartsWith("p.toml, line ", thrown, StringComparison.Ordinal);
        Assert.Contains(message, thrown, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("[", "]")]
    [InlineData("{a=", "}")]
    public void Values_nested_very_deep_are_refused(string open, string close) => Assert.Throws<InputException>(() =>
        Parse($"inputs = {string.Concat(Enumerable.Repeat(open, 100_000))}1{string.Concat(Enumerable.Repeat(close, 100_000))}"));

    [Fact]
    public void Every_search_option_has_a_key_that_can_be_read()
    {
        string[] values = ["3", "0.5", "true", "'paper'", "'cubic'", "['m']"];
        Assert.All(SettingsReader.SearchKeys, key => Assert.Contains(values, value =>
        {
            try
            {
                return Parse($"[search]|{key} = {value}").Search != new SearchOptions();
            }
            catch (InputException)
            {
                return false;
            }
        }));
        SearchOptions search = Parse("[search]|time_limit = 1.5|population = 1e3|require = 'p*I'|memory_megabytes = 64").Search;
        Assert.Equal((1.5, 1000, "p*I", 64),
            (search.TimeLimit?.TotalSeconds, search.Evolution.Population, search.Require[0], search.MemoryMegabytes));
    }

    [Fact]
    public void Dotted_keys_and_the_names_of_coordinates_are_understood()
    {
        ProblemFile file = Parse(
            "coordinates = ['r', 'x']|snapshot = 0.5|derivatives.periodic = ['x', 'time']|[fields.U]|unit = 'm/s'");
        Assert.Equal(Directions.Y | Directions.Time, file.Derivatives.Periodic);
        Assert.Equal(("0.5", "m/s"), (file.Cases[0].Read.Snapshot, file.Fields["U"].Unit?.Text));
    }

    [Fact]
    public void Any_path_and_name_survive_the_problem_that_a_command_line_stands_for()
    {
        const string Odd = "a \"b\"\\c\t=é.csv";
        ProblemFile file = ProblemFile.ForData([Odd], Odd);
        Assert.Equal((Odd, Odd), (file.Cases[0].Paths[0], file.Target?.Text()));
    }

    private static ProblemFile Parse(string text) =>
        ProblemFile.Parse("data = \"a.csv\"\n" + text.Replace('|', '\n').Replace('\'', '"'), "p.toml");
}
