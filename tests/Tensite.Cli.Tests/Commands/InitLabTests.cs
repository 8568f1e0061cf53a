using System.Text.Json;

namespace Tensite.Cli.Tests.Commands;

public sealed class InitLabTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void Two_curves_of_a_solid_become_two_cases_that_run()
    {
        static double[] Tension(double l) => [60 * (l - 1), 100 * (l - 1), 400 * (l - Math.Pow(l, -2))];
        string first = _work.Write(
            "run 1.csv", Workspace.Table("Time (s),Strain (%),Stress (kPa)", 20, (row, _) => Tension(1 + 0.1 * row)));
        string second = _work.Write("biaxial.csv", Workspace.Table(
            "true strain,true stress [MPa]", 20, (row, _) => [0.05 * row, 0.4 * (Math.Exp(0.1 * row) - Math.Exp(-0.2 * row))]));
        string text = Init(first, second);
        Assert.Contains("The test is a guess", text, StringComparison.Ordinal);
        Assert.Contains("test = \"equibiaxial\", true_strain", text, StringComparison.Ordinal);
        JsonElement energy = _work.Discover("--json").Succeeds().Json.GetProperty("equation").GetProperty("energy");
        Assert.Equal("neo-Hookean", energy.GetProperty("model").GetString());
        Assert.Equal(2e5, energy.GetProperty("parameters")[0].GetProperty("value").GetDouble(), 1e-3);
        Assert.Contains(
            "\"name\":\"pure shear\"", File.ReadAllText(Path.Combine(_work.Out, "report.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Shear rate [1/s],Viscosity [mPa s]", 0, 3000)]
    [InlineData("gamma_dot,tau", 1, 3)]
    public void A_flow_curve_becomes_a_case_that_runs(string heading, int power, double factor)
    {
        Init(_work.Write("flow.csv", Workspace.Table(heading, 20, (row, _) => [1 + row, factor * Math.Pow(1 + row, power)])));
        JsonElement equation = _work.Discover("--json").Succeeds().Json.GetProperty("equation");
        JsonElement term = Assert.Single(equation.GetProperty("terms").EnumerateArray());
        Assert.Equal(
            ("D", 6), (term.GetProperty("expression").GetString(), Math.Round(term.GetProperty("coefficient").GetDouble(), 9)));
    }

    [Fact]
    public void A_table_in_which_something_else_varies_is_no_standard_test() => Assert.DoesNotContain(
        "loading",
        Init(_work.Write("hot.csv", Workspace.Table("strain,T,stress", 20, (row, _) => [0.01 * row, 300 + 10 * row, row]))),
        StringComparison.Ordinal);

    private string Init(params string[] data) => Tool.Run(["init", .. data, "--out", _work.Problem, "--force"]).Succeeds().Output;
}
