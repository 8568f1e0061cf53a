using Tensite.Derivatives;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fields;

namespace Tensite.Tests.Evaluation;

public class EvaluatorTests
{
    [Theory]
    [InlineData("A@u", new double[] { 8, 18 })]
    [InlineData("u@A", new double[] { 11, 16 })]
    [InlineData("A@A", new double[] { 7, 10, 15, 22 })]
    [InlineData("inv(A)", new[] { -2, 1, 1.5, -0.5 })]
    [InlineData("dev(A)", new[] { -1.5, 2, 3, 1.5 })]
    [InlineData("skew(A)", new[] { 0, -0.5, 0.5, 0 })]
    [InlineData("outer(u,A@u)", new double[] { 16, 36, 24, 54 })]
    [InlineData("cross(u,A@u) + det(A) + ddot(A,transpose(A))", new double[] { 12 - 2 + 29 })]
    [InlineData("[[A_xy, 0], [u_y, 1]]@e_x + [0, 1]", new double[] { 2, 4 })]
    [InlineData("outer(A,u)", new double[] { 2, 3, 4, 6, 6, 9, 8, 12 })]
    [InlineData("permute(outer(A,u),3,1,2)", new double[] { 2, 4, 6, 8, 3, 6, 9, 12 })]
    [InlineData("ddot(outer(u,A),A)", new double[] { 60, 90 })]
    [InlineData("3*sym(outer(A,u))", new double[] { 6, 13, 13, 23, 13, 23, 23, 36 })]
    public void Tensor_algebra_gives_the_values_worked_by_hand(string text, double[] expected) => Assert.Equal(
        expected,
        Discovery.Define("y", text, Field.Tensor("A", null, new double[,,] { { { 1, 2 }, { 3, 4 } } }),
            Field.Vector("u", null, new double[,] { { 2, 3 } }))
            .Components.Select(component => component[0]));

    [Theory]
    [InlineData("grad(U)", "outer(ex, y*ex + x*ey) + outer(ey, 2*x*ex + 3*ey)")]
    [InlineData("div(U)", "y + 3")]
    [InlineData("curl(U)", "x")]
    [InlineData("laplacian(U)", "2*ey")]
    [InlineData("div(x*outer(ey,ex))", "ey")]
    [InlineData("advect(ey, U)", "x*ex + 3*ey")]
    [InlineData("grad(div(U))", "ey")]
    [InlineData("dy(U) + dx(x*y)*ey", "x*ex + (3 + y)*ey")]
    [InlineData("grad(outer(U,ex))@ey@ex", "x*ex + 3*ey")]
    public void Derivatives_follow_the_stated_index_order(string text, string expected)
    {
        double[] x = [.. Enumerable.Range(0, 144).Select(i => i % 12 * 0.1)],
        y = [.. Enumerable.Range(0, 144).Select(i => i / 12 * 0.1)];
        Field[] fields =
            [Field.Scalar("x", null, x), Field.Scalar("y", null, y), Field.Vector("ex", null, new double[,] { { 1, 0 } }),
                Field.Vector("ey", null, new double[,] { { 0, 1 } })];
        fields = [.. fields, Discovery.Define("U", "x*y*ex + (x^2 + 3*y)*ey", fields)];
        var evaluator = new Evaluator(fields, 144, () => new Differentiator(new Domain([x, y]), new DerivativeOptions()));
        var scope = new Scope(2, fields.Select(field => field.Symbol));
        Assert.InRange(
            Support.Draw.Distance(evaluator.Evaluate(scope.Parse(expected)), evaluator.Evaluate(scope.Parse(text))), 0, 1e-9);
    }
}
