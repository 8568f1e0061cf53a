namespace Tensite.Cli.Tests.Commands;

public sealed class ExampleCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Without_a_name_or_with_an_unknown_one_they_are_listed()
    {
        string list = Tool.Run("example").Succeeds().Output;
        Assert.All(
            ["Electromagnetism", "Turbulence", "Rarefied gas", "Rheology", "Solid mechanics"],
            subject => Assert.Contains(subject, list, StringComparison.Ordinal));
        Tool.Run("example", "maxwel", _folder.Path).IsRefusal("Did you mean 'maxwell'?", "k-epsilon");
    }

    [Theory]
    [InlineData("maxwell")]
    [InlineData("k-epsilon")]
    [InlineData("cavity")]
    [InlineData("carreau")]
    [InlineData("neo-hookean")]
    [InlineData("rheometer")]
    [InlineData("rubber")]
    public void Each_is_written_whole_and_fits_the_law_that_its_comment_states(string name)
    {
        Tool.Run("example", name, _folder.Path).Succeeds();
        string problem = Path.Combine(_folder.Path, "problem.toml");
        string law = File.ReadLines(problem).First(line => line.StartsWith("#   ", StringComparison.Ordinal))[4..];
        Outcome fit = Tool.Run("fit", problem, "--equation", law, "--json", "--out", Path.Combine(_folder.Path, "out"))
            .Succeeds();
        Assert.InRange(fit.Json.GetProperty("equation").GetProperty("relative_error").GetDouble(), 0, 0.01);
    }

    [Fact]
    public void Nothing_is_overwritten_or_half_written_without_force()
    {
        string mine = _folder.Write("problem.toml", "mine");
        Tool.Run("example", "maxwell", _folder.Path).IsRefusal("problem.toml exists already");
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path))));
        Tool.Run("example", "maxwell", mine).IsRefusal("not a folder");
        Tool.Run("example", "maxwell", _folder.Path, "--force").Succeeds();
        Assert.Contains("Maxwell", File.ReadAllText(mine), StringComparison.Ordinal);
    }
}
