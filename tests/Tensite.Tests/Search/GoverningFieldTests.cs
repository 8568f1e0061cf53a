namespace Tensite.Tests.Search;

/// <summary>Plane fields that obey the heat equation, as meshes and instruments give them.</summary>
public class GoverningFieldTests
{
    private const double Diffusivity = 0.1;
    private const int Side = 32, Times = 24;

    private static readonly SearchOptions SecondOrder = new() { DerivativeOrder = 2, Threads = 1 };

    private static readonly (double X, double Y)[] Square =
        [.. Enumerable.Range(0, Side * Side).Select(i => (i % Side * 0.15, i / Side * 0.15))];

    [Fact]
    public void A_graded_mesh_around_a_hole_gives_one_equation_on_any_number_of_threads()
    {
        (double, double)[] ring = [..
            from layer in Enumerable.Range(0, 24)
            from spoke in Enumerable.Range(0, 64)
            let radius = 0.4 + 0.1 * (Math.Exp(0.14 * layer) - 1)
            select (radius * Math.Cos(spoke * Math.PI / 32), radius * Math.Sin(spoke * Math.PI / 32))];
        FieldProblem problem = On(ring, "ddt(c)", Field.Scalar("c", null, Heat(ring, 0.01, seed: 1)));
        Result result = Discover(problem, SecondOrder);
        AssertIsHeat(result, "laplacian(c)");
        Assert.Equal(result.Equation!.Expression, Discover(problem, SecondOrder with { Threads = 3 }).Equation!.Expression);
    }

    [Fact]
    public void Only_the_observed_components_are_fitted()
    {
        double[] unrelated = [.. Heat(Square, 0.05, seed: 2).Reverse()];
        FieldProblem problem = On(Square, "a", new Field("U", 1, [Heat(Square, 0.05, seed: 1), unrelated], null)) with
        {
            Definitions = [new("a", "ddt(U)"), new("seen", "ddt(U_x)")],
            Inputs = ["U"],
        };
        Assert.NotEqual(Verdict.Good, Discover(problem, SecondOrder).Verdict);
        AssertIsHeat(Discover(problem with { Observed = [new("seen", "a_x")] }, SecondOrder), "laplacian(U)");

        InputException refusal =
            Assert.Throws<InputException>(() => Discover(problem with { Observed = [new("seen", "a_x^2")] }, SecondOrder));
        Assert.Contains("not linear", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Weights_take_a_faulty_stretch_out()
    {
        bool IsFaulty(int row) => Square[row % Square.Length].X > 3.8;
        double[] values = [.. Heat(Square, 0.02, seed: 1).Select((value, row) => IsFaulty(row) ? value + row / 3000.0 : value)];
        FieldProblem problem = On(Square, "ddt(c)", Field.Scalar("c", null, values));
        Assert.NotEqual(Verdict.Good, Discover(problem, SecondOrder).Verdict);
        double[] weights = [.. values.Select((_, row) => IsFaulty(row) ? 1e-8 : 1)];
        AssertIsHeat(Discover(problem with { Weights = weights }, SecondOrder), "laplacian(c)");
    }

    [Fact]
    public void Stated_noise_is_used_where_differences_cannot_see_it()
    {
        // Many random waves, far shorter than the field's, make a noise that is smooth along every axis.
        const double Size = 0.01;
        const int Waves = 300;
        RandomStream random = RandomStream.For(3);
        double[][] waves = [.. Enumerable.Range(0, Waves).Select(_ =>
            new[] { random.NextNormal() / 3, random.NextNormal() / 3, random.NextNormal() / 3, 7 * random.NextDouble() })];
        double Smooth(int row) => Size * Math.Sqrt(2.0 / Waves)
            * waves.Sum(k => Math.Cos(k[0] * (row % Side) + k[1] * (row / Side % Side) + k[2] * (row / Side / Side) + k[3]));
        double[] values = [.. Heat(Square, 0, seed: 1).Select((value, row) => value + Smooth(row))];
        FieldProblem problem = On(Square, "ddt(c)", Field.Scalar("c", null, values));
        Assert.Equal(Verdict.Partial, Discover(problem, SecondOrder).Verdict);
        AssertIsHeat(
            Discover(problem with { Noise = new Dictionary<string, string> { ["c"] = "0.01" } }, SecondOrder), "laplacian(c)");
    }

    [Fact]
    public void Stated_noise_that_the_data_refutes_is_not_used()
    {
        FieldProblem problem = On(Square, "ddt(c)", Field.Scalar("c", null, Heat(Square, 0.02, seed: 1)));
        Result result = Discover(problem with { Noise = new Dictionary<string, string> { ["c"] = "50%" } }, SecondOrder);
        AssertIsHeat(result, "laplacian(c)");
        Assert.Contains(result.Notices, notice => notice.Contains("was not used", StringComparison.Ordinal));
    }

    [Fact]
    public void Noise_that_two_fields_share_cancels_in_the_intervals()
    {
        double[] p = Heat(Square, 0.2, seed: 1), u = Heat(Square, 0, seed: 2), own = Heat(Square, 0.01, seed: 2);
        double[] s = [.. p.Select((value, row) => value + 0.5 * u[row] + own[row] - u[row])];
        FieldProblem problem =
            On(Square, "s", Field.Scalar("s", null, s), Field.Scalar("p", null, p), Field.Scalar("u", null, u));
        Term term = Discover(problem, new SearchOptions { Template = "a*p + b*u", Threads = 1 }).Equation!.Terms
            .Single(one => one.Expression == "u");
        Assert.InRange(term.Uncertainty!.StandardError, Math.Abs(term.Coefficient - 0.5) / 4, 5e-4);
    }

    private static Result Discover(FieldProblem problem, SearchOptions options) =>
        Discovery.DiscoverGoverning(problem, options, cancellation: TestContext.Current.CancellationToken);

    private static void AssertIsHeat(Result result, string expression)
    {
        Term term = Assert.Single(result.Equation!.Terms);
        Assert.Equal((expression, Verdict.Good), (term.Expression, result.Verdict));
        Assert.InRange(Math.Abs(term.Coefficient - Diffusivity), 0, Math.Min(4 * term.Uncertainty!.StandardError, 0.005));
    }

    private static FieldProblem On((double X, double Y)[] points, string target, params Field[] fields)
    {
        Field Axis(string name, Func<int, double> at) =>
            Field.Scalar(name, null, Enumerable.Range(0, points.Length * Times).Select(at).ToArray());
        return new FieldProblem(
            target, fields, [Axis("x", row => points[row % points.Length].X), Axis("y", row => points[row % points.Length].Y)],
            Axis("t", row => 0.1 * (row / points.Length)));
    }

    // Decaying waves in all directions, with white noise.
    private static double[] Heat((double X, double Y)[] points, double noise, int seed)
    {
        RandomStream random = RandomStream.For(seed);
        (double X, double Y, double Phase)[] waves =
            [.. Enumerable.Range(0, 8)
                .Select(_ => (1.5 * random.NextNormal(), 1.5 * random.NextNormal(), 7 * random.NextDouble()))];
        double At((double X, double Y) point, double t) => waves.Sum(k =>
            Math.Exp(-Diffusivity * (k.X * k.X + k.Y * k.Y) * t) * Math.Cos(k.X * point.X + k.Y * point.Y + k.Phase) / 2);
        return [.. Enumerable.Range(0, points.Length * Times).Select(row =>
            At(points[row % points.Length], 0.1 * (row / points.Length)) + noise * random.NextNormal())];
    }
}
