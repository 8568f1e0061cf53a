using Tensite.IO.Problems;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Naming;
using Tensite.IO.Readers;
using Tensite.IO.Tests.Problems;

namespace Tensite.IO.Tests.Readers.Arrays;

/// <summary>MAT, NumPy, HDF5 and Parquet, on files that hold the same values.</summary>
public class ArrayFormatTests
{
    [Theory]
    [InlineData("NumPy", "flow.npz", "")]
    [InlineData("NumPy", "flow-fortran.npz", "")]
    [InlineData("NumPy", "flow-records.npy", "")]
    [InlineData("Matlab", "flow.mat", "")]
    [InlineData("Matlab", "flow-octave.mat", "")]
    [InlineData("Matlab", "flow-7.3.mat", "")]
    [InlineData("Matlab", "flow-4.mat", "")]
    [InlineData("Matlab", "structs.mat", "point/")]
    [InlineData("Matlab", "structs-octave.txt", "point/")]
    [InlineData("Matlab", "flow-octave.txt", "")]
    [InlineData("Hdf5", "flow-octave.h5", "")]
    [InlineData("Hdf5", "flow.h5", "")]
    [InlineData("Hdf5", "flow-latest.h5", "")]
    [InlineData("Hdf5", "flow-big-endian.h5", "")]
    [InlineData("Hdf5", "flow-records.h5", "table/")]
    [InlineData("Parquet", "flow.parquet", "")]
    [InlineData("Parquet", "flow-zstd.parquet", "")]
    public void Scalars_vectors_and_tensors_keep_their_order(string format, string name, string prefix)
    {
        DataFile file = Samples.Read(Samples.PathOf(format, name));
        DataArray k = file.Named(prefix + "k"), u = file.Named(prefix + "U"), g = file.Named(prefix + "G");

        Assert.Equal(Enumerable.Range(0, 12).Select(row => (double)row), Assert.Single(k.Columns));
        Assert.Equal([81, 82, 83], u.Row(8));
        Assert.Equal([811, 812, 813, 821, 822, 823, 831, 832, 833], g.Row(8));
        Assert.Equal((ComponentLayout.Vector, ComponentLayout.RowByRow), (u.Layout, g.Layout));
    }

    [Theory]
    [InlineData("NumPy", "flow.npz", "nu")]
    [InlineData("Matlab", "flow.mat", "run/fluid/nu")]
    [InlineData("Matlab", "flow-7.3.mat", "run/fluid/nu")]
    [InlineData("Matlab", "flow-octave.txt", "run/fluid/nu")]
    [InlineData("Hdf5", "flow-octave.h5", "run/fluid/nu")]
    [InlineData("Hdf5", "flow.h5", "run/fluid/nu")]
    public void A_single_number_is_uniform_and_text_is_skipped(string format, string name, string constant)
    {
        DataFile file = Samples.Read(Samples.PathOf(format, name));

        Assert.Equal(4, file.Arrays.Count(array => array.Name != "notes/value"));
        Assert.True(file.Named(constant) is { IsUniform: true, Columns: [[0.5]] });
        file.AssertNotice("'label'");
    }

    [Theory]
    [InlineData("NumPy", "pickled.npy", "never unpickled")]
    [InlineData("Hdf5", "mesh.cgns", "CGNS")]
    public void Other_variants_are_refused_by_name(string format, string name, string words) =>
        Samples.AssertRefused(Samples.PathOf(format, name), words);

    [Fact]
    public void A_lone_npy_array_is_named_after_its_file() =>
        Assert.Equal([12, 3, 3], Samples.Read(Samples.PathOf("NumPy", "G.npy")).Named("G").Shape);

    [Fact]
    public void Hdf5_attributes_give_units()
    {
        DataFile file = Samples.Read(Samples.PathOf("Hdf5", "flow.h5"));

        Assert.Equal("m^2/s^2", file.Named("k").Unit?.Dimension.ToString());
        Assert.Equal(1e-3, file.Named("U").Unit?.Scale);
        Assert.Equal("wombats", file.Named("G").UnknownUnit);
    }

    [Fact]
    public void NetCdf_conventions_give_values_and_axes()
    {
        DataFile file = Samples.Read(Samples.PathOf("Hdf5", "packed.h5"));

        Assert.Equal([100, 100.5, 101, double.NaN, 102], file.Named("p").Columns[0][..5]);
        Assert.Equal([0, 1, 2, 3, 0], file.Named("x").Columns[0][..5]);
        Assert.Equal([0, 0, 0, 0, 10], file.Named("y").Columns[0][..5]);
        Assert.True(file.Named("U") is { Layout: ComponentLayout.Vector, Count: 16 });
    }

    [Fact]
    public void A_pandas_frame_gives_its_columns_by_name() => Assert.Equal(
        [("frame/t", 2.5), ("frame/a", 5.0), ("frame/b", -5.0), ("frame/n", 5.0)],
        Samples.Read(Samples.PathOf("Hdf5", "pandas.h5")).Arrays.Select(array => (array.Name, array.Columns[0][5])));

    [Fact]
    public void An_unknown_filter_costs_only_its_dataset() =>
        Samples.Read(Samples.PathOf("Hdf5", "filters.h5")).AssertNotice("'plugin'");

    // LZF shrinks the first chunk, and leaves the second as it is.
    [Theory]
    [InlineData("lzf")]
    [InlineData("shuffled")]
    [InlineData("checked")]
    public void Lzf_chunks_are_read_whether_they_were_packed_or_not(string name)
    {
        DataFile file = Samples.Read(Samples.PathOf("Hdf5", "filters.h5"));

        Assert.Equal(file.Named("plain").Columns[0], file.Named(name).Columns[0]);
    }

    [Fact]
    public void Big_endian_attributes_unpack_values_too() =>
        Assert.Equal([100, 100.5, 101], Samples.Read(Samples.PathOf("Hdf5", "filters.h5")).Named("big").Columns[0][..3]);

    [Theory]
    [InlineData("NumPy", "complex.npz")]
    [InlineData("Matlab", "complex.mat")]
    [InlineData("Matlab", "complex-octave.txt")]
    [InlineData("Hdf5", "complex.h5")]
    public void Complex_numbers_are_read_only_if_they_are_all_but_real(string format, string name)
    {
        string path = Samples.PathOf(format, name);
        DataFile file = Samples.Read(path);

        Assert.Equal([81, 82, 83], Assert.Single(file.Arrays).Row(8));
        file.AssertNotice("'U' is read as real");
        Assert.Contains("complex numbers", new Catalogue([file], Location.Points).Missing("z"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("structs.mat")]
    [InlineData("structs-octave.txt")]
    public void Structs_that_hold_long_arrays_are_stacked(string name)
    {
        DataFile file = Samples.Read(Samples.PathOf("Matlab", name));

        Assert.Equal([11, 12, 13], file.Named("run/U").Row(13));
        Assert.Equal([300, 350], file.Named("run/T").Columns[0][11..13]);
        Assert.Equal(22, file.Named("run/k").Count);
        Mutations.Check(File.ReadAllBytes(file.Path), count: 50);
    }

    [Fact]
    public void A_damaged_array_of_an_archive_costs_only_itself()
    {
        using var folder = new ScratchFolder();
        byte[] bytes = File.ReadAllBytes(Samples.PathOf("NumPy", "flow.npz"));
        bytes[bytes.AsSpan().IndexOf(BitConverter.GetBytes(82.0))]++;
        DataFile file = Samples.Read(folder.Write("flow.npz", bytes));

        Assert.Equal(["k", "G", "nu"], file.Arrays.Select(array => array.Name));
        Assert.Contains("checksum", new Catalogue([file], Location.Points).Missing("U"), StringComparison.Ordinal);
    }

    [Fact]
    public void Octave_text_has_ranges_and_missing_values_and_its_cells_are_passed_over()
    {
        DataFile file = Samples.Read(Samples.PathOf("Matlab", "extras-octave.txt"));

        Assert.Equal(["gap", "s/a", "x"], file.Arrays.Select(array => array.Name).Order());
        Assert.Equal([0, 0.1, 0.2, 0.3], file.Named("x").Columns[0].Select(x => Math.Round(x, 12)));
        Assert.Equal([1, double.NaN, 3, 4], file.Named("gap").Columns[0]);
        Mutations.Check(File.ReadAllBytes(file.Path), count: 100);
        Mutations.Check(File.ReadAllBytes(Samples.PathOf("Matlab", "flow-octave.txt")), count: 100);
    }

    [Theory]
    [InlineData("tables.npz", "k", "X_0 X_1 X_2 X_3 X_4")]
    [InlineData("U.npy", "U:1", "U_0 U_2")]
    public void The_columns_of_a_bare_table_are_inputs_where_there_are_no_others(string name, string target, string inputs)
    {
        var problem = ProblemFile.ForData([Samples.PathOf("NumPy", name)], target);

        Assert.Equal(inputs, ProblemLoader.Load(problem, new LoadContext()).InputNames());
    }

    [Theory]
    [InlineData("NumPy", "flow.npz")]
    [InlineData("NumPy", "flow-fortran.npz")]
    [InlineData("NumPy", "flow-records.npy")]
    [InlineData("NumPy", "G.npy")]
    [InlineData("Matlab", "flow.mat")]
    [InlineData("Matlab", "flow-octave.mat")]
    [InlineData("Matlab", "flow-7.3.mat")]
    [InlineData("Hdf5", "flow.h5")]
    [InlineData("Hdf5", "flow-latest.h5")]
    [InlineData("Hdf5", "flow-records.h5")]
    [InlineData("Matlab", "flow-4.mat")]
    [InlineData("Matlab", "structs.mat")]
    [InlineData("Hdf5", "filters.h5")]
    [InlineData("Hdf5", "chunks.h5")]
    [InlineData("Hdf5", "conventions.nc")]
    [InlineData("Parquet", "arrow-checksums.parquet")]
    [InlineData("Parquet", "flow.parquet")]
    [InlineData("Parquet", "flow-zstd.parquet")]
    public void A_damaged_file_gives_data_or_a_refusal(string format, string name)
    {
        using var folder = new ScratchFolder();
        byte[] bytes = File.ReadAllBytes(Samples.PathOf(format, name));

        Samples.AssertRefused(folder.Write(name, bytes[..^20]), "cut off");
        Mutations.Check(bytes, count: 100);
    }
}
