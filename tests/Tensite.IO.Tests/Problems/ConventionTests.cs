using Tensite.IO.Problems;

namespace Tensite.IO.Tests.Problems;

public class ConventionTests
{
    private const string Table = "y,A_xx,A_xy,A_yx,A_yy|1,1,2,4,8|2,3,2,4,8|3,5,2,4,8";

    [Theory]
    [InlineData("transposed = true", "1 4 2 8")]
    [InlineData("shear = 'engineering'", "1 1 2 8")]
    [InlineData("shear = 'tensor'", "1 2 4 8")]
    public void A_key_states_the_convention_of_a_stored_tensor(string key, string components) =>
        Assert.Equal(components, Trial.Load($"target = 'y'|inputs = ['A']|[fields]|A = {{ {key} }}", Table).Input("A").First());

    [Theory]
    [InlineData("y = { transposed = true }", "for a tensor")]
    [InlineData("A = { noise = 'lots%' }", "is no share")]
    public void A_key_that_does_not_fit_its_field_is_refused(string line, string cause) =>
        Trial.Refuses($"target = 'y'|inputs = ['A']|[fields]|{line}", Table, "5", cause);

    [Theory]
    [InlineData("G_xx,G_xy,G_yx,G_yy", "", false)]
    [InlineData("G_xx,G_yx,G_xy,G_yy", "", true)]
    [InlineData("G_xx,G_yx,G_xy,G_yy", "|[fields]|G = { transposed = true }", false)]
    public void A_stored_gradient_is_compared_with_differences_of_its_vector(string columns, string fields, bool isTransposed)
    {
        string table =
            Trial.Grid($"x,y,f,U_x,U_y,{columns}", 8, (x, y) => [x, y, x + y, x * y + 3 * y, -y * y / 2, y, x + 3, 0, -y]);
        LoadedProblem loaded = Trial.Load($"target = 'f'|inputs = ['G']{fields}", table);
        Assert.Equal(isTransposed
            ? ["G U"]
            : [], loaded.Problem.Origins!.TransposedGradients.Select(pair => $"{pair.Key} {pair.Value}"));
    }

    [Fact]
    public void Noise_is_followed_through_a_definition()
    {
        RandomStream random = RandomStream.For(1);
        string table =
            Trial.Grid("y,a", 50, (_, _) => random.NextNormal() is var a ? [3 * a * a, a + 0.3 * random.NextNormal()] : []);
        const string Problem = "target = 'y'|inputs = ['b']|[fields]|a = { noise = 0.3 }|[define]|b = 'a^2'";
        Result result =
            Discovery.Fit(Trial.Load(Problem, table).Problem, "b", cancellation: TestContext.Current.CancellationToken);

        // Least squares gives 2.6, and the corrected coefficient scatters by 0.04 from draw to draw.
        Assert.Equal(3, result.Equation!.Terms[0].Coefficient, 0.14);

        // That scatter, and a fifth of the correction.
        Assert.InRange(result.Equation.Terms[0].Uncertainty!.StandardError, 0.06, 0.1);
    }

    [Fact]
    public void An_unknown_function_uses_only_the_inputs()
    {
        RandomStream random = RandomStream.For(2);
        string table =
            Trial.Grid("y,k1,x", 8, (_, _) => 1 + random.NextDouble() is var k ? [k * k, k, 1 + random.NextDouble()] : []);
        using var scratch = new ScratchFolder();
        scratch.Write("data.csv", table.Replace('|', '\n'));
        var file = ProblemFile.Read(scratch.Write("problem.toml", "data = \"data.csv\"\ntarget = \"y\"\ninputs = [\"x\"]"));
        Problem problem = ProblemLoader.Load(file, new(), ["k1"]).Problem;
        Result result =
            Discovery.Fit(problem, "f1*k1", new() { Functions = [] }, cancellation: TestContext.Current.CancellationToken);
        Assert.DoesNotContain("k1^2", result.Equation?.Expression ?? "");
        Assert.NotEqual(Verdict.Exact, result.Verdict);
    }
}
