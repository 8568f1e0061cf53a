using System.Numerics;

namespace Tensite.Benchmarks.Governing;

/// <summary>A differential equation with the run that makes its data.</summary>
/// <param name="Name">For the table and the command line.</param>
/// <param name="Target">The left-hand side.</param>
/// <param name="Order">The <c>derivative_order</c> that is searched.</param>
/// <param name="Box">Where it is solved.</param>
/// <param name="Times">The snapshots, the time between them, and the steps in that time.</param>
/// <param name="Fields">Those whose names start with an underscore are not measured.</param>
/// <param name="Terms">The right-hand side, spelt as the search spells it.</param>
internal sealed record KnownSystem(
    string Name, string Target, int Order, PeriodicBox Box, (int Snapshots, double Interval, int Steps) Times,
    Func<PeriodicBox, Func<double>, Evolving[]> Fields, params (double Coefficient, string Term)[] Terms)
{
    public static KnownSystem[] All { get; } =
    [
        new("korteweg-de-vries", "ddt(u)", 4, new(1, 256, 60), (400, 0.05, 10),
            (box, random) => [new(Scalar("u", box, random, 1, 0.25), "-6*u*dx(u)", (k, square) => new Complex(0, k * square))],
            (-6, "u*dx(u)"), (-1, "dx(laplacian(u))")),
        new("kuramoto-sivashinsky", "ddt(u)", 4, new(1, 256, 100), (400, 0.4, 4),
            (box, random) => [new(Scalar("u", box, random, 0.8, 1), "-u*dx(u)", (_, square) => square - square * square)],
            (-1, "u*dx(u)"), (-1, "laplacian(u)"), (-1, "laplacian(laplacian(u))")),
        new("reaction-diffusion", "ddt(u)", 2, new(2, 64, 20), (80, 0.15, 2),
            (box, random) =>
            [
                new(Scalar("u", box, random, 1.5, 0.8), "u - u^3 - v", (_, square) => -0.2 * square),
                new(Scalar("v", box, random, 1.5, 0.6), "0.8*u - 0.2*v", (_, square) => -0.05 * square),
            ],
            (0.2, "laplacian(u)"), (1, "u"), (-1, "u^3"), (-1, "v")),
        new("advection-diffusion", "ddt(c)", 2, new(2, 64, 2 * Math.PI), (60, 0.03, 1),
            (box, random) => [new(Scalar("c", box, random, 4, 1), "-advect(U, c)", (_, square) => -0.04 * square),
                new(Eddies(box, random, 0.7))],
            (-1, "advect(U,c)"), (0.04, "laplacian(c)")),
        new("klein-gordon", "ddt(ddt(u))", 2, new(2, 64, 25), (80, 0.15, 2),
            (box, random) =>
                [new(Scalar("u", box, random, 1.3, 0.8), "_v"), new(Scalar("_v", box, random, 1.3, 0.5), "laplacian(u) - u^3")],
            (1, "laplacian(u)"), (-1, "u^3")),
        new("swift-hohenberg", "ddt(u)", 4, new(2, 64, 32), (80, 0.05, 2),
            (box, random) => [new(Scalar("u", box, random, 1.5, 1), "-u^3", (_, square) => 0.5 - Math.Pow(1 - square, 2))],
            (-0.5, "u"), (-2, "laplacian(u)"), (-1, "laplacian(laplacian(u))"), (-1, "u^3")),
        new("cahn-hilliard", "ddt(u)", 4, new(2, 64, 50), (80, 0.4, 8),
            (box, random) => [new(Scalar("u", box, random, 0.7, 0.4), "laplacian(u^3)", (_, square) => square - square * square)],
            (1, "laplacian(u^3)"), (-1, "laplacian(u)"), (-1, "laplacian(laplacian(u))")),
        new("shallow-water", "ddt(U)", 2, new(2, 64, 2 * Math.PI), (60, 0.04, 2),
            (box, random) =>
            [
                new(Vector("U", box, random, 2.5, 0.35), "-advect(U, U) - 2*grad(h)", (_, square) => -0.08 * square),
                new(Scalar("h", box, random, 2.5, 0.15, mean: 1), "-div(h*U)"),
            ],
            (-1, "advect(U,U)"), (-2, "grad(h)"), (0.08, "laplacian(U)")),
        new("oldroyd-b", "ddt(C)", 1, new(2, 64, 2 * Math.PI), (50, 0.03, 1),
            (box, random) =>
            [
                new(Conformation(box, random), "-advect(U, C) + 2*sym(grad(U)@C) - 0.8*(C - I)"), new(Eddies(box, random, 0.5)),
            ],
            (-1, "advect(U,C)"), (2, "sym(grad(U)@C)"), (-0.8, "C"), (0.8, "I")),
        new("burgers-3d", "ddt(U)", 2, new(3, 32, 2 * Math.PI), (24, 0.06, 1),
            (box, random) => [new(Vector("U", box, random, 1.8, 0.6), "-advect(U, U)", (_, square) => -0.2 * square)],
            (-1, "advect(U,U)"), (0.2, "laplacian(U)")),

        // None of the method's numbers was adjusted on the systems below.
        new("keller-segel", "ddt(n)", 2, new(2, 64, 16), (60, 0.06, 2),
            (box, random) =>
            [
                new(Scalar("n", box, random, 1.5, 0.3, mean: 1), "n - n^2 - div(n*grad(c))", (_, square) => -0.3 * square),
                new(Scalar("c", box, random, 1.2, 0.6, mean: 2), "0.4*n - 0.2*c", (_, square) => -0.05 * square),
            ],
            (0.3, "laplacian(n)"), (-1, "div(n*grad(c))"), (1, "n"), (-1, "n^2")),
        new("ginzburg-landau", "ddt(u)", 2, new(2, 64, 30), (80, 0.1, 2),
            (box, random) =>
            [
                new(Scalar("u", box, random, 1, 0.8), "u - (u^2 + v^2)*(u + 1.2*v)", (_, square) => -0.6 * square),
                new(Scalar("v", box, random, 1, 0.8), "v - (u^2 + v^2)*(v - 1.2*u)", (_, square) => -0.6 * square),
            ],
            (0.6, "laplacian(u)"), (1, "u"), (-1, "u^3"), (-1, "u*v^2"), (-1.2, "u^2*v"), (-1.2, "v^3")),
        new("induction", "ddt(B)", 2, new(2, 64, 2 * Math.PI), (60, 0.03, 1),
            (box, random) =>
            [
                new(Eddies(box, random, 0.8, "B"), "advect(B, U) - advect(U, B)", (_, square) => -0.06 * square),
                new(Eddies(box, random, 0.6)),
            ],
            (1, "advect(B,U)"), (-1, "advect(U,B)"), (0.06, "laplacian(B)")),
    ];

    /// <summary>The clean fields, on a grid whose first axis varies fastest.</summary>
    public FieldProblem Simulate()
    {
        RandomStream random = RandomStream.For(1);
        Field[] fields =
            Simulation.Run(Box, Fields(Box, () => random.NextNormal()), Times.Snapshots, Times.Interval, Times.Steps);
        return On(Box, Times.Snapshots, Times.Interval, Target, Array.FindAll(fields, field => field.Name[0] != '_'));
    }

    private static FieldProblem On(PeriodicBox box, int snapshots, double interval, string target, Field[] fields)
    {
        Field[] space = [.. box.Positions.Select(
            (axis, a) => new Field($"{"xyz"[a]}", 0, [[.. Enumerable.Repeat(axis, snapshots).SelectMany(one => one)]], null))];
        double[] times = [.. Enumerable.Range(0, snapshots * box.Count).Select(row => row / box.Count * interval)];
        return new FieldProblem(target, fields, space, new Field("t", 0, [times], null))
        {
            Periodic =
            [.. space.Select(axis => axis.Name)]
        };
    }

    private static Field Scalar(
        string name, PeriodicBox box, Func<double> random, double wavenumber, double size, double mean = 0) =>
        new(name, 0, [Array.ConvertAll(box.Random(random, wavenumber), value => mean + size * value)], null);

    private static Field Vector(string name, PeriodicBox box, Func<double> random, double wavenumber, double size) =>
        new(name, 1, [.. Enumerable.Range(0, box.Size).Select(_ => Scalar(name, box, random, wavenumber, size).Components[0])],
            null);

    // A steady flow with no divergence.
    private static Field Eddies(PeriodicBox box, Func<double> random, double size, string name = "U")
    {
        double[][] slopes = box.Gradient(Scalar("stream", box, random, 2, size).Components)[0];
        return new Field(name, 1, [slopes[1], Array.ConvertAll(slopes[0], slope => -slope)], null);
    }

    private static Field Conformation(PeriodicBox box, Func<double> random)
    {
        double[] Part(double mean) => Scalar("C", box, random, 2.5, 0.5, mean).Components[0];
        double[] shear = Part(0);
        return new Field("C", 2, [Part(2), shear, shear, Part(2)], null);
    }
}
