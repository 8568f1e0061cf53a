using System.Text.Json;
using Tensite.IO.Problems.Writing;

namespace Tensite.Cli.Tests.Commands;

public sealed class PredictTests : IDisposable
{
    private readonly Workspace _work = new(noise: 0.02);

    private string Predicted => _work.PathOf("predicted.csv");

    public void Dispose() => _work.Dispose();

    [Fact]
    public void The_loss_recomputed_from_a_saved_result_is_the_reported_one_for_the_whole_front()
    {
        _work.Write("problem.toml", "where = \"p > 1.2\"\n" + Workspace.Stress);
        JsonElement result = _work.Discover("--json").Succeeds().Json;
        double Recomputed(params string[] options) =>
            Predict(_work.Data, ["--json", .. options]).Succeeds().Json.GetProperty("error_where").GetProperty("loss")
                .GetDouble();
        Assert.Equal(1, Recomputed() / result.GetProperty("equation").GetProperty("loss").GetDouble(), 1e-10);
        Assert.NotEmpty(result.GetProperty("front").EnumerateArray());
        Assert.All(result.GetProperty("front").EnumerateArray(), (equation, index) =>
            Assert.Equal(1, Recomputed("--equation", $"{index + 1}") / equation.GetProperty("loss").GetDouble(), 1e-10));
        Predict(_work.Data, "--equation", "99").IsRefusal("--equation");
    }

    [Fact]
    public void Columns_are_matched_by_name_and_unit_and_rows_out_of_range_are_counted()
    {
        Fit("p*I - 2*mu*S");
        string data = _work.Write("new.csv", "S_yy,S_xy,S_xx,note,mu,p [kPa]\n0,0.1,0,a,1.5,0.0015\n0,0.1,0,b,1.5,2\n");
        Outcome run = Predict(data).Succeeds();
        Assert.Equal(2, Workspace.Column(Predicted, "sigma_xx [kPa]")[1], 0.01);
        Assert.Equal(-0.0003, Workspace.Column(Predicted, "sigma_xy [kPa]")[0], 1e-5);
        Assert.Equal([0, 1], Workspace.Column(Predicted, "outside_training_range"));
        Assert.Contains("1 row (50%) lies outside the training range of p", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_law_of_constants_alone_gives_a_value_for_each_row()
    {
        _work.Write("level.csv", "y,x\n2,1\n2,2\n2,3\n2,4\n2,5\n2,6\n");
        _work.Write("problem.toml", "data = 'level.csv'\ntarget = 'y'\ninputs = ['x', 'c']\n[constants]\nc = 4\n");
        Fit("0.5*c");
        Predict(_work.Write("new.csv", "note,x\na,1\nb,2\nc,3\n")).Succeeds();
        Assert.Equal([2, 2, 2], Workspace.Column(Predicted, "y").Select(value => Math.Round(value, 12)));
    }

    [Theory]
    [InlineData("S_xx,S_xy,S_yy,mu\n0,0,0,1", "'p' is not in")]
    [InlineData("S,mu,p\n0,1,1", "S is a scalar")]
    [InlineData("S_xx,S_xy,S_yy,mu,p\n0,0,0,1,?", "line 2, column p")]
    public void Data_that_does_not_fit_is_refused_and_nothing_is_written(string table, string message)
    {
        Fit("p*I - 2*mu*S");
        Predict(_work.Write("new.csv", table)).IsRefusal(message);
        Assert.False(File.Exists(Predicted));
    }

    [Theory]
    [InlineData("x [m],y [m],U_x,U_y", "U has 2 dimensions, but the equation was found in 3")]
    [InlineData("x [m],y [m],U_x,U_z", "'U' in ")]
    [InlineData("a,b,U_x,U_y,U_z", "Call their columns x, y and z")]
    [InlineData("x,y,U_x,U_y,U_z", "\"x [m]\"")]
    public void A_refusal_advises_no_key_of_a_problem_file(string heading, string message)
    {
        static string Grid(string names) => Workspace.Table(
            names, 36, (k, _) => [.. new double[] { k % 6, k / 6, k * k, k, 1, 2 * k }.Take(names.Split(',').Length)]);
        _work.Write("flow data.csv", Grid("x [m],y [m],U_x [m/s],U_y [m/s],U_z [m/s],sigma [1/s]"));
        _work.Write("problem.toml", "data = 'flow data.csv'\ntarget = 'sigma'\ndefine.rate = 'div(U)'");
        Fit("2*rate");

        Outcome run = Predict(_work.Write("new.csv", Grid(heading)));

        run.IsRefusal(message);
        Assert.DoesNotMatch(@"\[fields]|\w = |'from'", run.Errors);
    }

    [Fact]
    public void A_plane_equation_says_that_it_uses_only_the_plane_of_new_data()
    {
        Fit("p*I - 2*mu*S");
        Outcome run = Predict(_work.Write("new.csv", "p,mu,S_xx,S_xy,S_xz,S_yy,S_yz,S_zz\n1,1,1,2,3,4,5,6")).Succeeds();
        Assert.Contains("Only the first 2 directions of S", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Derivatives_are_taken_anew_and_a_constant_of_the_cases_must_be_given()
    {
        string Series(string name, double c) =>
            _work.Write(name, Workspace.Table("t,a,y", 30, (t, _) => [t, t * t, c * 2 * t]));
        string first = Series("one.csv", 1);
        Series("two.csv", 2);
        _work.Write("problem.toml", """
            target = "y"
            inputs = ["rate", "c"]
            time = "t"
            fields = { t = "s", a = "m", y = "m" }
            define = { rate = "ddt(a)" }
            case = [{ data = "one.csv", constants = { c = "1 s" } }, { data = "two.csv", constants = { c = "2 s" } }]
            """);
        Fit("c*rate");
        string other = Series("three.csv", 3);
        Predict(other).IsRefusal("--constant \"c=");
        Predict(other, "--constant", "c=3 kg").IsRefusal("cannot be in kg");
        Predict(other, "--constant", "c=3000 ms").Succeeds();
        Assert.Equal(60, Workspace.Column(Predicted, "y [m]")[10], 1e-8);
        Predict(first).Succeeds();
        Assert.Equal(20, Workspace.Column(Predicted, "y [m]")[10], 1e-8);
        Predict(_work.Write("rates.csv", "rate,c\n4,5\n")).Succeeds();
        Assert.Equal(20, Workspace.Column(Predicted, "y [m]")[0], 1e-8);
    }

    [Fact]
    public void The_data_is_never_replaced_by_the_prediction()
    {
        Fit("p*I");
        Tool.Run("predict", _work.Out, _work.Data, "--out", _work.Data, "--force").IsRefusal("is an input");
        Tool.Run("export", _work.Out, "--to", "c", "--out", _work.PathOf("out/result.json"), "--force").IsRefusal("is an input");
        Predict("").IsRefusal("is empty");
    }

    [Fact]
    public void A_link_neither_hides_the_data_nor_causes_a_fault()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege.");
        Outcome To(string name) => Tool.Run("predict", _work.Out, _work.Data, "--out", _work.PathOf(name), "--force");
        Fit("p*I");
        File.CreateSymbolicLink(_work.PathOf("link.csv"), _work.Data);
        File.CreateSymbolicLink(_work.PathOf("loop.csv"), "loop.csv");
        Directory.CreateSymbolicLink(_work.PathOf("here"), _work.Folder);

        To("link.csv").IsRefusal("is an input");
        To("here/flow data.csv").IsRefusal("is an input");
        To("loop.csv").IsRefusal("cannot be reached");
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("\t@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-a,\"b\"", "\"'-a,\"\"b\"\"\"")]
    [InlineData("a;=b\n=c", "a =b =c")]
    public void Text_cannot_become_a_formula(string text, string cell) => Assert.Equal(cell, CsvWriter.Cell(text));

    private void Fit(string equation) => Tool.Run("fit", _work.Problem, "--equation", equation, "--out", _work.Out).Succeeds();

    private Outcome Predict(string data, params string[] options) =>
        Tool.Run(["predict", Path.Combine(_work.Out, "result.json"), data, "--out", Predicted, "--force", .. options]);
}
