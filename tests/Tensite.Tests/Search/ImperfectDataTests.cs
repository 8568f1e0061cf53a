using Tensite.Evaluation;
using Tensite.Observations;
using Tensite.Tests.Support;

namespace Tensite.Tests.Search;

public class ImperfectDataTests
{
    private const string Law = "2*mu*S - p*I";

    private static readonly SearchOptions Brief = new() { Effort = 0.1, Functions = [] };

    [Fact]
    public void Stated_noise_in_an_input_leaves_the_coefficients_unbiased()
    {
        Problem problem = NoisyStrain();
        Result result = Discover(problem with { Noise = new Dictionary<string, string> { ["S"] = "0.3 1/s" } });

        // Least squares is 10% low on mu*S. The pressure has a standard error of 2%.
        Draw.AssertLaw(Law, problem, result.Equation, 0.06);
        Assert.Equal(2, result.Equation!.Terms.Single(term => term.Expression == "mu*S").Coefficient, 0.06);
        Uncertainty interval = result.Equation!.Terms.Single(term => term.Expression == "mu*S").Uncertainty!;
        Assert.InRange(2, interval.Low, interval.High);
        Assert.Equal(Verdict.Good, result.Verdict);
    }

    [Fact]
    public void Noise_that_is_not_stated_is_named()
    {
        Result result = Discover(NoisyStrain());
        Assert.InRange(result.Equation!.Terms.Single(term => term.Expression == "mu*S").Coefficient, 1.5, 1.9);
        Assert.Equal(Verdict.Partial, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Contains("S = { noise"));
    }

    [Theory]
    [InlineData("S", "5 Pa", "unit")]
    [InlineData("S", "-5%", "no share")]
    [InlineData("T", "5%", "neither the target nor an input")]
    public void Noise_that_makes_no_sense_is_refused(string name, string noise, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() =>
            Discover(Clean() with { Noise = new Dictionary<string, string> { [name] = noise } })).Message);

    [Theory]
    [InlineData(0.0001, 0.002, 2)]
    [InlineData(0.01, 0.002, 1)]
    [InlineData(0.01, 0.0001, 2)]
    public void Within_the_error_of_a_derivative_a_term_must_explain_much(double error, double noise, int terms)
    {
        var draw = new Draw(4, 300);
        Problem problem = draw.Problem("2*g + 0.002*z", [draw.Normal("g", null, 0), draw.Normal("z", null, 0)], noise);
        Origins origins = Origins.Of(problem) with { DerivativeErrors = new Dictionary<string, double> { ["g"] = error } };
        Assert.Equal(terms, Discover(problem with { Origins = origins }).Equation!.Terms.Count);
    }

    [Fact]
    public void A_residual_beyond_the_stated_noise_is_doubted()
    {
        Result Stated(string noise) => Discover(Clean() with { Noise = new Dictionary<string, string> { ["y"] = noise } });
        Assert.Equal((Verdict.Good, Verdict.Partial), (Stated("0.02 Pa").Verdict, Stated("0.005 Pa").Verdict));
    }

    [Theory]
    [InlineData("S")]
    [InlineData("p")]
    public void Rows_with_a_wild_input_are_set_aside(string name)
    {
        double[] factors = [.. Enumerable.Range(0, 300).Select(row => row % 25 == 7 ? 5.0 + row % 4 : 1)];
        Problem problem = Changed(Clean(), name, field => field.Map(column => Columns.Product(column, factors)));
        Result result = Discover(problem);
        Draw.AssertLaw(Law, problem, result.Equation, 0.005);
        Assert.Equal(Enumerable.Range(0, 12).Select(k => 25 * k + 7), result.Equation!.Outliers);
        Assert.Equal(Verdict.Good, result.Verdict);
        Assert.InRange(result.Equation.RelativeError, 0.005, 0.02);
    }

    [Theory]
    [InlineData("p*min(1, 1.8/x)", 0, 1.8)]
    [InlineData("p*max(1, 0.3/x^2)", 0, 0.3)]
    [InlineData("p*max(1, 0.3/x^2)", 0.002, 0.3)]
    public void A_limiter_that_acts_in_a_few_rows_is_found(string law, double noise, double constant)
    {
        var draw = new Draw(3, 300);
        Result result = Discover(draw.Problem(law, [draw.Positive("p", "Pa"), draw.Positive("x", "1")], noise));
        Assert.Equal(noise == 0 ? Verdict.Exact : Verdict.Good, result.Verdict);
        Assert.Empty(result.Equation!.Outliers);
        Assert.Equal(constant, Assert.Single(result.Equation.Constants).Value, 1e-9 + noise);
    }

    [Fact]
    public void A_regime_that_is_not_found_is_blamed_on_the_law()
    {
        var draw = new Draw(3, 300);
        Problem problem = draw.Problem("p*min(1, 1.8/x)", [draw.Positive("p", "Pa"), draw.Positive("x", "1")]);
        Result result = Discover(problem, new() { Functions = [], MaxTerms = 1 });
        Assert.Equal(Verdict.Partial, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Contains("end of the range of x"));
    }

    [Fact]
    public void The_misfit_of_a_form_is_not_blamed_on_the_data()
    {
        var draw = new Draw(3, 400);
        Field[] inputs = [draw.Positive("p", "Pa"), draw.Positive("x", "1")];
        Result result = Discovery.Fit(
            draw.Problem("p*x + 0.002*p*x^5", inputs, 0.002), "p*x + p*x^2 + p*x^3", cancellation: Draw.Cancellation);
        Assert.Contains(result.Warnings, warning => warning.Contains("approximation"));
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("outlier") || warning.Contains("noise in the inputs"));
    }

    [Fact]
    public void An_offset_is_reported_and_is_no_term()
    {
        Problem problem = Clean();
        Field shifted = Discovery.Define(
            "y", "y + c*[[0.5, 0.1, 0], [0.1, 0.4, 0], [0, 0, 0.6]]", problem.Target, Field.Scalar("c", "Pa", 1));
        Result result = Discover(problem with { Target = shifted });
        Draw.AssertLaw(Law, problem, result.Equation, 0.01);
        Assert.Equal([0.5, 0.1, 0, 0.4, 0, 0.6], result.Equation!.Offsets.Select(offset => offset.Value), (a, b) =>
            Math.Abs(a - b) < 0.01);
        Assert.Contains(result.Warnings, warning => warning.Contains("offset"));
    }

    [Theory]
    [InlineData("[[S_xx, 2*S_xy, 2*S_xz], [2*S_xy, S_yy, 2*S_yz], [2*S_xz, 2*S_yz, S_zz]]", "S = { shear = \"engineering\" }")]
    [InlineData("[[S_xx, S_xy, S_yz], [S_xy, S_yy, S_xz], [S_yz, S_xz, S_zz]]", "order = \"xx yy zz xy xz yz\"")]
    public void Another_convention_is_named_with_its_mend(string stored, string mend)
    {
        Result result = Discover(Changed(Clean(), "S", field => Discovery.Define("S", stored, field)));
        Assert.Equal(Verdict.Partial, result.Verdict);
        Assert.Contains(mend, result.Warnings[0]);
    }

    [Fact]
    public void A_missing_factor_is_named_by_its_term()
    {
        var draw = new Draw(5, 300);
        Field[] inputs = draw.Fluid();
        Problem problem = draw.Problem("2*mu*S*h - p*I", [.. inputs, draw.Positive("h", "1", 0.8, 1.25)], 0.02);
        Result result = Discover(problem with { Inputs = inputs });
        Assert.Equal(Verdict.Partial, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Contains("along the term mu*S"));
    }

    [Fact]
    public void A_missing_tensor_without_a_mean_is_named_by_the_other_factors_of_its_term()
    {
        var draw = new Draw(5, 300);
        Field[] inputs = [.. draw.Fluid(), draw.Positive("h", "1")];
        Problem problem = draw.Problem($"{Law} + 0.6*h*A", [.. inputs, draw.Tensor("A", "Pa", "sym(X)")], 0.02);
        Result result = Discover(problem with { Inputs = inputs }, Brief);
        Assert.Equal(Verdict.Partial, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Contains("The size of the residual follows h,"));
    }

    [Theory]
    [InlineData("dev(sym(X))", true)]
    [InlineData("sym(X)", false)]
    public void A_residual_whose_components_are_tied_is_no_noise(string shape, bool isTied)
    {
        var draw = new Draw(5, 300);
        Field[] inputs = draw.Fluid();
        Problem problem = draw.Problem($"{Law} + 0.3*A", [.. inputs, draw.Tensor("A", "Pa", shape)], 0.01);
        Result result = Discover(problem with { Inputs = inputs }, Brief);
        Assert.Equal(isTied, result.Warnings.Any(warning => warning.Contains("missing")));
    }

    [Fact]
    public void Stated_noise_is_corrected_for_under_constraints()
    {
        Problem problem = NoisyStrain() with { Noise = new Dictionary<string, string> { ["S"] = "0.3 1/s" } };
        SearchOptions dissipative = Brief with { Constraints = new() { Holds = ["ddot(y + p*I, dev(S)) >= 0"] } };
        Equation equation = Discover(problem, dissipative).Equation!;
        Assert.True(equation.Constraints[^1].IsMet);
        Assert.Equal(2, equation.Terms.Single(term => term.Expression == "mu*S").Coefficient, 0.06);
    }

    [Fact]
    public void Stated_noise_and_the_error_of_a_derivative_are_both_allowed_for()
    {
        var draw = new Draw(4, 400);
        Problem clean = draw.Problem("2*g + 3*z", [draw.Normal("g", null, 0), draw.Normal("z", null, 0)], 0.01);
        Problem problem = Changed(clean, "z", field => draw.Noisy(field, 0.3)) with
        {
            Noise = new Dictionary<string, string> { ["z"] = "0.3" },
        };
        Origins origins = Origins.Of(problem) with { DerivativeErrors = new Dictionary<string, double> { ["g"] = 0.2 } };
        IReadOnlyList<Term> terms = Discover(problem with { Origins = origins }, Brief).Equation!.Terms;
        Uncertainty Of(string name) => terms.Single(term => term.Expression == name).Uncertainty!;

        // Half of the derivative's error is a factor on it. The scatter alone would give 0.05, and z would be 8% low.
        Assert.InRange(Of("g").StandardError, 0.18, 0.26);
        Assert.Equal(3, terms.Single(term => term.Expression == "z").Coefficient, 0.12);
    }

    [Fact]
    public void A_long_law_whose_terms_all_stand_clear_is_no_series()
    {
        const string Hill = "0.5*(b - c)^2 + 0.7*(c - a)^2 + 0.4*(a - b)^2 + 3*d^2 + 2*e^2 + 2.5*f^2";
        var draw = new Draw(6, 300);
        Problem problem = draw.Problem(Hill, [.. "abcdef".Select(name => draw.Normal($"{name}", "Pa", 0))], 0.05);
        Result result = Discover(problem, new() { Functions = [], Effort = 0.1 });
        Assert.Equal((9, Verdict.Good), (result.Equation!.Terms.Count, result.Verdict));
    }

    [Theory]
    [InlineData(1.2, true)]
    [InlineData(9, false)]
    public void A_root_that_may_stand_for_two_terms_is_named(double range, bool isOpen)
    {
        var draw = new Draw(7, 200);
        Field[] inputs = [draw.Positive("a", "Pa", 1, range), draw.Positive("b", "Pa", 1, range), draw.Normal("v", "1", 1)];
        Result result = Discover(draw.Problem("sqrt(a*b)*v", inputs, 0.03), Brief);
        Assert.Single(result.Equation!.Terms);
        Assert.Equal(isOpen, result.Warnings.Any(warning => warning.Contains("two terms with whole powers")));
    }

    [Fact]
    public void Clean_data_raises_no_alarm_and_gets_the_digits_that_it_supports()
    {
        Result result = Discover(Clean());
        Assert.Equal(Verdict.Good, result.Verdict);
        Assert.Empty(result.Warnings);
        Assert.InRange(result.Equation!.TidyError!.Value / result.Equation.RelativeError, 0.99, 1.01);
        Assert.Equal(
            result.Front.Select(one => one.RelativeError).OrderDescending(), result.Front.Select(one => one.RelativeError));
        var rough = new Equation { Expression = "0.75801*p", Terms = [new(0.75801, "p") { Uncertainty = new(0.125, 0.51, 1) }] };
        Assert.Equal("0.76*p", rough.ToString());
    }

    private static Problem Clean() => new Draw(2, 300).Problem(Law, new Draw(1, 300).Fluid(), 0.02);

    private static Problem NoisyStrain() => Changed(Clean(), "S", field => new Draw(9).Noisy(field, 0.3));

    private static Problem Changed(Problem problem, string name, Func<Field, Field> change) =>
        problem with { Inputs = [.. problem.Inputs.Select(input => input.Name == name ? change(input) : input)] };

    private static Result Discover(Problem problem, SearchOptions? options = null) =>
        Discovery.Discover(problem, options, cancellation: Draw.Cancellation);
}
