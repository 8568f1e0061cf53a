using System.Globalization;
using Tensite.Benchmarks.Recovery;
using Tensite.Execution;
using Tensite.IO;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Sharing;
using Tensite.IO.Readers;

namespace Tensite.Benchmarks;

/// <summary>A whole search on a large CSV, against the time that the reader alone takes for that file.</summary>
internal sealed class ScaleBenchmark : IBenchmark
{
    private const int RowsAtOnce = 50_000, Runs = 3;

    private const string ProblemText = """
        data = "data.csv"
        target = "R"
        inputs = ["S", "W", "k", "epsilon"]
        fields = { R = "m^2/s^2", gradU = "1/s", k = "m^2/s^2", epsilon = "m^2/s^3" }
        define = { S = "sym(gradU)", W = "skew(gradU)" }
        """;

    private static readonly string[] Components = ["xx", "xy", "xz", "yx", "yy", "yz", "zx", "zy", "zz"];
    private static readonly int[] Upper = [0, 1, 2, 4, 5, 8];

    public string Name => "scale";

    public string Summary =>
        "[POINTS] [TOOL] [NOISE]: the tool on a CSV of the k-epsilon law, against reading it. TOOL - times the steps here";

    public void Run(string[] arguments)
    {
        int points = int.Parse(arguments.ElementAtOrDefault(0) ?? "1000000", CultureInfo.InvariantCulture);
        string tool = arguments.ElementAtOrDefault(1) ?? "tensite";
        double noise = double.Parse(arguments.ElementAtOrDefault(2) ?? "0", CultureInfo.InvariantCulture);
        using var folder = new DataFolder($"scale-{points}-{noise}");
        IEnumerable<string> tensors = Components.Select(name => $"gradU_{name}").Concat(Upper.Select(c => $"R_{Components[c]}"));
        folder.WriteCsv("data.csv", ["k", "epsilon", .. tensors], Blocks(points, noise));
        File.WriteAllText(folder.PathOf("problem.toml"), ProblemText);

        // The least of a few runs leaves out the compiling of this process, and most of what other programs add.
        (double Wall, double Cpu) read = Least(() => Timed(() => DataReader.Read(folder.PathOf("data.csv"), new())));
        Console.WriteLine($"reading {points} points: {read.Wall:F2} s, {read.Cpu:F2} s of CPU");
        (double wall, double cpu) = Least(() => tool == "-" ? Timed(() => InSteps(folder)) : AsProcess(tool, folder));
        Console.WriteLine($"the whole search: {wall:F2} s, {cpu:F2} s of CPU; "
            + $"{wall / read.Wall:F2} times the reading, and {cpu / read.Cpu:F2} times by CPU");
    }

    private static (double Wall, double Cpu) Least(Func<(double Wall, double Cpu)> run)
    {
        (double Wall, double Cpu)[] runs = [.. Enumerable.Range(0, Runs).Select(_ => run())];
        return (runs.Min(one => one.Wall), runs.Min(one => one.Cpu));
    }

    private static (double Wall, double Cpu) Timed(Action work)
    {
        // The memory goes back to the system, so that each run pays for its pages as a fresh process does.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var clock = new Clock();
        work();
        return clock.Read();
    }

    private static (double Wall, double Cpu) AsProcess(string tool, DataFolder folder)
    {
        ToolRun run = ToolRun.Of(tool, folder.Path);
        double report = new FileInfo(Path.Combine(folder.Path, "result", "report.html")).Length / 1e6;
        Console.WriteLine($"  {run.Megabytes[0]} MB, a report of {report:F1} MB: {run.Equation}");
        return (run.Wall, run.Cpu[0]);
    }

    private static void InSteps(DataFolder folder)
    {
        var clock = new Clock();
        void Passed(string step) => Console.Write($"  {step} {clock.Read().Cpu:F2}");
        ProblemFile file = ProblemFile.Read(folder.PathOf("problem.toml"));
        var share = new CaseShare(file, new(), new RankGroup());
        Passed("read and defined");
        var data = new ProblemData(file, share.Join()!);
        Passed("sampled");
        ResultDocument result = data.Discover();
        Passed("searched");
        _ = (result.ToJson(), result.Report());
        Passed("reported");
        Console.WriteLine($": {result.Result.Equation}");
    }

    private static IEnumerable<double[][]> Blocks(int points, double noise)
    {
        for (int done = 0; done < points; done += RowsAtOnce)
        {
            var draw = new Synthetic(done, Math.Min(RowsAtOnce, points - done));
            Field[] fields =
                [draw.Scalar("k", "m^2/s^2", 0.1, 5), draw.Scalar("epsilon", "m^2/s^3", 10, 1000), draw.Tensor("G", "1/s", 30)];
            Field stress = draw.WithRelativeNoise(Discovery.Define("R", "2/3*k*I - 0.18*k^2/epsilon*dev(sym(G))", fields), noise);
            yield return [.. fields.SelectMany(field => field.Components), .. Upper.Select(c => stress.Components[c])];
        }
    }
}
