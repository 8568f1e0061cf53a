using Tensite.Evaluation;
using Tensite.Search;
using Tensite.Search.Formulas;
using Tensite.Search.Formulas.Relations;
using Tensite.Terms;
using Tensite.Tests.Support;

namespace Tensite.Tests.Search.Functions;

/// <summary>The search for exact relations by itself, on laws of our own invention.</summary>
public class RelationTests
{
    [Theory]
    [InlineData("p*(a - b)^2/(a^2 + b*c + 3*c^2)", 2, 5)]
    [InlineData("p*a/(a + b)*sqrt(1 + (c/b*sin(u))^2)", 2, 4)]
    [InlineData("p*a^3/((a - b)^2 + c^2)^1.5", 1, 4)]
    [InlineData("p*a/c + p*sqrt(1 + b^2/a^2)", 1, 2)]
    [InlineData("p*a/(3*b + c*cos(u - v))", 1, 2)]
    [InlineData("atan((a - b)/(c + a*cos(u)))", 1, 1)]
    [InlineData("p/(2*exp(a/b) + exp(-a/b))", 2, 3)]
    [InlineData("p/(3 + exp((a - c)/b))", 1, 2)]
    [InlineData("p*log(a/b)/(1 + c/a) + p", 2, 5)]
    public void An_exact_law_is_found_at_once_in_its_factors(string law, int brackets, int terms)
    {
        Product found = Pose(law).Run([], Tuning.Relations.QuickRounds + 1).MinBy(formula => FormulaSize.Of(formula).Weight)!;
        Assert.Equal((brackets, terms), (found.Factors.Length, found.Factors.Sum(factor => factor.Sum.Length)));

        var curve = new Tensite.Fitting.Curve(FormulaWriter.Write(found));
        Field[] far = Inputs(new Draw(9), 3, 9);
        double[][] values = new Evaluator(far, far[0].Count).Evaluate(curve.Substitute(i => curve.Values[i]));
        Assert.InRange(Draw.Distance(Discovery.Define("y", law, far).Components, values), 0, 1e-8);
        Assert.All(found.All().Skip(1), term => Assert.True(term.Monomial.Dimension.IsNone));
    }

    [Theory]
    [InlineData("p*erf(0.7*a/b)", 0)]
    [InlineData("p*(a/b)^0.37", 0)]
    [InlineData("p*a/(a + b)", 1e-5)]
    public void Neither_a_series_nor_noise_passes_for_a_relation(string law, double noise) =>
        Assert.Empty(Pose(law, noise).OfWhole(Tuning.Relations.QuickRounds + 1));

    [Fact]
    public void Inputs_that_enter_only_as_powers_are_separated()
    {
        Separation separation = Pose("p*c^2*(1 + a/b*v)^-0.7/a^2*sin(u)").Separation;
        Assert.Equal("c^2*p", separation.Monomial.Expression.Text);
        Assert.Equal(4, separation.Atoms.Length);
    }

    [Fact]
    public void A_product_of_polynomials_is_split_into_its_factors()
    {
        (Exponents x, Exponents y) = (Exponents.OfVariable(0), Exponents.OfVariable(1));
        SparsePolynomial two = new([(y, 1), (default, -0.7)]), three = new([(y + y, 1), (x + y, 2.3), (x, 0.4)]);
        var split = new Factorisation((two.Times(two).Times(three).Times(new([(x, 5)])), 0.5));
        Assert.Equal([0.5, 0], split.Monomial[..2]);
        Assert.Equal([1, 0.5], split.Factors.Select(factor => factor.Power));
        Assert.All(split.Factors.Zip([two, three]), pair => Assert.Empty(pair.First.Polynomial.Plus(pair.Second, -1).Terms));
    }

    private static Field[] Inputs(Draw draw, double low, double high) =>
    [
        draw.Positive("p", "Pa", low, high), draw.Positive("a", "m", low, high), draw.Positive("b", "m", low, high),
        draw.Positive("c", "m", low, high), draw.Positive("u", "1", low, high), draw.Positive("v", "1", low, high),
    ];

    private static ExactSearch Pose(string law, double noise = 0)
    {
        var draw = new Draw(1, points: 300);
        SearchState state = States.Of(draw.Problem(law, Inputs(draw, 1, 4), noise));
        TermFamily family = state.Library.List(new TermBudget(10, 10))[0];
        var groups = new GroupBasis(state.Library.Products, state.CurveSample);
        var space = new FormulaSpace(
            groups, [.. state.Functions.Rows.Select(row => new ScalarFunction(row))], state.Pool.Penalty, 0, state.Context);
        var target = new ScalarTarget(state.CurveSample.Observed, Columns.Filled(300, 1), 1e-13);
        Powers monomial = Powers.Of(groups.Atoms, family.Monomials[0]);
        return new ExactSearch(target, monomial, space, new Product(1, monomial, []));
    }
}
