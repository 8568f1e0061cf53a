using System.Text.Json;

namespace Tensite.Cli.Tests.Commands;

/// <summary>A neo-Hookean rubber with a shear modulus of 0.4 MPa, of which only forces were measured.</summary>
public sealed class ObserveTests : IDisposable
{
    private const string Head = """
        target = "P"
        inputs = ["F"]
        [fields]
        P = { rank = 2, unit = "MPa" }
        l = "1"
        s = "MPa"
        [search]
        coefficient_units = ["Pa"]

        """;

    private const string Uniaxial = """
        [[case]]
        data = "uniaxial.csv"
        loading = { test = "uniaxial", stretch = "l", nominal_stress = "s" }

        """;

    private const string Biaxial = """
        [[case]]
        data = "biaxial.csv"
        define = { F = "[[l, 0, 0], [0, l, 0], [0, 0, l^-2]]" }
        observe = { s = "P_xx - P_zz*F_zz/F_xx" }

        """;

    private readonly Workspace _work = new();

    public ObserveTests()
    {
        Curve("uniaxial.csv", l => l - Math.Pow(l, -2));
        Curve("biaxial.csv", l => l - Math.Pow(l, -5));
        Curve("planar.csv", l => l - Math.Pow(l, -3));
    }

    public void Dispose() => _work.Dispose();

    [Fact]
    public void Two_tests_give_the_law_up_to_a_pressure_and_a_third_scores_it()
    {
        string planar = Uniaxial.Replace("uniaxial.csv", "planar.csv", StringComparison.Ordinal)
            .Replace("uniaxial", "pure-shear", StringComparison.Ordinal);
        _work.Write("problem.toml", Head + Uniaxial + Biaxial + planar + "role = \"test\"");
        Outcome run = _work.Discover("--json").Succeeds();
        JsonElement equation = run.Json.GetProperty("equation"),
            term = Assert.Single(equation.GetProperty("terms").EnumerateArray());
        Assert.Equal("F", term.GetProperty("expression").GetString());
        Assert.Equal(4e5, term.GetProperty("coefficient").GetDouble(), 1e-3);
        Assert.Equal(0, equation.GetProperty("test_error").GetDouble(), 1e-12);
        Assert.Equal(
            ["s (uniaxial)", "s (biaxial)"],
            equation.GetProperty("components").EnumerateArray().Select(part => part.GetProperty("name").GetString()));
        Assert.Contains("do not see the pressure", run.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("uniaxial\", strain = \"l\", true_stress", "e,(1 + e)^2 - 1/(1 + e)")]
    [InlineData("pure-shear\", true_strain = \"l\", true_stress", "e,exp(2*e) - exp(-2*e)")]
    [InlineData("simple-shear\", shear = \"l\", nominal_stress", "e,e")]
    public void Each_kind_of_column_of_a_loading_gives_the_same_modulus(string loading, string columns)
    {
        Field strain = Field.Scalar("e", null, [.. Enumerable.Range(0, 12).Select(i => 0.1 * i)]);
        double[] stress = Discovery.Define("s", columns.Split(',')[1], strain).Component().ToArray();
        _work.Write("test.csv", Workspace.Table("l,s", 12, (row, _) => [0.1 * row, 0.4 * stress[row]]));
        _work.Write("problem.toml", $"data = \"test.csv\"\nloading = {{ test = \"{loading} = \"s\" }}\n{Head}");
        JsonElement result = Tool.Run("fit", _work.Problem, "--equation", "F", "--out", _work.Out, "--json").Succeeds().Json;
        Assert.Equal(4e5, result.GetProperty("equation").GetProperty("terms")[0].GetProperty("coefficient").GetDouble(), 1e-3);
    }

    [Fact]
    public void The_papers_strategy_sees_the_same_measurements()
    {
        _work.Write("problem.toml", Head + "strategy = \"paper\"\npopulation = 200\ngenerations = 20\n" + Uniaxial + Biaxial);
        Assert.Equal(0, _work.Discover("--json").Succeeds().Json.GetProperty("equation").GetProperty("loss").GetDouble(), 1e-12);
    }

    [Fact]
    public void Predict_gives_the_measured_column_for_the_test_that_is_named()
    {
        _work.Write("problem.toml", Head + Uniaxial + Biaxial);
        _work.Discover().Succeeds();
        string predicted = _work.PathOf("predicted.csv");
        Outcome Predict(string data, params string[] options) =>
            Tool.Run(["predict", _work.Out, _work.PathOf(data), "--out", predicted, "--force", "--json", .. options]);
        double Error(Outcome run) => run.Succeeds().Json.GetProperty("error").GetProperty("relative_error").GetDouble();
        Predict("planar.csv").IsRefusal("--like", "--test");
        Assert.Equal(0, Error(Predict("biaxial.csv")), 1e-12);
        Assert.InRange(Error(Predict("planar.csv", "--like", "2")), 0.01, 1);
        Assert.Equal(0, Error(Predict("planar.csv", "--test", "pure-shear")), 1e-12);
        Assert.Equal(0.4 * (2 - 0.125), Workspace.Column(predicted, "s [MPa]")[10], 1e-9);
    }

    [Fact]
    public void The_left_side_is_the_data_even_under_the_name_of_the_target()
    {
        _work.Write("problem.toml", "observe = { sigma_xy = \"sigma_xy\", sigma_xx = \"sigma_xx\" }\n" + Workspace.Stress);
        Assert.Equal("exact", _work.Discover("--json").Succeeds().Json.GetProperty("verdict").GetString());
    }

    [Theory]
    [InlineData("P_xx*P_zz", "not linear in P")]
    [InlineData("norm(P)", "not linear in P")]
    [InlineData("P_xx + s", "not linear in P")]
    [InlineData("P_xx/s", "has the unit")]
    [InlineData("P@e_x", "is a scalar")]
    public void A_wrong_observation_is_refused_with_its_line(string expression, string cause)
    {
        _work.Write("problem.toml", Head + Biaxial.Replace("P_xx - P_zz*F_zz/F_xx", expression, StringComparison.Ordinal));
        _work.Discover().IsRefusal("line 12", cause);
    }

    [Fact]
    public void A_stretch_that_is_not_positive_and_a_target_that_nothing_observes_are_refused()
    {
        _work.Write("uniaxial.csv", "l,s\n0.1,1\n0,0\n0.2,2\n0.3,3\n");
        _work.Write("problem.toml", Head + Uniaxial);
        _work.Discover().IsRefusal("line 11", "not positive at line 3");
        _work.Write("problem.toml", Head + Biaxial[..Biaxial.IndexOf("observe", StringComparison.Ordinal)]);
        _work.Discover().IsRefusal("declared", "'observe'");
    }

    [Fact]
    public void An_energy_takes_no_input_that_changes_with_its_argument()
    {
        string problem = Head + "potential = \"F\"\n" + Biaxial;
        _work.Write("problem.toml", problem.Replace("[\"F\"]", "[\"F\", \"l\"]", StringComparison.Ordinal));
        _work.Discover().IsRefusal("line 2", "l changes with F");
        _work.Write("problem.toml", problem.Replace("inputs = [\"F\"]", "", StringComparison.Ordinal));
        Assert.Contains("neo-Hookean", _work.Discover().Succeeds().Output, StringComparison.Ordinal);
    }

    private void Curve(string name, Func<double, double> stress) =>
        _work.Write(name, Workspace.Table("l,s", 15, (row, _) => [1 + 0.1 * row, 0.4 * stress(1 + 0.1 * row)]));
}
