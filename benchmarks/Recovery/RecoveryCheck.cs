namespace Tensite.Benchmarks.Recovery;

/// <summary>A part of each recovery set, small enough for CI. The searches are seeded, so the counts do not vary.</summary>
internal sealed class RecoveryCheck : IBenchmark
{
    public string Name => "recovery-check";

    public string Summary => "a minute of the planted, textbook and random laws; fails if fewer come back than used to";

    // A required count may be raised, but never lowered.
    public void Run(string[] arguments)
    {
        Require(15, PolynomialRecovery.CountFound(laws: 15, noise: 0));
        Require(10, PolynomialRecovery.CountFound(laws: 10, noise: 0.05));
        Require(10, PolynomialRecovery.CountFound(laws: 10, noise: 0.2));
        Require(16, NonlinearRecovery.CountFound(Textbook(first: 0, step: 2), noise: 0));
        Require(8, NonlinearRecovery.CountFound(Textbook(first: 1, step: 4), noise: 0.01));
        Require(8, RandomRecovery.CountFound(tensors: false, first: 7002, count: 8, noise: 0));
    }

    private static TextbookLaw[] Textbook(int first, int step) =>
        [.. TextbookLaws.All.Where((_, index) => index % step == first)];

    private static void Require(int least, int found)
    {
        if (found < least)
        {
            Console.Error.WriteLine($"FAIL: only {found} came back, and at least {least} must.");
            Environment.ExitCode = 1;
        }
    }
}
