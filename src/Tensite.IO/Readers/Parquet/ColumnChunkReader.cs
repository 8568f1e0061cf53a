using System.IO.Hashing;
using System.Numerics;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Parquet;

/// <summary>Reads the pages of one column in one row group. The numbers are those of the fields in parquet.thrift.</summary>
/// <param name="field">The column's entry in the schema.</param>
/// <param name="chunk">Its ColumnMetaData.</param>
/// <param name="column">Receives the values.</param>
/// <param name="place">Names it in messages.</param>
internal sealed class ColumnChunkReader(ParquetField field, Thrift chunk, ParquetColumn column, string place)
{
    // Runs of one value take almost no space, so the file's length bounds the count only loosely.
    private const int MostValuesPerByte = 10_000;

    private readonly PageValues _values = new(field);
    private readonly CompressionCodec _codec = (CompressionCodec)chunk.Count(4);
    private int _left;

    public void Read(Stream stream)
    {
        _left = Limits.CheckCount(chunk.Integer(5) ?? -1, 1, stream.Length * MostValuesPerByte, place);
        long firstValues = chunk.Integer(9) ?? -1, firstDictionary = chunk.Integer(11) ?? 0;
        if (_left == 0)
        {
            return;
        }

        stream.Position = firstDictionary > 0 && firstDictionary < firstValues ? firstDictionary : firstValues;
        byte[] stored = new byte[Limits.CheckCount(chunk.Integer(7) ?? -1, 1, stream.Length - stream.Position, place)];
        stream.ReadExactly(stored);
        for (var pages = new ByteScanner(stored, place); _left > 0;)
        {
            var header = new Thrift(pages);
            int size = header.Count(2);
            ReadOnlySpan<byte> page = pages.Take(header.Count(3));
            if (header.Integer(4) is { } checksum && (uint)checksum != Crc32.HashToUInt32(page))
            {
                throw Damage.At(place, "a page fails its checksum");
            }

            if (header.Inner(7) is { } dictionary)
            {
                _values.ReadDictionary(Unpack(_codec, page, size), dictionary.Count(1));
            }
            else if (header.Inner(5) is { } version1)
            {
                ReadVersion1(version1, Unpack(_codec, page, size));
            }
            else if (header.Inner(8) is { } version2)
            {
                ReadVersion2(version2, new ByteScanner(page.ToArray(), place), size);
            }
        }
    }

    private ByteScanner Unpack(CompressionCodec codec, ReadOnlySpan<byte> packed, int size) =>
        new(PageCodecs.Unpack(codec, packed, size, place), place);

    // The levels are compressed with the values, and each list of them starts with its length.
    private void ReadVersion1(Thrift header, ByteScanner page)
    {
        ByteScanner? Levels(int highest, int encodingField) => highest == 0 ? null
            : (PageEncoding)header.Count(encodingField) == PageEncoding.Rle ? PageValues.Counted(page)
            : throw ParquetTable.NotRead("the encoding BitPacked");
        ByteScanner? repetitions = Levels(field.ListDepth, 4), definitions = Levels(field.DefinedLevel, 3);
        Append(header.Count(1), repetitions, definitions, page, (PageEncoding)header.Count(2));
    }

    // The levels are never compressed, and the header has their lengths.
    private void ReadVersion2(Thrift header, ByteScanner page, int size)
    {
        ByteScanner Levels(int lengthField) => new(page.Take(header.Count(lengthField)).ToArray(), place);
        ByteScanner repetitions = Levels(6), definitions = Levels(5);
        CompressionCodec codec = header.Flag(7) == false ? CompressionCodec.Uncompressed : _codec;
        ByteScanner values = Unpack(codec, page.Rest, Math.Max(0, size - page.Position));
        Append(header.Count(1), repetitions, definitions, values, (PageEncoding)header.Count(4));
    }

    private void Append(int count, ByteScanner? repetitions, ByteScanner? definitions, ByteScanner values, PageEncoding encoding)
    {
        _left -= Limits.CheckCount(count, 1, _left, place);
        int[] Levels(ByteScanner? bytes, int highest) =>
            highest == 0 ? [] : PackedIntegers.Runs(bytes!, BitOperations.Log2((uint)highest) + 1, count);
        int[] defined = Levels(definitions, field.DefinedLevel);
        int present = field.DefinedLevel == 0 ? count : defined.AsSpan().Count(field.DefinedLevel);
        column.Append(_values.Read(values, encoding, present), defined, Levels(repetitions, field.ListDepth));
    }
}
