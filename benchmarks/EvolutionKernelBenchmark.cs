using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Search.Evolution;
using Tensite.Search.Evolution.Scoring;
using Tensite.Search.Priors;

namespace Tensite.Benchmarks;

/// <summary>Why the evolution has its own evaluator, regression and optimizer: the same hosts go through both.</summary>
internal sealed class EvolutionKernelBenchmark : IBenchmark
{
    private const int Hosts = 200;
    private const double SecondsEach = 1;

    // As many as ConstantOptimizer takes at most.
    private const int Steps = 12;

    public string Name => "evolution-kernels";

    public string Summary => "CPU time of the evolution's own evaluator, regression and optimizer, against the general ones";

    public void Run(string[] arguments)
    {
        Field[] inputs = EvolutionBenchmark.Inputs();
        Field target = Discovery.Define("R", "2/3*k*I - k^2/epsilon/(1.25 + k*norm(S)/epsilon)*S", inputs);
        var regression = new RegressionTask(new Problem(target, inputs), new() { Threads = 1 });
        foreach (Strategy strategy in Enum.GetValues<Strategy>())
        {
            Console.WriteLine($"{strategy}: microseconds for a host, by the evolution's own code and by the general code");
            Measure(regression, strategy);
        }
    }

    private static void Measure(RegressionTask regression, Strategy strategy)
    {
        Sample sample = regression.All;
        var observation = (ComponentObservation)sample.Observation;
        Weighting weighting = new(observation.Target, observation.Components, Columns.Filled(sample.Length, 1));
        var task = new EvolutionTask(
            sample.Target, regression.Size, [.. sample.Inputs.Select(input => input.Symbol)], sample.Evaluator, weighting,
            regression.Options with { Strategy = strategy });
        var setup = EvolutionSetup.Of(GuidedEvolution.WithTerminals(task, regression, sample))!;
        var worker = new Worker(setup, 2 * setup.Host.Genes);
        FitnessEvaluator evaluator = worker.Evaluator;
        Host[] hosts = [.. ValidHosts(setup, evaluator).Take(Hosts)];

        void Interpret(Host host)
        {
            for (int gene = 0; gene < setup.Host.Genes; gene++)
            {
                if (host.Fitness.Uses(gene))
                {
                    evaluator.Decoder.Clear();
                    evaluator.Interpreter.Evaluate(evaluator.Decoder.Decode(host.Bytes, gene));
                }
            }
        }

        // The general code is given its expressions and laws ready made, which flatters it.
        Compare("evaluate the genes", hosts, Interpret, host => Array.ForEach(host.Genes, gene => task.Evaluator.Evaluate(gene)));

        var sweep = new SweepRegression(setup.Host.Genes);
        void Sweep(Host host)
        {
            sweep.Fill(host.Columns, weighting.Target);
            sweep.Solve();
        }

        Compare("regression, no cache", hosts, Sweep, host => new QrFactorization(host.Columns).Solve(weighting.Target));
        if (strategy == Strategy.Paper)
        {
            return;
        }

        var context = new RunContext(regression.Options, null, CancellationToken.None);
        var state = new SearchState(regression, new Prior(regression), Planner.Standard, context);
        var weighted = WeightedSample.Of(sample, weighting.Weights);
        Law ToLaw(Host host) => GuidedEvolution.ToLaw(state, new EvolvedModel([.. host.Genes.Select(gene => (1.0, gene))], 0));
        Dictionary<Host, Law> laws = hosts.ToDictionary(host => host, ToLaw);
        var copy = new byte[setup.Host.Size];
        void Optimize(Host host)
        {
            host.Bytes.CopyTo(copy, 0);
            worker.Optimizer.Optimize(copy, evaluator.Score(copy), 0, double.PositiveInfinity);
        }

        void OptimizeAsLaw(Host host) => VariableProjection.Improve(new LawFit(weighted, laws[host]), Steps);
        Compare("optimize the constants", hosts, Optimize, OptimizeAsLaw);
    }

    private static IEnumerable<Host> ValidHosts(EvolutionSetup setup, FitnessEvaluator evaluator)
    {
        var expressions = new ExpressionBuilder(setup, evaluator);
        var random = new RandomStream(1);
        while (true)
        {
            var bytes = new byte[setup.Host.Size];
            SeedIndividual.Draw(setup, evaluator.Decoder, bytes, ref random);
            if (evaluator.Score(bytes) is { IsValid: true } fitness)
            {
                int[] used = [.. Enumerable.Range(0, setup.Host.Genes).Where(fitness.Uses)];
                double[][] columns = Array.ConvertAll(used, gene => evaluator.ColumnOf(gene).Values.ToArray());
                yield return new Host(bytes, fitness, Array.ConvertAll(used, expressions.Gene), columns);
            }
        }
    }

    private static void Compare(string what, Host[] hosts, Action<Host> own, Action<Host> general)
    {
        (double fast, double slow) = (Microseconds(hosts, own), Microseconds(hosts, general));
        Console.WriteLine($"  {what,-24} {fast,8:F1} {slow,8:F1}  ratio {slow / fast:F1}");
    }

    private static double Microseconds(Host[] hosts, Action<Host> work)
    {
        double Run()
        {
            var clock = new Clock();
            int count = 0;
            for (; clock.Read().Cpu < SecondsEach; count += hosts.Length)
            {
                Array.ForEach(hosts, work);
            }

            return 1e6 * clock.Read().Cpu / count;
        }

        // The first run lets the runtime optimize the code.
        Run();
        return Run();
    }

    private sealed record Host(byte[] Bytes, Fitness Fitness, Expression[] Genes, double[][] Columns);
}
