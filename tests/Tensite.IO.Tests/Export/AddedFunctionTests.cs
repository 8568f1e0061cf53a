using Tensite.Expressions;
using Tensite.Expressions.Functions;
using Tensite.IO.Export;

namespace Tensite.IO.Tests.Export;

/// <summary>One row is all that a function needs.</summary>
public sealed class AddedFunctionTests
{
    private static readonly Operator Asinh = FunctionTable.Add(new FunctionRow("asinh")
    {
        Kernel = (x, _) => Math.Asinh(x),
        Derivative = (x, _, _) => [(1 + x.Pow(2)).Pow(-0.5)],
        Spellings = Spellings.Usual("asinh") with { NumPy = "np.arcsinh", Matlab = null },
    });

    [Fact]
    public void An_added_function_is_parsed_checked_fitted_and_exported()
    {
        string name = Asinh.Name();
        double[] rates = [.. Enumerable.Range(1, 80).Select(i => 0.1 * i)];
        Field rate = Field.Scalar("rate", "1/s", rates);
        var problem = new Problem(Field.Scalar("tau", "Pa", [.. rates.Select(x => 3 * Math.Asinh(0.4 * x))]), [rate]);

        Result result = Discovery.Fit(problem, $"a*{name}(b*rate)", cancellation: TestContext.Current.CancellationToken);

        string Export(string language) => Exporter.Export(SavedResults.Of(result, problem), result.Equation!, language);
        Assert.Equal("3*asinh(0.4*rate)", NumberRounding.Round(result.Equation!.Expression, 7));
        Assert.Contains("np.arcsinh(", Export("python"), StringComparison.Ordinal);
        Assert.Contains("Math.Asinh(", Export("csharp"), StringComparison.Ordinal);
        Assert.Contains(@"\mathrm{asinh}", Export("latex"), StringComparison.Ordinal);
        Assert.Contains(
            "has no 'asinh'", Assert.Throws<InputException>(() => Export("matlab")).Message, StringComparison.Ordinal);
        Assert.Throws<InputException>(() => Discovery.Define("y", $"{name}(rate)", rate));
    }
}
