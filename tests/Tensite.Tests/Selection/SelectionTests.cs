using Tensite.Observations;
using Tensite.Tests.Support;

namespace Tensite.Tests.Selection;

public class SelectionTests
{
    private const string Newtonian = "p*I - 2*mu*S + 2/3*mu*tr(S)*I";

    [Fact]
    public void A_noisy_law_gets_intervals_worths_and_a_tidy_form()
    {
        var draw = new Draw(1, 300);
        Problem problem = draw.Problem(Newtonian, draw.Fluid(), 0.05);
        Result result = Discover(problem);
        Equation equation = result.Equation!;
        Draw.AssertLaw(Newtonian, problem, equation, 0.01);
        Assert.Equal(Verdict.Good, result.Verdict);
        Assert.Empty(result.Warnings);
        Assert.Equal("p*I - 2*mu*dev(S)", equation.Tidy);
        Assert.All(equation.Terms, term => Assert.True(term.LossWithout > 10 * equation.Loss && term.Evidence > 100));
        Assert.All(equation.Components, component => Assert.InRange(component.RootMeanSquare, 0.04, 0.06));
        Assert.Equal(["xx", "xy", "xz", "yy", "yz", "zz"], equation.Components.Select(component => component.Name));
        Assert.Equal(PaperLoss.Of(Discovery.Define("y", equation.Expression, problem.Inputs).Components,
            problem.Target.Components), equation.Loss, 1e-12);
        Assert.InRange(equation.ValidationError!.Value / equation.RelativeError, 1, 1.05);
    }

    [Fact]
    public void Intervals_cover_the_truth_about_95_times_in_100()
    {
        int covered = Enumerable.Range(0, 200).Count(seed =>
        {
            var draw = new Draw(seed, 40);
            Equation equation =
                Discovery.Fit(draw.Problem("2*mu*S", draw.Fluid(), 0.3), "mu*S", cancellation: Draw.Cancellation).Equation!;
            return equation.Terms[0].Uncertainty is { Low: <= 2, High: >= 2 };
        });
        Assert.InRange(covered, 180, 198);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void Noise_gets_no_equation_whatever_its_mean(double mean)
    {
        var draw = new Draw(2);
        Field noise = draw.Normal("y", "Pa", 0).Map(column => Array.ConvertAll(column, value => value + mean));
        Result result = Discover(new Problem(noise, draw.Fluid()));
        Assert.Equal((null, Verdict.NoEquation), (result.Equation, result.Verdict));
    }

    [Fact]
    public void A_missing_input_brings_a_warning()
    {
        var draw = new Draw(3);
        Field[] inputs = [.. draw.Fluid(), draw.Tensor("H", "Pa", "sym(X)")];
        Result result = Discover(draw.Problem("mu*S + 2*H", inputs) with { Inputs = inputs[..3] });
        Assert.Equal(Verdict.Partial, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Contains("unexplained", StringComparison.Ordinal));
    }

    [Fact]
    public void Rounding_supports_no_further_term()
    {
        var draw = new Draw(4);
        Problem problem = draw.Problem($"{Newtonian} + 1e-9*mu^2/p*S@S", draw.Fluid());
        double[][] rounded = Array.ConvertAll(
            problem.Target.Components, column => Array.ConvertAll(column, value => (double)(float)value));
        Result result = Discover(problem with { Target = Field.FromStored("y", 2, rounded, problem.Target.DeclaredUnit) });
        Draw.AssertLaw(Newtonian, problem, result.Equation, 1e-6);
        Assert.Equal(Verdict.Exact, result.Verdict);
    }

    [Fact]
    public void A_smooth_error_along_a_series_buys_no_terms()
    {
        Field t = Field.Scalar("t", "1", [.. Enumerable.Range(0, 600).Select(i => i / 100.0)]);
        Field[] inputs = [Discovery.Define("a", "2 + sin(t)", t), Discovery.Define("b", "2 + cos(1.7*t)", t)];
        var problem = new Problem(Discovery.Define("y", "3*a*b + 0.02*sin(11*t + t^2) + 0.01*cos(5*t)", [.. inputs, t]), inputs);
        Draw.AssertLaw("3*a*b", problem, Discover(problem, new SearchOptions { Effort = 0.3 }).Equation, 0.01);
    }

    [Fact]
    public void Test_cases_are_scored_and_never_fitted()
    {
        Problem problem = new Draw(5)
            .Problem("2*mu*S", new Draw(5).Fluid()) with
        { Test = new Draw(6).Problem("4*mu*S", new Draw(6).Fluid()) };
        Result result = Discover(problem);
        Draw.AssertLaw("2*mu*S", problem, result.Equation);
        Assert.Equal(0.5, result.Equation!.TestError!.Value, 1e-9);
        Assert.Equal(Verdict.Partial, result.Verdict);
    }

    [Fact]
    public void An_ensemble_gives_each_terms_frequency_mean_and_spread()
    {
        var draw = new Draw(7, 200);
        Ensemble ensemble = Discover(draw.Problem("p*I - 2*mu*S", draw.Fluid(), 0.05),
            new SearchOptions { Ensemble = 8, Subsample = 50 }).Ensemble!;
        Assert.Equal((8, 50), (ensemble.Members, ensemble.Subsample));
        EnsembleTerm shear = Assert.Single(ensemble.Terms, term => term.Expression == "mu*S");
        Assert.Equal(1, shear.Frequency);
        Assert.Equal(-2, shear.Mean, 0.01);
        Assert.InRange(shear.Spread, 5e-4, 1e-2);
    }

    private static Result Discover(Problem problem, SearchOptions? options = null) =>
        Discovery.Discover(problem, options, cancellation: Draw.Cancellation);
}
