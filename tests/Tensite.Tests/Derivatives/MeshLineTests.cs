using System.Numerics;
using Tensite.Derivatives;
using Tensite.Derivatives.Curvilinear;
using Tensite.Fields;
using Tensite.Numerics;
using static Tensite.Tests.Derivatives.Sampling;

namespace Tensite.Tests.Derivatives;

public class MeshLineTests
{
    private const double Thickness = 2e-3;

    [Theory]
    [InlineData("inclined", true)]
    [InlineData("O", false)]
    [InlineData("C", false)]
    [InlineData("C", true)]
    [InlineData("blocks", false)]
    [InlineData("kinked", true)]
    public void On_stretched_meshes_the_gradient_is_right_and_its_estimate_is_honest(string shape, bool shuffled)
    {
        (Domain domain, double[][] cells) = Mesh(shape, shuffled);
        var differentiator = new Differentiator(domain, new());

        double[][] exact = ExactGradient(shape, cells), gradient = differentiator.Gradient([Map(cells, Layer)])[0];

        double error = Error(exact, gradient);
        Assert.InRange(error, 0, 2e-3);
        Assert.InRange(differentiator.Reports[0].RelativeError, error, 3 * error);

        // The nose of the C-grid is coarse.
        Assert.InRange(Error([Along(shape, cells, exact)], [Along(shape, cells, gradient)]), 0, shape == "C" ? 0.05 : 1e-3);
    }

    [Theory]
    [InlineData("inclined")]
    [InlineData("O")]
    [InlineData("blocks")]
    public void Local_fits_on_stretched_cells_own_up_to_their_error(string shape)
    {
        (Domain domain, double[][] cells) = Mesh(shape, shuffled: false);
        var differentiator = new Differentiator(domain, new() { Method = DerivativeMethod.LocalPolynomial });

        double error = Error(ExactGradient(shape, cells), differentiator.Gradient([Map(cells, Layer)])[0]);

        Assert.InRange(differentiator.Reports[0].RelativeError, error / 2, 3 * error);
        Assert.Contains("along the long side", differentiator.Reports[0].Sentence);
    }

    [Fact]
    public void Points_beside_a_hole_in_the_lines_are_left_to_the_local_fits()
    {
        (Domain whole, double[][] cells) = Mesh("inclined", shuffled: false);
        int[] kept = [.. Enumerable.Range(0, cells[0].Length).Where(row => row != 61 * 5 + 2)];
        Adjacency edges = Groups.Among(kept, Faces(61, cells[0].Length));
        double[][] points = [.. whole.Coordinates.Select(column => Indexing.Take(column, kept))];
        cells = Array.ConvertAll(cells, column => Indexing.Take(column, kept));
        var differentiator = new Differentiator(new Domain(points, null, edges) { Edges = () => edges }, new());

        Assert.InRange(Error(ExactGradient("inclined", cells), differentiator.Gradient([Map(cells, Layer)])[0]), 0, 2e-3);
        Assert.Contains("the lines of a mesh", differentiator.Reports[0].Sentence);
    }

    [Theory]
    [InlineData(0.03, 0.02)]
    [InlineData(1e-5, 1e-5)]
    public void The_rate_at_points_that_move_is_that_at_fixed_places(double shift, double step)
    {
        const int Count = 200, Rows = 6 * Count;
        double[][] start = Scattered(2, Count);
        double Drift(int axis, int point) => Math.Sin(Math.PI * start[axis][point]) * Math.Cos(5 * start[1 - axis][point]);
        double[] times = Column(Rows, row => row / Count * step);
        double[] Moved(int axis) =>
            Column(Rows, row => start[axis][row % Count] + row / Count * shift * Drift(axis, row % Count));
        double[][] points = [Moved(0), Moved(1)];
        double[] field = [.. Field(points).Zip(times, (value, time) => value * Math.Exp(-2 * time))];
        var differentiator = new Differentiator(new Domain(points, times), new());

        double error = Error([Array.ConvertAll(field, value => -2 * value)], differentiator.TimeDerivative([field]));

        Assert.InRange(error, 0, 3e-3);
        Assert.InRange(differentiator.Reports[0].RelativeError, error, 10 * error);
    }

    private static double[] Along(string shape, double[][] cells, double[][] gradient) => Column(cells[0].Length, row =>
    {
        Complex tangent = Tangent(shape, cells[0][row], cells[1][row]);
        return (tangent.Real * gradient[0][row] + tangent.Imaginary * gradient[1][row]) / tangent.Magnitude;
    });

    // A wall layer whose thickness varies along the wall, and which is the same on both sides of a seam or a cut.
    private static double Layer(double s, double n) =>
        (2 + Math.Cos(2 * Math.PI * s)) * Math.Tanh(n / Thickness / (1.3 + 0.3 * Math.Cos(2 * Math.PI * s)));

    // The place for a share s of the way along the wall, at the height n.
    private static Complex Place(string shape, double s, double n) => shape switch
    {
        "O" => Complex.FromPolarCoordinates(0.2 + n, 2 * Math.PI * s),
        "C" => CGrid(2 * s - 1, n),
        "kinked" => new Complex(s, n + 0.3 * Math.Max(0, s - 0.5)),
        "blocks" => new Complex(s, n + 0.05 * Math.Sin(4 * s)),
        _ => new Complex(s, n) * new Complex(0.8, 0.6),
    };

    // A parabola's coordinates around a thin body, whose two sides meet in the wake.
    private static Complex CGrid(double u, double n) =>
        Complex.Pow(new Complex(u, n + 0.3 * Math.Pow(Math.Max(0, 1 - 2 * u * u), 4)), 2);

    private static Complex Tangent(string shape, double s, double n) =>
        (Place(shape, s + 1e-7, n) - Place(shape, s - 1e-7, n)) / 2e-7;

    private static double[][] ExactGradient(string shape, double[][] cells)
    {
        Complex At(double s, double n)
        {
            const double H = 1e-7;
            Complex a = Tangent(shape, s, n), b = (Place(shape, s, n + H) - Place(shape, s, n - H)) / (2 * H);
            double along = (Layer(s + H, n) - Layer(s - H, n)) / (2 * H), across = (Layer(s, n + H) - Layer(s, n - H)) / (2 * H);
            return Complex.ImaginaryOne * (across * a - along * b) / (a.Real * b.Imaginary - a.Imaginary * b.Real);
        }

        return [Map(cells, (s, n) => At(s, n).Real), Map(cells, (s, n) => At(s, n).Imaginary)];
    }

    private static (Domain Domain, double[][] Cells) Mesh(string shape, bool shuffled)
    {
        double[] heights = Column(17, j => 2e-5 * (Math.Pow(1.45, j) - 1) / 0.45);
        double[][] stations = shape switch
        {
            "blocks" => [Column(13, i => i / 30.0), Column(31, i => 0.4 + i / 50.0)],
            "kinked" => [Even(40)],
            _ => [Even(61)],
        };
        double[][][] blocks = Array.ConvertAll(stations, along => Lattice(along, heights));
        double[][] cells = [[.. blocks.SelectMany(block => block[0])], [.. blocks.SelectMany(block => block[1])]];
        Adjacency? edges = null;
        if (shuffled)
        {
            int[] order = Array.ConvertAll(Shuffled([Column(cells[0].Length, row => row)])[0], row => (int)row);
            edges = RowOrderBlocks.EdgesOf(
                stations.Select(along => new[] { along.Length, heights.Length }), Arrays.Inverse(order));
            cells = Array.ConvertAll(cells, column => Indexing.Take(column, order));
        }

        double[][] points = [Map(cells, (s, n) => Place(shape, s, n).Real), Map(cells, (s, n) => Place(shape, s, n).Imaginary)];
        return (new Domain(points, null, edges) { Edges = () => edges }, cells);
    }
}
