using Tensite.IO;

namespace Tensite.Benchmarks;

/// <summary>Whole problem files in one process, which is the run to profile.</summary>
internal sealed class ProblemsBenchmark : IBenchmark
{
    public string Name => "problems";

    public string Summary => "THREADS PROBLEM.toml...: the wall and CPU seconds of each search, with its verdict and equation";

    public void Run(string[] arguments)
    {
        var all = new Clock();
        foreach (string path in arguments[1..])
        {
            var clock = new Clock();
            ProblemSetup setup = ProblemSetup.Read(path);
            setup = setup.WithSearch(setup.Search with { Threads = int.Parse(arguments[0], null) });
            Result result = setup.Load().Discover().Result;
            (double wall, double cpu) = clock.Read();
            string name = Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path)))!;
            Console.WriteLine($"{wall,6:F2} {cpu,6:F2} {name,-24} {result.Verdict,-10} {result.Equation}");
        }

        Console.WriteLine($"{all.Read().Wall,6:F2} {all.Read().Cpu,6:F2} in all");
    }
}
