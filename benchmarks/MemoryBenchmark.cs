using System.Globalization;
using Tensite.Benchmarks.Recovery;

namespace Tensite.Benchmarks;

/// <summary>
/// What the tool's search adds to its peak memory, against <c>memory_megabytes</c>, on problems that would take far more. The
/// tool's heap is capped, so that a limit that fails cannot take the machine's memory.
/// </summary>
internal sealed class MemoryBenchmark : IBenchmark
{
    private const string HeapCap = "0x80000000";

    private static readonly (string Name, Func<Field[]> Fields, string Settings)[] Problems =
    [
        ("wide", Wide, "[search]\neffort = 100"),
        ("formulas", Formulas, "[search]\neffort = 10"),
        ("ensemble", Formulas, "[search]\nensemble = 8\neffort = 0.1"),
        ("weak", Waves, "define = { target = 'ddt(U)' }\ninputs = ['U']\ncoordinates = ['x', 'y']\ntime = 't'\n"
            + "[search]\nderivative_order = 2"),
    ];

    public string Name => "memory";

    public string Summary =>
        "[MEGABYTES=128] [TOOL] [SECONDS=10] [PROBLEM...]: the tool's peak memory against its limit, on four greedy problems";

    public void Run(string[] arguments)
    {
        int limit = int.Parse(arguments.ElementAtOrDefault(0) ?? "128", CultureInfo.InvariantCulture);
        string tool = arguments.ElementAtOrDefault(1) ?? "tensite", seconds = arguments.ElementAtOrDefault(2) ?? "10";
        Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", HeapCap);
        foreach ((string name, Func<Field[]> fields, string settings) in
            Problems.Where(problem => arguments.Length <= 3 || arguments.AsSpan(3).Contains(problem.Name)))
        {
            using var folder = new DataFolder($"memory-{name}");
            Field[] data = fields();
            folder.WriteCsv("data.csv", data.SelectMany(Headings), [[.. data.SelectMany(field => field.Components)]]);
            File.WriteAllText(
                folder.PathOf("problem.toml"), $"data = 'data.csv'\ntarget = 'target'\n{settings}\nmemory_megabytes = {limit}\n");
            ToolRun run = ToolRun.Of(tool, folder.Path, "--time-limit", seconds);
            double added = run.Megabytes[0] - run.MegabytesBefore;
            Console.WriteLine($"{name,-9} {added,4} of {limit} MB, on top of {run.MegabytesBefore} MB; {run.Cpu[0]:F1} s of CPU, "
                + $"{run.Result.GetProperty("search").GetProperty("stop")}: {run.Equation}");
            Environment.ExitCode |= added > limit ? 1 : 0;
        }
    }

    private static IEnumerable<string> Headings(Field field) =>
        field.Components.Select((_, c) => field.Rank == 0 ? field.Name : $"{field.Name}_{field.Type.ComponentName(c)}");

    // Thirty inputs without units, and a law that is hard to find.
    private static Field[] Wide()
    {
        var draw = new Synthetic(0, 2000);
        Field[] inputs =
        [
            .. Enumerable.Range(0, 14).Select(i => draw.Scalar($"a{i}", "1", 0.5, 2)),
            .. Enumerable.Range(0, 8).SelectMany(i => new[] { draw.Vector($"v{i}", "1"), draw.Tensor($"T{i}", "1") }),
        ];
        Field target = Discovery.Define("target", "a0*T0 + 0.5*outer(v1,v2) + sin(a1*a2 + a3)*T1@T2", inputs);
        return [draw.WithNoise(target, 0.01), .. inputs];
    }

    // A scalar law of seven groups, which sends the search for formulas to its widest library.
    private static Field[] Formulas()
    {
        var draw = new Synthetic(0, 4000);
        Field[] inputs = [.. Enumerable.Range(0, 7).Select(i => draw.Scalar($"a{i}", "1", 0.5, 2))];
        Field target = Discovery.Define("target", "sin(a0*a1 + cos(3*a2/a3)) * tanh(a4 - a5*a6)", inputs);
        return [draw.WithNoise(target, 0.01), .. inputs];
    }

    // A vector of decaying waves that obeys the heat equation, at a million points.
    private static Field[] Waves()
    {
        const int Side = 128, Times = 64;
        var draw = new Synthetic(0, Side * Side * Times);
        Field Axis(string name, int stride, int count, double length) => Field.Scalar(
            name, "1", [.. Enumerable.Range(0, Side * Side * Times).Select(node => node / stride % count * length / count)]);
        Field[] axes = [Axis("x", 1, Side, 2 * Math.PI), Axis("y", Side, Side, 2 * Math.PI), Axis("t", Side * Side, Times, 1)];
        const string Modes = "[exp(-0.2*t)*sin(x + y) + exp(-2.5*t)*cos(3*x - 4*y) + exp(-4*t)*cos(6*x + 2*y), "
            + "exp(-0.5*t)*cos(2*x - y) + exp(-t)*sin(3*y - x + 1) + exp(-2.9*t)*sin(2*x + 5*y)]";
        return [draw.WithNoise(Discovery.Define("U", Modes, axes), 0.01), .. axes];
    }
}
