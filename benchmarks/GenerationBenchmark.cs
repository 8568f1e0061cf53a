using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Search.Evolution;

namespace Tensite.Benchmarks;

/// <summary>The published algorithm and settings on the Maxwell stress of the paper's section 3.1.</summary>
internal sealed class GenerationBenchmark : IBenchmark
{
    private const int Points = 150, TimedGenerations = 1000;

    public string Name => "generation";

    public string Summary => "Time per generation of the paper's strategy on Maxwell, and how many seeds reach the law. [SEEDS]";

    public void Run(string[] arguments)
    {
        int seeds = arguments is [var text] ? int.Parse(text, provider: null) : 20;
        Console.WriteLine($"{TimedGenerations} generations of 1,600 on {Points} points, without the stop threshold");
        var endless = new EvolutionOptions { Generations = TimedGenerations, StopThreshold = 0 };
        Evolve(0, 1, endless);
        foreach (int threads in new[] { 1, 2, Environment.ProcessorCount }.Distinct())
        {
            long allocated = GC.GetTotalAllocatedBytes();
            (_, double wall, double cpu) = Evolve(1, threads, endless);
            Console.WriteLine(
                $"  {threads} thread(s): {1000 * wall / TimedGenerations:F3} ms wall and "
                + $"{1000 * cpu / TimedGenerations:F3} ms CPU per generation, "
                + $"{(GC.GetTotalAllocatedBytes() - allocated) / 1e6:F1} MB allocated in all");
        }

        var runs = Enumerable.Range(0, seeds).Select(seed => Evolve(seed, 1, new EvolutionOptions())).ToList();
        var hits = runs.Where(run => IsMaxwell(run.Outcome)).OrderBy(run => run.Outcome.Generations).ToList();
        Console.WriteLine($"{hits.Count} of {seeds} seeds reach the exact equation, with coefficients to 1e-8");
        IEnumerable<string> lengths = runs.Select(run => IsMaxwell(run.Outcome) ? $"{run.Outcome.Generations}" : "-");
        Console.WriteLine($"  generations by seed: {string.Join(' ', lengths)}");
        if (hits.Count > 0)
        {
            var median = hits[hits.Count / 2];
            Console.WriteLine(
                $"  their median: {median.Outcome.Generations} generations, {median.Wall:F3} s wall, {median.Cpu:F3} s CPU");
        }
    }

    private static bool IsMaxwell(EvolutionOutcome outcome) => outcome.Stop == StopReason.Exact
        && Polynomial.Of(Polynomial.Sum(outcome.Models[0].Genes)).Terms is { Count: 4 } terms
        && terms.All(term => Math.Abs(term.Coefficient - (IsIsotropic(term) ? -0.5 : 1)) < 1e-8);

    private static bool IsIsotropic(Summand term) => term.Monomial.Expression.Nodes().Any(node => node is Identity);

    private static (EvolutionOutcome Outcome, double Wall, double Cpu) Evolve(int seed, int threads, EvolutionOptions evolution)
    {
        var random = new RandomStream(1);
        double[,] e = new double[Points, 3], b = new double[Points, 3];
        for (int i = 0; i < 3 * Points; i++)
        {
            (double sin, double cos) = Math.SinCos(Math.PI * (2 * random.NextDouble() - 1));
            (e[i / 3, i % 3], b[i / 3, i % 3]) = i % 3 == 1 ? (1e6 * cos, 1e-3 * sin) : (1e6 * sin, 1e-3 * cos);
        }

        Field[] fields = [Field.Vector("E", "V/m", e), Field.Vector("B", "T", b)];
        Field[] inputs =
        [
            Discovery.Define("EE", "outer(E, E)", fields), Discovery.Define("BB", "outer(B, B)", fields),
            Discovery.Define("E2", "dot(E, E)", fields), Discovery.Define("B2", "dot(B, B)", fields),
            Field.Scalar("eps0", "F/m", 8.854e-12), Field.Scalar("mu0", "H/m", 4e-7 * Math.PI),
        ];
        Field target = Discovery.Define("T", "eps0*(EE - E2/2*I) + (BB - B2/2*I)/mu0", inputs);
        var options = new SearchOptions { Strategy = Strategy.Paper, Seed = seed, Threads = threads, Evolution = evolution };
        Symbol[] symbols = [.. inputs.Select(input => input.Symbol)];
        var task = new EvolutionTask(target.Type, 3, symbols, new Evaluator(inputs, Points), Weighting.OfPaper(target), options);
        var clock = new Clock();
        EvolutionOutcome outcome = Evolver.Run(task, new RunContext(options, null, CancellationToken.None));
        (double wall, double cpu) = clock.Read();
        return (outcome, wall, cpu);
    }
}
