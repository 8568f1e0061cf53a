using System.Text.Json;
using Tensite.IO.Readers;

namespace Tensite.IO.Tests.Readers.Arrays;

/// <summary>Other people's VTK, OpenFOAM and MAT files, which cannot be part of the repository.</summary>
public class PublicSampleTests
{
    [Fact]
    public void Vtk_files_have_the_values_that_VTK_reads()
    {
        using var expected = JsonDocument.Parse(File.ReadAllText(PathOf("vtk/EXPECTED.json")));
        foreach (JsonProperty sample in expected.RootElement.GetProperty("files").EnumerateObject())
        {
            DataFile file = Samples.Read(PathOf($"vtk/{sample.Name}"));
            Assert.All(sample.Value[0].EnumerateObject().Where(entry => entry.Name.Contains(':')), entry =>
            {
                DataArray array = Assert.Single(file.Arrays, array => entry.Name
                    == (array.Location == Location.Cells ? "cell:" : "point:") + array.Name);
                double sum = entry.Value.GetProperty("sum").GetDouble();

                // VTK rounds text to single precision where the file says "float".
                Assert.Equal(sum, array.Columns.Sum(column => column.Sum()), 1e-7 * Math.Abs(sum));
                Assert.Equal(entry.Value.GetProperty("shape")[0].GetInt32(), array.Count);
            });
        }
    }

    [Theory]
    [InlineData("asciigz")]
    [InlineData("bin")]
    public void OpenFoam_encodings_agree(string encoding)
    {
        DataFile file = Samples.Read(PathOf($"openfoam/{encoding}"));

        Assert.Equal(Enumerable.Repeat(64, 6), file.Arrays.Select(array => array.Count));
        Samples.AssertClose(Samples.Read(PathOf("openfoam/ascii")).Named("U").Columns, file.Named("U").Columns, 1e-4);
    }

    [Theory]
    [InlineData("v6")]
    [InlineData("v7")]
    [InlineData("v7.3")]
    public void Matlab_versions_agree(string version)
    {
        DataFile Read(string name) => Samples.Read(PathOf($"mat/matjl/{version}/{name}.mat"));

        Assert.Equal([1, 3], Read("array").Named("a2x2").Row(0));
        Assert.Equal([1, 3, 4, 2], Read("array").Named("a2x2x2").Row(0));
        Assert.Equal(Enumerable.Repeat(1.0, 11), Read("simple").Arrays.Select(array => array.Columns[0][0]));
        Assert.Equal([1, 2, 3], Read("struct").Named("s/c").Columns[0]);
        Assert.Equal([1, 2], Read("struct").Named("s2/a").Columns[0]);
        Assert.All(["cell", "complex", "sparse", "string"], name => Read(name).AssertNotice("Skipped"));
    }

    [Theory]
    [InlineData("6.1_SOL2")]
    [InlineData("7.4_GLNX86")]
    public void Matlab_byte_orders_agree(string machine) =>
        Assert.Equal([7, 9, 11, 8, 10, 12], Samples.Read(PathOf($"mat/scipy/test3dmatrix_{machine}.mat")).Arrays[0].Row(1));

    private static string PathOf(string name) => Path.Combine(SharedFiles.Find("formats"), name);
}
