using System.Globalization;
using Tensite.Derivatives;

namespace Tensite.Benchmarks.Governing;

internal sealed class GoverningBenchmark : IBenchmark
{
    // The draws before this one were seen while the method's numbers were adjusted.
    private const int FirstDraw = 200;

    // The one that is written for other programs.
    private const int SavedDraw = 100;

    public string Name => "governing";

    public string Summary =>
        "the weak form on known equations: [DRAWS [NOISE [white|correlated|holes|scattered [NAMES [FOLDER for the data]]]]]";

    public void Run(string[] arguments)
    {
        int draws = int.Parse(arguments.ElementAtOrDefault(0) ?? "10", CultureInfo.InvariantCulture);
        double[] levels = [.. (arguments.ElementAtOrDefault(1) ?? "0.5").Split(',')
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        string[] faults = (arguments.ElementAtOrDefault(2) ?? "white").Split(','), names =
            (arguments.ElementAtOrDefault(3) ?? "").Split(',');
        Console.WriteLine("| System | Data | Right terms | Wrong, called good | Intervals that cover | Median worst error | CPU "
            + "s |\n|---|---|---|---|---|---|---|");
        foreach (KnownSystem system in KnownSystem.All.Where(system =>
            names.Any(name => system.Name.Contains(name, StringComparison.Ordinal))))
        {
            FieldProblem clean = system.Simulate();
            foreach ((double noise, string fault) in levels.SelectMany(noise => faults.Select(fault => (noise, fault))))
            {
                Measure(system, $"{noise:P0} {fault}", [.. Enumerable.Range(FirstDraw, draws)], draw =>
                    Spoilt(clean, system.Box, noise, fault, draw));
            }

            if (arguments.ElementAtOrDefault(4) is { } folder)
            {
                GridFile.Write(
                    Path.Combine(folder, system.Name), system.Box, system.Times.Interval, system.Target, system.Order,
                    Spoilt(clean, system.Box, levels[0], "white", SavedDraw).Fields);
            }
        }
    }

    /// <summary>The fields with normal noise of a share of each component's standard deviation, and another fault.</summary>
    public static FieldProblem Spoilt(FieldProblem clean, PeriodicBox box, double noise, string fault, int draw)
    {
        RandomStream random = RandomStream.For(2, draw);
        double[] Noisy(double[] values)
        {
            double[] errors = Array.ConvertAll(values, _ => random.NextNormal());
            for (int stride = 1; stride < box.Count && fault == "correlated"; stride *= box.Side)
            {
                // The mean of three neighbours along each direction of space, as overlapping windows of a camera give.
                int Beside(int row, int step) => row + ((row / stride + step) % box.Side - row / stride % box.Side) * stride;
                errors =
                    [.. errors.Select((error, row) => (error + errors[Beside(row, 1)] + errors[Beside(row, 2)]) / Math.Sqrt(3))];
            }

            double deviation = noise * Arrays.Deviation(values);
            return [.. values.Zip(errors, (value, error) => value + deviation * error)];
        }

        FieldProblem noisy = clean with { Fields = [.. clean.Fields.Select(field => field.Map(Noisy))] };
        if (fault is not ("holes" or "scattered"))
        {
            return noisy;
        }

        // Holes are a body in the middle and 5% of the rows at random. Scattered points lose the grid by a turn, in a plane.
        double[][] places = [.. clean.Space.Select(axis => axis.Components[0])];
        double length = places[0].Max();
        bool IsInBody(int row) => Math.Sqrt(places.Sum(axis => Math.Pow(axis[row] / length - 0.5, 2))) < 0.08;
        HashSet<int> probes = [.. random.Sample(box.Count, box.Count * 3 / 4)];
        int[] rows = [.. Enumerable.Range(0, places[0].Length)
            .Where(row => fault == "holes" ? !IsInBody(row) && random.NextDouble() > 0.05 : probes.Contains(row % box.Count))];
        Field[] space = [.. clean.Space];
        if (fault == "scattered" && space.Length == 2 && clean.Fields.All(field => field.Rank == 0))
        {
            Field Turned(int axis, double a, double b) =>
                space[axis].Map(_ => [.. places[0].Zip(places[1], (x, y) => a * x + b * y)]);
            space = [Turned(0, Math.Cos(0.1), Math.Sin(0.1)), Turned(1, -Math.Sin(0.1), Math.Cos(0.1))];
        }

        return noisy with
        {
            Fields = [.. noisy.Fields.Select(field => field.Rows(rows))],
            Space = [.. space.Select(axis => axis.Rows(rows))],
            Time = clean.Time!.Rows(rows),
        };
    }

    private static void Measure(KnownSystem system, string data, int[] draws, Func<int, FieldProblem> problemOf)
    {
        int fooled = 0, covered = 0, intervals = 0;
        double seconds = 0;
        List<double> errors = [];
        foreach (int draw in draws)
        {
            FieldProblem problem = problemOf(draw);
            var clock = new Clock();
            Result result = Discovery.DiscoverGoverning(
                problem, new SearchOptions { DerivativeOrder = system.Order, Seed = draw, Threads = 1 });
            seconds += clock.Read().Cpu;
            IReadOnlyList<Term> found = result.Equation?.Terms ?? [];
            double Truth(Term term) =>
                system.Terms.Where(one => one.Term == term.Expression).Select(one => one.Coefficient).FirstOrDefault(double.NaN);
            bool isRight = found.Count == system.Terms.Length && found.All(term => !double.IsNaN(Truth(term)));
            if (isRight)
            {
                errors.Add(found.Max(term => Math.Abs(term.Coefficient / Truth(term) - 1)));
                covered += found.Count(term => term.Uncertainty?.Low <= Truth(term) && Truth(term) <= term.Uncertainty.High);
                intervals += found.Count;
            }

            fooled += !isRight && result.Verdict >= Verdict.Good ? 1 : 0;
            if (!isRight || result.Verdict < Verdict.Good)
            {
                Console.Error.WriteLine(
                    $"  draw {draw}, {result.Verdict}: {result.Equation} {string.Join(' ', result.Warnings)}");
            }
        }

        string median = errors.Count == 0 ? "" : $"{errors.Order().ElementAt(errors.Count / 2):P2}";
        Console.WriteLine(
            $"| {system.Name} | {data} | {errors.Count} of {draws.Length} | {fooled} | {covered} of {intervals} | {median} | "
                + $"{seconds / draws.Length:F1} |");
    }
}
