using Tensite.Numerics;

namespace Tensite.Benchmarks.Recovery;

/// <summary>An incompressible material with random parameters, computed without any of the search's code.</summary>
/// <param name="Name">Its model.</param>
/// <param name="Stretch">The largest stretch of its uniaxial test. The other tests go to the same first invariant.</param>
/// <param name="Energy">Of the three principal stretches.</param>
internal sealed record Material(string Name, double Stretch, Func<double[], double> Energy)
{
    /// <summary>The models come in turn. The last three are not among the search's forms.</summary>
    public static Material Draw(int index, Random random)
    {
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        (double rubber, double tissue) = (Between(2.5, 6.5), Between(1.15, 1.6));
        double reach = rubber * rubber + 2 / rubber - 3, soft = tissue * tissue + 2 / tissue - 3;
        (double a, double b, double c, double second) = (Between(0.5, 2), Between(0.5, 2), Between(0.5, 2), Between(0.02, 0.3));
        double limit = reach * Between(1.2, 4), sign = random.Next(2) * 2 - 1;
        return (index % 15) switch
        {
            0 => new("Mooney-Rivlin", rubber, l => X(l) + second / 2 * Y(l)),
            1 => new("Yeoh", rubber, l => X(l) - 0.2 * a / reach * Math.Pow(X(l), 2)
                + 0.3 * (a + b) / reach / reach * Math.Pow(X(l), 3)),
            2 => new("Gent", rubber, l => -limit * Math.Log(1 - X(l) / limit)),
            3 => new("Pucci-Saccomandi", rubber, l => -limit * Math.Log(1 - X(l) / limit) + 6 * second * Math.Log(1 + Y(l) / 3)),
            4 => new("Ogden 1", tissue, l => Ogden(l, sign * 3 * a / Math.Log(tissue) / 1.5)),
            5 => new("Ogden 2", rubber, l => Ogden(l, 1.2 * Math.Sqrt(a)) + 0.01 * b * Ogden(l, 4.5 * Math.Pow(c, 0.25))),
            6 => new(
                "Ogden 3", rubber, l => Ogden(l, 1.3 * Math.Pow(a, 0.3)) + 0.007 * b * Ogden(l, 5) + 0.025 * c * Ogden(l, -2)),
            7 => new("Carroll", rubber, l => X(l) + 0.3 * a * Math.Pow(X(l) + 3, 4) / Math.Pow(reach + 3, 3)
                + 0.6 * b * Math.Sqrt(Y(l) + 3)),
            8 => new("Demiray", tissue, l => Math.Exp(1.5 * a * X(l) / soft)),
            9 => new("Isihara", rubber, l => X(l) + second / 4 * Y(l) + 0.4 * a / reach * Math.Pow(X(l), 2)),
            10 => new("Gent-Thomas", rubber, l => X(l) + 10 * second * Math.Log(1 + Y(l) / 3)),
            11 => new("Veronda-Westmann", tissue, l => soft / a * Math.Exp(a * X(l) / soft) - 0.15 * b * Y(l)),
            12 => new("eight-chain", rubber, l => Chains(Math.Sqrt((X(l) + 3) / (limit + 3)))),
            13 => new("extended tube", rubber, l => Tube(X(l), 0.7 / (limit + 3)) + 4 * second * Ogden(l, -0.4 * a)),
            _ => new(
                "van der Waals", rubber, l => VanDerWaals((1 - second / 20) * X(l) + second / 20 * Y(l), 4 * limit, 0.1 * a)),
        };
    }

    /// <summary>The nominal stress in evenly spaced steps, with noise in proportion to it.</summary>
    public Loading Measure(StandardTest test, int points, double noise, Random random)
    {
        double[] Principal(double l) => test switch
        {
            StandardTest.Uniaxial => [l, 1 / Math.Sqrt(l), 1 / Math.Sqrt(l)],
            StandardTest.Equibiaxial => [l, l, 1 / (l * l)],
            _ => [l, 1, 1 / l],
        };
        const double Step = 1e-5;
        double end = Roots.Bisect(l => X(Principal(l)) + 3 - Stretch * Stretch - 2 / Stretch, 1, Stretch);
        double Stress(double l) =>
            (Energy(Principal(l + Step)) - Energy(Principal(l - Step))) / (2 * Step) / (test == StandardTest.Equibiaxial ? 2 : 1);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        double[] stretches = [.. Enumerable.Range(1, points).Select(point => 1 + (end - 1) * point / points)];
        return new Loading(
            test, Field.Scalar("l", "1", stretches),
                Field.Scalar("stress", "MPa", [.. stretches.Select(l => Stress(l) * (1 + noise * Normal()))]));
    }

    private static double X(double[] l) => l.Sum(one => one * one) - 3;

    private static double Y(double[] l) => l.Sum(one => 1 / (one * one)) - 3;

    private static double Ogden(double[] l, double alpha) => 2 / (alpha * alpha) * (l.Sum(one => Math.Pow(one, alpha)) - 3);

    // Arruda and Boyce's model with the inverse Langevin function itself.
    private static double Chains(double extension)
    {
        double beta = Roots.Bisect(x => 1 / Math.Tanh(x) - 1 / x - extension, 1e-3, 500);
        return extension * beta + Math.Log(beta / Math.Sinh(beta));
    }

    private static double Tube(double x, double delta2) => ((1 - delta2) * x / (1 - delta2 * x) + Math.Log(1 - delta2 * x)) / 2;

    private static double VanDerWaals(double x, double limit, double attraction) =>
        -limit * (Math.Log(1 - Math.Sqrt(x / limit)) + Math.Sqrt(x / limit)) - 2.0 / 3 * attraction * Math.Pow(x / 2, 1.5);
}
