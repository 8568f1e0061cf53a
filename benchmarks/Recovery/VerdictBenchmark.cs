using System.Globalization;

namespace Tensite.Benchmarks.Recovery;

/// <summary>How often an answer is confidently wrong, on random laws whose data is spoilt in each of the usual ways.</summary>
internal sealed class VerdictBenchmark : IBenchmark
{
    private const double Noise = 0.01;

    // One interval in twenty misses by design, so a coefficient is wrong only beyond this many standard errors.
    private const double StandardErrors = 4;

    private static readonly string[] Alarms =
        ["outlier", "offset", "shear", "order", "transpos", "missing", "noise in the inputs"];

    public string Name => "verdict";

    public string Summary =>
        "FIRST-SEED LAWS [KIND...]: wrong answers that are called good, coverage and false alarms on spoilt data";

    public void Run(string[] arguments)
    {
        int[] seeds = [.. Enumerable.Range(
            int.Parse(arguments[0], CultureInfo.InvariantCulture), int.Parse(arguments[1], CultureInfo.InvariantCulture))];
        bool IsAsked(string kind) => arguments.Length == 2 || arguments.Contains(kind);
        List<Outcome> all = [];
        foreach (Spoiling spoiling in Spoiling.All.Where(spoiling => IsAsked(spoiling.Name)))
        {
            all.AddRange(Report(spoiling.Name, seeds.Select(seed => OfPlanted(seed, spoiling))));
        }

        foreach ((string kind, bool inside) in new[] { ("inside-grammar", true), ("outside-grammar", false) }.Where(one =>
            IsAsked(one.Item1)))
        {
            all.AddRange(Report(kind, seeds.Select(seed =>
                OfFunction(seed % 2 == 0 ? RandomLaw.Scalar(seed, inside) : RandomLaw.Tensor(seed, inside)))));
        }

        Console.WriteLine(
            $"all: {all.Count(one => one.Misleads)} of {all.Count(one => one.IsConfident)} answers called good or exact "
            + "are wrong without a warning that names the cause");
    }

    private static List<Outcome> Report(string kind, IEnumerable<Outcome?> runs)
    {
        List<Outcome> outcomes = [];
        foreach (Outcome one in runs.OfType<Outcome>())
        {
            outcomes.Add(one);
            if (!one.IsRight || !one.IsConfident || one.IsFalseAlarm)
            {
                string mark = one.Misleads ? "MISLEADS" : one.IsFalseAlarm ? "ALARM" : one.IsRight ? "doubted" : "wrong";
                Console.WriteLine($"  {mark} {one.Seed} {one.Run.Result.Verdict}: {one.Law}   found {one.Run.Result.Equation}   "
                    + string.Join(" | ", one.Run.Result.Warnings));
            }
        }

        int intervals = outcomes.Sum(one => one.Covered.Length);
        Console.WriteLine($"{kind}: {outcomes.Count} laws, {outcomes.Count(one => one.IsRight)} right, "
            + $"{outcomes.Count(one => one.IsConfident)} called good, {outcomes.Count(one => one.Misleads)} misleading, "
            + $"{outcomes.Count(one => one.NamesCause)} name the cause, {outcomes.Count(one => one.IsFalseAlarm)} false alarms"
            + (intervals > 0
                ? $", {outcomes.Sum(one => one.Covered.Count(covers => covers))} of {intervals} intervals cover"
                : "")
            + $"; {Timed.Summary([.. outcomes.Select(one => one.Run)])}");
        return outcomes;
    }

    private static bool Warns(Result result, string[] words) =>
        result.Warnings.Any(warning => words.Any(word => warning.Contains(word, StringComparison.Ordinal)));

    private static Outcome? OfPlanted(int seed, Spoiling spoiling)
    {
        var planted = new PlantedLaw(seed, Noise);
        if (spoiling.Spoil(planted, new Synthetic(-seed, planted.Problem.Target.Count)) is not { } problem
            || Attempt(problem) is not { } run)
        {
            return null;
        }

        // A term that does not belong has no true coefficient, and so is neither right nor covered.
        Dictionary<string, double> truth = planted.Monomials(planted.Law.Text);
        var terms = (run.Result.Equation?.Terms ?? []).Select(term =>
        {
            (string monomial, double factor) = planted.Monomials(term.Expression).First();
            double value = truth.GetValueOrDefault(monomial, double.NaN) / factor;
            bool covers = term.Uncertainty?.Low <= value && value <= term.Uncertainty.High;
            return (Covers: covers,
                IsClose: Math.Abs(term.Coefficient - value) < StandardErrors * term.Uncertainty?.StandardError);
        }).ToList();
        bool isRight = planted.IsFoundBy(run.Result.Equation) && terms.TrueForAll(term => term.IsClose);
        return new Outcome(seed, string.Join(", ", truth.Keys), run, isRight, Warns(run.Result, spoiling.Cause))
        {
            IsFalseAlarm = spoiling.Cause.Length == 0 && Warns(run.Result, Alarms),
            Covered = spoiling.AllowsIntervals ? [.. terms.Select(term => term.Covers)] : [],
        };
    }

    private static Outcome OfFunction(RandomLaw law)
    {
        Timed run = Timed.Discover(law.Problem(Noise));
        bool isRight = law.ErrorOutside(run.Result.Equation) <= Extrapolation.Allowed(Noise);
        return new Outcome(law.Seed, law.Law, run, isRight, Warns(run.Result, ["outside the range", "approximation"]))
        {
            IsFalseAlarm = isRight && Warns(run.Result, Alarms),
        };
    }

    // Without some input the units may not fit, and the refusal is then the right answer.
    private static Timed? Attempt(Problem problem)
    {
        try
        {
            return Timed.Discover(problem);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private sealed record Outcome(int Seed, string Law, Timed Run, bool IsRight, bool NamesCause)
    {
        public bool IsFalseAlarm { get; init; }

        public bool[] Covered { get; init; } = [];

        public bool IsConfident => Run.Result.Verdict is Verdict.Good or Verdict.Exact;

        public bool Misleads => IsConfident && !IsRight && !NamesCause;
    }
}
