using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Tables;

namespace Tensite.IO.Readers.Parquet;

/// <summary>Recognises Parquet, and finds the units in the names of its columns.</summary>
internal static class ParquetFileReader
{
    // A control character follows the signature, which tells it from a table whose first column is called PAR1.
    public static bool Recognises(DataSource source) =>
        source.Head.StartsWith("PAR1"u8) && source.Head is [_, _, _, _, 0x15 or 0 or 0x26, ..];

    public static DataFile Read(DataSource source)
    {
        var skipped = new SkippedItems();
        using Stream stream = source.OpenSeekable();
        List<DataArray> arrays = ParquetTable.Read(stream, source.Path, skipped);
        ColumnName[] names = ColumnName.ParseAll([.. arrays.Select(array => array.Name)]);
        arrays = [.. arrays.Zip(names, (array, name) => name.ToArray([]) with
        {
            Columns = array.Columns,
            Layout = array.Layout,
            Shape = array.Shape,
            FirstBadCell = array.FirstBadCell,
        })];
        return arrays.Count > 0
            ? new(source.Path, "Parquet", arrays) { Notices = [.. skipped.Notices()] }
            : throw skipped.NothingLeft(source.Path);
    }
}
