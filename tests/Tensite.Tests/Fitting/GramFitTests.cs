using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Tests.Support;

namespace Tensite.Tests.Fitting;

/// <summary>The quick fit by the normal equations, against the plain one by QR.</summary>
public class GramFitTests
{
    private readonly SearchState _state;
    private readonly WeightedSample _weighted;

    public GramFitTests()
    {
        var draw = new Draw(1, 101);
        Field[] inputs = [.. draw.Fluid(), draw.Positive("x", "1"), draw.Positive("z", "1")];
        _state = States.Of(draw.Problem("3*p*z^0.7*I - 2*mu*z^0.7*S/(1 + 2*x) + 1e-6*p*I", inputs));
        _weighted = WeightedSample.Initial(_state.CurveSample).First();
    }

    [Fact]
    public void It_has_the_same_coefficients_squares_and_step_after_any_moves()
    {
        Law law = Guess();
        using var form = new GramForm(_weighted, law);
        GramFit first = form.At(law.Constants);
        foreach (GramFit quick in new[] { first.At([0.4, 5]), first.At([0.9, 5]), first })
        {
            var plain = new LawFit(_weighted, law.WithConstants(quick.Constants));
            AssertClose([plain.SumOfSquares], [quick.SumOfSquares]);
            AssertClose(plain.Coefficients, form.Coefficients(quick.Constants));
            GaussNewtonSystem expected = GaussNewtonSystem.Of(plain.Slopes(), plain.Residual), actual = quick.Linearise();
            AssertClose([.. expected.Gram.SelectMany(row => row)], [.. actual.Gram.SelectMany(row => row)]);
            AssertClose(expected.Slope, actual.Slope);
            AssertClose(expected.Scales, actual.Scales);
        }
    }

    [Fact]
    public void A_sum_of_squares_below_the_digits_of_the_normal_equations_is_still_right()
    {
        Law law = Guess().Without(2).WithConstants([0.7, 2]);
        using var form = new GramForm(_weighted, law);
        GramFit fit = form.At(law.Constants);
        Assert.False(fit.IsPrecise);
        AssertClose([new LawFit(_weighted, law).SumOfSquares], [fit.SumOfSquares]);
    }

    [Fact]
    public void A_full_fit_goes_down_to_the_rounding()
    {
        FittedLaw fit = VariableProjection.Fit(_weighted, Guess(), [[0.6, 3]], new Descent(40))!;
        Assert.InRange(fit.SumOfSquares, 0, _weighted.Floor);
        AssertClose([0.7, 2, 3, -2, 1e-6], [.. fit.Law.Constants, .. fit.Coefficients]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Dependent_terms_and_values_that_are_not_finite_give_no_fit(bool isRough)
    {
        var descent = new Descent(3, IsRough: isRough);
        Assert.Null(VariableProjection.Fit(_weighted, new Law([Term("p", "I"), Term("2*p", "I")]), [], descent));
        Assert.Null(VariableProjection.Fit(_weighted, new Law([Term("p", "I").With(Curve("log(c - x)", 1))]), [], descent));
    }

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(1, pair.Second / pair.First, 1e-6));

    // One curve is shared by two structures, and one term has two curves.
    private Law Guess()
    {
        Curve power = Curve("z^c", 0.5);
        return new Law([Term("p", "I").With(power), Term("mu", "S").With(power).With(Curve("(1 + c*x)^-1", 1)), Term("p", "I")]);
    }

    private LawTerm Term(string scalar, string structure) => new(Parse(scalar), Parse(structure), []);

    private Expression Parse(string text) => _state.Task.Scope.Parse(text);

    private Curve Curve(string text, double constant) =>
        new(_state.Task.Scope.With("c", Tensite.Fitting.Curve.Constant(constant)).Parse(text));
}
