using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fields;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Subsets;
using Tensite.Terms;
using Tensite.Tests.Support;

namespace Tensite.Tests.Terms;

public class TermListingTests
{
    private static readonly Field[] Inputs = [.. new Draw(1).Fluid(), new Draw(2).Tensor("W", "1/s", "skew(X)")];

    [Theory]
    [InlineData("mu*S", Symmetry.Symmetric, false)]
    [InlineData("mu*dev(S)", Symmetry.Symmetric, true)]
    [InlineData("mu*W", Symmetry.Skew, false)]
    public void Every_term_has_the_targets_unit_and_kind(string law, object symmetry, bool traceless)
    {
        SearchState state = States.Of(new Draw(3).Problem(law, Inputs));
        List<LawTerm> terms = Terms(state, new TermBudget(60, 60));
        Assert.InRange(terms.Count, 50, 100);
        Assert.All(terms, term =>
        {
            Field field = Discovery.Define("t", term.Base.Text, Inputs);
            Assert.Equal((state.Task.Problem.Target.Dimension, symmetry), (field.Dimension, field.Symbol.Symmetry));
            Assert.True(!traceless || FieldTraits.IsTraceless(field), term.Base.Text);
        });
    }

    [Fact]
    public void The_shortest_terms_come_first_and_none_twice()
    {
        SearchState state = States.Of(new Draw(3).Problem("mu*S", Inputs));
        Assert.Equal(["mu*S", "p*I"], Terms(state, new TermBudget(2, 2)).Select(term => term.Base.Text).Order());
        List<LawTerm> longer = Terms(state, new TermBudget(300, 3000));
        Assert.Equal(longer.Count, longer.DistinctBy(term => term.Key).Count());
        Assert.Contains(longer, term => term.Structure.Text == "S@W - W@S" && term.Scalar.Text == "mu^2/p");
    }

    [Fact]
    public void A_trace_that_is_only_rounding_is_no_factor()
    {
        var draw = new Draw(4);
        Field[] inputs = [draw.Tensor("S", "1/s", "dev(sym(X))"), draw.Positive("mu", "Pa s"), draw.Positive("p", "Pa")];
        Assert.DoesNotContain(
            Terms(States.Of(draw.Problem("mu*S + p*I", inputs)), new TermBudget(200, 400)),
                term => term.Base.Text.Contains("tr(S)"));
    }

    [Fact]
    public void No_group_is_a_power_of_another()
    {
        IReadOnlyList<Group> groups = States.Of(new Draw(3).Problem("mu*S", Inputs)).Groups;
        Assert.True(groups.Count > 5);
        Assert.All(groups.Index(), one =>
        {
            Assert.True(Discovery.Define("g", one.Item.Expression.Text, Inputs).Dimension.IsNone);
            Assert.All(groups.Take(one.Index), other =>
                Assert.True(Math.Abs(Kernels.Dot(one.Item.Direction, other.Direction)) < 1 - 1e-9));
        });
    }

    [Fact]
    public void The_matrix_gives_the_products_of_the_columns_that_it_never_stores()
    {
        TermMatrix matrix = Matrix(States.Of(new Draw(3).Problem("mu*S", Inputs, 0.1)), 80);
        double[] products = matrix.Correlate([matrix.Weighted.Target])[0];
        Assert.All(Enumerable.Range(0, matrix.Count).Where(index => matrix.Usable[index]), index =>
        {
            double[] column = matrix.Weighted.Base(matrix.Term(index));
            Assert.Equal(Kernels.Dot(column, matrix.Weighted.Target) / Kernels.Norm(column), products[index], 1e-9);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_beam_finds_the_pair_that_trying_all_pairs_does(int seed)
    {
        SearchState state = States.Of(new Draw(seed).Problem("mu*S*tanh(mu*norm(W)/p) + 0.3*mu^2/p*W@W", Inputs, 0.2));
        TermMatrix matrix = Matrix(state, 30);
        var search =
            new SubsetSearch(matrix, new QrFactorization([]), matrix.Weighted.Target, new ComplexityPenalty(0, 0), state.Context);
        search.Run(16, 2, [[]]);

        int[] usable = [.. Enumerable.Range(0, matrix.Count).Where(index => matrix.Usable[index])];
        double least = usable.SelectMany(a => usable.Where(b => b > a)
            .Select(b => new LawFit(matrix.Weighted, new Law([matrix.Term(a), matrix.Term(b)])).SumOfSquares)).Min();
        Assert.Equal(1, search.Levels[2][0].SumOfSquares / least, 1e-8);
    }

    private static List<LawTerm> Terms(SearchState state, TermBudget budget) =>
        [.. state.Library.List(budget).SelectMany(family => Enumerable.Range(0, family.Count).Select(family.Term))];

    private static TermMatrix Matrix(SearchState state, int terms) => new(
        WeightedSample.Initial(state.Pool.Sample).First(), state.Library.List(new TermBudget(terms, terms)), [[]], (_, _) => true,
            state.Context);
}
