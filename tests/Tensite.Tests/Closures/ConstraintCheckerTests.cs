using Tensite.Constraints;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Tests.Support;

namespace Tensite.Tests.Closures;

public class ConstraintCheckerTests
{
    private static readonly Field[] Inputs = Flow(new Draw(1, 30));

    private static readonly Field Stress = Field.Declared("R", "m^2/s^2", rank: 2, symmetric: true);

    internal static Field[] Flow(Draw draw) =>
        [draw.Tensor("S", "1/s", "dev(sym(X))"), draw.Positive("k", "m^2/s^2"), draw.Positive("omega", "1/s")];

    [Theory]
    [InlineData("2/3*k*I - 0.81*k*S/sqrt(omega^2 + ddot(S,S))", "")]
    [InlineData("2/3*k*I - 0.83*k*S/sqrt(omega^2 + ddot(S,S))", "min_eigenvalue(R) >= 0")]
    [InlineData("0.7*k*I", "tr(R) == 2*k")]
    [InlineData("2/3*k*I + 0.1*k*S/(omega + norm(S))", "ddot(R, S) <= 0")]
    [InlineData("2/3*k*I - 0.1*k*S/norm(S)", "finite")]
    [InlineData("2/3*k*I - 1e-9*k*S/(norm(S) - 7*omega)^2*omega", "finite")]
    public void A_law_is_checked_without_any_data_of_the_target(string law, string broken)
    {
        // The bound on the first coefficient is 2/3 over the largest eigenvalue of a traceless unit tensor, which is 0.8165.
        ConstraintChecker checker = Checker("min_eigenvalue(R) >= 0", "tr(R) == 2*k", "ddot(R, S) <= 0");
        Assert.Equal(broken, checker.Check(Parse(law), checker.Quick).FirstOrDefault(check => !check.IsMet)?.Constraint ?? "");
    }

    [Fact]
    public void The_thorough_look_finds_a_violation_of_a_ten_thousandth()
    {
        ConstraintChecker checker = Checker("min_eigenvalue(R) >= 0");
        Assert.True(checker.Obeys(Parse("2/3*k*I - 0.8164*k*S/(1e-9*omega + norm(S))")));
        Assert.False(checker.Obeys(Parse("2/3*k*I - 0.8166*k*S/(1e-9*omega + norm(S))")));
    }

    [Fact]
    public void Probes_have_the_kinds_of_the_data_in_all_directions_and_reach_the_ends_of_the_ranges()
    {
        Field plane = Discovery.Define(
            "S", "[[a, b, 0], [b, -a, 0], [0, 0, 0]]", new Draw(2).Normal("a", null, 0), new Draw(3).Normal("b", null, 0));
        Field length = Field.Scalar("d", "mm", [.. Enumerable.Repeat(2.0, 120)]);
        Probes probes = new InputDomain([plane, length], [new("S", 0, 50), new("d", 1, 4)]).Draw(400, RandomStream.For(0));
        double[] Values(string text) => probes.Values(new Scope(3, [plane.Symbol, length.Symbol]).WithoutUnits().Parse(text))[0];

        Assert.InRange(Kernels.Largest(Values("abs(tr(S)) + norm(skew(S))")), 0, 1e-12);
        Assert.InRange(Kernels.Largest(Values("S_xz")), 20, 50);
        Assert.Equal((0, 50), (Values("norm(S)").Min(), Math.Round(Values("norm(S)").Max(), 9)));
        Assert.Equal((0.001, 0.004), (Values("d").Min(), Values("d").Max()));
    }

    [Theory]
    [InlineData("-2*k*S/(omega + norm(S))", true)]
    [InlineData("-2*k/omega*S/(1 + (norm(S)/omega)^0.2)", true)]
    [InlineData("-2*k*S/norm(S)*(1 - exp(-norm(S)/omega))", true)]
    [InlineData("-2.001*k*S/(omega + norm(S))", false)]
    [InlineData("-2*k*S/norm(S)", false)]
    public void A_limit_is_reached_if_the_relative_distance_vanishes(string law, bool isReached)
    {
        var checker = new ConstraintChecker(new() { Limits = [new("S", 0, "-2*k/omega*S")] }, Stress, Inputs, new());
        Assert.Equal(isReached, checker.Limits[0].Follow(Parse(law)).IsReached);
    }

    [Theory]
    [InlineData("k*(2/3*I - 2*S/(omega + norm(S)))", true)]
    [InlineData("2/3*k*I - 1.9*k/omega*S", false)]
    [InlineData("2/3*k*I", false)]
    public void Beside_an_isotropic_part_the_deviator_must_reach_the_limit_too(string law, bool isReached)
    {
        var checker = new ConstraintChecker(new() { Limits = [new("S", 0, "2/3*k*I - 2*k/omega*S")] }, Stress, Inputs, new());
        Assert.Equal(isReached, checker.Limits[0].Follow(Parse(law)).IsReached);
    }

    [Theory]
    [InlineData(
        "min_eigenvalue(R) >= 0; ddot(R, S) <= 0; tr(R) == -k", "\"min_eigenvalue(R) >= 0\" and \"tr(R) == -k\" contradict")]
    [InlineData("k <= tr(R) <= k/2", "contradicts itself")]
    [InlineData("ddot(R, S) >= 0", "as S -> 0 and \"ddot(R, S) >= 0\" in 'holds' contradict")]
    [InlineData("R >= 0", "has no order")]
    [InlineData("tr(R) == omega", "1/s")]
    [InlineData("tr(R) == 2*K", "'K' is neither the target nor an input")]
    [InlineData("k > 0", "does not mention the target")]
    [InlineData("tr(R)", "Write one comparison")]
    public void Wrong_and_contradictory_constraints_are_named(string holds, string words)
    {
        var constraints = new ConstraintSet { Holds = holds.Split("; "), Limits = [new("S", 0, "-2*k/omega*S")] };
        void Check() => Contradictions.Refuse(new ConstraintChecker(constraints, Stress, Inputs, new()));
        Assert.Contains(words, Assert.Throws<InputException>(Check).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_constrained_solution_is_the_nearest_point_that_obeys()
    {
        // From (2, 2), with x + y <= 2 and x >= 1.5. The first row, x + 3y <= 5, is broken most but is let go again.
        double[][] identity = [[1, 0], [0, 1]], columns = [[-1, -1, 1], [-3, -1, 0]];
        QuadraticSolution solution = QuadraticProgram.Solve(identity, [2, 2], columns, [-5, -2, 1.5])!;
        Assert.Equal([1.5, 0.5], solution.Values.Select(value => Math.Round(value, 12)));
        Assert.Equal(2.5, solution.Excess, 12);
        Assert.Equal([1, 2], solution.Active.Order());
        Assert.Null(QuadraticProgram.Solve(identity, [0, 0], [[1, -1], [1, -1]], [1, 0]));
    }

    private static Expression Parse(string law) => new Scope(3, Inputs.Select(input => input.Symbol)).WithoutUnits().Parse(law);

    private static ConstraintChecker Checker(params string[] holds) =>
        new(new() { Holds = holds, Ranges = [new("S", 0, 1000)] }, Stress, Inputs, new());
}
