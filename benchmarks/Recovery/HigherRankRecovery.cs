using System.Globalization;
using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Benchmarks.Recovery;

/// <summary>
/// Plants laws of rank 3 and 4. Each term is a structure drawn from a list, times a monomial that mends its unit.
/// </summary>
internal sealed class HigherRankRecovery : IBenchmark
{
    private const int Points = 250;

    // A and B are pure numbers, and u, G and Q are in m/s. G is symmetric in its first two indices, and Q in all four.
    private static readonly (string Kind, string[] Structures)[] Targets =
    [
        ("rank 3, fully symmetric", ["sym(G)", "sym(G@A)", "sym(A@G)", "sym(outer(A,u))", "sym(outer(I,u))", "sym(outer(I,A@u))",
            "sym(outer(I,ddot(G,I)))", "sym(outer(I,ddot(I,G)))", "sym(outer(B,ddot(G,I)))", "sym(outer(A@B,u))",
            "sym(outer(B,u))"]),
        ("rank 3, symmetric in two", ["G", "G@A", "G@B", "outer(A,u)", "outer(I,u)", "outer(B,A@u)", "outer(I,ddot(G,I))",
            "outer(A,ddot(I,G))", "outer(A@A,u)", "outer(I,B@u)"]),
        ("rank 4, fully symmetric", ["Q", "sym(Q@A)", "sym(outer(G,u))/c", "c*sym(outer(A,I))", "c*sym(outer(I,I))",
            "c*sym(outer(A,B))", "c*sym(outer(A,A))", "sym(outer(I,ddot(Q,I)))", "c*sym(outer(A@A,I))",
            "sym(outer(B,outer(u,u)))/c"]),
        ("rank 4, symmetric in pairs", ["Q", "c*outer(I,I)", "c*outer(A,I)", "c*outer(I,A)", "c*outer(A,B)", "c*outer(B,B)",
            "c*(permute(outer(I,I),1,3,2,4) + permute(outer(I,I),1,3,4,2))", "outer(A,outer(u,u))/c", "outer(ddot(Q,A),I)",
            "c*(permute(outer(A,A),1,3,2,4) + permute(outer(A,A),1,3,4,2))"]),
    ];

    private static readonly string[] Factors = ["1", "1", "1", "phi", "tr(A)", "k/c^2", "1/phi", "phi^2", "ddot(A,B)"];

    public string Name => "recovery-ranks";

    public string Summary => "FIRST-SEED LAWS [NOISE]: how many planted laws of rank 3 and 4, with 2 to 4 terms, come back";

    public void Run(string[] arguments)
    {
        string Argument(int index, string otherwise) => arguments.ElementAtOrDefault(index) ?? otherwise;
        int first = int.Parse(Argument(0, "0"), CultureInfo.InvariantCulture);
        int count = int.Parse(Argument(1, "40"), CultureInfo.InvariantCulture);
        double noise = double.Parse(Argument(2, "0.05"), CultureInfo.InvariantCulture);
        List<Timed> runs = [];
        int recovered = 0;
        foreach (int seed in Enumerable.Range(first, count))
        {
            var draw = new Synthetic(seed, Points);
            (string kind, string[] structures) = Targets[seed % Targets.Length];
            Field[] inputs = Inputs(draw, withRank4: kind.StartsWith("rank 4", StringComparison.Ordinal));
            string[] terms = [.. structures.OrderBy(_ => draw.Uniform(0, 1)).Take(2 + draw.Next(3))
                .Select(structure => $"{draw.Pick(Factors)}*{structure}")];

            // Each term has between a third and all of one size, so that none is lost in the noise.
            double Coefficient(string term) => (2 * draw.Next(2) - 1) * draw.Uniform(1, 3) * Math.Sqrt(Points)
                / Columns.Norm(Discovery.Define("term", term, inputs).Components);
            string law = string.Join(" + ", terms.Select(term => FormattableString.Invariant($"{Coefficient(term):G3}*{term}")));
            runs.Add(Timed.Discover(new Problem(draw.WithNoise(Discovery.Define("y", law, inputs), noise), inputs)));
            Equation? found = runs[^1].Result.Equation;
            bool isRight = found?.Terms.Count <= terms.Length && Spans(found, law, Inputs(draw, withRank4: true));
            recovered += isRight ? 1 : 0;
            Console.WriteLine($"  {(isRight ? "ok  " : "MISS")} {seed} {runs[^1].ProcessorSeconds,5:F1} s CPU "
                + $"{runs[^1].Result.Verdict,-7} {law}   found {found}");
        }

        Console.WriteLine(
            $"noise {noise:P0}: {recovered} of {count} have the planted terms and no others; {Timed.Summary(runs)}");
    }

    private static Field[] Inputs(Synthetic draw, bool withRank4)
    {
        Field Made(string name, string shape, string unit, int rank) =>
            Discovery.Define(name, shape, draw.Normal("X", rank, unit));
        return
        [
            Made("A", "sym(X)", "1", 2), Made("B", "sym(X)", "1", 2), draw.Vector("u", "m/s"),
            Made("G", "X + permute(X,2,1,3)", "m/s", 3), .. withRank4 ? [Made("Q", "sym(X)", "m/s", 4)] : Array.Empty<Field>(),
            draw.Scalar("c", "m/s", 0.5, 2), draw.Scalar("k", "m^2/s^2", 0.5, 2), draw.Scalar("phi", "1", 0.5, 2),
        ];
    }

    // Whether the found terms give the law exactly on other points, however they are spelt.
    private static bool Spans(Equation found, string law, Field[] inputs)
    {
        Field[] bare = Array.ConvertAll(inputs, input => new Field(input.Name, input.Rank, input.Components, null));
        double[] Column(string text) => [.. Discovery.Define("y", text, bare).Components.SelectMany(component => component)];
        double[] truth = Column(law);
        return Kernels.Norm(new QrFactorization(found.Terms.Select(term => Column(term.Expression))).Remainder(truth))
            < 1e-9 * Kernels.Norm(truth);
    }
}
