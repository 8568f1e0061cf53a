using Tensite.Fields;

namespace Tensite.Tests.Fields;

public class FieldTests
{
    [Fact]
    public void Values_are_converted_to_SI()
    {
        Field field = Field.Vector("E", "kV/cm", new double[,] { { 1, 2 }, { 3, 4 } });
        Assert.Equal([2e5, 4e5], field.Component(1).ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal("kg m/(s^3 A)", field.Unit);
    }

    [Theory]
    [InlineData(new[] { 1.23456, 0.00765432, 12.5 }, 5e-6)]
    [InlineData(new[] { 0.5, 300, 1e-3 }, Rounding.OfDouble)]
    [InlineData(new[] { 0.10000000149011612, 0.699999988079071 }, 5.9604644775390625e-8)]
    public void Rounding_is_read_from_the_digits(double[] values, double expected) =>
        Assert.Equal(1, Rounding.Of(values) / expected, 1e-9);

    [Theory]
    [InlineData("I")]
    [InlineData("a b")]
    public void A_name_that_no_equation_could_use_is_refused(string name) =>
        Assert.Throws<InputException>(() => Field.Scalar(name, "m", 1));

    [Theory]
    [InlineData("u", 3, 3)]
    [InlineData("sym(A)", 6, 9)]
    [InlineData("skew(A)", 3, 6)]
    [InlineData("outer(u,A)", 27, 27)]
    [InlineData("outer(u,sym(A))", 18, 27)]
    [InlineData("outer(skew(A),u)", 9, 18)]
    [InlineData("sym(outer(u,A))", 10, 27)]
    [InlineData("outer(sym(A),outer(u,u))", 36, 81)]
    [InlineData("outer(sym(A),sym(A))", 21, 81)]
    [InlineData("sym(outer(A,A))", 15, 81)]
    public void Index_symmetries_are_recognised_at_every_rank(string text, int independent, int nonZero)
    {
        var draw = new Support.Draw(0, 4);
        Field field = Discovery.Define("T", text, draw.Normal("u", null, 1), draw.Normal("A", null, 2));
        Assert.Equal(independent, field.IndependentComponents.Length);
        Assert.Equal(nonZero, field.IndependentComponents.Sum(component => component.Multiplicity));
    }

    [Fact]
    public void Tensors_of_rank_3_and_4_come_from_arrays_and_Voigt_matrices()
    {
        var values = new double[2, 3, 3, 3];
        var matrix = new double[6, 6];
        (values[1, 0, 1, 2], matrix[3, 5]) = (7, 5);
        Assert.Equal([0, 0.007], Field.Tensor("T", "mm", values).ComponentAt(0, 1, 2));
        Assert.Equal([5e9], Field.Voigt("C", "GPa", matrix).ComponentAt(2, 1, 0, 1));
        Assert.Throws<InputException>(() => Field.Tensor("A", null, new double[1, 3, 2, 3, 3]));
        Assert.Contains(
            "6 x 3", Assert.Throws<InputException>(() => Field.Voigt("d", null, new double[6, 3])).Message,
                StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.003)]
    public void A_trace_that_cancels_to_the_rounding_of_its_parts_is_zero(double anisotropy)
    {
        static Field Stored(Field field) => Field.FromStored(field.Name, field.Rank, [.. field.Components.Select(
            column => Array.ConvertAll(column, value => (double)(float)value))], null);

        var draw = new Support.Draw(3, 400);
        Field[] parts = [draw.Tensor("A", null, "dev(sym(X))"), draw.Positive("k", null), draw.Positive("a", null, 1e-3, 1)];
        Field stress = Discovery.Define("R", FormattableString.Invariant($"2*k*(I/3 + {anisotropy}*a*A)"), parts);
        Field[] stored = [Stored(stress), Stored(parts[1])];

        Assert.True(FieldTraits.IsTraceless(Discovery.Define("b", "R/(2*k) - I/3", stored)));
        Assert.False(FieldTraits.IsTraceless(Discovery.Define("b", "R/(2*k) - 0.3333*I", stored)));
    }
}
