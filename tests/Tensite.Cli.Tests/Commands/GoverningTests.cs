namespace Tensite.Cli.Tests.Commands;

public sealed class GoverningTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_example_gives_an_equation_that_predict_and_the_exports_take()
    {
        string In(string name) => Path.Combine(_folder.Path, name);
        Tool.Run("example", "kuramoto-sivashinsky", _folder.Path).Succeeds();
        var json = Tool.Run("discover", In("problem.toml"), "--json", "--out", In("out")).Succeeds().Json;
        Assert.Equal("good", json.GetProperty("verdict").GetString());
        var terms = json.GetProperty("equation").GetProperty("terms").EnumerateArray().ToList();
        Assert.Equal(3, terms.Count);
        Assert.All(terms, term => Assert.Equal(-1, term.GetProperty("coefficient").GetDouble(), 0.03));

        string result = In(Path.Combine("out", "result.json"));
        Assert.Contains(
            "laplacian_laplacian_u", Tool.Run("export", result, "--to", "c").Succeeds().Output, StringComparison.Ordinal);
        Tool.Run("predict", result, In("data.csv"), "--out", In("predicted.csv")).Succeeds();
        Assert.Equal(File.ReadLines(In("data.csv")).Count(), File.ReadLines(In("predicted.csv")).Count());
    }

    [Theory]
    [InlineData("a*steepening + b*curvature + c*fourth", true)]
    [InlineData("a*steepening + c*fourth", false)]
    public void A_pointwise_law_with_nested_derivatives_is_refitted_or_doubted(string template, bool isRight)
    {
        Tool.Run("example", "kuramoto-sivashinsky", _folder.Path).Succeeds();
        string problem = Path.Combine(_folder.Path, "nested.toml");
        File.WriteAllText(problem, $"""
            data = "data.csv"
            target = "ddt(u)"
            inputs = ["steepening", "curvature", "fourth"]
            [define]
            steepening = "u*dx(u)"
            curvature = "laplacian(u)"
            fourth = "laplacian(curvature)"
            [search]
            template = "{template}"
            [derivatives]
            periodic = ["x"]
            """);
        var json = Tool.Run("discover", problem, "--json", "--out", Path.Combine(_folder.Path, "out")).Succeeds().Json;
        Assert.Equal(!isRight, json.GetProperty("warnings").ToString().Contains("does not bear", StringComparison.Ordinal));
        Assert.All(
            json.GetProperty("equation").GetProperty("terms").EnumerateArray().Where(_ => isRight),
            term => Assert.Equal(-1, term.GetProperty("coefficient").GetDouble(), 0.03));
    }
}
