using Tensite.IO.Readers;

namespace Tensite.IO.Tests.Readers.Parquet;

public class ParquetTests
{
    [Theory]
    [InlineData("arrow-v2-snappy-dictionary.parquet")]
    [InlineData("arrow-v2-gzip-delta.parquet")]
    [InlineData("arrow-v2-brotli-plain.parquet")]
    [InlineData("arrow-v1-lz4hadoop-delta.parquet")]
    public void Pages_of_both_versions_are_read_in_every_encoding(string name)
    {
        DataFile file = Samples.Read(Samples.PathOf("Parquet", name));
        void Check(string column, int component, Func<int, double> value) =>
            Assert.Equal(Enumerable.Range(0, 300).Select(value), file.Named(column).Columns[component]);

        Check("k", 0, k => k);
        Check("flag", 0, k => k % 3 == 1 ? 1 : 0);
        Check("narrow", 0, k => k % 7 - 3);
        Check("wide", 0, k => k % 2 == 0 ? long.MinValue : (long)k << 40);
        Check("large", 0, k => k % 2 == 0 ? uint.MaxValue : k);
        Check("gaps", 0, k => k % 5 == 2 ? double.NaN : k / 2.0);
        Check("money", 0, k => (k + 1) / -4.0);
        Check("U", 1, k => k == 7 ? double.NaN : -k);
        Check("G", 1, k => k % 5);
        Assert.Equal([1, 2, 3, 4], file.Named("G").Row(2));
        Mutations.Check(File.ReadAllBytes(file.Path), count: 50);
    }

    [Fact]
    public void Half_floats_are_read_and_a_page_that_fails_its_checksum_costs_only_its_column()
    {
        using var folder = new ScratchFolder();
        byte[] bytes = File.ReadAllBytes(Samples.PathOf("Parquet", "arrow-checksums.parquet"));
        bytes[bytes.AsSpan().IndexOf(BitConverter.GetBytes(7.5))]++;
        DataFile file = Samples.Read(folder.Write("damaged.parquet", bytes));

        Assert.Equal(["half", "other"], file.Arrays.Select(array => array.Name));
        Assert.Equal([0, 0.25, 0.5], file.Named("half").Columns[0][..3]);
        file.AssertNotice("fails its checksum");
    }

    [Fact]
    public void Nulls_stay_in_their_rows()
    {
        DataFile file = Samples.Read(Samples.PathOf("Parquet", "flow.parquet"));

        Assert.Equal([0, 1, double.NaN, 3], file.Named("gaps").Columns[0][..4]);
        Assert.Equal((2, "null"), file.Named("gaps").FirstBadCell);
        Assert.Equal([0, double.NaN, -2, -3, double.NaN, -5], file.Named("holes").Columns[1][..6]);
        Assert.Equal(0.5, file.Named("run/nu").Columns[0][11]);
        Assert.True(file.Named("p") is { Unit.Scale: 1000, Columns: [[0, 0.25, ..]] });
        file.AssertNotice("'ragged'");
    }
}
