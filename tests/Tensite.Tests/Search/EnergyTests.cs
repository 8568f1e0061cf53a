using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Tests.Support;

namespace Tensite.Tests.Search;

public sealed class EnergyTests
{
    private static readonly SearchOptions OfF = new() { Potential = "F", Threads = 1 };

    [Theory]
    [InlineData("det(X)^(-2/3)*tr(transpose(X)@X) + log(det(X))^2")]
    [InlineData("tr((transpose(X)@X)^-1.3)*det(X)^0.4")]
    [InlineData("dot(a,inv(transpose(X)@X)@a) + exp(max(dot(X@a,X@a) - 1,0)^2)")]
    [InlineData("norm(dev(X) - outer(X@a,a)/tr(X)) + dot(a@X,a)*ddot(sym(X),X@X)")]
    public void A_gradient_agrees_with_differences(string text)
    {
        var draw = new Draw(1, 10);
        Field tensor = draw.Tensor("X", null, "I + 0.15*X"), direction = draw.Normal("a", null, 1);
        Expression scalar = new Scope(3, [tensor.Symbol, direction.Symbol]).Parse(text);
        double[] Shifted(int component, double step) => new Evaluator(
            [new Field("X", 2, [.. tensor.Components.Select(
                (column, c) => column.Select(x => c == component ? x + step : x).ToArray())], null),
                direction], 10).Evaluate(scalar)[0];
        double[][] differences = [.. Enumerable.Range(0, 9)
            .Select(c => Columns.Scaled(Columns.Difference(Shifted(c, 1e-6), Shifted(c, -1e-6)), 5e5))];
        double[][] exact = new Evaluator([tensor, direction], 10).Evaluate(new Gradient(tensor.Symbol).Of(scalar)!);
        Assert.InRange(Draw.Distance(differences, exact), 0, 1e-7);
    }

    [Fact]
    public void Two_tests_give_a_named_model_with_its_parameters()
    {
        Result result = Discover(Loading.ToProblem(MooneyRivlin(StandardTest.Uniaxial), MooneyRivlin(StandardTest.Equibiaxial)));
        Energy energy = result.Equation!.Energy!;
        Assert.Equal(("P", Verdict.Exact, "Mooney-Rivlin", true),
            (result.Target, result.Verdict, energy.Model, energy.IsIncompressible));
        Assert.Equal([("C10", 3e5), ("C01", 5e4)], energy.Parameters.Select(one => (one.Name, Math.Round(one.Value))));
        Assert.Empty(result.Warnings);
        Assert.Contains(result.Notices, notice => notice.Contains("pressure", StringComparison.Ordinal));
    }

    [Fact]
    public void A_test_that_cannot_tell_terms_apart_names_one_that_can()
    {
        // In pure shear the two invariants are equal.
        Result result = Discover(Loading.ToProblem(MooneyRivlin(StandardTest.PureShear)));
        Assert.Contains(result.Warnings, warning =>
            warning.Contains("I2 - 3. It would change the stress in an equibiaxial", StringComparison.Ordinal));
    }

    [Fact]
    public void A_negative_term_is_found_where_the_data_needs_it_and_its_instability_is_told()
    {
        Result result = Discover(
            Loading.ToProblem(MooneyRivlin(StandardTest.Uniaxial, -0.05), MooneyRivlin(StandardTest.Equibiaxial, -0.05)));
        Assert.Equal(-5e4, result.Equation!.Energy!.Parameters[1].Value, 1e-3);
        Assert.Contains(result.Warnings, warning => warning.Contains("unstable", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("c*I1 + d*I2", "Mooney-Rivlin")]
    [InlineData("yeoh", "Yeoh")]
    [InlineData("m*(lambda1^a + lambda2^a + lambda3^a - 3)", "Ogden")]
    public void A_form_of_the_energy_can_be_fitted_and_is_recognised(string form, string model)
    {
        Problem problem = Loading.ToProblem(MooneyRivlin(StandardTest.Uniaxial), MooneyRivlin(StandardTest.Equibiaxial));
        Equation equation = Discovery.Fit(problem, form, OfF with { Effort = 0.1 }, cancellation: Draw.Cancellation).Equation!;
        Assert.Equal(model, equation.Energy!.Model);
        Assert.Equal(0, At(equation.Potential!, "I"), 1e-6);
    }

    [Theory]
    [InlineData("0.4*(det(F)^(-1.7/3)*tr((transpose(F)@F)^0.85) - 3) + 2*(det(F) - 1)^2", "Ogden", 3)]
    [InlineData("0.5*(tr(transpose(F)@F) - 3) - log(det(F)) + 2*log(det(F))^2", "compressible neo-Hookean", 3)]
    [InlineData("det(F)^(-2/3)*(tr(transpose(F)@F) + 1) + (det(F) - 1)^2", "neo-Hookean", 2)]
    public void A_compressible_energy_comes_back_and_is_free_of_stress_when_unloaded(string law, string model, int size)
    {
        Field deformation = new Draw(2, 40, size).Tensor("F", null, "I + 0.15*X");
        Field stress = Derivative(law, deformation);
        Result result = Discover(new Problem(stress, [deformation]));
        Assert.Equal((Verdict.Exact, model), (result.Verdict, result.Equation!.Energy!.Model));
        Assert.InRange(Draw.Distance(
            stress.Components, Discovery.Define("P", result.Equation.Expression, deformation).Components), 0, 1e-7);
        Assert.InRange(Draw.Distance(stress.Components, Derivative(result.Equation.Potential!, deformation).Components), 0, 1e-7);
        Assert.Equal(0, At($"norm({result.Equation.Expression})", "I", size), 1e-12);
    }

    [Fact]
    public void An_energy_of_a_small_strain_is_isotropic_in_it()
    {
        Field strain = new Draw(3, 30).Tensor("F", null, "0.01*sym(X)").Named("eps");
        Field stress = Discovery.Define("sigma", "120*tr(eps)*I + 160*eps", strain);
        Energy energy = Discover(new Problem(stress, [strain]), OfF with { Potential = "eps" }).Equation!.Energy!;
        Assert.Equal([120, 80, 208, 0.3], energy.Parameters.Select(parameter => Math.Round(parameter.Value, 8)));
    }

    [Fact]
    public void Wrong_requests_are_refused()
    {
        Problem problem = Loading.ToProblem(MooneyRivlin(StandardTest.Uniaxial));
        string Refusal(SearchOptions options) => Assert.Throws<InputException>(() => Discover(problem, options)).Message;
        Assert.Contains("not among the inputs", Refusal(OfF with { Potential = "C" }), StringComparison.Ordinal);
        Assert.Contains("strategy auto", Refusal(OfF with { Strategy = Strategy.Paper }), StringComparison.Ordinal);
        Assert.Contains("all three", Refusal(OfF with { Template = "c*lambda1^2" }), StringComparison.Ordinal);
        Assert.Throws<InputException>(() => Loading.ToProblem(
            new Loading(StandardTest.Uniaxial, Field.Scalar("l", null, 1, 0), Field.Scalar("s", null, 0, 1))));
    }

    private static Result Discover(Problem problem, SearchOptions? options = null) =>
        Discovery.Discover(problem, options ?? OfF, cancellation: Draw.Cancellation);

    private static double At(string scalar, string deformation, int size = 3)
    {
        var identity = new Field("F", 2, new Evaluator([], 1).Evaluate(new Scope(size, []).Parse(deformation)), null);
        return Discovery.Define("value", scalar, identity).Component()[0];
    }

    private static Field Derivative(string energy, Field argument) => Discovery.Define(
        "P", new Gradient(argument.Symbol).Of(new Scope(argument.Size, [argument.Symbol]).Parse(energy))!.Text, argument);

    private static Loading MooneyRivlin(StandardTest test, double second = 0.05)
    {
        double[] stretches = [.. Enumerable.Range(0, 21).Select(i => 1 + 0.1 * i)];
        double Stress(double l)
        {
            double across = test switch { StandardTest.Uniaxial => 1 / l, StandardTest.Equibiaxial => l * l, _ => 1 };
            return 2 * (l - 1 / (l * l * l * across)) * (0.3 + second * across);
        }

        return new Loading(test, Field.Scalar("l", "1", stretches), Field.Scalar("s", "MPa", [.. stretches.Select(Stress)]));
    }
}
