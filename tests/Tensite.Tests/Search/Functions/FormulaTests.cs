using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Formulas;
using Tensite.Search.Functions;
using Tensite.Terms;
using Tensite.Tests.Support;

namespace Tensite.Tests.Search.Functions;

/// <summary>The parts of the search for formulas, on the inputs a and b in metres and the angle u.</summary>
public class FormulaTests
{
    private readonly SearchState _state;
    private readonly FormulaSpace _space;
    private readonly PointSet _points;

    public FormulaTests()
    {
        var draw = new Draw(1, points: 64);
        _state = States.Of(draw.Problem("a", [draw.Positive("a", "m"), draw.Positive("b", "m"), draw.Positive("u", "1")]));
        _state.Library.List(new TermBudget(10, 10));
        var groups = new GroupBasis(_state.Library.Products, _state.CurveSample);
        ScalarFunction[] functions = [.. _state.Functions.Rows.Select(row => new ScalarFunction(row))];
        _space = new FormulaSpace(groups, functions, _state.Pool.Penalty, 0, _state.Context);
        _points = _space.Points([.. Enumerable.Range(0, 64)], 64);
    }

    private FactorLibrary Library => _space.Library(_points, Tuning.Formulas.Narrowest);

    // 2*a*(3 + 0.5*b/a*sin(1.3*u)^2)^0.7*min(1, 0.9*u)
    private Product Nested => Term(2, 1, 0, 0)
        .Times(new Bracket(
            null, [Term(3, 0, 0, 0), Term(0.5, -1, 1, 0).Times(Of("sin", Term(1.3, 0, 0, 1)) with { Power = 2 })], 0.7)
        {
            IsFree = true,
        })
        .Times(Of("min", Term(0.9, 0, 0, 1)));

    [Fact]
    public void A_formula_has_the_values_that_the_evaluator_gives_its_written_form()
    {
        var curve = new Curve(FormulaWriter.Write(Nested));
        double[] expected = _points.Pick(_state.CurveSample.Values(curve.Substitute(i => curve.Values[i]))[0]);
        Assert.InRange(Draw.Distance([expected], [Values(Nested)]), 0, 1e-14);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_slopes_are_those_of_finite_differences(bool keepsSign)
    {
        ScalarTarget target = Target("a + b");
        var fit = new FormulaFit(
            keepsSign ? target.SignedLoss(_points, 0.3) : target.LogLoss(_points, 0.3), Nested.Map(_space.Groups.Freed));
        Assert.All(fit.Slopes().Index(), slope =>
        {
            double[] Residual(double step) =>
                fit.At([.. fit.Constants.Select((value, j) => j == slope.Index ? value + step : value)]).Residual;
            double[] difference = Columns.Scaled(Columns.Difference(Residual(-1e-6), Residual(1e-6)), 0.5e6);
            Assert.InRange(Draw.Distance([slope.Item], [difference]), 0, 1e-6);
        });
    }

    [Fact]
    public void The_normal_form_keeps_the_values_and_drops_needless_brackets()
    {
        Bracket inner = new(null, [Term(1, 0, 0, 0), Term(2, 0, 0, 1)]);
        Product formula = Term(2, 1, 0, 0)
            .Times(new Bracket(null, [Term(3, -1, 1, 0)], 2))
            .Times(new Bracket(null, [Term(1, 0, 0, 0), Term(4, 0, 0, 0).Times(inner)], -1))
            .Times(Of("exp", Term(0.5, 0, 0, 1)))
            .Times(Of("exp", Term(-1, 0, 0, 1), Term(0.2, 0, 0, 0)));
        Product normal = NormalForm.Of(formula);
        Assert.InRange(Draw.Distance([Values(formula)], [Values(normal)]), 0, 1e-14);
        Assert.Equal([2, 1], normal.Factors.Select(factor => factor.Sum.Length));
    }

    [Fact]
    public void The_key_ignores_constants_and_the_divisor_of_a_sum_but_not_signs()
    {
        static long Key(Product first, Product second) =>
            FormulaSize.Of(first with { Factors = [new Bracket(null, [first, second], -1)] }).Key;

        long key = Key(Term(1, 0, 0, 0), Term(2, -1, 1, 0));
        Assert.Equal(key, Key(Term(5, 0, 0, 0), Term(1, 1, -1, 0)));
        Assert.NotEqual(key, Key(Term(1, 0, 0, 0), Term(-2, -1, 1, 0)));
    }

    [Fact]
    public void Relaxing_and_rounding_turns_a_wrong_group_into_the_right_one()
    {
        LogLoss loss = Target("a/(1 + 3*u^2*b/a)").LogLoss(_points, 0.05);
        Product guess = _space.Groups.Freed(Term(1, 1, 0, 0).Times(new Bracket(null, [Term(1, 0, 0, 0), Term(1, 0, 0, 1)], -1)));
        FormulaFit exact = Polishing.Of(new FormulaFit(loss, Levelling.Of(loss, guess))).Last(fit => fit.IsExact);
        Assert.Equal("b*u^2/a", exact.Formula.Factors[0].Sum[1].Monomial.Expression.Text);
    }

    [Fact]
    public void The_best_match_on_logarithms_is_the_missing_factor_with_its_power()
    {
        LogLoss loss = Target("a*u/cos(u/2)^2").LogLoss(_points, 0.05);
        var fit = new FormulaFit(loss, Levelling.Of(loss, _space.Groups.Freed(Term(1, 1, 0, 0))));
        Suggestion best = new Growth(fit, Library).Factors(_state.Context).MinBy(suggestion => suggestion.Match.Left)!;
        Assert.Equal(-2, best.Match.Coefficient, 1e-6);
        Assert.True(new FormulaFit(loss, best.Formulas.Single()).IsExact);
    }

    [Fact]
    public void A_long_sum_under_a_root_is_found_at_once()
    {
        LogLoss loss = Target("sqrt((a - b)^2 + a^2*(1 - u)^2)").LogLoss(_points, 0.05);
        var fit = new FormulaFit(loss, Levelling.Of(loss, _space.Groups.Freed(Term(1, 1, 0, 0))));
        IEnumerable<Product> sums = new SumSearch(loss, _state.Pool.Penalty, _state.Context)
            .Searches(fit, _space.Library(_points, Tuning.Formulas.Narrow))
            .SelectMany(search => search());
        Assert.Contains(sums, sum => sum.Factors[0].Sum.Length == 5 && new FormulaFit(loss, sum).IsExact);
    }

    [Theory]
    [InlineData(2.0, true)]
    [InlineData(2.02, false)]
    public void A_constant_is_fixed_only_if_the_data_allows_it(double frequency, bool isFixed)
    {
        SignedLoss loss = Target(FormattableString.Invariant($"a*sin({frequency}*u)")).SignedLoss(_points, 0.3);
        var fit = new FormulaFit(loss, Term(-1, 1, 0, 0).Times(Of("sin", Term(-frequency, 0, 0, 1))));
        Product angle = Snapping.Of(fit, allowance: 0.2).Formula.Factors[0].Sum[0];
        Assert.Equal((frequency, isFixed), (angle.Coefficient, angle.IsFixed));
    }

    [Theory]
    [InlineData("atan(u)", true)]
    [InlineData("1 + u", false)]
    public void A_target_is_seen_from_inside_a_function_only_within_its_range(string law, bool within) =>
        Assert.Equal(within, Target(law).Inside(Of("atan").Function!) is not null);

    [Theory]
    [InlineData(2, "log", true)]
    [InlineData(-1, "log", false)]
    [InlineData(-1, "rational", true)]
    [InlineData(0.5, "rational", false)]
    [InlineData(0.5, "sqrt", true)]
    [InlineData(1.5, "power", true)]
    public void A_power_needs_its_family(double power, string family, bool allowed)
    {
        Product formula = Term(1, 1, 0, 0).Times(new Bracket(null, [Term(1, 0, 0, 0), Term(1, 0, 0, 1)], power));
        Assert.Equal(allowed, FunctionSet.Parse([family]).Allows(formula));
    }

    [Fact]
    public void Neighbours_agree_in_a_smooth_residual_and_not_in_noise()
    {
        Assert.True(_points.NeighboursAgree(_points.Pick(Target("sin(5*u)").Values)));
        Assert.False(_points.NeighboursAgree(new Draw(2, points: 64).Normal("e", "1", 0).Components[0]));
    }

    [Theory]
    [InlineData("exp")]
    [InlineData("log")]
    [InlineData("sin")]
    [InlineData("cos")]
    public void A_vector_kernel_agrees_with_the_plain_one(string name)
    {
        double[] arguments = [1e-300, 1e-9, 0.3, 1, 2.5, 40, 700, 1e6, 1e22, 0, -3, double.NaN, double.PositiveInfinity];
        ScalarFunction function = Of(name).Function!;
        Assert.All(arguments.Zip(function.Of(arguments)), pair =>
        {
            double plain = function.Row.Kernel!(pair.First, pair.First);
            Assert.True(
                plain.Equals(pair.Second) || Math.Abs(pair.Second / plain - 1) < 1e-14, $"{name}({pair.First}) = {pair.Second}");
        });
    }

    private Product Term(double coefficient, int a, int b, int u) =>
        new(coefficient, new Powers(_space.Groups.Atoms, [a, b, u]), []);

    private Bracket Of(string function, params Product[] sum) =>
        new(_space.Functions.Single(one => one.Row.Name == function), sum);

    private double[] Values(Product formula) => Columns.Scaled(new ProductValues(formula, _points).Unscaled, formula.Coefficient);

    private ScalarTarget Target(string law) =>
        new(_state.CurveSample.Values(_state.Task.Scope.Parse(law))[0], Columns.Filled(64, 1), 1e-13);
}
