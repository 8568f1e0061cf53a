using Tensite.IO.Readers;

namespace Tensite.IO.Tests.Readers.CalculiX;

public sealed class FrdReaderTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("text.frd", 20)]
    [InlineData("binary.frd", 20)]
    [InlineData("set.frd", 4)]
    public void The_results_are_those_of_the_strain_that_ccx_was_given(string name, int nodes)
    {
        DataFile file = Samples.Read(Fixture(name));
        double[][] at = file.MeshAt(Location.Points).Coordinates.Value;
        double[][] Uniform(params double[] values) => [.. values.Select(value => Enumerable.Repeat(value, nodes).ToArray())];
        double[] Along(double x, double y, double z) =>
            [.. Enumerable.Range(0, nodes).Select(row => 1e-3 * (x * at[0][row] + y * at[1][row] + z * at[2][row]))];

        Samples.AssertClose([Along(1, 2, 3), Along(0, -4, 5), Along(0, 0, 6)], file.Named("DISP").Columns, 1e-8);

        // ccx extrapolates to the nodes with weights of five digits.
        Samples.AssertClose(Uniform(1e-3, -4e-3, 6e-3, 1e-3, 2.5e-3, 1.5e-3), file.Named("TOSTRAIN").Columns, 1e-6);
        Samples.AssertClose(Uniform(2, -2, 6, 0.8, 2, 1.2), file.Named("STRESS").Columns, 1e-3);
        Assert.Equal(ComponentLayout.VtkSymmetric, file.Named("STRESS").Layout);
        file.AssertNotice("the latest of 2");
    }

    [Fact]
    public void A_series_has_its_times_and_a_brick_has_its_nodes_in_the_order_of_VTK()
    {
        Mesh mesh = Samples.Read(Fixture("text.frd"), new() { Snapshot = "all" }).MeshAt(Location.Points);

        Assert.Equal([0.5, 1], mesh.Time!.Distinct());
        Assert.Equal(Enumerable.Range(0, 20), mesh.Cells!()!.Cells[0].Corners);
    }

    [Fact]
    public void Short_records_long_exponents_and_continued_lines_are_read()
    {
        string[] lines =
        [
            "    1C", "    2C", " -1    7 1.00000E+00-2.00000E+00 3.00000E+00", " -3",
            "  100CL  101 1.000000000           1", " -4  SDV         7    1",
            .. "ABCDEFG".Select(name => $" -5  {name}           1    1    0    0"),
            " -1    71.00000E+000-2.00000E+0013.00000E-0024.00000E+0005.00000E+0006.00000E+000", " -2     -7.00000E+000", " -3",
        ];
        DataFile file = Samples.Read(_folder.Write("old.frd", string.Join("\r\n", lines)));

        Assert.Equal([1, -20, 0.03, 4, 5, 6, -7], file.Arrays.Select(array => array.Columns[0][0]));
        Assert.Equal("node 7", file.Named("SDV/G").PlaceOf!(0));
    }

    [Fact]
    public void A_block_that_claims_more_than_it_holds_is_refused() => Samples.AssertRefused(
        _folder.Write("large.frd", $"    1C\n    2C{1999999999,30}{3,38}\n"), "claims 1999999999");

    [Theory]
    [InlineData("text.frd")]
    [InlineData("binary.frd")]
    public void A_damaged_file_gives_data_or_a_refusal(string name) =>
        Mutations.Check(File.ReadAllBytes(Fixture(name)), count: 150, options: new() { Snapshot = "all" });

    private static string Fixture(string name) => Samples.PathOf("CalculiX", name);
}
