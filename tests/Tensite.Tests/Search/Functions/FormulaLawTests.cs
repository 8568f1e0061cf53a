using Tensite.Tests.Support;

namespace Tensite.Tests.Search.Functions;

/// <summary>Scalar laws of our own invention, from the data to the equation.</summary>
public class FormulaLawTests
{
    // The listing of terms has tests of its own, and is kept short here.
    private static readonly SearchOptions Quick = new() { MaxTerms = 3 };

    [Theory]
    [InlineData("p*a/b*sin(u)")]
    [InlineData("p*cos(u - v)^2/(1 + a/b)")]
    [InlineData("p*sin(7.3*a/b)")]
    [InlineData("p*b/sqrt(a^2 + b^2 - a*b*cos(u))")]
    [InlineData("atan(u*a/b - v)")]
    [InlineData("p*exp(-(a - b)^2/b^2)*tan(v/2)")]
    public void A_clean_law_holds_outside_the_data(string law)
    {
        Result result = Discover(new Draw(1).Problem(law, Inputs(new Draw(1), 1, 3)), Quick);
        Assert.Equal(Verdict.Exact, result.Verdict);
        Assert.InRange(ErrorOutside(law, result), 0, 1e-8);
    }

    [Fact]
    public void Under_noise_a_simple_frequency_is_fixed_so_that_the_wave_stays_in_step()
    {
        const string Law = "p*a/b*cos(2*u)";
        Result result = Discover(new Draw(2).Problem(Law, Inputs(new Draw(2), 1, 3), sigma: 0.02), Quick);
        Assert.Equal("a*p/b*cos(2*u)", Assert.Single(result.Equation!.Terms).Expression);
        Assert.Empty(result.Equation.Constants);
        Assert.Matches(@"factor of 2\*u is fixed.* allows (0\.99\d*|1) to 1(\.00\d*)? times", Assert.Single(result.Notices));
    }

    [Fact]
    public void One_seed_gives_one_equation_on_any_number_of_threads()
    {
        Problem problem = new Draw(3).Problem("p/(2 + a/b*sin(u))^2", Inputs(new Draw(3), 2, 3));
        Assert.Equal(
            Discover(problem, Quick with { Threads = 1 }).Equation!.Expression,
            Discover(problem, Quick with { Threads = 3 }).Equation!.Expression);
    }

    [Fact]
    public void A_frequency_can_carry_an_allowed_unit()
    {
        var draw = new Draw(5);
        Field[] inputs = [draw.Positive("p", "Pa"), draw.Positive("t", "s", 1, 3)];
        Problem problem = draw.Problem("p*cos(w*t)", [.. inputs, Field.Scalar("w", "1/s", 4.7)]) with { Inputs = inputs };
        FittedConstant constant = Assert.Single(Discover(problem, Quick with { CoefficientUnits = ["1/s"] }).Equation!.Constants);
        Assert.Equal("1/s", constant.Unit);
        Assert.Equal(4.7, constant.Value, 1e-8);
    }

    [Theory]
    [InlineData(null, "p*u", "p*u + p*a/b*sin(3*v)")]
    [InlineData("p*u + f*p", null, "p*u + p*a/b*sin(3*v)")]
    public void A_wave_is_found_beside_a_given_term(string? template, string? required, string law)
    {
        SearchOptions options = Quick with { Template = template, Require = required is null ? [] : [required] };
        Assert.InRange(ErrorOutside(law, Discover(new Draw(6).Problem(law, Inputs(new Draw(6), 1, 3)), options)), 0, 1e-8);
    }

    [Fact]
    public void A_tensor_law_can_hold_a_wave()
    {
        var draw = new Draw(7);
        Field[] inputs = [.. draw.Fluid(), draw.Positive("u", "1", 0.5, 4)];
        Result result = Discover(draw.Problem("p*I + mu*sin(2.5*u)*S", inputs), Quick);
        Assert.Equal(Verdict.Exact, result.Verdict);
        Assert.Equal(2.5, Math.Abs(Assert.Single(result.Equation!.Constants).Value), 1e-8);
    }

    private static Field[] Inputs(Draw draw, double low, double high) =>
    [
        draw.Positive("p", "Pa", low, high), draw.Positive("a", "m", low, high), draw.Positive("b", "m", low, high),
        draw.Positive("u", "1", low, high), draw.Positive("v", "1", low, high),
    ];

    private static double ErrorOutside(string law, Result result)
    {
        Field[] far = Inputs(new Draw(9), 3, 9);
        return Draw.Distance(
            Discovery.Define("y", law, far).Components, Discovery.Define("y", result.Equation!.Expression, far).Components);
    }

    private static Result Discover(Problem problem, SearchOptions options) =>
        Discovery.Discover(problem, options, cancellation: Draw.Cancellation);
}
