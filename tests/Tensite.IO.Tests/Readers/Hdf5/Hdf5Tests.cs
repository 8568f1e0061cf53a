using Tensite.IO.Problems;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Readers;

namespace Tensite.IO.Tests.Readers.Hdf5;

/// <summary>The ways in which HDF5 stores a dataset, and what NetCDF's attributes and dimensions mean.</summary>
public sealed class Hdf5Tests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_chunk_index_gives_the_values_that_were_written()
    {
        DataFile file = Read("chunks.h5");

        Assert.Equal(15, file.Arrays.Count);
        Assert.All(file.Arrays, array => Assert.All(Enumerable.Range(0, 12), row =>
            Assert.Equal([10 * row + 1, 10 * row + 2, 10 * row + 3], array.Row(row))));
    }

    [Fact]
    public void Long_indexes_are_followed_through_their_pages_and_inner_nodes()
    {
        DataFile file = Read("chunks-many.h5");

        Assert.Equal([-1, 2097, 2098, 2099], file.Named("pages").Columns[0][^4..]);
        Assert.Equal([-1, 597, 598, 599], file.Named("secondary").Columns[0][^4..]);
        Assert.Equal([-1, 134_497, 134_498, 134_499], file.Named("secondary_pages").Columns[0][^4..]);
        Assert.Equal(Enumerable.Range(0, 40).Select(row => 3.0 * row + 2), file.Named("tree").Columns[2]);
        file.AssertNotice("597 values of 'secondary' were never written");
    }

    [Fact]
    public void A_damaged_index_costs_only_its_dataset()
    {
        byte[] bytes = File.ReadAllBytes(Samples.PathOf("Hdf5", "chunks.h5"));
        bytes[bytes.AsSpan().IndexOf("FADB"u8) + 14]++;
        DataFile file = Samples.Read(_folder.Write("damaged.h5", bytes));

        Assert.Equal(14, file.Arrays.Count);
        file.AssertNotice("fails its checksum");
    }

    [Fact]
    public void Records_with_text_of_varying_length_give_their_numbers() =>
        Assert.Equal([1.5], Read("flow.h5").Named("notes/value").Columns[0]);

    [Fact]
    public void Each_way_to_mark_a_value_as_missing_is_understood()
    {
        DataFile file = Read("conventions.nc");

        Assert.Equal(12, file.Arrays.Count);
        Assert.All(file.Arrays, array => Assert.Equal([1, double.NaN, 3, double.NaN], array.Columns[0]));
        file.AssertNotice("'ranged' has 2 values outside its valid range");
    }

    [Theory]
    [InlineData("axes.h5")]
    [InlineData("labels.h5")]
    public void Scales_and_labels_tell_the_axes_of_a_square_grid_apart(string name)
    {
        DataFile file = Read(name);

        Assert.Equal((2.0, 10.0), (file.Named("mesh/x").Columns[0][6], file.Named("mesh/y").Columns[0][6]));
    }

    [Fact]
    public void Axes_in_a_group_are_the_coordinates_and_take_the_units_of_x_and_y()
    {
        File.Copy(Samples.PathOf("Hdf5", "axes.h5"), Path.Combine(_folder.Path, "axes.h5"));
        string path = _folder.Write("problem.toml", """
            data = "axes.h5"
            target = "slope"
            inputs = ["p"]
            fields = { x = "mm", y = "mm", p = "m", height = { from = "mesh/y", unit = "m" } }
            define = { slope = "norm(grad(height))" }
            """);

        Field slope = ProblemLoader.Load(ProblemFile.Read(path), new LoadContext()).Problem.Target;
        Assert.All(slope.Components[0], value => Assert.Equal(1000, value, 1e-6));
    }

    private static DataFile Read(string name) => Samples.Read(Samples.PathOf("Hdf5", name));
}
