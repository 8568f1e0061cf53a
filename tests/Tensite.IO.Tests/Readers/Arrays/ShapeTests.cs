using Tensite.IO.Problems.Loading;
using Tensite.IO.Readers;
using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Tests.Readers.Arrays;

public class ShapeTests
{
    [Theory]
    [InlineData(new[] { 1, 50 }, "Scalar", 1, 50)]
    [InlineData(new[] { 50, 2 }, "Vector", 2, 50)]
    [InlineData(new[] { 3, 50 }, "Vector", 3, 50)]
    [InlineData(new[] { 50, 4 }, "Unknown", 4, 50)]
    [InlineData(new[] { 6, 50 }, "Unknown", 6, 50)]
    [InlineData(new[] { 50, 9 }, "RowByRow", 9, 50)]
    [InlineData(new[] { 500, 20 }, "Unknown", 20, 500)]
    [InlineData(new[] { 50, 2, 2 }, "RowByRow", 4, 50)]
    [InlineData(new[] { 3, 3, 50 }, "RowByRow", 9, 50)]
    [InlineData(new[] { 50, 3, 2 }, "Unknown", 6, 50)]
    [InlineData(new[] { 20, 30 }, "Scalar", 1, 600)]
    [InlineData(new[] { 9, 9, 9 }, "Scalar", 1, 729)]
    [InlineData(new[] { 20, 30, 3 }, "Vector", 3, 600)]
    [InlineData(new[] { 3, 4, 5, 6 }, "Vector", 3, 120)]
    [InlineData(new[] { 4, 5, 6, 3, 3 }, "RowByRow", 9, 120)]
    public void A_lone_shape_has_its_likeliest_meaning(int[] extents, string layout, int width, int rows)
    {
        DataArray array = Read(Counting("a", extents)).Named("a");

        Assert.Equal((layout, width, rows), (array.Layout.ToString(), array.Columns.Length, array.Count));
    }

    [Fact]
    public void Other_arrays_tell_a_narrow_grid_from_a_table()
    {
        Assert.Equal(600, Read(Counting("p", 100, 6), Counting("U", 100, 6, 2)).Named("p").Count);
        Assert.Equal(100, Read(Counting("R", 100, 6), Counting("S", 100, 6), Counting("k", 100)).Named("R").Count);
        Assert.Equal(2000, Read(Counting("u", 100, 20), Counting("v", 100, 20)).Named("u").Count);
    }

    [Fact]
    public void Both_storage_orders_give_the_same_rows()
    {
        DataFile file = Read(Counting("c", 4, 5, 2), Counting("f", 4, 5, 2) with { ColumnMajor = true });

        // Row 7 is the point [1, 2].
        Assert.Equal([14, 15], file.Named("c").Row(7));
        Assert.Equal([9, 29], file.Named("f").Row(7));
    }

    [Fact]
    public void Matlab_grids_have_the_order_of_the_colon_operator()
    {
        var file = new ArrayFile("data", "MAT") { IsMatlab = true };
        NdArray grid = Counting("p", 12, 10) with { ColumnMajor = true };
        file.Add(grid);
        file.Add(Counting("y", 1, 12));

        Assert.Equal(grid.Values, file.ToDataFile().Named("p").Columns[0]);
        Assert.Equal([11, 0], file.ToDataFile().Named("y").Columns[0][11..13]);
    }

    [Fact]
    public void Axes_are_spread_over_their_grid_unless_they_could_be_swapped()
    {
        DataFile oblong = Read(Counting("x", 4), Counting("y", 5), Counting("U", 4, 5, 3));
        DataFile square = Read(Counting("x", 5), Counting("y", 5), Counting("U", 5, 5, 3));

        Assert.Equal((1.0, 2.0), (oblong.Named("x").Columns[0][7], oblong.Named("y").Columns[0][7]));
        Assert.Equal(5, square.Named("x").Count);
        square.AssertNotice("full array");
    }

    [Fact]
    public void An_open_grid_says_along_which_axis_each_list_runs()
    {
        DataFile file = Read(Counting("x", 1, 5), Counting("y", 5, 1), Counting("U", 5, 5, 2));

        Assert.Equal((2.0, 1.0), (file.Named("x").Columns[0][7], file.Named("y").Columns[0][7]));
    }

    [Fact]
    public void Full_coordinates_and_times_are_spread_over_a_series()
    {
        DataFile file = Read(Counting("X", 10, 10), Counting("Y", 10, 10), Counting("t", 4), Counting("u", 4, 10, 10));

        Assert.Equal((34.0, 2.0), (file.Named("X").Columns[0][234], file.Named("t").Columns[0][234]));
    }

    [Fact]
    public void A_profile_is_spread_only_where_it_is_used_with_the_grid()
    {
        DataFile file = Read(Counting("x", 11), Counting("y", 12), Counting("rho", 12), Counting("U", 11, 12, 2));
        DataFile onGrid = GridRows.Fit(file, [file.Named("rho"), file.Named("U")]);
        DataFile alone = GridRows.Fit(file, [file.Named("rho")]);

        Assert.All(onGrid.Arrays, array => Assert.Equal(132, array.Count));
        Assert.Equal(onGrid.Named("y").Columns[0], onGrid.Named("rho").Columns[0]);
        Assert.Equal((12, 12), (alone.Named("y").Count, alone.Named("rho").Count));
    }

    [Theory]
    [InlineData(3e-5f, true)]
    [InlineData(3e-3f, false)]
    public void Rounding_in_single_precision_is_no_imaginary_part(float imaginary, bool isReal)
    {
        var file = new ArrayFile("data", "arrays");
        file.Add(new("z", [3], [1, double.NaN, 2]), [imaginary, double.NaN, 0]);

        Assert.Equal(isReal ? 1 : 0, file.Arrays.Count);
    }

    [Fact]
    public void A_short_array_beside_long_ones_is_a_constant()
    {
        DataFile file = Read(Counting("g", 3), Counting("K", 3, 3), Counting("p", 50));

        Assert.True(file.Named("g") is { IsUniform: true, Layout: ComponentLayout.Vector, Count: 1 });
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7, 8], file.Named("K").Row(0));
        Assert.Equal([2, 2], Read(Counting("k", 2), Counting("G", 2, 3, 3)).Arrays.Select(array => array.Count));
    }

    private static NdArray Counting(string name, params int[] extents) =>
        new(name, extents, [.. Enumerable.Range(0, (int)Columns.Product(extents)).Select(i => (double)i)]);

    private static DataFile Read(params NdArray[] arrays)
    {
        var file = new ArrayFile("data", "arrays");
        Array.ForEach(arrays, array => file.Add(array));
        return file.ToDataFile();
    }
}
