using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Parquet;

/// <summary>Decompresses a page.</summary>
internal static class PageCodecs
{
    public static byte[] Unpack(CompressionCodec codec, ReadOnlySpan<byte> packed, int size, string place)
    {
        byte[] bytes = codec switch
        {
            _ when packed.IsEmpty || codec == CompressionCodec.Uncompressed => packed.ToArray(),
            CompressionCodec.Snappy or CompressionCodec.Lz4 or CompressionCodec.Lz4Raw => FromBlock(codec, packed, size, place),
            _ => Inflation.Drain(Open(codec, new MemoryStream(packed.ToArray())), place, size),
        };
        return bytes.Length == size ? bytes : throw Damage.At(place, "a page does not unpack to its stated size");
    }

    private static Stream Open(CompressionCodec codec, Stream packed) => codec switch
    {
        CompressionCodec.Gzip => new GZipStream(packed, CompressionMode.Decompress),
        CompressionCodec.Brotli => new BrotliStream(packed, CompressionMode.Decompress),
        CompressionCodec.Zstd => new ZstdSharp.DecompressionStream(packed),
        _ => throw ParquetTable.NotRead($"the compression {codec}"),
    };

    private static byte[] FromBlock(CompressionCodec codec, ReadOnlySpan<byte> packed, int size, string place)
    {
        byte[] bytes = new byte[Limits.CheckCount(size, 1, (long)packed.Length * Limits.DeflateRatio, place)];

        // Hadoop puts both lengths before an LZ4 block.
        bool isFramed = codec == CompressionCodec.Lz4 && packed.Length > 8 && BinaryPrimitives.ReadInt32BigEndian(packed) == size;
        int length = codec == CompressionCodec.Snappy
            ? Snappier.Snappy.GetUncompressedLength(packed) == size ? Snappier.Snappy.Decompress(packed, bytes) : 0
            : LZ4Codec.Decode(isFramed ? packed[8..] : packed, bytes);
        return length == size ? bytes : [];
    }
}
