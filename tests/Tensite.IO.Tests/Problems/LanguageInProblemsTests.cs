namespace Tensite.IO.Tests.Problems;

public sealed class LanguageInProblemsTests
{
    private const string Stretches = "l,y,E_x,E_y,E_z|2,1,7,8,9|3,5,1,2,3";

    [Theory]
    [InlineData("F = '[[l, 1], [0, l^2]]'|a = 'F_yy - F_xy'", "3")]
    [InlineData("a = 'l*e_y'", "0 2 0")]
    [InlineData("a = 'E + e_x'", "8 8 9")]
    [InlineData("e = 'l^2'|a = 'e*e_z'", "0 0 4")]
    [InlineData("e = '2*E'|a = 'e_z'", "18")]
    [InlineData("E = '[E_y, E_x, 0]'|a = 'E'", "8 7 0")]
    public void A_definition_takes_literals_unit_vectors_and_components_of_others(string definitions, string first) =>
        Assert.Equal(first, Trial.Load($"target = 'y'|inputs = ['a']|[define]|{definitions}", Stretches).Input("a").First());

    [Fact]
    public void A_column_hides_a_unit_vector() =>
        Assert.Equal("6", Trial.Load("target = 'y'|inputs = ['a']|[define]|a = '2*e_x'", "y,e_x|1,3|2,4").Input("a").First());
}
