using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Tests.Support;

namespace Tensite.Tests.Expressions;

public class LanguageTests
{
    private static readonly Scope Scope = MakeScope();

    [Theory]
    [InlineData("-0.09*(2*k*k/epsilon)*I@S", "-0.18*k^2/epsilon*S")]
    [InlineData("k*S - S*k + k*W", "k*W")]
    [InlineData("transpose(S@W)", "-W@S")]
    [InlineData("tr(W@W)", "-ddot(W,W)")]
    [InlineData("tr(S@W)*k + epsilon*norm(S)", "epsilon*norm(S)")]
    [InlineData("tr(G@S@W) - tr(W@G@S) + tr(I)*norm(G)^3", "3*norm(G)^3")]
    [InlineData("outer(u,u)@outer(u,u)", "dot(u,u)*outer(u,u)")]
    [InlineData("(k + dot(u,u))*epsilon/(k + dot(u,u))", "epsilon")]
    [InlineData("G@inv(k*G)@S", "S/k")]
    [InlineData("sqrt(k^2*dot(u,u))", "k*norm(u)")]
    [InlineData("(k/dot(u,u))^0.574", "(k/dot(u,u))^0.574")]
    [InlineData("S^2 + S^0*tr(S)^2", "S@S + tr(S)^2*I")]
    [InlineData("S_yx - S_xy + W_xx + dot(e_x,e_y)*tr(S) + dot(e_z,e_z)*S_zz", "dot(e_z,S@e_z)")]
    [InlineData("transpose(sqrt(transpose(G)@G))", "sqrt(transpose(G)@G)")]
    [InlineData("sym(outer(2*S, k*u))", "2*k*sym(outer(S,u))")]
    public void The_canonical_form_reads_as_people_write(string text, string canonical) =>
        Assert.Equal(canonical, Polynomial.Of(Scope.Parse(text)).ToExpression()!.Text);

    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^-1", 0.5)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**3*2", 16)]
    [InlineData("8/2/2", 2)]
    [InlineData("1 - 2 - 3", -4)]
    [InlineData("1.5e-1*.2E+2", 3)]
    public void Precedence_is_Pythons(string text, double value) => Assert.Equal(value, Scope.Parse(text).ConstantValue);

    [Theory]
    [InlineData("k + epsilon", "equal units")]
    [InlineData("S + k", "Multiply the scalar by I")]
    [InlineData("S*W", "Use '@'")]
    [InlineData("exp(k)", "dimensionless")]
    [InlineData("G^2", "A@A")]
    [InlineData("sqrt(S@W)", "not known to be symmetric")]
    [InlineData("sqrt(u)", "a scalar or a symmetric tensor")]
    [InlineData("tan(k)", "dimensionless")]
    [InlineData("[k, epsilon, 0]", "equal units")]
    [InlineData("[k, u, 0]", "equal ranks")]
    [InlineData("[[k, 0], [0, k], [0, 0]]", "as many rows as columns")]
    [InlineData("[k, k, k, k]", "1 to 3 entries")]
    [InlineData("[k, k", "']'")]
    [InlineData("S_x", "not a known name")]
    [InlineData("outer(S, outer(u, S))", "rank 5")]
    [InlineData("permute(S, 1, 1)", "1 to 2 in some order")]
    [InlineData("epsilno*S", "Did you mean 'epsilon'?")]
    [InlineData("transpse(S)", "Did you mean 'transpose'?")]
    [InlineData("2 k", "column 3")]
    [InlineData("tr(S", "')'")]
    [InlineData("dot(u)", "two arguments")]
    [InlineData("1e999", "finite")]
    public void A_mistake_is_named(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Scope.Parse(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("(", ")")]
    [InlineData("-", "")]
    [InlineData("[", "]")]
    [InlineData("", "+k")]
    [InlineData("abs(", ")")]
    public void Absurd_nesting_is_refused(string before, string after) => Assert.Throws<InputException>(() =>
        Scope.Parse(string.Concat(Enumerable.Repeat(before, 100_000)) + "k" + string.Concat(Enumerable.Repeat(after, 100_000))));

    [Fact]
    public void A_function_name_can_also_name_a_field() =>
        Assert.Equal(Math.E * Math.Exp(Math.E),
            Discovery.Define("y", "exp*exp(exp)", Field.Scalar("exp", "1", Math.E)).Component()[0], 1e-12);

    [Theory]
    [InlineData("e_y", "e_y*dx + tan")]
    [InlineData("q", "q*dx + tan + dot(e_x, e_y)")]
    public void A_users_name_hides_a_unit_vector_and_no_function(string name, string text) => Assert.Equal(
        11,
        Discovery.Define("y", text, Field.Scalar(name, "1", 2), Field.Scalar("dx", "1", 3), Field.Scalar("tan", "1", 5))
            .Component()[0]);

    [Fact]
    public void A_component_prints_as_text_that_parses_back_beside_a_vector_named_e()
    {
        Scope scope = Scope.With("e", new Symbol("e", new TensorType(1, 3, default)));
        Assert.Equal("dot([0,1,0],e)", scope.Parse(scope.Parse("e_y").Text).Text);
    }

    private static Scope MakeScope()
    {
        var draw = new Draw(0, 5);
        Field[] fields =
        [
            draw.Positive("k", "m^2/s^2"), draw.Positive("epsilon", "m^2/s^3"), draw.Normal("u", "m/s", 1),
            draw.Tensor("S", "1/s", "sym(X)"), draw.Tensor("W", "1/s", "skew(X)"), draw.Tensor("G", "1/s"),
        ];
        return new Scope(3, fields.Select(field => field.Symbol));
    }
}
