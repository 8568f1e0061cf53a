namespace Tensite.Benchmarks.Recovery;

internal sealed class NonlinearRecovery : IBenchmark
{
    private const int Points = 300;

    public string Name => "recovery-nonlinear";

    public string Summary =>
        "[WORD...]: how many textbook laws, of those with a word in their name, hold outside the training range";

    public void Run(string[] arguments)
    {
        TextbookLaw[] laws = [.. TextbookLaws.All.Where(
            law => arguments.Length == 0 || arguments.Any(word => law.Name.Contains(word, StringComparison.Ordinal)))];
        foreach ((double noise, double allowed) in new[] { (0.0, 1e-6), (0.01, 0.02) })
        {
            List<Timed> runs = [];
            int found = 0;
            foreach (TextbookLaw law in laws)
            {
                var draw = new Synthetic(1, Points);
                Field[] inputs = law.Inputs(draw, 1);
                runs.Add(Timed.Discover(
                    new Problem(draw.WithRelativeNoise(Discovery.Define("target", law.Law, inputs), noise), inputs)));
                Result result = runs[^1].Result;
                double error = Extrapolation.Error(law.Law, law.Inputs, inputs, result.Equation);
                found += error <= allowed ? 1 : 0;
                Console.WriteLine($"  {(error <= allowed ? "ok  " : "MISS")} {law.Name,-30} {error:0.0e0} "
                    + $"{runs[^1].ProcessorSeconds,5:F1} s CPU {result.Verdict,-7} {result.Equation}");
            }

            Console.WriteLine(
                $"noise {noise:P0}: {found} of {laws.Length} within {allowed:G2} outside the training range; "
                + $"{Timed.Summary(runs)}");
        }
    }
}
