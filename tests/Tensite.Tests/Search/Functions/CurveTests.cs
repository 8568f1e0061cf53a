using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Functions;
using Tensite.Terms;
using Tensite.Tests.Support;

namespace Tensite.Tests.Search.Functions;

/// <summary>The parts of the search over laws with curves.</summary>
public class CurveTests
{
    private readonly SearchState _state;
    private readonly WeightedSample _weighted;
    private readonly IReadOnlyList<TermFamily> _families;

    public CurveTests()
    {
        var draw = new Draw(1);
        Field[] inputs = [.. draw.Fluid(), draw.Positive("x", "1"), draw.Positive("z", "1")];
        _state = States.Of(draw.Problem("p*z*I + mu*S/(1 + 2*x)", inputs));
        _weighted = WeightedSample.Initial(_state.CurveSample).First();
        _families = _state.Library.List(new TermBudget(200, 200) { Rows = _state.CurveRows });
    }

    [Fact]
    public void Each_structure_s_factor_is_solved_for_at_each_point()
    {
        List<IsolatedFactor> factors = new FactorIsolation(_state, _weighted, _families).Factors();
        Assert.Equal(
            ["I", "S"], factors.Select(factor => factor.Families[0].Structure.Expression.Text).Order(StringComparer.Ordinal));
        IsolatedFactor viscous = factors.Single(factor => factor.Families[0].Structure.Expression.Text == "S");
        var fit = new LawFit(viscous.Problem, new Law([Term("mu/(1 + 2*x)", "S")]));
        Assert.InRange(fit.SumOfSquares, 0, viscous.Problem.Floor);
    }

    [Fact]
    public void The_screen_names_the_group_that_a_term_lacks_a_function_of()
    {
        var fit = new LawFit(_weighted, new Law([Term("p*z", "I"), Term("mu", "S")]));
        var screen = new GroupScreen(_state.Groups, _state.CurveSample.Count, _state.Context);
        Assert.Equal(
            "x", screen.Screen(0, 0, fit.Terms[1], fit.Residual).MinBy(placement => placement.Left)!.Group.Expression.Text);
    }

    [Fact]
    public void With_the_right_curve_held_the_right_terms_are_chosen_once()
    {
        var reselection = new TermReselection(_state, _weighted, _families);
        var wrong = new Law([Term("p", "I"), Term("mu", "S").With(Curve("(1 + c*x)^-1", 2))]);
        Assert.Contains(
            reselection.Of(wrong), law => law.Terms.Length == 2 && new LawFit(_weighted, law).SumOfSquares < _weighted.Floor);
        Assert.Empty(reselection.Of(wrong));
    }

    [Theory]
    [InlineData("(1 + x)^c", -1.04, "(1 + x)^-1")]
    [InlineData("(1 + x)^c", 40, "exp(#0*x)")]
    [InlineData("(1 + x + c*z)^-1", 1e-9, "(1 + x)^-1")]
    [InlineData("x^c", 0.01, "log(x)")]
    public void Pruning_offers_the_simpler_curve(string curve, double constant, string simpler)
    {
        var law = new Law([Term("mu", "S").With(Curve(curve, constant))]);
        Assert.Contains(
            simpler, Pruning.Simpler(law, _state.Functions).SelectMany(other => other.Curves).Select(one => one.Form.Text));
    }

    [Theory]
    [InlineData("tanh(c*x*exp(d*z))", true)]
    [InlineData("(1 + c*(1 - exp(d*x))^1.5)^-1", true)]
    [InlineData("(1 + c*x^d)^-0.3", false)]
    [InlineData("exp(c*(1 + d*x)^-2)", false)]
    [InlineData("log(c*x + sqrt(1 + (c*x)^2))", false)]
    public void A_function_within_a_function_is_pliable_if_it_has_two_constants(string text, bool isPliable)
    {
        Scope scope = _state.Task.Scope.With("c", new Parameter("c", 1)).With("d", new Parameter("d", -1));
        Assert.Equal(isPliable, Series.HasNestedCurve(new Law([Term("mu", "S").With(new Curve(scope.Parse(text)))])));
    }

    [Fact]
    public void The_reciprocal_of_a_reciprocal_is_the_sum_itself() => Assert.Contains(
        "1 + x", CurveEdits.Simpler(Curve("(1 + c*(1 + x)^-1)^-1", 1e9).Valued(), exp: false).Select(simpler => simpler.Text));

    [Theory]
    [InlineData("trigonometric", "sin(#0*x) cos(#0*x) asin(#0*x) acos(#0*x) atan(#0*x)")]
    [InlineData("limiter", "min(1,#0*x) max(1,#0*x)")]
    public void The_functions_that_are_tried_are_the_table_s_rows_of_the_allowed_families(string family, string expected)
    {
        var library = new CurveLibrary(FunctionSet.Parse([family]), _state.CurveSample);
        Group x = _state.Groups.Single(group => group.Expression.Text == "x");
        IEnumerable<Proposal> proposals = library.ProposeAll(x, curve => new Law([Term("mu", "S").With(curve)]));
        Assert.Equal(expected, string.Join(' ', proposals.Select(proposal => proposal.Law.Curves[0].Form.Text)));
    }

    [Fact]
    public void An_unknown_family_is_refused_with_the_nearest_known_one() => Assert.Contains(
        "'trigonometric'",
        Assert.Throws<InputException>(() => FunctionSet.Parse(["trigonometrc"])).Message,
        StringComparison.Ordinal);

    private LawTerm Term(string scalar, string structure) => new(Parse(scalar), Parse(structure), []);

    private Expression Parse(string text) => _state.Task.Scope.Parse(text);

    private Curve Curve(string text, double constant) =>
        new(_state.Task.Scope.With("c", Tensite.Fitting.Curve.Constant(constant)).Parse(text));
}
