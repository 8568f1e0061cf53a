using System.Globalization;

namespace Tensite.Benchmarks.Governing;

internal sealed class GoverningScale : IBenchmark
{
    private const double Interval = 0.02, Viscosity = 0.1;

    public string Name => "governing-scale";

    public string Summary =>
        "writes a velocity in a cube with 20% noise, and a problem to time the tool on: FOLDER [SIDE, a power of two [TIMES]]";

    public void Run(string[] arguments)
    {
        int Number(int place, string usual) =>
            int.Parse(arguments.ElementAtOrDefault(place) ?? usual, CultureInfo.InvariantCulture);
        var box = new PeriodicBox(3, Number(1, "64"), 2 * Math.PI);
        string folder = arguments.FirstOrDefault() ?? "governing-scale";
        GridFile.Write(folder, box, Interval, "ddt(U)", 2, [Velocity(box, Number(2, "50"))]);
        Console.WriteLine($"The equation is ddt(U) = {Viscosity}*laplacian(U) - advect(U,U). Time this:");
        Console.WriteLine($"tensite discover {Path.Combine(folder, "problem.toml")}");
    }

    // Cole and Hopf's exact solution of Burgers' equation, -2 nu grad(log(phi)) for a phi that obeys the heat equation.
    private static Field Velocity(PeriodicBox box, int snapshots)
    {
        RandomStream random = RandomStream.For(1);
        double[] start = box.Random(() => random.NextNormal(), 4);
        var modes = box.Modes(Array.ConvertAll(start, value => Math.Exp(0.7 * value)));
        double[][] velocity = [.. Enumerable.Range(0, 3).Select(_ => new double[snapshots * box.Count])];
        for (int snapshot = 0; snapshot < snapshots; snapshot++)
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
