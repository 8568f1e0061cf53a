using Tensite.IO.Readers;

namespace Tensite.IO.Tests.Readers.EnSight;

public sealed class EnSightReaderTests : IDisposable
{
    private const string Start = "a\nb\nnode id off\nelement id off\npart\n1\nflow\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("text.case")]
    [InlineData("c.case")]
    [InlineData("fortran.case")]
    public void The_values_and_the_mesh_are_those_that_VTK_reads(string name)
    {
        DataFile file = Samples.Read(Fixture(name)), expected = Samples.Read(Fixture("expected.vtu"));

        Assert.All(expected.Arrays, array => Assert.Equal(array.Columns, file.Named(array.Name).Columns));
        Assert.All(expected.Meshes, mesh => Assert.Equal(mesh.Coordinates.Value, file.MeshAt(mesh.Location).Coordinates.Value));
        Assert.Equal([1, 11, 21, 31, 51, 41], file.Named("s").Row(0));
        file.AssertNotice("Read only 'solid'");
    }

    [Fact]
    public void A_part_and_a_time_can_be_chosen()
    {
        Assert.Equal([50, 49, 48], Samples.Read(Fixture("text.case"), new() { Zone = "wall" }).Named("u").Columns[0]);
        Assert.Equal([2, 12, 22], Samples.Read(Fixture("c.case"), new() { Snapshot = "0.5" }).Named("u").Row(0));
        Assert.Equal(24, Samples.Read(Fixture("c.case"), new() { Snapshot = "all" }).Named("u").Count);
    }

    [Theory]
    [InlineData("block\n3 1 1\n0.0e+00-1.0e+00-2.0e+00 0 0 0 0 0 0", "block\n5 6 7", "0 -1 -2", "5 6 7")]
    [InlineData("block uniform iblanked\n3 1 1\n1 0 0 2 1 1\n1 0 1", "block\n5 6 7", "1 5", "5 7")]
    [InlineData("block rectilinear range\n9 1 1\n2 4 1 1 1 1\n1 2 4 0 0", "block undef\n-1\n5 -1 7", "1 2 4", "5 NaN 7")]
    [InlineData("coordinates\n3\n1 2 3 0 0 0 0 0 0\ng_bar2\n1\n1 2", "coordinates partial\n1\n3\n7", "1 2 3", "NaN NaN 7")]
    [InlineData("coordinates\n4\n0 1 0 0 0 0 1 0 0 0 0 1\nnfaced\n1\n4\n3 3 3 3\n1 2 3 1 2 4 2 3 4 1 3 4",
        "coordinates\n5 6 7 8", "0 1 0 0", "5 6 7 8")]
    public void Blocks_blanking_and_missing_values_are_read(string geometry, string values, string x, string p)
    {
        DataFile file = Samples.Read(Case(geometry, values));

        Assert.Equal(x, string.Join(' ', file.MeshAt(Location.Points).Coordinates.Value[0]));
        Assert.Equal(p, string.Join(' ', file.Named("p").Columns[0]));
        Assert.Equal([[1.25]], file.Named("rho").Columns);
    }

    [Fact]
    public void One_file_may_hold_all_steps()
    {
        static string Step(string values) => $"BEGIN TIME STEP\np\npart\n1\nblock\n{values}\nEND TIME STEP\n";
        _folder.Write("g", Start + "block uniform\n2 1 1\n0 0 0 1 1 1");
        _folder.Write("all p", Step("1 2") + Step("3 4"));
        string path = _folder.Write("a.case", "FORMAT\ntype: ensight gold\nGEOMETRY\nmodel: g\nVARIABLE\n"
            + "scalar per node: 1 1 p \"all p\"\nTIME\ntime set: 1\nnumber of steps: 2\ntime values: 1 2\nFILE\nfile set: 1\n");

        Assert.Equal([1, 2, 3, 4], Samples.Read(path, new() { Snapshot = "all" }).Named("p").Columns[0]);
    }

    [Fact]
    public void A_part_that_claims_more_than_it_holds_is_refused()
    {
        Samples.AssertRefused(Case("coordinates\n600000000\n1 2 3", "coordinates\n1"), "claims");
        Samples.AssertRefused(Case("block uniform\n999 999 999\n0 0 0 1 1 1", "block\n1"), "claims");
    }

    [Theory]
    [InlineData("text", "case")]
    [InlineData("text", "geo")]
    [InlineData("text", "s")]
    [InlineData("c", "geo")]
    [InlineData("c", "04.u")]
    [InlineData("fortran", "geo")]
    public void A_damaged_file_gives_data_or_a_refusal(string encoding, string ending)
    {
        foreach (string file in Directory.GetFiles(Fixture(""), $"{encoding}.*"))
        {
            _folder.Write(Path.GetFileName(file), File.ReadAllBytes(file));
        }

        Mutations.Check(File.ReadAllBytes(Fixture($"{encoding}.{ending}")), damaged =>
        {
            _folder.Write($"{encoding}.{ending}", damaged);
            return Samples.Read(Path.Combine(_folder.Path, $"{encoding}.case"));
        }, count: 100);
    }

    private static string Fixture(string name) => Samples.PathOf("EnSight", name);

    private string Case(string geometry, string values)
    {
        _folder.Write("g", Start + geometry);
        _folder.Write("p", "p\npart\n1\n" + values);
        return _folder.Write("a.case", "# by hand\nFORMAT\ntype:  ensight gold\nGEOMETRY\nmodel: g\nVARIABLE\n"
            + "scalar per node: p p\nconstant per case: rho 1.25\n");
    }
}
