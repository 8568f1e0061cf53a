using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tensite.Cli.Tests.Commands;

public sealed class ConstraintTests : IDisposable
{
    private const string Form = "2/3*k*I - 2*k*S/(omega + 3*norm(S))";

    private readonly Workspace _work = new();

    public ConstraintTests() => _work.Write("flow.csv", Workspace.Table(
        "k [m^2/s^2],omega [1/s],gradU_xx [1/s],gradU_xy [1/s],gradU_xz [1/s],gradU_yx [1/s],gradU_yy [1/s],gradU_yz [1/s],"
        + "gradU_zx [1/s],gradU_zy [1/s],gradU_zz [1/s],R_xx [m^2/s^2],R_xy [m^2/s^2],R_xz [m^2/s^2],"
        + "R_yy [m^2/s^2],R_yz [m^2/s^2],R_zz [m^2/s^2]",
        40,
        (_, random) =>
        {
            (double k, double omega, double shear) =
                (1 + random.NextDouble(), 1 + random.NextDouble(), 0.1 + random.NextDouble());
            return [k, omega, 0, shear, 0, 0, 0, 0, 0, 0, 0, 2 * k / 3, -k * shear / (omega + 3 * shear / Math.Sqrt(2)), 0,
                2 * k / 3, 0, 2 * k / 3];
        }));

    public void Dispose() => _work.Dispose();

    [Fact]
    public void The_comments_of_init_make_a_constrained_problem_whose_result_shows_margins_limits_and_the_map()
    {
        string path = _work.PathOf("closure.toml");
        Tool.Run("init", _work.PathOf("flow.csv"), "--out", path).Succeeds();
        string text =
            Regex.Replace(File.ReadAllText(path), @"(?m)^# (?=(S|W|measure|baseline|holds|range|limits) =|\[constraints)", "");
        File.WriteAllText(path, Regex.Replace(text, "(?m)^inputs = .*", "inputs = [\"S\", \"W\", \"k\", \"omega\"]"));

        string printed = Tool.Run("fit", path, "--equation", Form, "--out", _work.Out).Succeeds().Output;
        Assert.Matches(@"min_eigenvalue\(R\) >= 0\s+(standing )?holds on 20,000 probes", printed);
        Assert.Contains("Error of dev(R) by case", printed, StringComparison.Ordinal);

        JsonElement result = JsonDocument.Parse(File.ReadAllText(Path.Combine(_work.Out, "result.json"))).RootElement;
        Assert.Equal("exact", result.GetProperty("verdict").GetString());
        Assert.Equal(4, result.GetProperty("equation").GetProperty("constraints").EnumerateArray()
            .Count(check => check.GetProperty("met").GetBoolean()));
        Assert.Equal("Infinity",
            result.GetProperty("settings").GetProperty("constraints").GetProperty("limits")[0].GetProperty("to").GetString());
        Tool.Run("export", _work.Out, "--to", "c").Succeeds();

        string report = File.ReadAllText(Path.Combine(_work.Out, "report.html"));
        Assert.All(["class=\"constraints\"", "id=cases", "id=limits", "id=barycentric"], part =>
            Assert.Contains(part, report, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("holds = ['tr(R) == 2*k', 'tr(R) <= k']", "line 5, constraints.holds", "contradict each other")]
    [InlineData("limits = [{ as = 'omga', to = 0, law = 'k*I' }]", "line 5, constraints.limits", "omega")]
    [InlineData("limits = [{ as = 'omega', law = 'k*I' }]", "line 5", "to = 0")]
    [InlineData("range = { k = [2, 1] }", "line 5, constraints.range", "lower end first")]
    [InlineData("hold = ['tr(R) == 2*k']", "line 5", "holds")]
    public void A_wrong_constraint_is_refused_with_its_line(string line, string place, string cause)
    {
        string path =
            _work.Write("wrong.toml", $"data = 'flow.csv'\ntarget = 'R'\ninputs = ['k', 'omega']\n[constraints]\n{line}\n");
        Tool.Run("discover", path, "--out", _work.Out).IsRefusal(place, cause);
    }
}
