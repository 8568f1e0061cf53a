using System.Globalization;

namespace Tensite.Benchmarks.Recovery;

internal sealed class RandomRecovery : IBenchmark
{
    public string Name => "recovery-random";

    public string Summary =>
        "scalar|tensor FIRST-SEED LAWS [NOISE]: how many laws drawn from a grammar hold outside the training range";

    public void Run(string[] arguments)
    {
        string Argument(int index, string otherwise) => arguments.ElementAtOrDefault(index) ?? otherwise;
        bool tensors = Argument(0, "scalar") == "tensor";
        int first = int.Parse(Argument(1, "0"), CultureInfo.InvariantCulture);
        int count = int.Parse(Argument(2, "100"), CultureInfo.InvariantCulture);
        double noise = double.Parse(Argument(3, "0"), CultureInfo.InvariantCulture);
        CountFound(tensors, first, count, noise);
    }

    /// <summary>Searches each law, and prints what came back and a summary.</summary>
    public static int CountFound(bool tensors, int first, int count, double noise)
    {
        List<(RandomLaw Law, Timed Run, bool Holds)> runs = [];
        foreach (int seed in Enumerable.Range(first, count))
        {
            RandomLaw law = tensors ? RandomLaw.Tensor(seed) : RandomLaw.Scalar(seed);
            Timed run = Timed.Discover(law.Problem(noise));
            double error = law.ErrorOutside(run.Result.Equation);
            runs.Add((law, run, error <= Extrapolation.Allowed(noise)));
            Console.WriteLine($"  {(runs[^1].Holds ? "ok  " : "MISS")} {seed} {error:0.0e0} {run.ProcessorSeconds,5:F1} s CPU "
                + $"{run.Result.Verdict,-7} {law.Law}   found {run.Result.Equation}");
        }

        foreach (var kind in runs.GroupBy(run => run.Law.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal))
        {
            Console.WriteLine($"{kind.Key}: {kind.Count(run => run.Holds)} of {kind.Count()}");
        }

        int unwarned = runs.Count(run =>
            !run.Holds && run.Run.Result is { Verdict: Verdict.Exact or Verdict.Good, Warnings.Count: 0 });
        Console.WriteLine($"noise {noise:P0}: {runs.Count(run => run.Holds)} of {count} hold outside the training range, and "
            + $"{unwarned} of the others are called good without a warning; {Timed.Summary([.. runs.Select(run => run.Run)])}");
        return runs.Count(run => run.Holds);
    }
}
