using System.Diagnostics;
using System.Globalization;

namespace Tensite.Benchmarks.Governing;

internal sealed class GoverningScale : IBenchmark
{
    private const int Snapshots = 50;
    private const double Interval = 0.02, Viscosity = 0.1;

    public string Name => "governing-scale";

    public string Summary =>
        "time and memory of the weak form on a velocity in a cube at 50 times, with 20% noise: [SIDE, a power of two]";

    public void Run(string[] arguments)
    {
        var box =
            new PeriodicBox(3, int.Parse(arguments.ElementAtOrDefault(0) ?? "64", CultureInfo.InvariantCulture), 2 * Math.PI);
        FieldProblem problem = KnownSystem.On(box, Snapshots, Interval, "ddt(U)", [Velocity(box)]);
        var clock = new Clock();
        Result result = Discovery.DiscoverGoverning(problem, new SearchOptions { DerivativeOrder = 2 });
        (double wall, double cpu) = clock.Read();
        Console.WriteLine($"{result.Verdict}: {result.Equation}\n{string.Join('\n', result.Notices)}");
        Console.WriteLine($"{box.Count * Snapshots} points: {wall:F1} s, {cpu:F1} s of CPU, "
            + $"{Process.GetCurrentProcess().PeakWorkingSet64 / 1e9:F2} GB");
    }

    // Cole and Hopf's exact solution of Burgers' equation, -2 nu grad(log(phi)) for a phi that obeys the heat equation.
    private static Field Velocity(PeriodicBox box)
    {
        RandomStream random = RandomStream.For(1);
        double[] start = box.Random(() => random.NextNormal(), 4);
        var modes = box.Modes(Array.ConvertAll(start, value => Math.Exp(0.7 * value)));
        double[][] velocity = [.. Enumerable.Range(0, 3).Select(_ => new double[Snapshots * box.Count])];
        for (int snapshot = 0; snapshot < Snapshots; snapshot++)
        {
            double time = snapshot * Interval;
            double[] phi =
                box.Values([.. modes.Zip(box.SquaredWaves, (mode, square) => mode * Math.Exp(-Viscosity * square * time))]);
            foreach ((double[] slope, double[] component) in box.Gradient([phi])[0].Zip(velocity))
            {
                for (int node = 0; node < phi.Length; node++)
                {
                    component[snapshot * box.Count + node] = -2 * Viscosity * slope[node] / phi[node];
                }
            }
        }

        foreach (double[] component in velocity)
        {
            double deviation = 0.2 * Derivatives.Arrays.Deviation(component);
            for (int row = 0; row < component.Length; row++)
            {
                component[row] += deviation * random.NextNormal();
            }
        }

        return new Field("U", 1, velocity, null);
    }
}
