using System.Diagnostics;
using System.Globalization;
using Tensite.Benchmarks.Recovery;

namespace Tensite.Benchmarks;

internal sealed class WideBenchmark : IBenchmark
{
    public string Name => "wide";

    public string Summary =>
        "[SECONDS] [EFFORT]: memory and the time limit with 30 dimensionless inputs and a law that is hard to find";

    public void Run(string[] arguments)
    {
        double[] given = Array.ConvertAll(arguments, text => double.Parse(text, CultureInfo.InvariantCulture));
        double limit = given.FirstOrDefault(5), effort = given.Skip(1).FirstOrDefault(100);
        var options = new SearchOptions { TimeLimit = TimeSpan.FromSeconds(limit), Effort = effort };
        var draw = new Synthetic(0, 2000);
        Field[] inputs =
        [
            .. Enumerable.Range(0, 14).Select(i => draw.Scalar($"a{i}", "1", 0.5, 2)),
            .. Enumerable.Range(0, 8).SelectMany(i => new[] { draw.Vector($"v{i}", "1"), draw.Tensor($"A{i}", "1") }),
        ];
        Field target = Discovery.Define("y", "a0*A0 + 0.5*outer(v1,v2) + sin(a1*a2 + a3)*A1@A2", inputs);
        long start = Stopwatch.GetTimestamp();
        Result result = Discovery.Discover(new Problem(draw.WithNoise(target, 0.01), inputs), options);
        using Process self = Process.GetCurrentProcess();
        Console.WriteLine(
            $"limit {limit} s: ended after {Stopwatch.GetElapsedTime(start).TotalSeconds:F2} s ({result.Search.Stop}), "
            + $"{result.Search.TermsListed} terms, "
            + $"peak of the process {self.PeakWorkingSet64 / 1e6:F0} MB under a cap of {options.MemoryMegabytes}");
        Console.WriteLine($"{result.Verdict}: {result.Equation}");
    }
}
