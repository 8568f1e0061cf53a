using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Functions;
using Tensite.Tests.Support;

namespace Tensite.Tests.Evaluation;

public class FunctionTests
{
    [Fact]
    public void Every_member_of_the_enumeration_has_its_own_row()
    {
        Assert.Equal("dz", Enum.GetValues<Operator>()[^1].Name());
        Assert.Equal(
            ["erf", "permute", "^"], new[] { Operator.Erf, Operator.Permute, Operator.TensorPower }.Select(Operators.Name));
    }

    [Theory]
    [InlineData(0.001, 0.0011283787909692365)]
    [InlineData(-0.5, -0.5204998778130465)]
    [InlineData(2, 0.9953222650189527)]
    [InlineData(5, 0.9999999999984626)]
    [InlineData(1e9, 1)]
    public void The_error_function_has_its_tabulated_values(double x, double value) =>
        Assert.Equal(1, Operator.Erf.Calculate(x, x) / value, 4e-15);

    [Fact]
    public void Each_scalar_function_has_its_derivative_and_no_value_outside_its_domain()
    {
        Symbol x = new("x", TensorType.Scalar());
        Parameter p = new("p");
        Assert.All(FunctionTable.Rows.Where(row => row.Kernel is not null), row =>
        {
            AssertDerivative(
                new Operation(row.Operator!.Value, row.Arity == 1 ? [p * x] : [p * x, p * p]), Field.Scalar("x", null, 0.3, 0.9));
            Assert.All(
                new[] { row.Domain.Low - 0.1, row.Domain.High + 0.1 }.Where(double.IsFinite),
                outside => Assert.Equal(double.NaN, row.Kernel!(outside, outside)));
        });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Functions_of_a_tensor_keep_their_digits_where_eigenvalues_meet(int size)
    {
        Field[] fields = NearlyRepeated(size, 2000);
        double[][] Values(string text) => Discovery.Define("y", text, fields).Components;
        void Same(string expected, string actual) => Assert.InRange(
            Values(expected).Zip(Values(actual), Columns.Difference).Max(column => Kernels.Largest(column)), 0, 3e-14);

        Same("Q@[[a^1.7,0,0],[0,b^1.7,0],[0,0,c^1.7]]@transpose(Q)".Replace(
            size == 2 ? ",0],[0,b^1.7,0],[0,0,c^1.7]" : "?", "],[0,b^1.7]", StringComparison.Ordinal), "C^1.7");
        Same("C", "sqrt(C)@sqrt(C)");
        Same("C", "exp(log(C))");
        Same("inv(C)@inv(C)", "C^-2");
        Same("log(det(C))", "tr(log(C))");
        Same("I", "sqrt(I*a)/sqrt(a)");
        Same(size == 2 ? "min(a,b)" : "min(a,min(b,c))", "min_eigenvalue(C)");
        Same(size == 2 ? "max(a,b)" : "max(a,max(b,c))", "max_eigenvalue(C)");
    }

    [Theory]
    [InlineData("tr(C^p)")]
    [InlineData("Q@C^(p - 1)")]
    [InlineData("log(C + p*I)")]
    [InlineData("(C + (p - 0.7)*sym(Q))^p")]
    [InlineData("exp(a*I + (p - 0.7)*sym(Q))")]
    [InlineData("tr(sqrt(a*I + (p - 0.7)*sym(Q)))")]
    public void A_function_of_a_tensor_has_its_derivative_in_a_fitted_constant(string text)
    {
        Field[] fields = NearlyRepeated(3, 60);
        AssertDerivative(new Scope(3, fields.Select(field => field.Symbol)).With("p", new Parameter("p")).Parse(text), fields);
    }

    // Turned diagonal tensors whose eigenvalues differ by anything from 1 to nothing.
    private static Field[] NearlyRepeated(int size, int points)
    {
        var draw = new Draw(size, points, size);
        Field a = draw.Positive("a", null), turn = draw.Tensor("Q", null, "(I - skew(X))@inv(I + skew(X))");
        Field Near(string name, double least) => Discovery.Define(name, "a + gap", a, draw.Positive("gap", null, least, 1));
        Field[] fields = [a, Near("b", 1e-22), Near("c", 1e-18), turn];
        string diagonal = size == 2 ? "[[a,0],[0,b]]" : "[[a,0,0],[0,b,0],[0,0,c]]";
        return [.. fields, Discovery.Define("C", $"sym(Q@{diagonal}@transpose(Q))", fields)];
    }

    private static void AssertDerivative(Expression form, params Field[] fields)
    {
        const double At = 0.7, Step = 1e-5;
        var evaluator = new Evaluator(fields, fields[0].Count);
        double[][] Values(double p) => evaluator.Evaluate(form.Replace(node => node is Parameter ? new Number(p) : null));
        double[][] expected =
            [.. Values(At + Step).Zip(Values(At - Step), (up, down) => Columns.Scaled(Columns.Difference(up, down), 0.5 / Step))];
        Compilation compilation = evaluator.Compile();
        int[] nodes = Array.ConvertAll(compilation.Lower(form), new Differentiation(compilation.Graph, 0).Of);
        double[][] actual = Array.ConvertAll(nodes, _ => new double[evaluator.Count]);
        new Tape(compilation.Graph, nodes).Run(compilation.Columns, [At], 0, [.. actual.Select(column => column.AsMemory())]);
        Assert.InRange(Draw.Distance(expected, actual), 0, 1e-8);
    }
}
