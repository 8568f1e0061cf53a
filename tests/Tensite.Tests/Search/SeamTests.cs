using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Terms;
using Tensite.Tests.Support;

namespace Tensite.Tests.Search;

/// <summary>Each test adds a small capability from outside, with no change to the search.</summary>
public class SeamTests
{
    private const string Law = "2*mu*S - p*I";

    [Fact]
    public void An_observation_can_see_one_component()
    {
        Problem full = new Draw(1).Problem(Law, new Draw(1).Fluid());
        Result result = Run(full with { Observation = new OneComponent(full.Target.Components[0], 0) }, plan => plan);
        Draw.AssertLaw(Law, full, result.Equation);
        Assert.Equal("first", Assert.Single(result.Equation!.Components).Name);
    }

    [Theory]
    [InlineData("2*p - 3*q*x", null)]
    [InlineData("2*p*exp(-0.7*x)", "a*p*exp(b*x)")]
    public void An_observation_can_be_a_sum_over_points(string law, string? template)
    {
        var draw = new Draw(2);
        Problem full = draw.Problem(law, [draw.Positive("p", "Pa"), draw.Positive("q", "Pa"), draw.Positive("x", "1")]);
        int[] firsts = [.. Enumerable.Range(0, 60).Select(pair => 2 * pair)];
        Problem paired = full.Rows(firsts) with { Observation = new PairSums(full, firsts) };
        Equation equation = Run(paired, plan => plan, new SearchOptions { Template = template }).Equation!;
        Assert.InRange(
            Draw.Distance(full.Target.Components, Discovery.Define("y", equation.Expression, full.Inputs).Components), 0, 1e-6);
    }

    [Fact]
    public void A_term_source_can_offer_a_term_that_no_product_is()
    {
        const string Odd = "mu*sin(7*norm(S)*mu/p)*S";
        Problem problem = new Draw(3).Problem($"3*{Odd} - p*I", new Draw(3).Fluid());
        Result result =
            Run(problem, plan => plan with { TermSources = [.. plan.TermSources, products => new OneTerm(products, Odd)] });
        Assert.Equal(Verdict.Exact, result.Verdict);
        Assert.Equal(3, result.Equation!.Terms.Single(term => term.Expression.Contains("sin")).Coefficient, 1e-9);
    }

    [Fact]
    public void A_fitter_can_refuse_laws()
    {
        Problem problem = new Draw(4).Problem("2*mu*S - 0.1*p*I", new Draw(4).Fluid(), 0.3);
        Assert.Contains(Run(problem, plan => plan).Equation!.Terms, term => term.Coefficient < 0);
        Result result = Run(problem, plan => plan with { Fitter = new Positive(plan.Fitter) });
        Assert.All(result.Front.SelectMany(equation => equation.Terms), term => Assert.True(term.Coefficient > 0));
        Assert.Contains(result.Equation!.Terms, term => term.Expression == "mu*S");
    }

    [Fact]
    public void A_stage_runs_only_when_the_diagnosis_calls_for_it()
    {
        Problem problem = new Draw(5).Problem("2*mu*S", new Draw(5).Fluid());
        Guess first = new("mu*S"), second = new("p*I");
        Draw.AssertLaw("2*mu*S", problem, Run(problem, plan => plan with { Stages = [first, second] }).Equation);
        Assert.Equal((1, 0), (first.Runs, second.Runs));
    }

    [Fact]
    public void A_diagnostic_can_doubt_an_exact_law()
    {
        Problem problem = new Draw(6).Problem(Law, new Draw(6).Fluid());
        Result result = Run(problem, plan => plan with { Diagnostics = [.. plan.Diagnostics, new Sceptic()] });
        Assert.Equal(Verdict.Partial, result.Verdict);
        Assert.Equal(["It has 2 terms."], result.Warnings);
    }

    private static Result Run(Problem problem, Func<SearchPlan, SearchPlan> extend, SearchOptions? options = null)
    {
        options ??= new SearchOptions { Functions = [] };
        return new Pipeline(_ => extend(Planner.Standard))
            .Run(problem, options, new RunContext(options, null, Draw.Cancellation));
    }

    private sealed class OneComponent(double[] measured, int component) : PointwiseObservation
    {
        public override int RowCount => measured.Length;

        public override double[] Measured => measured;

        public override IReadOnlyList<Channel> Channels => [new Channel("first", 0, RowCount)];

        public override double Resolution => 1e-15;

        public override double[] Apply(double[][] components) => [.. components[component]];

        public override Observation Rows(int[] rows) => new OneComponent(Array.ConvertAll(rows, row => measured[row]), component);
    }

    // Each row is the sum over a point and the next, so a factor cannot be multiplied in afterwards.
    private sealed class PairSums(Problem full, int[] firsts) : Observation
    {
        public override int RowCount => firsts.Length;

        public override double[] Measured => Sums(full.Target.Components[0]);

        public override IReadOnlyList<Channel> Channels => [new Channel("", 0, RowCount)];

        public override double Resolution => 1e-15;

        public override double[] Observe(Expression term, InputValues inputs) =>
            Sums(new Evaluator(full.Inputs, full.Target.Count).Evaluate(term)[0]);

        public override Observation Rows(int[] rows) => new PairSums(full, Array.ConvertAll(rows, row => firsts[row]));

        private double[] Sums(double[] values) => Array.ConvertAll(firsts, point => values[point] + values[point + 1]);
    }

    private sealed class OneTerm(ProductTerms products, string text) : ITermSource
    {
        public IReadOnlyList<TermFamily> List(TermBudget budget)
        {
            var term = new Word(products.Task.Scope.Parse(text), products.Task.Problem.Target.Dimension);
            return [TermFamily.Single(term, budget.Rows?.Length ?? products.Sample.Count)];
        }
    }

    private sealed class Positive(IFitter inner) : IFitter
    {
        public Candidate? Fit(WeightedSample start, Law law, Func<bool>? hurry = null) =>
            inner.Fit(start, law, hurry) is { } fit && Admits(fit.Law, fit.Coefficients) ? fit : null;

        public bool Admits(Law law, double[] coefficients) => coefficients.All(coefficient => coefficient > 0);
    }

    private sealed class Guess(string term) : IStage
    {
        public int Runs { get; private set; }

        public bool IsCalledFor(SearchState state) => !state.Diagnosis.IsExact;

        public SearchState Run(SearchState state)
        {
            Runs++;
            state.Pool.Offer(state.BestWeighting(), [new Law([new LawTerm(1, state.Task.Scope.Parse(term), [])])]);
            return state;
        }
    }

    private sealed class Sceptic : IDiagnostic
    {
        public IEnumerable<Finding> Examine(ChosenLaw chosen) =>
            [new(Severity.Doubt, $"It has {chosen.Equation.Terms.Count} terms.")];
    }
}
