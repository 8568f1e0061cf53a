using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Parquet;

/// <summary>Reads the numeric columns of a Parquet file, from all its row groups.</summary>
internal static class ParquetTable
{
    // The fields of FileMetaData, RowGroup and ColumnChunk in parquet.thrift.
    private const int SchemaField = 2, GroupsField = 4, ChunksField = 1, RowsField = 3, MetadataField = 3, EncryptionField = 8;

    public static List<DataArray> Read(Stream stream, string path, SkippedItems skipped)
    {
        Thrift footer = Footer(stream, path);
        List<Thrift> groups = footer.Structs(GroupsField);
        List<DataArray> arrays = [];
        foreach ((int index, ParquetField field) in new ParquetSchema(footer.Structs(SchemaField), path).Leaves().Index())
        {
            if (!field.IsNumeric)
            {
                skipped.Add(field.Name, ArrayFile.NotNumbers);
            }
            else if (!field.Name.StartsWith("__index_level_", StringComparison.Ordinal))
            {
                skipped.Try(field.Name, () => arrays.Add(ReadColumn(stream, field, index, groups, path)));
            }
        }

        return arrays;
    }

    public static NotSupportedException NotRead(string what) =>
        new($"{what} is not read; save it again with the writer's defaults");

    private static DataArray ReadColumn(Stream stream, ParquetField field, int index, List<Thrift> groups, string path)
    {
        var column = new ParquetColumn(field.DefinedLevel, field.ListDepth);
        long rows = 0;
        foreach (Thrift group in groups)
        {
            Thrift chunk = group.Structs(ChunksField).ElementAtOrDefault(index) ?? throw Damage.At(path, "a row group lacks it");
            Thrift? metadata = chunk.Inner(EncryptionField) is null ? chunk.Inner(MetadataField) : null;
            new ColumnChunkReader(field, metadata ?? throw NotRead("an encrypted column"), column, path).Read(stream);
            rows += group.Count(RowsField);
            if (column.RowCount != rows)
            {
                throw Damage.At(path, $"it has {column.RowCount} of {rows} rows");
            }
        }

        return column.ToArray(field.Name) ?? throw new NotSupportedException("empty, or lists that differ in length");
    }

    private static Thrift Footer(Stream stream, string path)
    {
        byte[] tail = new byte[8];
        stream.Position = Math.Max(0, stream.Length - tail.Length);
        stream.ReadExactly(tail);
        if (!tail.AsSpan().EndsWith("PAR1"u8))
        {
            throw Damage.At(path, "the Parquet footer is missing");
        }

        long stated = (long)new NumberType(NumberKind.Unsigned, 4).Read(tail);
        byte[] footer = new byte[Limits.CheckCount(stated, 1, stream.Length - tail.Length, path)];
        stream.Position -= tail.Length + footer.Length;
        stream.ReadExactly(footer);
        return new Thrift(new ByteScanner(footer, path));
    }
}
