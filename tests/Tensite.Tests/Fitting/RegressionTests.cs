using System.Globalization;
using System.IO.Compression;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Tests.Support;

namespace Tensite.Tests.Fitting;

public class RegressionTests
{
    [Theory]
    [InlineData("05", new[] { 0.999, -0.500, 1.007, -0.499 })]
    [InlineData("10", new[] { 0.998, -0.500, 1.014, -0.501 })]
    [InlineData("20", new[] { 0.997, -0.500, 1.032, -0.513 })]
    public void The_papers_weights_give_its_table_2(string noise, double[] published)
    {
        using var file = new StreamReader(new GZipStream(
            File.OpenRead(Path.Combine(AppContext.BaseDirectory, "Fitting", "Fixtures", $"maxwell-noise-{noise}.csv.gz")),
            CompressionMode.Decompress));
        string[][] rows = [.. file.ReadToEnd().Trim().Split('\n').Skip(1).Select(line => line.Split(','))];
        double[][] columns = [.. Enumerable.Range(0, 15).Select(
            c => Array.ConvertAll(rows, row => double.Parse(row[c], CultureInfo.InvariantCulture)))];
        Field[] inputs = [new("E", 1, columns[..3], null), new("B", 1, columns[3..6], null),
            Field.Scalar("eps0", null, 8.854e-12), Field.Scalar("mu0", null, 4e-7 * Math.PI)];
        string[] terms = ["eps0*outer(E,E)", "eps0*dot(E,E)*I", "outer(B,B)/mu0", "dot(B,B)*I/mu0"];

        Weighting weighting = Weighting.OfPaper(new Field("T", 2, columns[6..], null));
        double[] found = new QrFactorization(terms.Select(term =>
            weighting.Column(Discovery.Define("t", term, inputs).Components))).Solve(weighting.Target).Coefficients;
        Assert.Equal(published, found.Select(coefficient => Math.Round(coefficient, 3)));
    }

    [Fact]
    public void A_zero_component_is_measured_against_the_largest() =>
        Assert.Equal(1.0 / 25 + 4.0 / 25, PaperLoss.Of([[3, 5], [2, 0]], [[3, 4], [0, 0]]), 1e-15);

    [Fact]
    public void A_dependent_column_gets_no_coefficient()
    {
        var span = new QrFactorization([[1e-30, 0, 0], [2, 0, 0], [1e30, 1e30, 0]]);
        (double[] coefficients, double[] residual) = span.Solve([3, 1, 7]);
        Assert.Equal([2e30, 0, 1e-30], coefficients, (a, b) => Math.Abs(a - b) <= 1e-12 * Math.Abs(a));
        Assert.Equal(7, Kernels.Norm(residual), 1e-12);
    }

    [Theory]
    [InlineData("(1 + c*x)^d*tanh(c*x)/sqrt(d + x)")]
    [InlineData("exp(-c*x^d) - log(c + x)*sin(d*x)*cos(c)")]
    [InlineData("max(c*x, d) + min(abs(c - x), d)")]
    [InlineData("inv(I + 0.1*c*A)*det(A + d*I)")]
    public void Derivatives_in_the_constants_agree_with_differences(string text)
    {
        var draw = new Draw(5, 20);
        Field[] inputs = [draw.Positive("x", null), draw.Tensor("A", null)];
        var curve = new Curve(new Scope(3, inputs.Select(input => input.Symbol)).With("c", new Parameter("c", 0.7))
            .With("d", new Parameter("d", 1.2)).Parse(text));
        CurveTape tape = new Sample(inputs[1].Type, ComponentObservation.Of(inputs[1], Symmetry.Symmetric), inputs, null, 0)
            .TapeOf(curve);
        for (int j = 0; j < 2; j++)
        {
            double[] Shifted(double step) => tape.Value([.. curve.Values.Select((value, i) => i == j ? value + step : value)]);
            double[] difference = Columns.Scaled(Columns.Difference(Shifted(1e-6), Shifted(-1e-6)), 0.5e6);
            Assert.InRange(Draw.Distance([difference], [tape.Derivatives(curve.Values)[j]]), 0, 1e-7);
        }
    }
}
