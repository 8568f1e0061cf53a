using Tensite.IO.Readers;

namespace Tensite.IO.Tests.Readers.Vtk;

public sealed class VtkReaderTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Grids =>
    [
        "grid.vti", "grid.vtr", "grid.vts", "grid.vtu", "grid.vtp", "turned.vti", "ascii.vtu", "inline.vtu",
        "inline-zlib-blocks.vtu", "raw.vtu", "raw-big-endian.vtu", "lz4.vtu", "vti-text.vtk", "vti-binary.vtk", "vtr-text.vtk",
        "vtr-binary.vtk", "vts-text.vtk", "vts-binary.vtk", "vtu-text.vtk", "vtu-binary.vtk", "vtp-text.vtk", "vtp-binary.vtk",
        "vtu-text-5.1.vtk", "vtu-binary-4.2.vtk", "lzma.vtu",
    ];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Grids))]
    [InlineData("pieces.pvtu")]
    [InlineData("ghosts.pvtu")]
    [InlineData("blocks.vtm")]
    public void Points_and_cell_centres_are_those_of_VTK(string name)
    {
        DataFile file = Samples.Read(Fixture(name));

        Samples.AssertClose(file.Named("at point").Columns, file.MeshAt(Location.Points).Coordinates.Value, 1e-12);
        Samples.AssertClose(file.Named("centre").Columns, file.MeshAt(Location.Cells).Coordinates.Value, 1e-12);
        Assert.Equal([-4, -3, -2, -1, 0, 1, 2, 3, 4], file.Named("T").Row(5));
        Assert.True(file.Named("T") is { Layout: ComponentLayout.RowByRow, Location: Location.Cells });
    }

    [Theory]
    [InlineData("grid.vts", new[] { 1, 4, 12 })]
    [InlineData("grid.vtu", new[] { 1, 4, 5, 12, 13, 16, 17 })]
    public void Neighbours_follow_the_connectivity(string name, int[] ofFirstPoint)
    {
        DataFile file = Samples.Read(Fixture(name));

        Assert.Equal([0, 2, 4], file.MeshAt(Location.Cells).NeighboursOf(1));
        Assert.Equal(ofFirstPoint, file.MeshAt(Location.Points).NeighboursOf(0));
    }

    [Theory]
    [InlineData("pieces.pvtu")]
    [InlineData("ghosts.pvtu")]
    public void Each_point_and_cell_of_a_parallel_file_counts_once(string name) =>
        Assert.Equal([24, 6, 6], Samples.Read(Fixture(name)).Arrays.Select(array => array.Count));

    [Theory]
    [InlineData("extras-text.vtk")]
    [InlineData("extras-binary.vtk")]
    [InlineData("extras.vti")]
    public void Component_names_overrule_the_order_and_text_is_stepped_over(string name)
    {
        DataFile file = Samples.Read(Fixture(name));

        Assert.Equal([11, 22, 33, 12, 23, 13], file.Named("S").Row(0));
        Assert.Equal([0, 1, 2, 3, 4, 5], file.Named("last").Columns[0]);
        Assert.True(file.Named("nu") is { IsUniform: true, Columns: [[0.5]] });
        file.AssertNotice("'words'");
    }

    [Fact]
    public void A_table_is_read_and_three_named_components_are_a_plane_tensor()
    {
        DataArray stress = Samples.Read(_folder.Write("plane.vtt", """
            <VTKFile type="Table"><Table><Piece NumberOfRows="1"><RowData>
            <DataArray type="Float64" Name="S" NumberOfComponents="3"
              ComponentName0="S11" ComponentName1="S22" ComponentName2="S12">11 22 12</DataArray>
            </RowData></Piece></Table></VTKFile>
            """)).Named("S");

        Assert.Equal([11, 12, 12, 22], stress.Row(0));
        Assert.Equal(ComponentLayout.RowByRow, stress.Layout);
    }

    [Fact]
    public void A_block_is_chosen_by_name_or_number()
    {
        string path = Fixture("blocks.vtm");

        Assert.Equal(12, Samples.Read(path).Named("T").Count);
        Assert.Equal(11, Samples.Read(path, new() { Zone = "right" }).Named("at point").Columns[0][0]);
        Assert.Equal(6, Samples.Read(path, new() { Zone = "1" }).Named("T").Count);
        Samples.AssertRefused(path, "left, right", new() { Zone = "3" });
    }

    [Fact]
    public void A_collection_gives_the_latest_time_or_the_series()
    {
        string path = _folder.Write("run.pvd", Collection(("10", Fixture("grid.vti")), ("2.5", Fixture("grid.vtr"))));

        Mesh series = Samples.Read(path, new() { Snapshot = "all" }).MeshAt(Location.Cells);

        Assert.Equal(11, Samples.Read(path).Named("at point").Columns[0][0]);
        Assert.Equal([2.5, 10], series.Time![5..7]);
        Assert.Equal([6, 8, 10], series.NeighboursOf(7));
    }

    [Fact]
    public void A_series_file_is_a_collection()
    {
        _folder.Write("a.vti", Image("0 1 0 0 0 0", "1 2"));
        string path = _folder.Write("a.vti.series", """
            { "file-series-version": "1.0", "files": [{ "name": "a.vti", "time": 2 }, { "name": "a.vti", "time": 0.5 }] }
            """);

        Assert.Equal([0.5, 0.5, 2, 2], Samples.Read(path, new() { Snapshot = "all" }).Meshes[0].Time!);
        Mutations.Check(File.ReadAllBytes(path), bytes => Samples.Read(_folder.Write("damaged", bytes)), count: 150);
    }

    [Fact]
    public void The_face_lengths_of_a_legacy_polyhedron_are_not_points()
    {
        string path = _folder.Write("polyhedron.vtk", """
            # vtk DataFile Version 2.0

            ASCII
            DATASET UNSTRUCTURED_GRID
            POINTS 5 float  0 0 0  4 0 0  0 4 0  0 0 4  9 9 9
            CELLS 1 18  17 4  3 0 1 2  3 0 1 3  3 0 2 3  3 1 2 3
            CELL_TYPES 1  42
            CELL_DATA 1
            SCALARS p float
            7
            """);

        Assert.Equal([1, 1, 1], Samples.Read(path).Meshes[0].Coordinates.Value.Row(0));
        Mutations.Check(File.ReadAllBytes(path));
    }

    [Fact]
    public void A_group_that_includes_itself_is_refused() => Samples.AssertRefused(
        _folder.Write("loop.vtm", Xml("vtkMultiBlockDataSet", "<DataSet file='loop.vtm'/><DataSet file='loop.vtm'/>")),
            "in itself");

    [Fact]
    public void A_missing_piece_is_named() =>
        Samples.AssertRefused(_folder.Write("run.pvd", Collection(("0", "gone.vtu"))), "'gone.vtu'");

    [Fact]
    public void Entities_are_not_resolved()
    {
        string entity = $"<!DOCTYPE VTKFile [<!ENTITY e SYSTEM '{new Uri(_folder.Write("value.txt", "1"))}'>]>";

        Samples.AssertRefused(_folder.Write("e.vti", entity + Image("0 0 0 0 0 0", "&e;")), "entity");
    }

    [Fact]
    public void A_grid_that_claims_more_than_it_holds_is_refused() =>
        Samples.AssertRefused(_folder.Write("large.vti", Image("0 999 0 999 0 999", "1 2")), "2 of its 1000000000");

    [Theory]
    [InlineData("00 01 02 11 12 22", "1 4 6 2 5 3")]
    [InlineData("(0,0) (1,1) (2,2) (1,2) (0,2) (0,1)", "1 2 3 6 4 5")]
    [InlineData("SX SY SZ SYZ SXZ SXY", "1 2 3 6 4 5")]
    [InlineData("0 1 2 3 4 5", "1 2 3 4 5 6")]
    public void Six_components_go_by_their_names_or_else_the_order_is_said(string names, string values)
    {
        string attributes = string.Concat(names.Split(' ').Select((name, i) => $" ComponentName{i}='{name}'"));
        string text = Image("0 0 0 0 0 0", "1 2 3 4 5 6")
            .Replace("Name='p'", $"Name='p' NumberOfComponents='6'{attributes}", StringComparison.Ordinal);
        DataArray array = Samples.Read(_folder.Write("a.vti", text)).Named("p");

        Assert.Equal(values, string.Join(' ', array.Row(0)));
        Assert.Equal(names[1] == ' ', array.AssumedOrder is not null);
    }

    [Theory]
    [InlineData("sampleSurface", "4 -1 0 5 1 6", true)]
    [InlineData("sampleSurface", "4 5 6 -1 1 0", false)]
    [InlineData("other", "4 -1 0 5 1 6", false)]
    public void A_sampled_surface_has_the_order_of_OpenFOAM_unless_its_values_object(string title, string values, bool isFoam)
    {
        string text = $"# vtk DataFile Version 2.0\n{title}\nASCII\nDATASET POLYDATA\nPOINTS 1 float 0 0 0\n"
            + $"POINT_DATA 1\nFIELD attributes 1\nR 6 1 float\n{values}";

        Assert.Equal(isFoam, Samples.Read(_folder.Write("a.vtk", text)).Named("R").Layout == ComponentLayout.FoamSymmetric);
    }

    [Fact]
    public void The_edges_of_bricks_are_the_links_of_the_same_structured_grid()
    {
        Mesh bricks = Samples.Read(Fixture("grid.vtu")).MeshAt(Location.Points);
        Mesh lattice = Samples.Read(Fixture("grid.vts")).MeshAt(Location.Points);

        Assert.Equal(lattice.Neighbours!.Value.Indices, bricks.Cells!()!.Edges(24)!.Indices);
    }

    [Fact]
    public void A_hidden_cell_hides_the_points_that_only_it_has()
    {
        string ghosts = "<CellData><DataArray type='UInt8' Name='vtkGhostType'>0 32</DataArray></CellData></Piece>";
        string text = Image("0 2 0 0 0 0", "1 2 3").Replace("</Piece>", ghosts, StringComparison.Ordinal);

        Assert.Equal([1, 2], Samples.Read(_folder.Write("a.vti", text)).Named("p").Columns[0]);
    }

    [Theory]
    [MemberData(nameof(Grids))]
    [InlineData("extras-text.vtk")]
    [InlineData("extras-binary.vtk")]
    [InlineData("ghosts_0.vtu")]
    public void A_damaged_file_gives_data_or_a_refusal(string name) =>
        Mutations.Check(File.ReadAllBytes(Fixture(name)), count: 100);

    [Fact]
    public void A_damaged_group_gives_data_or_a_refusal()
    {
        _folder.Write("a.vti", Image("0 1 0 0 0 0", "1 2"));
        _folder.Write("b.pvti", Xml("PImageData", "<Piece Source='a.vti'/><Piece Source='a.vti'/>"));
        string blocks = Xml("vtkMultiBlockDataSet", "<Block name='b'><DataSet file='a.vti'/><DataSet file='b.pvti'/></Block>");
        foreach (string text in (string[])[blocks, Collection(("1", "a.vti"), ("2", "b.pvti"))])
        {
            Mutations.Check(File.ReadAllBytes(_folder.Write("group", text)),
                bytes => Samples.Read(_folder.Write("group", bytes), new() { Snapshot = "all" }), count: 150);
        }
    }

    private static string Fixture(string name) => Samples.PathOf("Vtk", name);

    private static string Xml(string type, string body) => $"<VTKFile type='{type}'><{type}>{body}</{type}></VTKFile>";

    private static string Image(string extent, string values) => Xml("ImageData",
        $"<Piece Extent='{extent}'><PointData><DataArray type='Float64' Name='p'>{values}</DataArray></PointData></Piece>");

    private static string Collection(params (string Time, string File)[] entries) =>
        Xml("Collection", string.Concat(entries.Select(entry => $"<DataSet timestep='{entry.Time}' file='{entry.File}'/>")));
}
