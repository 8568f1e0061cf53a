using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Selection;
using Tensite.Tests.Support;

namespace Tensite.Tests.Search;

public class NonlinearLawTests
{
    [Theory]
    [InlineData("p*I - 2*mu*x^0.81*S", 2)]
    [InlineData("mu*(1 + 3*x^2)^-0.35*S", 1)]
    [InlineData("mu*S + 2.5*p*log(x)*I", 2)]
    [InlineData("p*exp(-0.7*x)", 1)]
    [InlineData("p/(1 + 0.4*x + 2*z)", 1)]
    [InlineData("mu*S/sqrt(1 + 0.4*x^2 + 2*z^2)", 1)]
    [InlineData("(1 + 3*x)/(1 + 0.4*x^2 + 2*z)*mu*S", 2)]
    [InlineData("mu*x^-0.4*exp(-0.9*z)*S", 1)]
    [InlineData("p*exp(-3.4/(1 + 0.7*x)^2)", 1)]
    [InlineData("p/(1 + 20*exp(-2.3*x))", 1)]
    [InlineData("p*(1 + x)*exp(-0.8*x)", 2)]
    [InlineData("p*(exp(-2.2*x) - 0.4*exp(-0.7*x))", 2)]
    [InlineData("mu*log(1.3*x + sqrt(1 + (1.3*x)^2))/x*S", 1)]
    [InlineData("p*(1/tanh(2.7*x) - 1/(2.7*x))", 2)]
    [InlineData("p*(exp(0.6*x) - exp(-0.6*x))", 1)]
    [InlineData("p*I - 2*mu/max(1, 0.8*x)*S", 2)]
    [InlineData("mu*S + 0.6*mu*max(0, tr(S))*I", 2)]
    public void A_clean_law_holds_far_outside_the_data(string law, int terms)
    {
        Result result = Discover(new Draw(1).Problem(law, Inputs(new Draw(1), 4)));
        Assert.Equal((Verdict.Exact, terms), (result.Verdict, result.Equation!.Terms.Count));
        Field[] far = Inputs(new Draw(2), 40);
        double[][] Values(string text) => Discovery.Define("y", text, far).Components;
        Assert.InRange(Draw.Distance(Values(law), Values(result.Equation.Expression)), 0, 1e-8);
    }

    [Fact]
    public void A_tensor_that_the_short_lists_give_only_a_series_for_gets_its_function_before_the_long_lists()
    {
        Problem problem = new Draw(1).Problem("mu*S + 2.5*p*log(x)*I", Inputs(new Draw(1), 10));
        Result result = Discover(problem);
        Assert.Equal((Verdict.Exact, 2), (result.Verdict, result.Equation!.Terms.Count));
        Assert.InRange(result.Search.TermsListed, 1, Tuning.Subsets.ShortList * Tuning.Subsets.ListGrowth);
    }

    [Fact]
    public void A_power_of_the_distance_from_a_threshold_is_found()
    {
        var draw = new Draw(7);
        Field[] inputs = [draw.Positive("p", "Pa"), draw.Positive("x", "1", 3.1, 9)];
        Result result = Discover(draw.Problem("p*(x - 3)^0.37", inputs));
        Assert.Equal(Verdict.Exact, result.Verdict);
        Assert.Equal([0.33333, 0.37], result.Equation!.Constants.Select(constant => Math.Round(constant.Value, 5)));
    }

    [Theory]
    [InlineData(1.3, true)]
    [InlineData(30, false)]
    public void Where_the_range_is_too_narrow_to_settle_the_function_its_rivals_are_named(double reach, bool open)
    {
        var draw = new Draw(10);
        Field[] inputs = [draw.Positive("p", "Pa"), draw.Positive("x", "1", 1 / reach, reach)];
        Problem problem = draw.Problem("p/(1 + 2*x)", inputs, 0.002);
        Result result = Discover(problem);
        Assert.Equal(open, result.Warnings.Contains(AlternativeForms.FormIsOpen));
        Assert.Equal(open, result.Alternatives.Count > 0);
        Assert.All(result.Alternatives, rival => Assert.InRange(
            Draw.Distance(problem.Target.Components, Discovery.Define("y", rival.Expression, inputs).Components),
            0, 1.1 * result.Equation!.RelativeError));
    }

    [Theory]
    [InlineData(0.02, 0)]
    [InlineData(0.3, 1)]
    public void A_function_that_hardly_varies_is_no_rival_of_a_linear_term(double slope, int rivals)
    {
        var draw = new Draw(12);
        Field[] inputs = [draw.Positive("p", "Pa"), draw.Positive("x", "1")];
        var task = new RegressionTask(draw.Problem(FormattableString.Invariant($"p + {slope}*p*x"), inputs, 0.3 * slope), new());
        Scope scope = task.Scope.With("c", Curve.Constant(slope));
        LawTerm plain = new(scope.Parse("p"), 1, []);
        Law linear = new([plain, plain with { Scalar = scope.Parse("p*x") }]);
        var pool = new CandidatePool(task, new LikelihoodFitter(), 200, new RunContext(task.Options, null, Draw.Cancellation));
        WeightedSample weighted = WeightedSample.Of(pool.Sample, pool.Nothing.Weights);
        pool.Offer(weighted, [linear, new([plain.With(new Curve(scope.Parse("exp(c*x)")))])]);
        Assert.Equal(rivals, RivalForms.Of(pool.Find(linear)!, pool).Count);
    }

    [Fact]
    public void A_flow_curve_of_a_few_noisy_points_still_gets_its_function()
    {
        var draw = new Draw(11, points: 25);
        Field[] inputs = [draw.Positive("p", "Pa"), draw.Positive("x", "1", 0.03, 3000)];
        Field clean = Discovery.Define("y", "p*x/(1 + x^0.7)", inputs);
        Field noisy = Discovery.Define("y", "y*(1 + 0.01*e)", clean, draw.Normal("e", "1", 0));
        Equation equation = Discover(new Problem(noisy, inputs)).Equation!;
        Assert.Single(equation.Terms);
        Assert.InRange(Draw.Distance(clean.Components, Discovery.Define("y", equation.Expression, inputs).Components), 0, 0.02);
    }

    [Fact]
    public void A_limiter_is_used_only_where_it_is_allowed()
    {
        var draw = new Draw(8);
        Result result = Discover(
            draw.Problem("p*min(1, 0.8*x)", Inputs(draw, 4)), new SearchOptions { Functions = ["tanh"], Effort = 0.1 });
        Assert.DoesNotMatch("min|max", result.Equation!.Expression);
    }

    [Theory]
    [InlineData(0, Verdict.Exact)]
    [InlineData(1e-4, Verdict.Good)]
    public void Rounding_that_a_steep_law_amplifies_is_still_only_rounding(double noise, Verdict verdict)
    {
        static Field Stored(Field field) => Field.Scalar(field.Name, field.Unit, Array.ConvertAll(
            field.Components[0], value => double.Parse(ExpressionPrinter.Format(value, 8), provider: null)));

        var draw = new Draw(9);
        Problem problem = draw.Problem("p*(x - 1)", [draw.Positive("p", "Pa"), draw.Positive("x", "1", 1.01, 1.03)], noise);
        Result result = Discover(new Problem(Stored(problem.Target), [.. problem.Inputs.Select(Stored)]));
        Assert.Equal((verdict, 2), (result.Verdict, result.Equation!.Terms.Count));
    }

    [Fact]
    public void A_shared_factor_is_taken_out_and_its_constant_has_an_interval()
    {
        var draw = new Draw(3);
        Equation equation = Discover(draw.Problem("exp(-0.5*x)*(p*I - 2*mu*S)", Inputs(draw, 4), 0.005)).Equation!;
        Assert.StartsWith("exp(-0.", equation.Factored, StringComparison.Ordinal);
        Assert.StartsWith("exp(-0.5*x)*(", equation.Tidy, StringComparison.Ordinal);
        FittedConstant constant = Assert.Single(equation.Constants);
        double error = constant.Uncertainty!.StandardError;
        Assert.Equal(-0.5, constant.Value, 4 * error);
        Assert.InRange(error, 1e-5, 1e-3);
    }

    [Fact]
    public void Without_functions_the_series_is_not_passed_off_as_the_law()
    {
        var draw = new Draw(4);
        Result result = Discover(
            draw.Problem("p*tanh(x)", Inputs(draw, 8)), new SearchOptions { Functions = [], Effort = 0.1, MaxTerms = 6 });
        Assert.DoesNotContain("tanh", result.Equation!.Expression, StringComparison.Ordinal);
        Assert.Equal(Verdict.Partial, result.Verdict);
    }

    [Fact]
    public void An_inner_constant_can_carry_an_allowed_unit()
    {
        var draw = new Draw(5);
        Field[] inputs =
            [Discovery.Define("S", "rate*A", draw.Positive("rate", "1/s", 0.01, 10), draw.Tensor("A", "1", "dev(sym(X))"))];
        Field[] hidden = [Field.Scalar("eta", "Pa s", 3), Field.Scalar("t", "s", 0.8)];
        Problem problem = draw.Problem("eta*S/(1 + t*norm(S))", [.. inputs, .. hidden]) with { Inputs = inputs };
        FittedConstant constant = Assert.Single(
            Discover(problem, new SearchOptions { CoefficientUnits = ["Pa s", "s"] }).Equation!.Constants);
        Assert.Equal("s", constant.Unit);
        Assert.Equal(0.8, constant.Value, 1e-9);
    }

    [Theory]
    [InlineData("1 + c*x", true)]
    [InlineData("1 + c*mu", false)]
    public void A_curve_with_wrong_units_never_enters_the_pool(string divisor, bool admitted)
    {
        var draw = new Draw(6);
        var task = new RegressionTask(draw.Problem("mu*S/(1 + x)", Inputs(draw, 4)), new SearchOptions());
        Scope scope = task.Scope.With("c", Curve.Constant(1));
        var law = new Law([new LawTerm(scope.Parse("mu"), scope.Parse("S"), [new Curve(scope.Parse($"({divisor})^-1"))])]);
        var pool = new CandidatePool(task, new LikelihoodFitter(), 100, new RunContext(task.Options, null, Draw.Cancellation));
        pool.Offer(WeightedSample.Of(pool.Sample, pool.Nothing.Weights), [law]);
        Assert.Equal(admitted, pool.Find(law) is not null);
    }

    [Theory]
    [InlineData(300, true)]
    [InlineData(3, false)]
    public void Huge_terms_that_cancel_stand_in_for_a_function(double share, bool suspect)
    {
        Symbol x = new("x", TensorType.Scalar());
        var plain = new LawTerm(x, 1, []);
        var law = new Law([plain, plain.With(new Curve(x.Pow(Curve.Constant(1e-3))))]);
        Assert.Equal(suspect, Series.HasCancellingCurves(law, [share, share]));
    }

    private static Field[] Inputs(Draw draw, double reach) =>
        [.. draw.Fluid(), draw.Positive("x", "1", 1 / reach, reach), draw.Positive("z", "1")];

    private static Result Discover(Problem problem, SearchOptions? options = null) =>
        Discovery.Discover(problem, options, cancellation: Draw.Cancellation);
}
