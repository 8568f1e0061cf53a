using Tensite.Tests.Support;

namespace Tensite.Tests.Closures;

public class ClosureSearchTests
{
    private static readonly ConstraintSet Realizable = new()
    {
        Holds = ["min_eigenvalue(y) >= 0", "tr(y) == 2*k"],
        Ranges = [new("S", 0, 1000)],
    };

    // Without fitted functions and with a short list, the search before the constraints takes little time.
    private static readonly SearchOptions Brief = new() { Functions = [], Effort = 0.1 };

    [Fact]
    public void An_exact_law_that_obeys_stays_exact_even_where_it_touches_its_bound()
    {
        var draw = new Draw(1, 60);
        Problem problem = draw.Problem("rho*outer(u,u)", [draw.Normal("u", "m/s", 1), draw.Positive("rho", "kg/m^3")]);
        Result result =
            Discover(problem, new() { Constraints = new() { Holds = ["min_eigenvalue(y) >= 0", "tr(y) <= rho*dot(u,u)"] } });
        Draw.AssertLaw("rho*outer(u,u)", problem, result.Equation);
        Assert.Equal(Verdict.Exact, result.Verdict);
    }

    [Fact]
    public void Two_limits_give_the_blend_between_them_from_data_near_one()
    {
        var draw = new Draw(2, 100);
        Field[] inputs = [draw.Normal("g", "1", 1), draw.Positive("Kn", "1", 0.02, 0.2)];
        var constraints = new ConstraintSet
        {
            Holds = ["dot(y, g) <= 0"],
            Limits = [new("Kn", 0, "-g"), new("Kn", double.PositiveInfinity, "-g/(2*Kn*norm(g))")],
            Ranges = [new("g", 0, 100)],
        };
        Problem problem = draw.Problem("-g/sqrt(1 + 4*Kn^2*dot(g,g))", inputs, 0.01);
        Equation equation = Discover(problem, Brief with { Constraints = constraints, MaxTerms = 1 }).Equation!;
        Draw.AssertLaw("-g/sqrt(1 + 4*Kn^2*dot(g,g))", problem, equation);
        Assert.Equal([false, false, true, true], equation.Constraints.Select(check => check.IsByConstruction));
    }

    [Fact]
    public void A_law_that_would_break_the_constraints_gives_way_to_a_bounded_one_on_any_number_of_threads()
    {
        Problem problem = Turbulence("2/3*k*I - 0.08*k/omega*S");
        Result result = Discover(problem, Brief with { Constraints = Realizable, MaxTerms = 2, Threads = 1 });
        Assert.InRange(result.Equation!.RelativeError, 0, 0.02);
        Assert.All(result.Front, equation => Assert.Equal([true, true, true], equation.Constraints.Select(check => check.IsMet)));

        // Far outside the data, on inputs that the search never drew.
        Field[] fast = ConstraintCheckerTests.Flow(new Draw(9, 3000));
        fast[0] = Discovery.Define("S", "150*S", fast);
        Field least = Discovery.Define("least", $"min_eigenvalue({result.Equation.Expression})", fast);
        Assert.True(least.Components[0].Min() >= 0);

        Result threaded = Discover(problem, Brief with { Constraints = Realizable, MaxTerms = 2, Threads = 3 });
        Assert.Equal(
            result.Front.Select(equation => equation.Expression), threaded.Front.Select(equation => equation.Expression));
    }

    [Fact]
    public void Data_from_near_a_limit_gets_the_group_that_keeps_the_law_realizable_far_from_it()
    {
        ConstraintSet constraints = Realizable with { Limits = [new("S", 0, "2/3*k*I - 0.02*k/omega*S")] };
        Result result = Discover(Turbulence("2/3*k*I - 0.02*k/omega*S"), Brief with { Constraints = constraints, MaxTerms = 2 });
        Assert.InRange(result.Equation!.RelativeError, 1e-9, 1e-3);
        Assert.Equal([true, true, true, true], result.Equation.Constraints.Select(check => check.IsMet));
    }

    [Fact]
    public void A_given_form_is_fitted_inside_the_constraints_and_its_own_numbers_are_checked()
    {
        const string Form = "2/3*k*I - 1.2*k*S/(omega + norm(S))";
        Result result = Discover(Turbulence(Form), new() { Constraints = Realizable, Template = Form });

        // The most that a traceless tensor of norm 1 allows is sqrt(2/3), and the cuts keep a little to spare.
        Assert.Equal(2.0 / 3, result.Equation!.Terms[0].Coefficient);
        Assert.InRange(-result.Equation.Terms[1].Coefficient, 0.80, Math.Sqrt(2.0 / 3) * 1.001);
        Assert.Contains(result.Warnings, text =>
            text.Contains("as written, the equation breaks the constraint \"min_eig", StringComparison.Ordinal));
    }

    [Fact]
    public void A_given_form_that_cannot_obey_is_reported_with_what_it_breaks()
    {
        Result result =
            Discover(Turbulence("2/3*k*I - 0.1*k*S/norm(S)"), new() { Constraints = Realizable, Template = "k*I + k*S/norm(S)" });
        Assert.Equal(Verdict.Partial, result.Verdict);
        Assert.Contains(result.Warnings, text =>
            text.Contains("is not finite at or near norm(S) = 0,", StringComparison.Ordinal));
    }

    [Fact]
    public void A_constraint_that_the_data_contradicts_is_named_with_a_point()
    {
        var draw = new Draw(3, 60);
        Problem problem = draw.Problem("-mu*g", [draw.Normal("g", "1/s", 0), draw.Positive("mu", "Pa s")]);
        Result result = Discover(problem, Brief with { Constraints = new() { Holds = ["y*g >= 0"] }, MaxTerms = 1 });
        Assert.Null(result.Equation);
        Assert.Contains(result.Warnings, text =>
            text.StartsWith("The data contradicts \"y*g >= 0\" at", StringComparison.Ordinal));
    }

    [Fact]
    public void A_divisor_that_vanishes_at_rest_is_reported_without_constraints()
    {
        Result result = Discover(Turbulence("k*S/norm(S) + k/omega*S"), new());
        Assert.Equal(["norm(S)"], result.Equation!.VanishingDivisors);
        Assert.Contains(result.Notices, text => text.Contains("divides by norm(S)", StringComparison.Ordinal));
    }

    [Fact]
    public void A_template_with_a_hidden_cause_gets_all_its_structures_and_the_error_of_each_case()
    {
        // Each case has a strength of its own that is no input, so no law is exact.
        var draw = new Draw(5, 240);
        Field[] inputs = [.. ConstraintCheckerTests.Flow(draw), draw.Tensor("W", "1/s", "skew(X)")];
        inputs[2] = draw.Positive("omega", "1/s", 0.05, 20);
        int[] cases = [.. Enumerable.Range(0, 240).Select(row => row / 60)];
        Field strength = Field.Scalar("h", "1", [.. cases.Select(number => 0.6 + 0.3 * number)]);
        const string Scale = "(omega^2 + ddot(S,S) + ddot(W,W))";
        Field target = Discovery.Define("y", $"2/3*k*I - h*k*(S/sqrt{Scale} + 2*(S@W - W@S)/{Scale})", [.. inputs, strength]);
        Result result = Discover(new Problem(target, inputs) { Cases = cases }, Brief with
        {
            Template = "2/3*k*I + k*(f1*S/omega + f2*(S@W - W@S)/omega^2)",
            MaxTerms = 4,
            Measure = "dev(y)/k",
            Baseline = "2/3*k*I",
        });

        // The strengths 0.6, 0.9, 1.2 and 1.5 around their mean of 1.05 leave these errors.
        Assert.Equal(3, result.Equation!.Terms.Count);
        Assert.Empty(result.Equation.VanishingDivisors);
        Assert.Equal([0, 1, 2, 3, null], result.CaseErrors.Select(error => error.Case));
        Assert.All(result.CaseErrors.Zip([0.75, 0.17, 0.125, 0.3, 0.3]), pair =>
            Assert.Equal(pair.Second, pair.First.Error, 0.08));
        Assert.All(result.CaseErrors, error => Assert.Equal(1, error.BaselineError!.Value, 1e-9));
    }

    private static Problem Turbulence(string law)
    {
        var draw = new Draw(4, 80);
        return draw.Problem(law, ConstraintCheckerTests.Flow(draw));
    }

    private static Result Discover(Problem problem, SearchOptions options) =>
        Discovery.Discover(problem, options, cancellation: Draw.Cancellation);
}
