using MathNet.Numerics.LinearAlgebra;
using Tensite.Derivatives;
using Tensite.Fitting;
using Tensite.Paper.Cases;
using Tensite.Paper.Dsmc;

namespace Tensite.Paper.Tests.Cases;

/// <summary>Plain least squares on each data set, with no search, must give its law.</summary>
public class CaseTests
{
    [Theory]
    [InlineData(5, 0.999, -0.500, 1.007, -0.499)]
    [InlineData(10, 0.998, -0.500, 1.014, -0.501)]
    [InlineData(20, 0.997, -0.500, 1.032, -0.513)]
    public void The_bundled_draw_is_that_of_table_2(int percent, params double[] published) =>
        AssertLaw(Maxwell.Published(percent), 5e-4, published);

    [Fact]
    public void A_fresh_draw_is_as_noisy_as_the_published_one()
    {
        AssertLaw(Maxwell.Draw(seed: 1, noisePercent: 0), 1e-12, 1, -0.5, 1, -0.5);
        Assert.Equal(1, Fit(Maxwell.Draw(seed: 1, noisePercent: 10)).Residual / Fit(Maxwell.Published(10)).Residual, 0.1);
    }

    [Fact]
    public void The_decay_series_loses_two_thirds_of_epsilon() => AssertLaw(Turbulence.Decay(), 1e-3, -2.0 / 3);

    [Fact]
    public void The_solver_data_follows_the_k_epsilon_model() => AssertLaw(Turbulence.KEpsilon(), 1e-4, 2.0 / 3, -0.18, 0.06);

    [Fact]
    public void A_small_cavity_read_back_from_its_file_is_roughly_newtonian()
    {
        var flow = new Flow { LidSpeed = 337, Knudsen = 0.05, Rows = 20, Columns = 20, ParticlesPerCell = 20 };
        string path = Path.GetTempFileName();
        try
        {
            new CavityRun(flow, 4e7).WriteTo(path, threads: 1, TextWriter.Null);
            var differences = new DerivativeOptions { Method = DerivativeMethod.FiniteDifference };
            Case data = Cavity.Read(path, differences, cache: null).Plain;

            double[] found = Fit(data).Coefficients;
            Assert.Equal(12 * 12, data.Target.Count);
            Assert.InRange(found[0], -2.05, -1.6);
            Assert.Equal(1, found[2], 0.005);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static void AssertLaw(Case data, double tolerance, params double[] expected) =>
        Assert.Equal(expected, Fit(data).Coefficients, (a, b) => Math.Abs(a - b) <= tolerance);

    private static (double[] Coefficients, double Residual) Fit(Case data)
    {
        var weighting = Weighting.OfPaper(data.Target);
        var basis = Matrix<double>.Build.DenseOfColumnArrays(
            data.Law.Select(term => weighting.Column(Discovery.Define("term", term, data.Inputs).Components)));
        var target = Vector<double>.Build.Dense(weighting.Target);
        var coefficients = basis.QR().Solve(target);
        return ([.. coefficients], (basis * coefficients - target).L2Norm());
    }
}
