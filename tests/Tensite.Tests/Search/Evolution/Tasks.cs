using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Evolution;

namespace Tensite.Tests.Search.Evolution;

/// <summary>Small problems with known laws.</summary>
internal static class Tasks
{
    public const int Points = 48;

    public static SearchOptions Paper { get; } = new() { Strategy = Strategy.Paper, Threads = 1 };

    public static SearchOptions Auto { get; } = new() { Threads = 1, Effort = 0.6 };

    /// <summary>Scalars are positive, and components have either sign.</summary>
    public static Field Random(string name, string unit, int rank = 0, int size = 3)
    {
        var random = RandomStream.For(0, [.. name.Select(letter => (long)letter)]);
        double[] Column() => [.. Enumerable.Range(0, Points)
            .Select(_ => rank == 0 ? Math.Exp(2 * random.NextDouble() - 1) : random.NextNormal())];
        return new Field(
            name,
            rank,
            [.. Enumerable.Range(0, TensorType.Of(rank, size, default).ComponentCount).Select(_ => Column())],
            Tensite.Units.Unit.Parse(unit));
    }

    public static Field[] Fluid(int size = 3) =>
        [Discovery.Define("S", "sym(G)", Random("G", "1/s", 2, size)), Random("p", "Pa"), Random("mu", "Pa s")];

    public static Field[] Maxwell()
    {
        Field[] fields = [Random("E", "MV/m", 1), Random("B", "mT", 1)];
        return
        [
            Discovery.Define("EE", "1e12*outer(E, E)", fields), Discovery.Define("BB", "1e-6*outer(B, B)", fields),
            Discovery.Define("E2", "1e12*dot(E, E)", fields), Discovery.Define("B2", "1e-6*dot(B, B)", fields),
            Field.Scalar("eps0", "F/m", 8.854e-12), Field.Scalar("mu0", "H/m", 4e-7 * Math.PI),
        ];
    }

    public static EvolutionTask Of(string law, Field[] inputs, SearchOptions options, double noise = 0)
    {
        var random = new RandomStream(7);
        Field target = Discovery.Define("Y", law, inputs)
            .Map(column => Array.ConvertAll(column, value => value + noise * random.NextNormal()));
        int size = Math.Max(1, inputs.Max(input => input.Size));
        var task = new EvolutionTask(
            target.Type,
            size,
            [.. inputs.Select(input => input.Symbol)],
            new Evaluator(inputs, Points),
            Weighting.OfPaper(target),
            options);
        if (options.Strategy == Strategy.Paper)
        {
            return task;
        }

        var regression = new RegressionTask(new Problem(target, inputs), options);
        return GuidedEvolution.WithTerminals(task, regression, regression.All);
    }

    public static Expression Parse(this EvolutionTask task, string text) => new Scope(task.Size, task.Inputs).Parse(text);

    public static EvolutionOutcome Evolve(this EvolutionTask task) =>
        Evolver.Run(task, new RunContext(task.Options, null, CancellationToken.None));

    /// <summary>Everything about an outcome, with all digits.</summary>
    public static string Text(this EvolutionOutcome outcome) =>
        $"{outcome.Stop} {outcome.Generations} "
        + $"{string.Join('\n', outcome.Models.Select(model => Polynomial.Sum(model.Genes).Text))}";

    public static void AssertFinds(this EvolutionTask task, string law)
    {
        EvolutionOutcome outcome = task.Evolve();
        Assert.Equal(StopReason.Exact, outcome.Stop);
        IReadOnlyList<Summand> expected =
            Polynomial.Of(task.Parse(law)).Terms, found = Polynomial.Of(Polynomial.Sum(outcome.Models[0].Genes)).Terms;
        Assert.Equal(expected.Select(term => term.Monomial.Expression.Text), found.Select(term => term.Monomial.Expression.Text));
        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First.Coefficient, pair.Second.Coefficient, 1e-9));
    }
}
