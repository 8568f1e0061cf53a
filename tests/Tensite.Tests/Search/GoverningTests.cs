namespace Tensite.Tests.Search;

public class GoverningTests
{
    private const double Viscosity = 0.1;

    private static Result Discover(FieldProblem problem, SearchOptions options) =>
        Discovery.DiscoverGoverning(problem, options, cancellation: TestContext.Current.CancellationToken);

    private static readonly SearchOptions SecondOrder = new() { DerivativeOrder = 2, Threads = 1 };

    [Theory]
    [InlineData(0, 1, 1e-3)]
    [InlineData(0.2, 1, 0.05)]
    [InlineData(0.1, 3, 0.05)]
    public void Burgers_equation_is_found_with_intervals_that_cover_it(double noise, int correlated, double tolerance)
    {
        Result result = Discover(Burgers(noise, correlated), SecondOrder);
        AssertIsBurgers(result, tolerance);
        Term viscous = result.Equation!.Terms.Single(term => term.Expression == "laplacian(u)");
        Assert.InRange(Math.Abs(viscous.Coefficient - Viscosity), 0, 4 * viscous.Uncertainty!.StandardError);
    }

    [Fact]
    public void Holes_and_irregular_probes_are_taken()
    {
        RandomStream random = RandomStream.For(1);
        bool IsKept(double x, double t) => random.NextDouble() > 0.05 && double.Hypot(x - 3, t - 1) > 0.2;
        AssertIsBurgers(Discover(Burgers(0.05, keeps: IsKept), SecondOrder), 0.03);
        AssertIsBurgers(Discover(Burgers(0.05, jitter: 0.45), SecondOrder), 0.05);
    }

    [Fact]
    public void Units_decide_the_terms_and_those_of_the_coefficients()
    {
        FieldProblem problem = Burgers(0.02, unit: "m/s");
        Result lacking = Discover(problem, SecondOrder);
        Assert.True(lacking.Verdict < Verdict.Good);

        Result carried = Discover(problem, SecondOrder with { CoefficientUnits = ["m^2/s"] });
        Assert.Equal([null, "m^2/s"], carried.Equation!.Terms.Select(term => term.Unit).Order());

        problem = problem with { Fields = [.. problem.Fields, Field.Scalar("nu", "m^2/s", Viscosity)] };
        Term viscous = Discover(problem, SecondOrder).Equation!.Terms.Single(term => term.Coefficient > 0);
        Assert.Equal("nu*laplacian(u)", viscous.Expression);
        Assert.Equal(1, viscous.Coefficient, 0.02);
    }

    [Fact]
    public void A_missing_term_is_not_called_good()
    {
        Result result = Discover(Burgers(0.02), SecondOrder with { Template = "c*u*dx(u)" });
        Assert.Equal(Verdict.Partial, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Contains("is missing", StringComparison.Ordinal));
    }

    [Fact]
    public void Pure_noise_has_no_equation() => Assert.Null(Discover(Burgers(1e4), SecondOrder).Equation);

    [Fact]
    public void A_grid_that_is_too_small_is_refused_with_the_size_that_it_needs()
    {
        FieldProblem problem = Burgers(0, keeps: (_, t) => t < 0.2);
        InputException refusal = Assert.Throws<InputException>(() => Discover(problem, SecondOrder));
        Assert.Contains("at least 15 x 13", refusal.Message, StringComparison.Ordinal);
    }

    private static void AssertIsBurgers(Result result, double tolerance)
    {
        Assert.Equal(Verdict.Good, result.Verdict);
        Dictionary<string, double> terms = result.Equation!.Terms.ToDictionary(term => term.Expression, term => term.Coefficient);
        Assert.Equal(["laplacian(u)", "u*dx(u)"], terms.Keys.Order(StringComparer.Ordinal));
        Assert.Equal(-1, terms["u*dx(u)"], tolerance);
        Assert.Equal(Viscosity, terms["laplacian(u)"], Viscosity * tolerance);
    }

    // Cole and Hopf's exact solution, from three decaying waves.
    private static FieldProblem Burgers(
        double noise, int correlated = 1, double jitter = 0, Func<double, double, bool>? keeps = null, string? unit = null)
    {
        const int Points = 128, Times = 80;
        (int K, double Size)[] waves = [(1, 0.35), (2, 0.3), (3, 0.3)];
        RandomStream random = RandomStream.For(0);
        double[] places =
            [.. Enumerable.Range(0, Points).Select(i => 2 * Math.PI * (i + jitter * (2 * random.NextDouble() - 1)) / Points)];
        double[] errors = [.. Enumerable.Range(0, Points * Times + correlated).Select(_ => random.NextNormal())];
        (double X, double T)[] rows =
            [.. Enumerable.Range(0, Points * Times).Select(row => (X: places[row % Points], T: 0.03 * (row / Points)))
            .Where(row => keeps?.Invoke(row.X, row.T) != false)];
        double Exact(double x, double t)
        {
            double Size((int K, double Size) wave) => wave.Size * Math.Exp(-Viscosity * wave.K * wave.K * t);
            double phi = 1 + waves.Sum(wave => Size(wave) * Math.Cos(wave.K * x + wave.K * wave.K));
            return 2 * Viscosity * waves.Sum(wave => wave.K * Size(wave) * Math.Sin(wave.K * x + wave.K * wave.K)) / phi;
        }

        double[] clean = Array.ConvertAll(rows, row => Exact(row.X, row.T));
        double deviation = noise * Math.Sqrt(clean.Average(value => value * value) / correlated);
        double[] u = [.. clean.Select((value, row) => value + deviation * errors[row..(row + correlated)].Sum())];
        return new FieldProblem(
            "ddt(u)",
            [Field.Scalar("u", unit, u)],
            [Field.Scalar("x", unit is null ? null : "m", Array.ConvertAll(rows, row => row.X))],
            Field.Scalar("t", unit is null ? null : "s", Array.ConvertAll(rows, row => row.T)));
    }
}
