using Tensite.IO.Problems.Naming;
using Tensite.IO.Readers;

namespace Tensite.Cli.Tests.Commands;

public sealed class DataCommandsTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void Inspect_shows_the_grouping_the_assumed_order_and_bad_cells()
    {
        string data = _work.Write("view.csv", "p [kPa],R:0,R:1,R:2,R:3,R:4,R:5,a\e[31m\n1,1,2,3,4,5,6,1\n250,1,2,3,4,5,6,oops\n");
        string text = Tool.Run("inspect", data).Succeeds().Output;
        Assert.Matches(@"p +scalar +kPa +1 to 250", text);
        Assert.Matches(@"R +symmetric tensor 3x3 +none +1 to 6 +R:0 .* as xx yy zz xy yz xz", text);
        Assert.Contains("line 3", text, StringComparison.Ordinal);
        Assert.DoesNotContain('\e', text);
    }

    [Fact]
    public void Init_writes_a_problem_that_runs_from_another_folder_and_replaces_nothing()
    {
        string problem = _work.PathOf("sub/first.toml");
        Tool.Run("init", _work.Data, "--out", problem).Succeeds();
        Outcome run = Tool.Run("discover", problem, "--out", _work.Out).Succeeds();
        Assert.StartsWith("sigma = ", run.Output, StringComparison.Ordinal);
        Tool.Run("init", _work.Data, "--out", problem).IsRefusal("--force");
    }

    [Theory]
    [InlineData("R [ohm],i [A],u [V]|2,3,6|4,,8|5,2,10|3,7,21|6,1.5,9|7,3,21", "drop_bad_rows = true")]
    [InlineData("mu,N [N],F [N]|0.5,4,2|0.25,12,3|0.1,50,5|0.2,35,7|0.4,15,6", "mu = \"1\"")]
    [InlineData("e (%),s (MPa)|1,7|2,14|3,21|5,35|8,56", "coefficient_units = [\"kg/(m s^2)\"]")]
    [InlineData("L [m],period [s]|1,2|4,4|9,6|16,8|25,10", "s/m^(1/2)")]
    [InlineData("T [C],u [K]|1,274.15|2,275.15|5,278.15|30,303.15|70,343.15", "T = \"degC\"")]
    [InlineData("a,b,c,d|1,2,,0|2,4,,0|3,6,1,0|5,10,,0|7,14,,0", "target = \"b\"")]
    public void Init_writes_what_the_data_needs_to_run(string table, string line)
    {
        string problem = _work.PathOf("own.toml");
        Outcome run = Tool.Run("init", _work.Write("own.csv", table.Replace('|', '\n')), "--out", problem).Succeeds();
        Assert.Contains(line, run.Output, StringComparison.Ordinal);
        Tool.Run("discover", problem, "--out", _work.Out, "--effort", "0.1").Succeeds();
    }

    [Fact]
    public void Init_guesses_no_vector_that_nothing_could_give_a_direction()
    {
        string data = _work.Write("view.csv", "p,U:0,U:1,Points:0,Points:1\n1.5,2,3,4,5\n2.5,3,4,5,7\n");
        Outcome run = Tool.Run("init", data, "--out", _work.PathOf("view.toml")).Succeeds();
        Assert.Contains("target = \"p\"", run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("fields.csv")]
    [InlineData("fields.vtu")]
    [InlineData("fields.vtk")]
    public void What_derive_writes_reads_back(string name)
    {
        Tool.Run("derive", Shear(), "--out", _work.PathOf(name)).Succeeds();
        var read = new Catalogue([DataReader.Read(_work.PathOf(name), new ReadOptions())], Location.Points);
        Assert.Equal(5 * 8, read.Find("G")!.Count);
        Assert.All(read.Find("G_xy")!.Columns[0].Values, value => Assert.Equal(3000, value, 1e-6));
        Assert.All(read.Find("G_yx")!.Columns[0].Values, value => Assert.Equal(0, value, 1e-6));
    }

    [Fact]
    public void Derive_can_keep_all_rows_and_refuses_a_format_that_it_does_not_write()
    {
        Tool.Run("derive", Shear(), "--out", _work.PathOf("all.csv"), "--all-rows").Succeeds();
        Assert.Equal(7, Workspace.Column(_work.PathOf("all.csv"), "x [mm]")[63], 1e-12);
        Tool.Run("derive", Shear(), "--out", _work.PathOf("all.xlsx")).IsRefusal(".csv");
    }

    [Fact]
    public void Derive_refuses_data_with_nothing_to_write()
    {
        _work.Write("text.mat", "# Created by Octave\n# name: label\n# type: string\n");
        Tool.Run("derive", _work.Write("text.toml", "data = 'text.mat'"), "--out", _work.PathOf("out.csv")).IsRefusal("no field");
    }

    private string Shear()
    {
        _work.Write("grid.csv", Workspace.Table("x [mm],y [mm],u,v", 64, (k, _) => [k % 8, k / 8, 3 * (k / 8), 1]));
        return _work.Write("shear.toml", """
            data = "grid.csv"
            where = "x > 2"
            fields.U = { from = ["u", "v"], unit = "m/s" }
            define.G = "grad(U)"
            """);
    }
}
