namespace Tensite.Cli.Tests;

public class MemoryLimitTests
{
    // The populations alone take 28 MB, which the evolution allows under any limit. The guard needs a process of its own.
    [Fact]
    public void A_search_that_holds_more_than_the_stated_memory_stops_and_says_so()
    {
        using var space = new Workspace(noise: 0.1);
        space.Write(
            "problem.toml",
            Workspace.Stress + "[search]\nstrategy = \"paper\"\npopulation = 28000\ngenerations = 20\nmemory_megabytes = 16\n");
        Outcome outcome = LongRun.Start(Tool.Host, [Tool.Assembly, "discover", space.Problem, "--json", "--out", space.Out])
            .Finish().Succeeds();
        Assert.Equal("memory_limit", outcome.Json.GetProperty("search").GetProperty("stop").GetString());
        Assert.Contains("memory_megabytes", outcome.Json.GetProperty("warnings").GetRawText(), StringComparison.Ordinal);
        Assert.Contains("the memory limit", File.ReadAllText(Path.Combine(space.Out, "report.html")), StringComparison.Ordinal);
    }
}
