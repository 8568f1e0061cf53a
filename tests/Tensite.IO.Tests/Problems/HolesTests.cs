using Tensite.IO.Problems;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Results;

namespace Tensite.IO.Tests.Problems;

public class HolesTests
{
    private const string Gradient = "target = 'T'|inputs = ['g']|[fields]|T = 'K'|x = 'm'|y = 'm'|[define]|g = 'grad(T)'";

    [Theory]
    [InlineData("CHC", 1, -1, 99, "valid = 'CHC > 0'|")]
    [InlineData("CHC", 1, double.NaN, double.NaN, "valid = 'CHC > 0 and x > -1 mm'|")]
    [InlineData("vtkValidPointMask", 1, 0, 0, "")]
    [InlineData("vtkGhostType", 0, 2, double.NaN, "")]
    [InlineData("IBLANK", -2, 0, 0, "")]
    [InlineData("vtkValidPointMask", 0, 1, 0, "valid = 'vtkValidPointMask == 0'|")]
    public void A_hole_enters_no_derivative(string flag, double good, double bad, double filler, string valid)
    {
        LoadedProblem loaded = Trial.Load(valid + Gradient, Table(flag, good, bad, filler));
        Assert.Equal(60, loaded.Problem.Target.Count);
        Assert.All(loaded.Input("g").Components[0], slope => Assert.Equal(3, slope, 1e-8));
        loaded.Notes("Left out 4 rows");
    }

    [Fact]
    public void A_flag_is_no_default_input_and_one_that_nothing_heeds_is_pointed_out()
    {
        string table = "y,a,CHC|1,1.5,1|2,2.5,1|9,0.5,0|3,3.5,2";
        Assert.Equal("a", Trial.Load("target = 'y'|valid = 'ok > 0'|[define]|ok = 'CHC'", table).InputNames().Split(' ')[0]);
        Assert.Equal("a", Trial.Load("target = 'y'|valid = 'CHC > 0'", table).InputNames());
        Trial.Load(Gradient, Table("CHC", 1, -1, 99)).Notes("valid = \"CHC > 0\"");
    }

    [Theory]
    [InlineData("valid = 'CHC > 5'|" + Gradient, "no row")]
    [InlineData("valid = 'norm(g) < 5'|" + Gradient, "before derivatives")]
    [InlineData("valid = 'CHD > 0'|" + Gradient, "'CHD' is not in")]
    [InlineData(Gradient + "|valid = 'CHC > 0'", "Move it above")]
    [InlineData("valid = 'x > 3.5'|" + Gradient, "line 30, column T")]
    public void A_wrong_condition_or_a_bad_cell_outside_the_holes_is_refused(string problem, string message) =>
        Trial.Refuses(problem, Table("CHC", 1, -1, double.NaN), message);

    [Fact]
    public void The_holes_stay_holes_in_the_result_and_in_a_prediction()
    {
        using var scratch = new ScratchFolder();
        string table = Table("CHC", 1, -1, double.NaN), path = scratch.Write("new.csv", table.Replace('|', '\n'));
        LoadedProblem loaded = Trial.Load("valid = 'CHC > 0'|" + Gradient.Replace("'T'|", "'h'|", StringComparison.Ordinal)
            + "|h = '2*g'", table);
        Result result = Discovery.Discover(loaded.Problem, cancellation: TestContext.Current.CancellationToken);
        SavedResult saved = ResultFile.Parse(ResultFile.ToJson(loaded.Save(result, "")));
        Assert.Equal("CHC > 0", saved.Valid);
        var prediction = Prediction.Of(saved, saved.Result.Equation!, NewData.ProblemFor(saved, [path], []), new LoadContext());
        Assert.Equal(60, prediction.Score!.Rows);
        Assert.Equal(0, prediction.Score.RelativeError, 1e-8);
    }

    [Fact]
    public void A_slice_says_which_derivatives_it_cannot_give() => Trial
        .Load("target = 'T'|inputs = ['g']|[define]|g = 'grad(T)'", Trial.Grid("x,y,z,T", 6, (i, j) => [i, j, i, i + j]))
        .Notes("plane normal to (0.707, 0, -0.707)");

    private static string Table(string flag, double good, double bad, double filler) => Trial.Grid(
        $"x,y,T,{flag}", 8, (x, y) => x is 3 or 4 && y is 3 or 4 ? [x, y, filler, bad] : [x, y, 3 * x + y * y, good]);
}
