using Tensite.IO.Results;

namespace Tensite.Cli.Tests.Commands;

public sealed class AnisotropyTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void An_orthotropic_law_is_shown_saved_and_applied()
    {
        string data = Run("E_xx,E_yy,E_xy,s_xx,s_yy,s_xy", e => [.. e, 140 * e[0] + 3 * e[1], 3 * e[0] + 10 * e[1], 10 * e[2]],
            "target = 's'\n[fields]\nE = '1'\ns = 'GPa'\n[search]\nsymmetry = 'orthotropic'\ncoefficient_units = ['Pa']",
                out string answer);

        SavedResult saved = ResultFile.Parse(File.ReadAllText(Path.Combine(_work.Out, ResultFile.Name)));
        Assert.Equal(MaterialSymmetry.Orthotropic, saved.Settings.Symmetry);
        Assert.Equal([140, 3, 0, 3, 10, 0, 0, 0, 5],
            saved.Result.Stiffness!.Voigt.SelectMany(row => row).Select(c => Math.Round(c / 1e9, 6)));
        Assert.Contains("E_xx*outer(e_x,e_x)", answer, StringComparison.Ordinal);
        Assert.Matches(@"C66 +5 +GPa", answer);
        Assert.Contains(
            "Voigt matrix in GPa", File.ReadAllText(Path.Combine(_work.Out, "report.html")), StringComparison.Ordinal);
        AssertPredicts(data, "s_xy", "s_xy [GPa]");
    }

    [Fact]
    public void A_target_of_rank_3_is_predicted_by_its_independent_components()
    {
        string data = Run(
            "u_x,u_y,k,T_xxx,T_xxy,T_xyy,T_yyy", v => [.. v, 3 * v[2] * v[0], v[2] * v[1], v[2] * v[0], 3 * v[2] * v[1]],
            "target = 'T'", out string answer);

        Assert.Contains("T = 3*k*sym(outer(I,u))", answer, StringComparison.Ordinal);
        AssertPredicts(data, "T_xyy", "T_xyy");
        Assert.StartsWith("T_xxx,T_xxy,T_xyy,T_yyy,", File.ReadAllText(_work.PathOf("predicted.csv")), StringComparison.Ordinal);
        Tool.Run("export", _work.Out, "--to", "openfoam").IsRefusal("rank 3");
    }

    private string Run(string heading, Func<double[], double[]> row, string problem, out string answer)
    {
        string data = _work.Write("own.csv", Workspace.Table(
            heading, 30, (_, random) => row([random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() + 0.5])));
        _work.Write("problem.toml", "data = 'own.csv'\n" + problem);
        answer = _work.Discover().Succeeds().Output;
        return data;
    }

    private void AssertPredicts(string data, string stored, string written)
    {
        string predicted = _work.PathOf("predicted.csv");
        Tool.Run("predict", _work.Out, data, "--out", predicted).Succeeds();
        Assert.All(
            Workspace.Column(data, stored).Zip(Workspace.Column(predicted, written)),
                pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }
}
