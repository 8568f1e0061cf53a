using System.Globalization;
using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Benchmarks.Recovery;

/// <summary>How often a law comes back that is seen only through a solver, and in how many runs.</summary>
internal sealed class SolverRecovery : IBenchmark
{
    private const int Points = 60, Runs = 300;
    private const double Agreement = 0.02;

    private static readonly double[] Noises = [0, 0.002];

    public string Name => "solver";

    public string Summary => "Laws seen through a solver. Arguments: a seed, and the name of one law to list its trials";

    public void Run(string[] arguments)
    {
        long seed = arguments is [var first, ..] ? long.Parse(first, CultureInfo.InvariantCulture) : 0;
        List<(bool IsFound, Result Result)> outcomes = [];
        foreach (Case law in Cases(new Synthetic(seed, Points)).Where(law => arguments.Length < 2 || law.Name == arguments[1]))
        {
            foreach (double noise in Noises)
            {
                Field state = law.Inputs[0];
                var target = Field.Declared("y", $"({state.Unit})/s", state.Rank, symmetric: state.Rank == 2);
                Result result = Discovery.DiscoverThrough(
                    new Problem(target, law.Inputs),
                    new Relaxation(law.Inputs, law.Duration).Through(law.Truth, noise, seed),
                    new SolverOptions { Runs = Runs, Start = new Dictionary<string, string> { ["y"] = law.Start } },
                    law.Options with { Threads = 1 });
                outcomes.Add((IsFound(law, result.Equation), result));
                Console.WriteLine(
                    $"{law.Name,-12} noise {noise,-6} {(outcomes[^1].IsFound ? "found " : "MISSED")} {result.Verdict,-8}"
                    + $"{result.Trials.Count,4} runs of {result.Search.TermsListed,4} terms  {result.Equation}");
                foreach (TrialRecord trial in arguments.Length < 2 ? [] : result.Trials)
                {
                    Console.WriteLine(
                        $"  {trial.Number} {trial.Purpose} {trial.SumOfSquares:G5}{trial.Failure} "
                        + $"{NumberRounding.Round(trial.Expression, 3)}");
                }
            }
        }

        int unwarned = outcomes.Count(outcome => outcome is { IsFound: false, Result.Verdict: Verdict.Good or Verdict.Exact });
        int median = outcomes.Select(outcome => outcome.Result.Trials.Count).Order().ElementAt(outcomes.Count / 2);
        Console.WriteLine(
            $"{outcomes.Count(outcome => outcome.IsFound)} of {outcomes.Count} found, in a median of {median} runs; "
            + $"{unwarned} missed without a doubt.");
    }

    // As many terms as the law has, and its values.
    private static bool IsFound(Case law, Equation? equation)
    {
        Scope scope = new Scope(3, law.Inputs.Select(input => input.Symbol)).WithoutUnits();
        double[] Values(string text) =>
            [.. new Evaluator(law.Inputs, Points).Evaluate(scope.Parse(text)).SelectMany(column => column)];
        double[] truth = Values(law.Truth);
        return equation?.Terms.Count == law.Terms
            && Kernels.Norm(Columns.Difference(truth, Values(equation.Expression))) < Agreement * Kernels.Norm(truth);
    }

    private static Case[] Cases(Synthetic draw)
    {
        Field[] ball =
        [
            draw.Vector("v", "m/s", 3), draw.Vector("w", "1/s", 2), draw.Scalar("nu", "m^2/s", 0.05, 0.5),
            draw.Scalar("d", "m", 0.5, 2),
        ];
        Field[] body = [draw.Scalar("T", "K", 400, 900), draw.Scalar("Ta", "K", 250, 350)];
        Field[] culture = [draw.Scalar("n", "1/m^3", 0.2, 3), draw.Scalar("K", "1/m^3", 1, 3), draw.Scalar("r", "1/s", 0.5, 2)];
        Field[] decay =
            [draw.Scalar("k", "m^2/s^2", 0.3, 5), draw.Scalar("L", "m", 0.5, 2), draw.Scalar("nu", "m^2/s", 0.03, 0.3),
            draw.Scalar("s", "1/s", 0.3, 2)];
        Field[] polymer =
        [
            draw.Sized(1, "A", "sym(X)", "Pa", 0.3, 2), draw.Sized(1, "S", "dev(sym(X))", "1/s", 0.3, 2),
            draw.Sized(1, "W", "skew(X)", "1/s", 0.3, 2), draw.Scalar("G", "Pa", 0.7, 2), draw.Scalar("tau", "s", 0.5, 2),
        ];
        Field[] slider = [draw.Vector("v", "m/s", 2), draw.Scalar("tau", "s", 0.5, 2), draw.Scalar("U", "m/s", 0.3, 2)];
        var radiating = new SearchOptions { CoefficientUnits = ["1/s", "1/(s K^3)"] };
        var dissipating = new SearchOptions { Constraints = new ConstraintSet { Holds = ["dot(y, v) <= 0"] } };
        const string Drag = "-0.3*norm(v)*v/d - 2*nu*v/d^2";
        const string Giesekus = "-A/tau + 2*G*S - 0.3*A@A/(G*tau) + (W@A - A@W)";
        return
        [
            new("drag", ball, 0.5, Drag + " + 0.2*cross(w,v)", 3, "-0.1*norm(v)*v/d"),
            new("drag-0", ball, 0.5, Drag + " + 0.2*cross(w,v)", 3),
            new("dissipative", ball, 0.5, Drag, 2) { Options = dissipating },
            new("cooling", body, 1, "-0.4*T + 0.4*Ta - 1e-9*T^4", 3) { Options = radiating },
            new("logistic", culture, 1, "r*n - r*n^2/K", 2),
            new("allee", culture, 1, "-0.4*r*n + 1.4*r*n^2/K - r*n^3/K^2", 3, "0.1*r*n - 0.1*r*n^2/K"),
            new("decay", decay, 1, "-0.5*k^1.5/L - 2*nu*k/L^2 + 0.3*s*k", 3),
            new("mixing", decay, 1, "-0.5*k^1.5/L + 0.2*sqrt(k)*L*s^2", 2, "-0.2*s*k"),
            new("maxwell", polymer, 0.7, "-A/tau + 2*G*S + (A@S + S@A)", 3, "-0.5*A/tau"),
            new("giesekus", polymer, 0.5, Giesekus, 4),
            new("thinning", slider, 1, "-1.5*(1 + 2*dot(v,v)/U^2)^-0.3*v/tau", 1, "-(1 + 0.5*dot(v,v)/U^2)^-0.1*v/tau"),
            new("saturating", culture, 1, "2*r*n/(1 + 3*n/K) - 0.3*r*n", 2, "0.5*r*n/(1 + 0.8*n/K)"),
        ];
    }

    private sealed record Case(string Name, Field[] Inputs, double Duration, string Truth, int Terms, string Start = "0")
    {
        public SearchOptions Options { get; init; } = new();
    }
}
