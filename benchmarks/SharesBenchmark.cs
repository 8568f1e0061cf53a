using System.Globalization;
using Tensite.Benchmarks.Recovery;

namespace Tensite.Benchmarks;

/// <summary>Eight large cases whose velocity must be differentiated, on one rank and on two.</summary>
internal sealed class SharesBenchmark : IBenchmark
{
    private const int Cases = 8;

    private const string ProblemText = """
        target = "R"
        inputs = ["S", "W", "k", "epsilon"]
        coordinates = ["x", "y", "z"]
        fields = { R = "m^2/s^2", U = "m/s", k = "m^2/s^2", epsilon = "m^2/s^3", x = "m", y = "m", z = "m" }
        define = { G = "grad(U)", S = "sym(G)", W = "skew(G)" }

        """;

    // Held to this machine: the launcher on loopback, and the ranks on shared memory.
    private const string TwoRanks =
        "mpiexec.mpich -launcher fork -hosts 127.0.0.1 -localhost 127.0.0.1 -genv UCX_TLS self,sm -n 2";

    private static readonly int[] Upper = [0, 1, 2, 4, 5, 8];

    public string Name => "shares";

    public string Summary =>
        "[SIDE=80] [TOOL]: memory of each rank with eight cases of SIDE^3 points, on one rank and two of MPICH";

    public void Run(string[] arguments)
    {
        int side = int.Parse(arguments.ElementAtOrDefault(0) ?? "80", CultureInfo.InvariantCulture);
        string tool = arguments.ElementAtOrDefault(1) ?? "tensite";
        using var folder = new DataFolder($"shares-{side}");
        string[] headings = "x y z U_x U_y U_z k epsilon R_xx R_xy R_xz R_yy R_yz R_zz".Split(' ');
        for (int number = 0; number < Cases; number++)
        {
            folder.WriteCsv($"{number}.csv", headings, Planes(number, side));
        }

        IEnumerable<string> cases = Enumerable.Range(0, Cases).Select(number => $"[[case]]\ndata = \"{number}.csv\"\n");
        File.WriteAllText(folder.PathOf("problem.toml"), ProblemText + string.Concat(cases));
        ToolRun one = ToolRun.Of(tool, folder.Path, "--threads", "1");
        ToolRun two = ToolRun.Of($"{TwoRanks} {tool}", folder.Path, "--threads", "1");
        foreach (ToolRun run in (ToolRun[])[one, two])
        {
            Console.WriteLine($"{string.Join(" and ", run.Megabytes)} MB, {string.Join(" and ", run.Cpu)} s of CPU, "
                + $"{run.Wall:F1} s: {run.Equation}");
        }

        bool isSame = one.Result.GetProperty("front").GetRawText() == two.Result.GetProperty("front").GetRawText();
        Console.WriteLine($"{Cases * side * side * side} points: each of two ranks needs at most "
            + $"{two.Megabytes.Max() / one.Megabytes[0]:P0} of the memory, "
            + $"and the front is {(isSame ? "the same" : "DIFFERENT")}");
        Environment.ExitCode = isSame ? 0 : 1;
    }

    // Each component of the velocity is one plane wave, and the stress has 1% of noise.
    private static IEnumerable<double[][]> Planes(int number, int side)
    {
        var draw = new Synthetic(number, side * side);
        double[] Wave() => [.. Enumerable.Range(0, 4).Select(_ => draw.Uniform(-6, 6))];
        double[][] waves = [Wave(), Wave(), Wave()];
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, side * side).Select(value)];
        for (int plane = 0; plane < side; plane++)
        {
            double[][] at =
                [Column(p => p % side / (double)side), Column(p => p / side / (double)side), Column(_ => plane / (double)side)];
            double[][] phases =
                Array.ConvertAll(waves, w => Column(p => w[0] * at[0][p] + w[1] * at[1][p] + w[2] * at[2][p] + w[3]));
            double[][] gradient =
                [.. Enumerable.Range(0, 9).Select(c => Column(p => 10 * waves[c / 3][c % 3] * Math.Cos(phases[c / 3][p])))];
            Field[] fields =
            [
                draw.Scalar("k", "m^2/s^2", 0.1, 5), draw.Scalar("epsilon", "m^2/s^3", 10, 1000),
                new("G", 2, gradient, Units.Unit.Parse("1/s")),
            ];
            Field stress = draw.WithRelativeNoise(Discovery.Define("R", "2/3*k*I - 0.18*k^2/epsilon*dev(sym(G))", fields), 0.01);
            yield return
            [
                .. at, .. phases.Select(phase => Column(p => 10 * Math.Sin(phase[p]))), fields[0].Components[0],
                fields[1].Components[0], .. Upper.Select(c => stress.Components[c]),
            ];
        }
    }
}
