using Tensite.IO.Problems.Naming;
using Tensite.IO.Readers;
using Tensite.IO.Readers.Arrays;

namespace Tensite.IO.Tests.Problems;

public sealed class HigherRankTests
{
    private const string Table = "y,a|1,2|3,5";

    [Theory]
    [InlineData("T_xxx;T_xxy;T_xyy;T_yyy", "1 2 2 3 2 3 3 4")]
    [InlineData("T111;T112;T122;T222", "1 2 2 3 2 3 3 4")]
    [InlineData("Tyyy;Tyyx;Txyx;Txxx", "4 3 3 2 3 2 2 1")]
    [InlineData("T_xxx;T_xxy;T_xyx;T_xyy;T_yyx;T_yyy", "1 2 3 4 3 4 5 6")]
    [InlineData("T_xxx;T_xxy;T_xyy;T_yxx;T_yxy;T_yyy", "1 2 2 3 4 5 5 6")]
    [InlineData("T_xxx;T_xxy;T_xyx;T_xyy;T_yxx;T_yxy;T_yyx;T_yyy", "1 2 3 4 5 6 7 8")]
    [InlineData("T_xxxx;T_xxxy;T_xxyy;T_xyyy;T_yyyy", "1 2 2 3 2 3 3 4 2 3 3 4 3 4 4 5")]
    [InlineData("T_1111;T_1122;T_1112;T_2222;T_2212;T_1212", "1 3 3 2 3 6 6 5 3 6 6 5 2 5 5 4")]
    public void Columns_make_up_a_tensor_with_the_symmetry_that_they_imply(string names, string components)
    {
        StoredField field = Assert.Single(Trial.Columns(names).Fields);
        Assert.Equal(("T", components), (field.Name, string.Join(' ', field.Components.Select(column => column!.Values[0]))));
    }

    [Theory]
    [InlineData("T_xxx,T_xxy,T_xyx,T_yyy", "ambiguous", "4 of the 8", "no symmetry")]
    [InlineData("T_xxxxx,T_xxxxy,T_xxxyy,T_xxyyy", "rank 5", "highest is 4")]
    public void Components_that_make_no_tensor_are_refused(string names, params string[] words) =>
        Trial.Refuses("target = 'y'|inputs = ['T']", $"y,{names}|1,2,3,4,5|2,3,4,5,7", words);

    [Fact]
    public void A_lone_third_derivative_stays_a_scalar() =>
        Assert.Equal([0, 0, 0], Trial.Columns("u;u_xx;u_xxx").Fields.Select(field => field.Rank));

    [Fact]
    public void A_pattern_names_the_columns_and_a_component_is_picked() => Assert.Equal(
        "4",
        Trial.Load("target = 'y'|inputs = ['a']|[fields]|T = { from = 'm{ijk}t' }|[define]|a = 'T_yxy'",
            "y,m111t,m112t,m122t,m222t|1,2,3,4,5|2,3,4,5,7").Input("a").First());

    [Theory]
    [InlineData("{ voigt = [[1,2,3,4,5,6],[7,8,9,10,11,12],[13,14,15,16,17,18]] }", "c_yzx", "11")]
    [InlineData("[[[1,2],[3,4]],[[5,6],[7,8]]]", "c_yxy", "6")]
    public void A_constant_may_have_a_higher_rank(string constant, string component, string value) => Assert.Equal(
        value, Trial.Load($"target = 'y'|inputs = ['b']|[constants]|c = {constant}|[define]|b = '{component}'", Table)
            .Input("b").First());

    [Theory]
    [InlineData("{ voigt = [[1,2,3],[4,5,6],[7,8,9]] }", "6 x 6", "3 x 3", "line")]
    [InlineData("{ voigt = [[1,2,3,4,5,6],[1,2,3,4,5],[1,2,3,4,5,6]] }", "5 in row 2")]
    [InlineData("[[[[[1]]]]]", "rank 5")]
    public void A_constant_of_the_wrong_shape_is_refused(string constant, params string[] words) =>
        Trial.Refuses($"target = 'y'|[constants]|c = {constant}", Table, words);

    [Theory]
    [InlineData(new[] { 10, 3, 3, 3 }, 3, 10)]
    [InlineData(new[] { 10, 2, 2, 2, 2 }, 4, 10)]
    [InlineData(new[] { 3, 3, 3, 3, 10 }, 4, 10)]
    [InlineData(new[] { 3, 3, 3, 3 }, 4, 1)]
    public void An_array_shows_its_rank_by_its_shape(int[] extents, int rank, int rows)
    {
        var file = new ArrayFile("data.npz", "test");
        file.Add(new NdArray("p", [10], new double[10]));
        file.Add(new NdArray("T", extents, new double[extents.Aggregate((a, b) => a * b)]));
        StoredField field = new Catalogue([file.ToDataFile()], Location.Points).Find("T")!;
        Assert.Equal((rank, rows, null), (field.Rank, field.Count, field.Fault));
    }
}
