using System.Text;
using Tensite.IO.Readers;

namespace Tensite.IO.Tests.Readers.Xdmf;

public sealed class XdmfReaderTests : IDisposable
{
    // The layout of FEniCSx: a mesh, tags on its edges, and a series for each field.
    private const string SeriesPerField = """
        <?xml version="1.0"?>
        <!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" []>
        <Xdmf Version="3.0" xmlns:xi="https://www.w3.org/2001/XInclude"><Domain>
          <Grid Name="mesh" GridType="Uniform">
            <Topology TopologyType="Triangle" NumberOfElements="1"><DataItem Dimensions="1 3">0 1 2</DataItem></Topology>
            <Geometry GeometryType="XY"><DataItem Dimensions="3 2">0 0 3 0 0 6</DataItem></Geometry>
          </Grid>
          <Grid Name="edges" GridType="Uniform">
            <xi:include xpointer="xpointer(/Xdmf/Domain/Grid/Geometry)" />
            <Topology TopologyType="PolyLine" NodesPerElement="2"><DataItem Dimensions="2 2">0 1 1 2</DataItem></Topology>
            <Attribute Name="tags" Center="Cell"><DataItem Dimensions="2 1">4 5</DataItem></Attribute>
          </Grid>
          <Grid Name="E" GridType="Collection" CollectionType="Temporal">
            <Grid>MESH<Time Value="0" /><Attribute Name="E" Center="Cell"><DataItem>210</DataItem></Attribute></Grid>
          </Grid>
          <Grid Name="T" GridType="Collection" CollectionType="Temporal">
            <Grid>MESH<Time Value="0.1" /><Attribute Name="T"><DataItem>1 2 3</DataItem></Attribute></Grid>
            <Grid>MESH<Time Value="0.2" /><Attribute Name="T"><DataItem>4 5 6</DataItem></Attribute></Grid>
          </Grid>
        </Domain></Xdmf>
        """;

    private const string Include =
        """<xi:include xpointer="xpointer(/Xdmf/Domain/Grid[@GridType='Uniform'][1]/*[self::Topology or self::Geometry])" />""";

    private const string Lattice = """
        <!DOCTYPE Xdmf [<!ENTITY Size "2 3">]>
        <Xdmf><Domain>
          <DataItem Name="all" Dimensions="2 &Size;">0 1 2 3 4 5 10 11 12 13 14 15</DataItem>
          <Grid>
            <Topology TopologyType="2DCoRectMesh" Dimensions="&Size;" />
            <Geometry GeometryType="ORIGIN_DXDY"><DataItem>20 10</DataItem><DataItem>2 1</DataItem></Geometry>
            <Attribute Name="u" AttributeType="Vector">
              <DataItem ItemType="Function" Function="JOIN($0, $1, 0*$0)" Dimensions="&Size; 3">
                <DataItem ItemType="HyperSlab" Dimensions="&Size;">
                  <DataItem Dimensions="3 3">1 0 0  1 1 1  1 &Size;</DataItem>
                  <DataItem Reference="XML">/Xdmf/Domain/DataItem[@Name="all"]</DataItem>
                </DataItem>
                <DataItem Dimensions="&Size;">6 5 4 3 2 1</DataItem>
              </DataItem>
            </Attribute>
            <Attribute Name="lost"><DataItem Format="HDF" Dimensions="&Size;">lost.h5:/p</DataItem></Attribute>
          </Grid>
        </Domain></Xdmf>
        """;

    private readonly ScratchFolder _folder = new();

    private static string Fields => SeriesPerField.Replace("MESH", Include, StringComparison.Ordinal);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("heavy.xdmf")]
    [InlineData("inline.xdmf")]
    [InlineData("raw.xdmf")]
    public void Meshio_files_give_their_fields_and_mixed_cells(string name)
    {
        DataFile file = Samples.Read(Samples.PathOf("Xdmf", name));

        Assert.Equal([3, 3, 0], file.Named("u").Row(2));
        Assert.Equal(file.Named("u").Columns, file.MeshAt(Location.Points).Coordinates.Value);
        Assert.True(file.Named("S") is { Layout: ComponentLayout.FoamSymmetric, AssumedOrder: not null });
        Assert.Equal([6, 7, 8, 9, 10, 11], file.Named("S").Row(1));
        Assert.Equal([7, 8], file.Named("c").Columns[0]);
        Assert.Equal([4, 1, 0], file.MeshAt(Location.Cells).Coordinates.Value.Row(0));
        Assert.Equal([1], file.MeshAt(Location.Cells).NeighboursOf(0));
    }

    [Theory]
    [InlineData(null, new[] { 6.0 })]
    [InlineData("0.5", new[] { 4.5 })]
    [InlineData("all", new[] { 3, 4.5, 6 })]
    public void A_series_gives_the_chosen_times(string? snapshot, double[] expected)
    {
        DataFile file = Samples.Read(Samples.PathOf("Xdmf", "series.xdmf"), new() { Snapshot = snapshot });

        Assert.Equal(expected, file.Named("u").Columns[0].Where((_, row) => row % 5 == 1));
    }

    [Fact]
    public void Series_on_one_mesh_are_joined_and_tags_on_edges_left_out()
    {
        string path = _folder.Write("fields.xdmf", Fields);
        DataFile file = Samples.Read(path, new() { Snapshot = "all" });

        Assert.Equal([1, 2, 3, 4, 5, 6], file.Named("T").Columns[0]);
        Assert.Equal([210, 210], file.Named("E").Columns[0]);
        Assert.Equal([0.1, 0.2], file.MeshAt(Location.Cells).Time!);
        file.AssertNotice("Skipped 'tags'");
        Assert.Equal([4, 5], Samples.Read(path, new() { Zone = "edges" }).Named("tags").Columns[0]);
    }

    [Theory]
    [InlineData("11 12 21 22 0 0 0 0 0", "11 12 0 21 22 0 0 0 0")]
    [InlineData("11 0 0 22 0 0 0 0 0", "11 0 0 0 22 0 0 0 0")]
    [InlineData("11 12 22 0 0 0 0 0 0", "11 12 0 12 22 0 0 0 0")]
    [InlineData("0 12 12 0 0 0 0 0 0", "0 12 0 12 0 0 0 0 0")]
    [InlineData("0 12 0 12 0 0 0 0 0", "0 12 0 12 0 0 0 0 0")]
    [InlineData("11 12 0 21 22 0 0 0 0", "11 12 0 21 22 0 0 0 0")]
    [InlineData("11 12 0 21 22 0 0 0 33", "11 12 0 21 22 0 0 0 33")]
    public void Plane_tensors_that_FEniCSx_fills_up_with_zeros_are_put_in_their_places(string stored, string expected)
    {
        string text = Fields.Replace(">210<", $">{stored}<", StringComparison.Ordinal);

        Assert.Equal(expected, string.Join(' ', Samples.Read(_folder.Write("plane.xdmf", text)).Named("E").Row(0)));
    }

    [Fact]
    public void A_lattice_takes_slices_and_joins_and_a_lost_file_costs_only_its_field()
    {
        DataFile file = Samples.Read(_folder.Write("lattice.xmf", Lattice));

        Assert.Equal([14, 2, 0], file.Named("u").Row(4));
        Assert.Equal([11, 22, 0], file.MeshAt(Location.Points).Coordinates.Value.Row(4));
        file.AssertNotice("'lost.h5', which is missing");
    }

    [Theory]
    [InlineData("1 3\">0 1 2", "1 3\">0 1 3", "out of range")]
    [InlineData("Dimensions=\"3 2\"", "Dimensions=\"2000000000 2\"", "its Dimensions give")]
    [InlineData("/Xdmf/Domain/Grid/Geometry", "/Xdmf/Domain/Grid[2]", "included twice")]
    public void A_file_that_contradicts_itself_is_refused(string right, string wrong, string words) =>
        Samples.AssertRefused(_folder.Write("wrong.xdmf", Fields.Replace(right, wrong, StringComparison.Ordinal)), words);

    [Fact]
    public void An_entity_in_another_file_is_never_read()
    {
        string other = new Uri(_folder.Write("other.txt", "2 3")).AbsoluteUri;
        string text = Lattice.Replace("Size \"2 3\"", $"Size \"2 3\"><!ENTITY Other SYSTEM \"{other}\"", StringComparison.Ordinal)
            .Replace("6 5 4 3 2 1", "6 5 4 3 &Other;", StringComparison.Ordinal);

        Samples.AssertRefused(_folder.Write("entity.xdmf", text), "has 4 values");
    }

    [Fact]
    public void A_damaged_file_gives_data_or_a_refusal()
    {
        Mutations.Check(Encoding.UTF8.GetBytes(Fields), count: 150);
        Mutations.Check(Encoding.UTF8.GetBytes(Lattice), count: 150);
        Mutations.Check(File.ReadAllBytes(Samples.PathOf("Xdmf", "inline.xdmf")), count: 150);
    }
}
