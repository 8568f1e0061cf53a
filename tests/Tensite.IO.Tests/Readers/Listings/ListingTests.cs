using System.Text;
using Tensite.IO.Readers;
using Tensite.IO.Readers.Listings;
using Tensite.IO.Tests.Readers.Text;

namespace Tensite.IO.Tests.Readers.Listings;

/// <summary>CalculiX 2.20 wrote cube.dat from cube.inp, and LAMMPS wrote the other fixtures from in.lj.</summary>
public class ListingTests
{
    private const string Abaqus = """
        Field Output Report, written Mon Mar  2 10:15:00 2026
           Step: Step-1
           Frame: Increment      1: Step Time =   0.5000
        Field Output reported at nodes for part: A-1
              Node Label            U.U1
                                  @Loc 1
        --------------------------------
                       1              9.
           Step: Step-1
           Frame: Increment      2: Step Time =    1.000
        Field Output reported at integration points for part: A-1
           Element Label   Int Pt          LE.LE12 S.Max. Principal
                                            @Loc 1           @Loc 1
        -----------------------------------------------------------
                       1        1          4.E-03               30.
                       1        2          8.E-03          No Value
          Minimum                          4.E-03               30.
              At Element                        1                 1
        Field Output reported at integration points for part: B-1
         Element   Int          LE.LE12
           Label    Pt           @Loc 1
        -------------------------------
          S.Max. Principal
                    @Loc 1
        ------------------
               1     1           2.E-03
                       50.

        """;

    private const string Ansys = """
         PRINT S    NODAL SOLUTION PER NODE
          ***** POST1 NODAL STRESS LISTING *****
          LOAD STEP=     1  SUBSTEP=     1
           TIME=    1.0000      LOAD CASE=   0
            NODE    SX          SXY
               1-0.20000E+01-0.30000E+01
        1
          ***** POST1 NODAL STRESS LISTING *****
          LOAD STEP=     1  SUBSTEP=     1
           TIME=    1.0000      LOAD CASE=   0
            NODE    SX          SXY
               7  4.0000      5.0000
         MINIMUM VALUES
         NODE          1           1
         VALUE  -2.0000     -3.0000
          ***** POST1 NODAL ELASTIC STRAIN LISTING *****
          LOAD STEP=     1  SUBSTEP=     1
           TIME=    1.0000      LOAD CASE=   0
            NODE    EPELX       EPELXY
               7  0.10000     0.60000
               1  0.20000     0.80000

        """;

    private const string AnsysElements = """
          ***** POST1 ELEMENT NODAL STRESS LISTING *****
          ELEMENT=       1        PLANE182
            NODE    SX
               5  1.5000
          ELEMENT=       2        PLANE182
            NODE    SX
               5  2.5000

        """;

    private const string Sparta = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF CELLS\n1\nITEM: BOX BOUNDS oo\n0 1\nITEM: CELLS id T\n4 0\n"
        + "ITEM: TIMESTEP\n50\nITEM: NUMBER OF CELLS\n2\nITEM: BOX BOUNDS oo\n0 1\nITEM: CELLS id T\n4 300\n5 310\n";

    private const string Log = "LAMMPS (29 Sep 2021)\n  1 by 1 by 1 MPI processor grid\nPer MPI rank memory allocation = 3\n"
        + "Step Temp\n0 1.4\nWARNING: slow\n10 0.9\nLoop time of 0.1 on 1 procs\n100.0% CPU use\n"
        + "Per MPI rank memory allocation = 3\nStep Press\n20 5\nLoop time of 0.1 on 1 procs\n";

    private const string Comsol = "% Model: a.mph\n% Length unit: mm\n% Coordinates\n0 1\n2 3\n% Elements (segments)\n1 2\n"
        + "% Data (T (K))\n300\n310\n% Data (u)\n5\n6\n";

    [Theory]
    [InlineData(
        Abaqus, null, null, "Element Label: 1 1 1 | Int Pt: 1 2 1 | LE.LE12: 0.002 0.004 0.001 | S.Max. Principal: 30 NaN 50")]
    [InlineData(Abaqus, null, "B-1", "Element Label: 1 | Int Pt: 1 | LE.LE12: 0.001 | S.Max. Principal: 50")]
    [InlineData(Abaqus, "0.5", null, "Node Label: 1 | U.U1: 9")]
    [InlineData(Ansys, null, null, "NODE: 1 7 | SX: -2 4 | SXY: -3 5 | EPELX: 0.2 0.1 | EPELXY: 0.4 0.3")]
    [InlineData(AnsysElements, null, null, "ELEM: 1 2 | NODE: 5 5 | SX: 1.5 2.5")]
    [InlineData(" NODE SXY SYZ\n 1 2 3\n MINIMUM VALUES\n NODE 1 1\n VALUE 2 3\n", null, null, "NODE: 1 | SXY: 2 | SYZ: 3")]
    [InlineData(Sparta, null, null, "id: 4 5 | T: 300 310")]
    [InlineData(Sparta, "0", null, "id: 4 | T: 0")]
    [InlineData(Sparta, "all", null, "id: 4 4 5 | T: 0 300 310 | timestep: 0 50 50")]
    [InlineData(Log, null, null, "Step: 0 10 20 | Temp: 1.4 0.9 NaN | Press: NaN NaN 5")]
    [InlineData(Comsol, null, null, "x [mm]: 0 2 | y [mm]: 1 3 | T [K]: 300 310 | u: 5 6")]
    [InlineData("# a\n# b\n# n y u\n5 2\n1 0 1\n2 1 2\n9 2\n1 0 3\n2 1 4\n", null, null, "n: 1 2 | y: 0 1 | u: 3 4")]
    public void Each_value_stands_under_its_own_heading(string text, string? snapshot, string? zone, string expected) =>
        Assert.Equal(expected, DelimitedReaderTests.Show(Read(text, new ReadOptions { Snapshot = snapshot, Zone = zone })));

    [Fact]
    public void The_stresses_and_strains_of_CalculiX_are_joined_as_its_material_demands()
    {
        const double Shear = 210000 / 2.6;
        DataFile file = Samples.Read(Samples.PathOf("Listings", "cube.dat"), new ReadOptions { Snapshot = "1", Zone = "EALL" });

        Assert.Equal(-1.110593, file.Named("sxy").Columns[0][0]);
        Assert.Equal(0.7886751, file.Named("x").Columns[0][1]);
        Assert.All(Enumerable.Range(0, 8), row => Assert.Equal(
            file.Named("syz").Columns[0][row], 2 * Shear * file.Named("mechanical strains eyz").Columns[0][row], 1e-4));
    }

    [Theory]
    [InlineData("chunk.txt", "20", "vy", 1, 0.393758)]
    [InlineData("rdf.txt", "10", "c_rdf[3]", 3, 54.1)]
    [InlineData("custom.dump", "0", "c_s[6]", 1, 0.609346)]
    public void Reads_what_LAMMPS_writes(string name, string step, string column, int row, double value)
    {
        DataFile file = Samples.Read(Samples.PathOf("Listings", name), new ReadOptions { Snapshot = step });

        Assert.Equal((4, value), (file.Named(column).Count, file.Named(column).Columns[0][row]));
    }

    [Fact]
    public void A_frame_that_is_cut_off_is_refused_and_leaves_the_others_readable()
    {
        string text = Sparta[..^"5 310\n".Length];

        Assert.Contains("its header says 2", Assert.Throws<InputException>(() => Read(text)).Message, StringComparison.Ordinal);
        Assert.Equal(1, Read(text, new ReadOptions { Snapshot = "0" }).Arrays[0].Count);
    }

    [Fact]
    public void Short_rows_under_very_many_names_are_refused()
    {
        string text = $"ITEM: ATOMS {string.Join(' ', Enumerable.Range(0, 5000).Select(i => $"c{i}"))}\n1\n2\n";

        Assert.Contains("too short", Assert.Throws<InputException>(() => Read(text)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Abaqus)]
    [InlineData(Ansys)]
    [InlineData(AnsysElements)]
    [InlineData(Sparta)]
    [InlineData(Log)]
    [InlineData(Comsol)]
    public void A_damaged_listing_gives_data_or_a_refusal(string text) => CheckDamaged(Encoding.UTF8.GetBytes(text));

    [Theory]
    [InlineData("cube.dat")]
    [InlineData("chunk.txt")]
    [InlineData("custom.dump")]
    public void A_damaged_file_gives_data_or_a_refusal(string name) =>
        CheckDamaged(File.ReadAllBytes(Samples.PathOf("Listings", name)));

    private static void CheckDamaged(byte[] original) =>
        Mutations.Check(original, bytes => Read(bytes, new ReadOptions { Snapshot = "all" }), count: 150);

    private static DataFile Read(string text, ReadOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    private static DataFile Read(byte[] bytes, ReadOptions? options)
    {
        var source = new DataSource("listing", bytes);
        ListingFormat format = ListingReader.FormatOf(source) ?? throw new InputException("It is no listing.");
        return ListingReader.Read(source, format, options ?? new ReadOptions());
    }
}
