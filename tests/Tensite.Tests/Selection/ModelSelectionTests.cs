using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Selection;
using Tensite.Tests.Support;

namespace Tensite.Tests.Selection;

public class ModelSelectionTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.2, 2)]
    public void A_term_is_kept_only_if_it_pays(double share, int terms)
    {
        SearchState state = Fluid(FormattableString.Invariant($"2*mu*S + {share}*p*I"), 0.1);
        state.Fit("mu*S", "p*I", "mu*tr(S)*I");
        Assert.Equal(terms, new ModelSelection(state.Pool, false).Recommended!.Law.Terms.Length);
    }

    [Fact]
    public void An_exact_law_ends_the_front()
    {
        SearchState state = Fluid("2*mu*S + p*I", 0);
        Candidate shorter = state.Fit("mu*S"), exact = state.Fit("mu*S", "p*I");
        state.Fit("mu*S", "p*I", "mu*tr(S)*I");
        Assert.Equal([shorter.Law.Key, exact.Law.Key], ModelSelection.Frontier(state.Pool.Candidates).Select(fit => fit.Law.Key));
    }

    [Fact]
    public void Noise_around_a_mean_gets_no_law()
    {
        var draw = new Draw(2);
        Field[] inputs = [draw.Positive("p", "Pa", 0.8, 1.25)];
        SearchState state =
            States.Of(new Problem(draw.Noisy(Field.Scalar("y", "Pa", [.. Enumerable.Repeat(5.0, 120)]), 1), inputs));
        state.Fit("p");
        Assert.Null(new ModelSelection(state.Pool, false).Recommended);
    }

    [Fact]
    public void Held_out_errors_are_those_of_refitting_without_each_block()
    {
        SearchState state = Fluid("2*mu*S + p*I", 0.3);
        Candidate fit = state.Fit("mu*S", "p*I");
        int[] blocks = state.Pool.Neighbours.Blocks(8);
        double squares = Enumerable.Range(0, 8).Sum(block =>
        {
            var (rest, held) = (Rows(own => own != block), Rows(own => own == block));
            double[] coefficients = new LawFit(WeightedSample.Of(rest, fit.WeightsOn(rest)), fit.Law).Coefficients;
            return held.Norms(Columns.Difference(held.Observed, Candidate.Predict(held, fit.Law, coefficients))).Sum(x => x * x);
        });
        double expected = Math.Sqrt(squares / fit.Sample.Norms(fit.Sample.Observed).Sum(x => x * x));
        Assert.Equal(expected, CrossValidation.Of(fit, blocks).RelativeError, 1e-4);

        Sample Rows(Func<int, bool> chosen) => fit.Sample.Rows([.. Enumerable.Range(0, 120).Where(row => chosen(blocks[row]))]);
    }

    [Theory]
    [InlineData("2*mu*S", false)]
    [InlineData("2*mu*S*(1 + 0.2*tanh(mu*norm(S)/p))", true)]
    public void The_diagnosis_sees_a_missing_function(string law, bool hasPattern)
    {
        SearchState state = Fluid(law, 0.01);
        state.Fit("mu*S");
        Assert.Equal((hasPattern, hasPattern), (state.Diagnosis.ResidualHasPattern, state.Diagnosis.ResidualIsSystematic));
    }

    private static SearchState Fluid(string law, double noise) => States.Of(new Draw(7).Problem(law, new Draw(1).Fluid(), noise));
}
