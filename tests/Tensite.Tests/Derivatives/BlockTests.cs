using Tensite.Derivatives;
using Tensite.Fields;
using static Tensite.Tests.Derivatives.Sampling;

namespace Tensite.Tests.Derivatives;

public class BlockTests
{
    private static readonly DerivativeOptions Differences = new() { Method = DerivativeMethod.FiniteDifference };

    private static readonly double[] Layers = Column(50, j => 1e-5 * (Math.Pow(1.2, j) - 1) / 0.2);

    [Fact]
    public void The_small_derivative_along_a_growing_boundary_layer_is_right_in_any_row_order()
    {
        double[][] cells = Shuffled(Lattice(Column(40, i => 0.2 + i / 50.0), Layers));
        double[][] points = [cells[0], Map(cells, (x, height) => height * Math.Sqrt(x))];
        double[] Slope(Func<double, double, double> inner) =>
            Map(cells, (x, height) => inner(x, height) / 2e-3 / Math.Pow(Math.Cosh(height / 2e-3), 2));
        Differentiator differentiator = Over(points);

        double[][] gradient = differentiator.Gradient([Map(cells, (_, height) => Math.Tanh(height / 2e-3))])[0];

        Assert.InRange(Error([Slope((x, height) => -height / (2 * x))], [gradient[0]]), 0, 2e-3);
        Assert.InRange(Error([Slope((x, _) => 1 / Math.Sqrt(x))], [gradient[1]]), 0, 1e-3);
        Assert.Contains("curvilinear block of 50 x 40", differentiator.Reports[0].Sentence);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_wall_layer_of_an_O_grid_is_right_whichever_index_runs_fastest(bool around)
    {
        double[] angles = Column(65, i => i * Math.PI / 32);
        double[][] cells = around ? Lattice(angles, Layers) : [.. Lattice(Layers, angles).Reverse()];
        double[][] points = [Map(cells, (a, n) => (1 + n) * Math.Cos(a)), Map(cells, (a, n) => (1 + n) * Math.Sin(a))];
        double[] Slope(Func<double, double> part) => Map(cells, (a, n) => part(a) * Math.Exp(-n / 0.01) / 0.01);
        Differentiator differentiator = Over(points);

        double[][] gradient = differentiator.Gradient([Map(cells, (_, n) => 1 - Math.Exp(-n / 0.01))])[0];

        double error = Error([Slope(Math.Cos), Slope(Math.Sin)], gradient);
        Assert.InRange(error, 0, 2e-4);
        Assert.InRange(differentiator.Reports[0].RelativeError, error / 3, 3 * error);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Differences_on_a_wavy_block_are_of_fourth_order(int dimensions)
    {
        double[][] coarse = Wavy(dimensions, 15), fine = Wavy(dimensions, 29);

        Assert.InRange(Math.Log2(GradientError(coarse, Differences) / GradientError(fine, Differences)), 3.5, 5);
        Assert.InRange(Math.Log2(LaplacianError(coarse, Differences) / LaplacianError(fine, Differences)), 2.7, 5);
    }

    [Fact]
    public void Noise_is_left_to_the_local_fits_and_a_kink_does_no_harm()
    {
        double[][] wavy = Wavy(2, 30), square = Lattice(Even(30), Even(30));
        double[][] kinked = [square[0], Map(square, (x, y) => y + 0.5 * Math.Abs(x - 0.51))];
        Differentiator onNoise = Over(wavy), onKink = Over(kinked);

        Assert.InRange(Error(Gradient(wavy), onNoise.Gradient([Noisy(Field(wavy), 0.01)])[0]), 0, 0.03);
        Assert.InRange(Error(Gradient(kinked), onKink.Gradient([Field(kinked)])[0]), 0, 1e-4);
        Assert.Equal(DerivativeMethod.LocalPolynomial, onNoise.Reports[0].Method);
    }

    [Fact]
    public void A_block_does_not_join_what_the_mesh_keeps_apart()
    {
        double[][] points = Wavy(2, 12);
        Differentiator With(Adjacency faces) => new(new Domain(points, null, faces), Differences);

        Assert.InRange(Error(Gradient(points), With(Faces(12, 144)).Gradient([Field(points)])[0]), 0, 0.01);
        Assert.Throws<InputException>(() => With(Faces(6, 144)).Gradient([Field(points)]));
    }

    [Fact]
    public void Points_along_a_curve_are_no_block_two_points_wide()
    {
        double[][] arc = [Column(600, i => Math.Cos(i / 400.0)), Column(600, i => Math.Sin(i / 400.0))];

        Assert.StartsWith("Degenerate", Assert.Throws<InputException>(() => GradientError(arc)).Message);
        Assert.StartsWith("Finite differences", Assert.Throws<InputException>(() => GradientError(arc, Differences)).Message);
    }

    private static double[][] Wavy(int dimensions, int side)
    {
        double[][] cube = Lattice([.. Enumerable.Repeat(Even(side), dimensions)]);
        return [.. cube.Select((own, axis) => Map([own, cube[(axis + 1) % dimensions]], (x, y) => x + 0.05 * Math.Sin(4 * y)))];
    }
}
