using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Search.Evolution;
using Tensite.Tests.Execution;

namespace Tensite.Tests.Search.Evolution;

public class PaperStrategyTests
{
    private const string Newtonian = "p*I - 2*mu*S";

    private static SearchOptions Small(EvolutionOptions evolution) => Tasks.Paper with
    {
        Evolution = evolution with { Population = 400, TournamentSize = 50, Generations = evolution.Generations ?? 200 },
    };

    [Fact]
    public void The_defaults_are_those_of_tables_A1_and_B1()
    {
        var settings = new EvolutionSettings(Tasks.Of(Newtonian, Tasks.Fluid(), Tasks.Paper));
        Assert.Equal(
            [5, 10, 4, 1, 1600, 2000, 1, 200, 100, 1],
            [
                settings.HostHead, settings.PlasmidHead, settings.HostGenes, settings.PlasmidGenes, settings.Population,
                settings.Generations, settings.Elites, settings.TournamentSize, settings.SeedIndividuals, settings.Islands,
            ]);
        Assert.Equal(new(0.2, 0.2, 0.2, 0.2, 0.2), settings.HostRates);
        Assert.Equal(new(0.05, 0.1, 0.1, 0.1, 0.1), settings.PlasmidRates);
        Assert.Equal(new(0.2, 0.2, 0.2), settings.Crossovers);
        Assert.Null(settings.Constants);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Finds_the_Maxwell_stress_with_and_without_random_constants(bool constants)
    {
        const string Law = "eps0*(EE - E2/2*I) + (BB - B2/2*I)/mu0";
        Tasks.Of(Law, Tasks.Maxwell(), Tasks.Paper with { Evolution = new() { RandomConstants = constants } }).AssertFinds(Law);
    }

    [Theory]
    [InlineData(Newtonian, 1)]
    [InlineData(Newtonian, 2)]
    [InlineData("3*mu*S@u - p*u", 1)]
    [InlineData("3*mu*S@u - p*u", 2)]
    [InlineData("3*mu*S@u - p*u", 3)]
    [InlineData("p^2/mu - 0.25*mu*r^2", 3)]
    public void Finds_laws_of_every_rank_and_size(string law, int size) =>
        Tasks.Of(
            law,
            [.. Tasks.Fluid(size), Tasks.Random("u", "m/s", 1, size), Tasks.Random("r", "1/s")],
            Small(new())).AssertFinds(law);

    [Fact]
    public void Finds_a_law_with_plasmids_of_two_genes() =>
        Tasks.Of(Newtonian, Tasks.Fluid(), Small(new() { PlasmidGenes = 2 })).AssertFinds(Newtonian);

    [Theory]
    [InlineData("tr(S)", "cannot give a scalar")]
    [InlineData("outer(u, u)", "has the target's unit")]
    public void Refuses_a_target_that_the_listed_inputs_cannot_give(string law, string cause)
    {
        EvolutionTask task = Tasks.Of(law, [Tasks.Fluid()[0], Tasks.Random("u", "m/s", 1)], Tasks.Paper);
        Assert.Contains(cause, Assert.Throws<InputException>(task.Evolve).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(6)]
    public void Neither_the_threads_nor_the_cache_change_the_result(int islands)
    {
        SearchOptions options = Small(new() { Generations = 12, Islands = islands, MigrationInterval = 5 });
        string Run(int threads, int megabytes) =>
            Tasks.Of(
                Newtonian, Tasks.Fluid(), options with { Threads = threads, MemoryMegabytes = megabytes }, 0.1).Evolve().Text();
        Assert.Equal(Run(1, 1), Run(3, 512));
    }

    [Fact]
    public void Allocates_nothing_for_each_individual()
    {
        static long Allocated(int generations)
        {
            EvolutionOptions evolution = new() { Generations = generations, MigrationInterval = 1000, StopThreshold = 0 };
            EvolutionTask task = Tasks.Of(Newtonian, Tasks.Fluid(), Tasks.Paper with { Evolution = evolution }, 0.1);
            var setup = EvolutionSetup.Of(task)!;
            var workers = new WorkerPool(setup, new RunContext(task.Options, null, CancellationToken.None), 0);
            long before = GC.GetAllocatedBytesForCurrentThread();
            new Island(setup, 0).Evolve(generations, workers);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.True(Allocated(50) - Allocated(10) < 40 * 1600);
    }

    [Fact]
    public void Reports_each_better_equation_and_keeps_it_when_cancelled()
    {
        using var source = new CancellationTokenSource();
        EvolutionTask task = Tasks.Of(Newtonian, Tasks.Fluid(), Small(new()), 0.01);
        var context = new RunContext(task.Options, new Listener(source.Cancel), source.Token);
        EvolutionOutcome outcome = Evolver.Run(task, context);
        Assert.Equal((StopReason.Cancelled, 20), (outcome.Stop, outcome.Generations));
        Assert.Equal((20, outcome.Models[0].Residual), (context.History[0].Generation, context.History[0].Loss));
        Assert.Contains("mu*S", context.History[0].Expression, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_ablation_changes_the_run_and_only_regression_weighs_each_gene()
    {
        Ablation[] ablations =
        [
            new(), new() { UnitCheck = false }, new() { SeedInjection = false }, new() { PlasmidRetention = false },
            new() { OperatorFactor = 0.5 },
            new() { Coefficients = Coefficients.GlobalScale }, new() { Coefficients = Coefficients.ConstantsOnly },
        ];
        var store = new MemoryStore();
        EvolutionOutcome[] outcomes =
        [
            .. ablations.Select(
                ablation => Tasks.Of(Newtonian, Tasks.Fluid(), Small(new() { Generations = 10, Ablation = ablation }), 0.01))
                .Select(
                    task => Evolver.Run(
                        task, new RunContext(task.Options, null, CancellationToken.None) { Checkpoints = store })),
        ];
        Assert.Equal(ablations.Length, store.Saved.DistinctBy(population => Convert.ToHexString(population.State)).Count());
        Assert.Single(outcomes[^2].Models[0].Genes.DistinctBy(gene => gene.Coefficient));
        Assert.All(outcomes[^1].Models[0].Genes, gene => Assert.Equal(1, gene.Coefficient));
    }

    [Fact]
    public void Conventional_GEP_minimises_the_mean_relative_error()
    {
        var ablation = new Ablation { Conventional = true, UnitCheck = false, Coefficients = Coefficients.ConstantsOnly };
        EvolutionTask task = Tasks.Of(
            "2.7*p*exp(mu/m)",
            [.. Tasks.Fluid(), Tasks.Random("m", "Pa s")],
            Small(new() { Generations = 10, Ablation = ablation }));
        EvolvedModel model = task.Evolve().Models[0];
        double[] found = task.Evaluator.Evaluate(Tensite.Expressions.Canonical.Polynomial.Sum(model.Genes))[0];
        double[] truth = task.Evaluator.Evaluate(task.Parse("2.7*p*exp(mu/m)"))[0];
        Assert.Equal(found.Zip(truth, (a, b) => Math.Abs(a / b - 1)).Average(), model.Residual, 1e-9);
    }

    [Fact]
    public void Settings_out_of_range_are_refused_by_their_key()
    {
        (EvolutionOptions Options, string Key)[] cases =
        [
            (new() { Population = 1 }, "'population'"), (new() { HostHead = 0 }, "'host_head'"),
            (new() { Islands = int.MaxValue }, "'islands'"),
            (new() { HostMutation = double.NaN }, "'host_mutation'"), (new() { GeneCrossover = 1.5 }, "'gene_crossover'"),
            (new() { Elites = 1600 }, "'elites'"), (new() { Islands = 2, Population = 5, Migrants = 5 }, "'migrants'"),
            (new() { Population = 1_000_000, PlasmidHead = 64 }, "MB"),
        ];
        Assert.All(cases, wrong => Assert.Contains(
            wrong.Key,
            Assert.Throws<InputException>(
                Tasks.Of(Newtonian, Tasks.Fluid(), Tasks.Paper with { Evolution = wrong.Options }).Evolve).Message,
            StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Strategy.Paper)]
    [InlineData(Strategy.Auto)]
    public void The_smallest_and_the_largest_chromosomes_run(Strategy strategy)
    {
        EvolutionOptions[] extremes =
        [
            new() { Population = 2, HostHead = 1, PlasmidHead = 1, HostGenes = 1, Elites = 0, TournamentSize = 1 },
            new() { Population = 3, PlasmidHead = 1, RandomConstants = true, ConstantCount = 1 },
            new() { Population = 4, HostHead = 64, PlasmidHead = 64, HostGenes = 3, PlasmidGenes = 2, HostMutation = 1 },
            new() { Population = 17, HostGenes = 64, Islands = 2 },
        ];
        Assert.All(extremes, extreme => Assert.Equal(
            3, Tasks.Of(
                Newtonian,
                Tasks.Fluid(),
                new() { Strategy = strategy, Evolution = extreme with { Generations = 3 } },
                0.1).Evolve().Generations));
    }

    private sealed class Listener(Action hear) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => hear();
    }
}
