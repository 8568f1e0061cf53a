using Tensite.IO.Export;
using Tensite.IO.Results;

namespace Tensite.IO.Tests.Export;

public sealed class ExporterTests
{
    private static readonly Equation Law =
        new() { Expression = "2.5*mu*S/lambda", Terms = [new(2.5, "mu*S/lambda") { Unit = "s" }] };

    private static readonly SavedResult Saved = new()
    {
        Result = new Result { Target = "tau", Equation = Law, Verdict = Verdict.Good },
        Dimension = 2,
        Inputs = ["mu", "S", "lambda", "unused"],
        Fields = [new("tau", 2, 2) { SIUnit = "kg/(m s^2)" }, new("U", 1, 2) { SIUnit = "m/s" }, new("T", 0, 0) { SIUnit = "K" }],
        Constants = [new("lambda", 0, 0) { SIUnit = "s", Values = [0.5, 2] },
            new("b", 0, 0) { SIUnit = "kg/(m s K)", Values = [1e-7] }],
        Definitions =
        [
            new("mu", 0, 0) { SIUnit = "kg/(m s)", Expression = "b*T" },
            new("S", 2, 2) { SIUnit = "1/s", Expression = "sym(grad(U))" },
            new("unused", 0, 0) { SIUnit = "K", Expression = "2*T" },
        ],
    };

    [Fact]
    public void Stored_fields_derivatives_and_constants_that_vary_by_case_are_the_arguments()
    {
        string code = Exporter.Export(Saved, Law, "python");
        Assert.Contains("def compute_tau(T, lambda_, grad_U, b=1e-7):", code, StringComparison.Ordinal);
        Assert.Contains("tensor in 1/s: grad(U), whose row i and column j is du_i/dx_j", code, StringComparison.Ordinal);
        Assert.Contains("The coefficient of mu*S/lambda is in s.", code, StringComparison.Ordinal);
        Assert.DoesNotContain("unused", code, StringComparison.Ordinal);
    }

    [Fact]
    public void OpenFoam_gets_the_transposed_gradient_and_a_coefficient_with_its_dimension()
    {
        string code = Exporter.Export(Saved, Law, "OpenFOAM");
        Assert.Contains("Foam::T(volTensorField(\"copy\", fvc::grad(", code, StringComparison.Ordinal);
        Assert.Contains("dimensionSet(0, 0, 1, 0, 0, 0, 0), 2.5)", code, StringComparison.Ordinal);
    }

    [Fact]
    public void A_doubt_goes_with_the_code_and_stays_within_its_comment()
    {
        SavedResult partial =
            Saved with { Result = Saved.Result with { Verdict = Verdict.Partial, Summary = "First\nSecond\u2028Third \\" } };
        Assert.All(Exporter.Languages, language => Assert.Matches(
            @"(?m)^(#|//|%|!) Caution: the fit is only partial. First Second Third$", Exporter.Export(partial, Law, language)));
    }

    [Fact]
    public void An_unknown_language_is_refused_with_the_likely_one() => Assert.Contains(
        "Did you mean 'fortran'?",
        Assert.Throws<InputException>(() => Exporter.Export(Saved, Law, "fortan")).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("k K k_", "k K_ k_1")]
    [InlineData("σ_11 Δp µ", "sigma_11 Deltap mu")]
    [InlineData("Größe Давление", "Grosse Davlenie")]
    [InlineData("温度 压力 速度_x", "field field_ x")]
    [InlineData("if _1 grad(U)", "if_ field_1 grad_U")]
    public void Identifiers_are_legal_and_distinct(string names, string expected) =>
        Assert.Equal(expected.Split(' '), names.Split(' ').Select(new Identifiers("if", ignoreCase: true).Claim));
}
