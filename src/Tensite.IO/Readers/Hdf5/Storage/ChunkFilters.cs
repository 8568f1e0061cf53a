using System.Buffers.Binary;
using System.IO.Compression;
using PureHDF.Filters;

namespace Tensite.IO.Readers.Hdf5.Storage;

/// <summary>Undoes the filters of one chunk.</summary>
internal static class ChunkFilters
{
    private const int Deflate = 1, Shuffle = 2, Fletcher32 = 3, Szip = 4, ScaleOffset = 6, LzfId = 32000, Zstandard = 32015;

    // A checksum or a filter's header may make a chunk a little longer on its way.
    private const int MostOverhead = 1024;

    /// <exception cref="NotSupportedException">A filter is not known.</exception>
    public static byte[] Undo(byte[] bytes, ChunkLayout layout, uint skipped)
    {
        int most = (int)Math.Min(layout.ChunkSize + MostOverhead, Limits.BytesInMemory);
        for (int step = layout.Filters.Length - 1; step >= 0; step--)
        {
            ChunkFilter filter = layout.Filters[step];
            bytes = filter.Id switch
            {
                _ when (skipped >> step & 1) == 1 => bytes,
                Deflate => Drain(new ZLibStream(new MemoryStream(bytes), CompressionMode.Decompress), most),
                Shuffle => Unshuffled(bytes, filter.Parameters is [var width, ..] ? (int)width : layout.ElementSize),
                Fletcher32 => WithoutChecksum(bytes),
                ScaleOffset => Unscaled(bytes, filter, layout),
                LzfId => Lzf.Unpack(bytes, most),
                Zstandard => Drain(new ZstdSharp.DecompressionStream(new MemoryStream(bytes)), most),
                _ => throw new NotSupportedException(
                    $"the filter '{NameOf(filter)}' is not read; convert with h5repack -f GZIP=4"),
            };
        }

        return bytes.Length == layout.ChunkSize ? bytes : throw new InvalidDataException("A chunk does not unpack to its size.");
    }

    private static string NameOf(ChunkFilter filter) =>
        filter.Id == Szip ? "szip" : string.IsNullOrEmpty(filter.Name) ? $"{filter.Id}" : filter.Name.Split(';')[0];

    private static byte[] Drain(Stream stream, int most) => Inflation.Drain(stream, "a chunk", most);

    // The first bytes of all elements are stored together, then the second bytes, and so on.
    private static byte[] Unshuffled(byte[] shuffled, int width)
    {
        byte[] bytes = [.. shuffled];
        int count = shuffled.Length / width;
        for (int part = 0, from = 0; part < width && count > 0; part++)
        {
            for (int element = 0; element < count; element++)
            {
                bytes[element * width + part] = shuffled[from++];
            }
        }

        return bytes;
    }

    private static byte[] WithoutChecksum(byte[] stored)
    {
        const long Modulus = ushort.MaxValue;
        byte[] bytes = stored[..^sizeof(uint)];
        long sum = 0, sumOfSums = 0;
        for (int i = 0; i < bytes.Length; i += 2)
        {
            sum = (sum + (bytes[i] << 8) + (i + 1 < bytes.Length ? bytes[i + 1] : 0)) % Modulus;
            sumOfSums = (sumOfSums + sum) % Modulus;
        }

        uint stated = BinaryPrimitives.ReadUInt32LittleEndian(stored.AsSpan(bytes.Length));
        return (stated & ushort.MaxValue) % Modulus == sum && (stated >> 16) % Modulus == sumOfSums
            ? bytes
            : throw new InvalidDataException("A chunk fails its checksum.");
    }

    // PureHDF allocates as many elements as the parameters claim.
    private static byte[] Unscaled(byte[] bytes, ChunkFilter filter, ChunkLayout layout) =>
        filter.Parameters is [_, _, var count, _, var size, ..] && (long)count * size == layout.ChunkSize
            ? new ScaleOffsetFilter().Filter(new(H5FilterFlags.Decompress, filter.Parameters, (int)layout.ChunkSize, bytes))
                .ToArray()
            : throw new InvalidDataException("The parameters of a filter are not valid.");
}
