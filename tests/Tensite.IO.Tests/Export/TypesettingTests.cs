using Tensite.Expressions;
using Tensite.IO.Export.Typesetting;

namespace Tensite.IO.Tests.Export;

public sealed class TypesettingTests
{
    private static readonly Scope Names = new(3,
    [
        .. "k epsilon mu0 lambda Omega Re_tau rho1 温度 Alpha".Split(' ').Select(name => new Symbol(name, TensorType.Scalar())),
        .. "u E gradT".Split(' ').Select(name => new Symbol(name, TensorType.Of(1, 3, default))),
        .. "S W σ tau_w".Split(' ').Select(name => new Symbol(name, TensorType.Of(2, 3, default))),
    ])
    {
        Length = default,
        Time = default,
    };

    [Theory]
    [InlineData("2/3*k*I - 0.18*k^2/epsilon*S", @"\frac{2}{3}k\mathbf{I}-0.18\frac{k^{2}}{\varepsilon}\mathbf{S}")]
    [InlineData("-1.5e-7*dot(E,E)/mu0*I", @"-1.5\times10^{-7}\frac{\mathbf{E}\cdot\mathbf{E}}{\mu_{0}}\mathbf{I}")]
    [InlineData("k*ddot(S,W)*σ", @"k\left(\mathbf{S}:\mathbf{W}\right)\boldsymbol{\sigma}")]
    [InlineData("k - (lambda - Omega)", @"k-\left(\lambda-\Omega\right)")]
    [InlineData("k/(lambda/rho1)", @"\frac{k\rho_{1}}{\lambda}")]
    [InlineData("(-k)^2 + (k^2)^(1/3)", @"\left(-k\right)^{2}+\left(k^{2}\right)^{1/3}")]
    [InlineData("k*S@W@gradT", @"k\mathbf{S}\cdot\mathbf{W}\cdot\nablaT")]
    [InlineData("transpose(S@W)", @"\left(\mathbf{S}\cdot\mathbf{W}\right)^{\mathrm{T}}")]
    [InlineData("Re_tau*温度*Alpha", @"\mathit{Re\_tau}\textit{温度}A")]
    [InlineData("S_xy*u_z*e_x", @"S_{\mathrm{xy}}u_{\mathrm{z}}\mathbf{e}_{x}")]
    [InlineData("atan(k)*[k, 0, dx(k)]", @"\arctan\left(k\right)\left[k,0,\frac{\partialk}{\partialx}\right]")]
    [InlineData("min_eigenvalue(S)*sym(S)^k", @"\lambda_{\min}\left(\mathbf{S}\right)\mathrm{sym}\left(\mathbf{S}\right)^{k}")]
    public void Direct_notation(string text, string latex) =>
        Assert.Equal(
            latex, Tight(new DirectNotation(new Latex(), MathName.OfAll(Names.Names.Keys), null).Write(Names.Parse(text))));

    [Theory]
    [InlineData("S@W - tr(S@S)*I", @"S_{ik}W_{kj}-S_{kl}S_{lk}\delta_{ij}")]
    [InlineData("ddot(S,W)*transpose(S)", "S_{kl}W_{kl}S_{ji}")]
    [InlineData("u@S + S@u", "u_{k}S_{ki}+S_{ik}u_{k}")]
    [InlineData("tr(S)^2*outer(u,E)", @"\left(S_{kk}\right)^{2}u_{i}E_{j}")]
    [InlineData("k*dev(S)", @"k\left(S_{ij}-\frac{1}{3}S_{kk}\delta_{ij}\right)")]
    [InlineData("cross(u,E)", @"\epsilon_{ikl}u_{k}E_{l}")]
    [InlineData("grad(u)", @"\frac{\partialu_{i}}{\partialx_{j}}")]
    [InlineData("div(S)", @"\frac{\partialS_{ik}}{\partialx_{k}}")]
    [InlineData("curl(u)", @"\epsilon_{ikl}\frac{\partialu_{l}}{\partialx_{k}}")]
    [InlineData("tau_w", @"\left(\tau_{\mathrm{w}}\right)_{ij}")]
    [InlineData("outer(S,W)@S", "S_{ij}W_{km}S_{ml}")]
    [InlineData("ddot(outer(u,W),S) + e_y", @"u_{i}W_{kl}S_{kl}+\delta_{iy}")]
    [InlineData("permute(outer(S,u),2,3,1)", "S_{ki}u_{j}")]
    [InlineData("sym(outer(S,u))", @"\left(\mathbf{S}\otimes\mathbf{u}\right)_{(ijk)}")]
    [InlineData("exp(I)", @"\left(\exp\left(\mathbf{I}\right)\right)_{ij}")]
    public void Index_notation(string text, string latex) =>
        Assert.Equal(
            latex, Tight(new IndexNotation(new Latex(), MathName.OfAll(Names.Names.Keys), null).Write(Names.Parse(text))));

    [Fact]
    public void Names_that_would_look_alike_stay_as_typed()
    {
        Dictionary<string, MathName> names = MathName.OfAll(["eps", "epsilon", "mu0", "mu_0", "λ", "lambda", "nu"]);
        Assert.Equal(names.Count, names.Values.Distinct().Count());
        Assert.Equal("ν", names["nu"].Stem);
    }

    [Theory]
    [InlineData("latex")]
    [InlineData("latex-index")]
    public void Every_operator_gives_balanced_LaTeX_without_double_scripts(string language) => Assert.All(ExportCase.All, item =>
    {
        string latex = item.Export(language).Split("\\begin{align}")[1];
        Assert.Equal(latex.Count(c => c == '{'), latex.Count(c => c == '}'));
        Assert.All(latex.Split("\\\\\n"), line => Assert.Equal(line.Split("\\left").Length, line.Split("\\right").Length));
        Assert.DoesNotMatch(@"_\{[^{}]*\}_|\^\{[^{}]*\}\^|(?<!\\)_[^{]", latex);
    });

    private static string Tight(string latex) =>
        latex.Replace(@"\,", "", StringComparison.Ordinal).Replace(" ", "", StringComparison.Ordinal);
}
