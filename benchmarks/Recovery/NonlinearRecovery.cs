namespace Tensite.Benchmarks.Recovery;

internal sealed class NonlinearRecovery : IBenchmark
{
    private const int Points = 300;

    // Without noise only the right form comes this close. With noise, so may another form that extrapolates as well.
    private const double ExactError = 1e-6;
    private const double ErrorPerNoise = 2;

    public string Name => "recovery-nonlinear";

    public string Summary =>
        "[WORD...]: how many textbook laws, of those with a word in their name, hold outside the training range";

    public void Run(string[] arguments)
    {
        TextbookLaw[] laws = [.. TextbookLaws.All.Where(
            law => arguments.Length == 0 || arguments.Any(word => law.Name.Contains(word, StringComparison.Ordinal)))];
        CountFound(laws, noise: 0);
        CountFound(laws, noise: 0.01);
    }

    /// <summary>Searches each law, and prints what came back and a summary.</summary>
    public static int CountFound(IReadOnlyList<TextbookLaw> laws, double noise)
    {
        double allowed = noise == 0 ? ExactError : ErrorPerNoise * noise;
        List<Timed> runs = [];
        int found = 0;
        foreach (TextbookLaw law in laws)
        {
            var draw = new Synthetic(1, Points);
            Field[] inputs = law.Inputs(draw, 1);
            Field target = draw.WithRelativeNoise(Discovery.Define("target", law.Law, inputs), noise);
            runs.Add(Timed.Discover(new Problem(target, inputs)));
            Result result = runs[^1].Result;
            double error = Extrapolation.Error(law.Law, law.Inputs, inputs, result.Equation);
            found += error <= allowed ? 1 : 0;
            Console.WriteLine($"  {(error <= allowed ? "ok  " : "MISS")} {law.Name,-30} {error:0.0e0} "
                + $"{runs[^1].ProcessorSeconds,5:F1} s CPU {result.Verdict,-7} {result.Equation}");
        }

        Console.WriteLine(
            $"noise {noise:P0}: {found} of {laws.Count} within {allowed:G2} outside the training range; {Timed.Summary(runs)}");
        return found;
    }
}
