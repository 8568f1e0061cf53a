using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Evolution;

namespace Tensite.Benchmarks;

/// <summary>
/// The default strategy's evolution by itself, without seeds from the other stages, on laws that no list of terms holds.
/// </summary>
internal sealed class EvolutionBenchmark : IBenchmark
{
    private const int Points = 400;

    // s and w are the dimensionless rates of strain and rotation, and x is T/T0.
    private static readonly string[] Laws =
    [
        "2/3*k*I - 1.3*k^2/epsilon/(1.25 + s + 0.9*w)*S",
        "k^2/epsilon*(1 + 3*s^2)^-0.32*S",
        "k*I - 2*k^2/epsilon*x^1.5/(x + 0.4)*S",
        "k*(1 - exp(-2*s))*S/norm(S) + 0.3*k^2/epsilon*S",
        "k^2/epsilon*tanh(0.7*s/x)*S",
        "k*log(1 + 2*w^2)*I + k^2/epsilon*S",
        "k^2/epsilon*exp(-1.5*sqrt(1 + 0.5*s^2))*S",
        "k^3/epsilon^2/(4 + s^3)*(S@W - W@S) + k^2/epsilon*S",
        "k^5/epsilon^4*x^2*S@W@W@S",
        "k^2/epsilon*exp(-0.8/x)/(1 + 0.5*s^0.8)*S",
        "k^2/epsilon*(0.1 + 1/(1 + 2*s^1.4))*S",
        "k^2/epsilon*(1 + s^2)/(1 + 0.3*s^2 + 2*w^2)*S",
    ];

    public string Name => "evolution";

    public string Summary =>
        "How often the default strategy's evolution alone fits nonlinear laws to their noise. [SEEDS] [NOISE]";

    public void Run(string[] arguments)
    {
        int seeds = arguments.Length > 0 ? int.Parse(arguments[0], provider: null) : 5, total = 0;
        double noise = arguments.Length > 1 ? double.Parse(arguments[1], provider: null) : 1e-3;
        Field[] inputs = Inputs();
        Field[] known =
        [
            .. inputs,
            Discovery.Define("s", "norm(S)*k/epsilon", inputs), Discovery.Define("w", "norm(W)*k/epsilon", inputs),
            Discovery.Define("x", "T/T0", inputs),
        ];
        Console.WriteLine($"{Points} points of a symmetric tensor with relative noise of {noise}, one thread");
        foreach (string law in Laws)
        {
            (EvolutionTask task, double floor) = TaskOf(inputs, Discovery.Define("R", law, known), noise);
            var clock = new Clock();
            EvolvedModel[] models = [.. Enumerable.Range(0, seeds).Select(seed => Best(task, seed))];
            (double wall, double cpu) = clock.Read();
            int hits = models.Count(model => model.Residual < floor);
            total += hits;
            Console.WriteLine($"{hits} of {seeds}, each {wall / seeds:F2} s wall, {cpu / seeds:F2} s CPU: {law}");
            Console.WriteLine($"    seed 0: {Rounded(Polynomial.Sum(models[0].Genes))}");
        }

        Console.WriteLine($"{total} of {seeds * Laws.Length} within 5% of the law's own residual");
    }

    private static EvolvedModel Best(EvolutionTask task, int seed)
    {
        SearchOptions options = task.Options with { Seed = seed };
        return Evolver.Run(task with { Options = options }, new RunContext(options, null, CancellationToken.None)).Models[0];
    }

    private static Expression Rounded(Expression expression) => expression.Replace(
        node => node is Number number ? double.Parse($"{number.Value:G3}", provider: null) : (Expression?)null);

    private static (EvolutionTask Task, double Floor) TaskOf(Field[] inputs, Field exact, double noise)
    {
        var random = new RandomStream(2);
        Field target = exact.Map(column => Array.ConvertAll(column, value => value * (1 + noise * random.NextNormal())));
        int[] components = [0, 1, 2, 4, 5, 8];
        double[] sizes = Discovery.Define("size", "norm(R)", [exact]).Components[0];
        var weighting = new Weighting(target, components, [.. components.SelectMany(_ => sizes.Select(size => 1 / size))]);
        double floor = 1.05 * weighting.Column(exact.Components).Zip(weighting.Target, (a, b) => (a - b) * (a - b)).Sum() + 1e-16;
        Symbol[] symbols = [.. inputs.Select(input => input.Symbol)];
        var task = new EvolutionTask(target.Type, 3, symbols, new Evaluator(inputs, Points), weighting, new() { Threads = 1 });
        var regression = new RegressionTask(new Problem(target, inputs), task.Options);
        return (GuidedEvolution.WithTerminals(task with { Symmetry = Symmetry.Symmetric }, regression, regression.All), floor);
    }

    public static Field[] Inputs()
    {
        var random = new RandomStream(1);
        double Spread(double middle, double decades) => middle * Math.Pow(10, decades * (random.NextDouble() - 0.5));
        double[] Column(double middle, double decades) => [.. Enumerable.Range(0, Points).Select(_ => Spread(middle, decades))];
        var gradient = new double[Points, 3, 3];
        for (int i = 0; i < Points; i++)
        {
            double rate = Spread(20, 1.3);
            for (int c = 0; c < 9; c++)
            {
                gradient[i, c / 3, c % 3] = rate * random.NextNormal();
            }
        }

        Field[] velocity = [Field.Tensor("G", "1/s", gradient)];
        return
        [
            Discovery.Define("S", "dev(sym(G))", velocity), Discovery.Define("W", "skew(G)", velocity),
            Field.Scalar("k", "m^2/s^2", Column(2, 0.5)), Field.Scalar("epsilon", "m^2/s^3", Column(90, 0.5)),
            Field.Scalar("T", "K", Column(400, 1)), Field.Scalar("T0", "K", 273.15),
        ];
    }
}
