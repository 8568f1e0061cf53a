using System.Diagnostics;

namespace Tensite.Benchmarks;

/// <summary>Two builds of the tool as whole processes, taking turns so that both meet the same noise of the machine.</summary>
internal sealed class SideBySideBenchmark : IBenchmark
{
    // Below this, starting the process and writing the report are much of a run, and threads cannot help with those.
    private const double HardSeconds = 0.5;

    public string Name => "side-by-side";

    public string Summary => "EARLIER_TOOL TOOL PROBLEM.toml...: wall seconds of each on two threads, and of the second on one";

    public void Run(string[] arguments)
    {
        using var folder = new DataFolder("side-by-side");
        List<(double Earlier, double Two, double One)> runs = [];
        Console.WriteLine("earlier    two    one");
        foreach (string problem in arguments[2..].Select(Path.GetFullPath))
        {
            double Of(string tool, int threads) => Seconds(tool, problem, threads, folder.PathOf("result"));
            runs.Add((Of(arguments[0], 2), Of(arguments[1], 2), Of(arguments[1], 1)));
            string name = Path.GetFileName(Path.GetDirectoryName(problem))!;
            Console.WriteLine($"{runs[^1].Earlier,7:F2} {runs[^1].Two,6:F2} {runs[^1].One,6:F2} {name}");
        }

        (double earlier, double now) = (runs.Sum(run => run.Earlier), runs.Sum(run => run.Two));
        Console.WriteLine($"{now:F1} s against {earlier:F1} s: {now / earlier:F3} of the earlier time");
        var hard = runs.FindAll(run => run.One > HardSeconds);
        double gain = hard.Sum(run => run.One) / hard.Sum(run => run.Two);
        Console.WriteLine($"two threads are {gain:F2} times as fast as one, over the {hard.Count} above {HardSeconds} s on one");
    }

    private static double Seconds(string tool, string problem, int threads, string output)
    {
        string[] words = ["discover", problem, "--json", "--force", "--out", output, "--threads", $"{threads}"];
        var call = new ProcessStartInfo(tool, words)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = new Clock();
        using Process process = Process.Start(call)!;
        (Task<string> text, Task<string> errors) =
            (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.WaitForExit();
        double seconds = clock.Read().Wall;
        return text.Result.Length > 0 ? seconds : throw new InvalidOperationException($"{tool} gave no answer: {errors.Result}");
    }
}
