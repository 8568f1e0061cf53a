using System.Collections.Concurrent;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Tests.Support;

namespace Tensite.Tests.Search;

public class SolverTests
{
    private const string Drag = "-0.3*norm(v)*v/d - 2*v/t";

    private static readonly Field Acceleration = Field.Declared("a", "m/s^2", rank: 1);

    private static readonly string[] FewTerms = ["v/t", "norm(v)*v/d", "dot(v,v)*t*v/d^2"];

    private readonly Field[] _inputs;

    public SolverTests()
    {
        var draw = new Draw(5, points: 20);
        _inputs = [draw.Normal("v", "m/s", 1), draw.Positive("d", "m"), draw.Positive("t", "s")];
    }

    [Fact]
    public void Terms_are_chosen_from_a_start_of_zero_within_the_budget_and_alike_on_any_threads()
    {
        Result result = Search(Through(Drag), new() { Runs = 120 });
        Draw.AssertLaw(Drag, new Problem(Acceleration, _inputs), result.Equation, 1e-6);
        Assert.Equal(Verdict.Exact, result.Verdict);
        Assert.Contains(result.Front, equation => equation.Terms.Count == 1);
        Assert.InRange(result.Trials.Count, 10, 120);
        Result other = Search(Through(Drag), new() { Runs = 120 }, new() { Threads = 3 });
        Assert.Equal(result.Trials.Select(trial => trial.Expression), other.Trials.Select(trial => trial.Expression));
    }

    [Fact]
    public void Noisy_residuals_give_intervals_that_cover_and_no_further_term()
    {
        Result result = Search(Through(Drag, noise: 0.002), Listed(FewTerms));
        Assert.Equal(Verdict.Good, result.Verdict);
        Assert.All(result.Equation!.Terms.OrderBy(term => term.Coefficient).Zip([-2, -0.3]), pair =>
        {
            Assert.InRange(pair.Second, pair.First.Uncertainty!.Low, pair.First.Uncertainty.High);
            Assert.InRange(pair.First.Uncertainty.StandardError, 1e-4, 1e-2);
        });
        Assert.Equal(2, result.Equation.Terms.Count);
    }

    [Fact]
    public void A_solver_that_is_itself_random_gets_probes_above_its_noise()
    {
        Solver smooth = Through(Drag);
        SolverOutput Shaky(SolverTrial trial, CancellationToken stop)
        {
            RandomStream random = RandomStream.For(7, trial.Number);
            return new([.. smooth(trial, stop).Residuals.Select(value => value + 1e-4 * random.NextNormal())]);
        }

        Draw.AssertLaw(Drag, new Problem(Acceleration, _inputs), Search(Shaky, Listed(FewTerms)).Equation, 0.005);
    }

    [Fact]
    public void The_numbers_inside_a_start_are_tuned()
    {
        Result result = Search(
            Through("-1.5*(1 + 2*dot(v,v)*t^2/d^2)^-0.3*v/t"), Listed([], start: "-(1 + 0.7*dot(v,v)*t^2/d^2)^-0.2*v/t"));
        Assert.Equal(-1.5, Assert.Single(result.Equation!.Terms).Coefficient, 1e-5);
        Assert.Equal([2, -0.3], result.Equation.Constants.Select(constant => Math.Round(constant.Value, 5)));
    }

    [Fact]
    public void A_listed_term_that_holds_a_sum_stays_one_term_in_the_start()
    {
        const string Listing = "v*(1/t - norm(v)/d)";
        Result result = Search(Through(Drag), Listed([Listing], start: $"-0.5*{Listing}") with { Runs = 1 });
        Assert.Equal(0.5, Math.Abs(Assert.Single(result.Equation!.Terms).Coefficient), 1e-12);
    }

    [Fact]
    public void A_law_that_lacks_a_term_is_partial()
    {
        Result result = Search(Through(Drag + " + 0.5*d*v/(norm(v)*t^2)"), Listed(["v/t"]) with { Runs = 14 });
        Assert.Equal(Verdict.Partial, result.Verdict);
    }

    [Fact]
    public void No_trial_breaks_an_inequality_even_where_the_residuals_pull_that_way()
    {
        ConcurrentBag<string> laws = [];
        Solver solver = Through("0.5*v/t - norm(v)*v/d");
        SolverOutput Watched(SolverTrial trial, CancellationToken stop)
        {
            laws.Add(trial.Law.Expression);
            return solver(trial, stop);
        }

        var options = new SearchOptions { Constraints = new() { Holds = ["dot(a, v) <= 0"], Ranges = [new("v", 0, 5)] } };
        Result result = Search(Watched, Listed(FewTerms[..2], start: "-norm(v)*v/d"), options);
        Assert.All(result.Equation!.Constraints, check => Assert.True(check.IsMet));
        Assert.All(laws, law => Assert.True(Values($"dot({law}, v)").Max() <= 0, law));
    }

    [Fact]
    public void The_runs_that_size_the_probes_keep_to_an_inequality_that_the_start_only_just_obeys()
    {
        var options = new SearchOptions { Constraints = new() { Holds = ["dot(a, v) >= -2*dot(v,v)/t"] } };
        Result result = Search(Through("-1.5*v/t"), Listed(["v/t"], start: "-1.99*v/t"), options);
        Assert.Equal(-1.5, Assert.Single(result.Equation!.Terms).Coefficient, 1e-5);
        Assert.All(result.Trials, trial => Assert.True(Values($"dot({trial.Expression} + 2*v/t, v)").Min() >= 0));
    }

    [Fact]
    public void The_first_survey_reaches_the_last_of_the_listed_terms()
    {
        string[] terms = [.. Enumerable.Range(1, 9).Select(i => $"tanh({i}*norm(v)*t/d)*v/t"), "v/t"];
        Result result = Search(Through("-2*v/t"), Listed(terms) with { Runs = 40 });
        IEnumerable<TrialRecord> beforeSteps = result.Trials.TakeWhile(trial => trial.Purpose != "step");
        Assert.Equal(terms.Length, beforeSteps.Count(trial => trial.Purpose == "probe"));
        Draw.AssertLaw("-2*v/t", new Problem(Acceleration, _inputs), result.Equation, 1e-5);
    }

    [Fact]
    public void Two_laws_are_found_together()
    {
        double[] Seen(string force, string heat) =>
            [.. Values($"({force})*exp(0.1*({heat}))").Concat(Values($"tanh(0.2*({heat})) + 0*d"))];
        double[] seen = Seen("-2*v/t", "0.7*norm(v)/d");
        SolverOutput Solve(SolverTrial trial, CancellationToken stop) => new(Columns.Difference(
            Seen(trial.Law.Expression == "0" ? "0*v" : trial.Law.Expression, trial.Law.Companions[0].Equation.Expression), seen));
        var settings = new SolverOptions
        {
            FurtherTargets = [Field.Declared("q", "1/s", rank: 0)],
            Terms = new Dictionary<string, IReadOnlyList<string>> { ["a"] = FewTerms, ["q"] = ["1/t", "norm(v)/d"] },
        };
        Equation equation = Search(Solve, settings).Equation!;
        Assert.Equal(-2, Assert.Single(equation.Terms).Coefficient, 1e-6);
        Assert.Equal(0.7, Assert.Single(Assert.Single(equation.Companions).Equation.Terms).Coefficient, 1e-6);
    }

    [Fact]
    public void A_solver_that_throws_for_laws_of_one_sign_is_probed_the_other_way()
    {
        Solver solver = Through(Drag);
        SolverOutput Fragile(SolverTrial trial, CancellationToken stop) =>
            trial.Law.Terms.Any(term => term.Coefficient > 0) ? throw new ArithmeticException("unstable") : solver(trial, stop);
        Result result = Search(Fragile, Listed(FewTerms));
        Draw.AssertLaw(Drag, new Problem(Acceleration, _inputs), result.Equation, 1e-5);
        Assert.Contains(result.Trials, trial => trial.Failure == "unstable");
    }

    [Fact]
    public void A_tempting_term_that_the_solver_cannot_bear_does_not_keep_the_others_out()
    {
        Solver solver = Through(Drag + " + 0.02*dot(v,v)*t*v/d^2");
        static bool IsUnbearable(Term term) => term.Expression.Contains("dot", StringComparison.Ordinal) && term.Coefficient > 0;
        SolverOutput Fragile(SolverTrial trial, CancellationToken stop) =>
            trial.Law.Terms.Any(IsUnbearable) ? throw new ArithmeticException("unstable") : solver(trial, stop);
        Result result = Search(Fragile, Listed([.. FewTerms, "d*v/(norm(v)*t^2)", "tanh(norm(v)*t/d)*v/t"]));
        Assert.Contains(result.Equation!.Terms, term => term.Expression == "v/t");

        // If the term stays on offer, 16 steps fail.
        Assert.InRange(result.Trials.Count(trial => trial is { Purpose: "step", Failure: not null }), 1, 10);
    }

    [Fact]
    public void A_solver_that_ignores_the_law_is_named_as_such()
    {
        Result result = Search((_, _) => new SolverOutput([1, 2, 3, 4]), Listed(FewTerms));
        Assert.Null(result.Equation);
        Assert.Contains("uses the law", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("v", "coefficient_units")]
    [InlineData("norm(v)/t", "scalar")]
    [InlineData("c*v/t", "'c'")]
    public void A_wrong_start_is_refused_before_any_run(string start, string words)
    {
        var error = Assert.Throws<InputException>(() => Search((_, _) => throw new InputException("It ran."), Listed([], start)));
        Assert.Contains("In 'start'", error.Message, StringComparison.Ordinal);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    private static SolverOptions Listed(string[] terms, string start = "0") => new()
    {
        Start = new Dictionary<string, string> { ["a"] = start },
        Terms = new Dictionary<string, IReadOnlyList<string>> { ["a"] = terms },
    };

    private Result Search(Solver solver, SolverOptions settings, SearchOptions? options = null) => Discovery.DiscoverThrough(
        new Problem(Acceleration, _inputs), solver, settings, options ?? new() { Threads = 1 }, cancellation: Draw.Cancellation);

    private double[] Values(string text)
    {
        Expression expression = new Scope(3, _inputs.Select(input => input.Symbol)).WithoutUnits().Parse(text);
        return [.. new Evaluator(_inputs, _inputs[0].Count).Evaluate(expression).SelectMany(column => column)];
    }

    // It sees the law only through a function that saturates.
    private Solver Through(string truth, double noise = 0)
    {
        double[] Seen(string law) => Array.ConvertAll(Values(law == "0" ? "0*v" : law), value => Math.Asinh(value / 3));
        RandomStream random = RandomStream.For(11);
        double[] seen = Array.ConvertAll(Seen(truth), value => value + noise * random.NextNormal());
        return (trial, _) => new SolverOutput(Columns.Difference(Seen(trial.Law.Expression), seen));
    }
}
