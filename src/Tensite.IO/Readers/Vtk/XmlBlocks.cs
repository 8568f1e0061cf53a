using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Xml.Linq;
using K4os.Compression.LZ4;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Vtk;

/// <summary>Takes the header off a binary array of a VTK XML file, and decompresses its blocks.</summary>
internal static class XmlBlocks
{
    /// <param name="root">The VTKFile element, which states the encoding.</param>
    /// <param name="stored">Starts with the header, and may run on beyond the array.</param>
    /// <param name="wanted">The number of bytes that the array must have, where that is known.</param>
    /// <param name="place">Names the array in messages.</param>
    public static ReadOnlyMemory<byte> Unpack(XElement root, ReadOnlyMemory<byte> stored, long? wanted, string place)
    {
        int size = (string?)root.Attribute("header_type") == "UInt64" ? 8 : 4;
        var word = new NumberType(NumberKind.Unsigned, size, (string?)root.Attribute("byte_order") == "BigEndian");
        string compressor = (string?)root.Attribute("compressor") ?? "";
        if (compressor is not ("" or "vtkZLibDataCompressor" or "vtkLZ4DataCompressor" or "vtkLZMADataCompressor"))
        {
            throw new InputException($"{place}: {compressor} is not read. Save it from ParaView with ZLib, LZ4 or LZMA.");
        }

        ReadOnlyMemory<byte> Take(double count)
        {
            ReadOnlyMemory<byte> taken = stored[..Limits.CheckCount((long)count, 1, stored.Length, place)];
            stored = stored[taken.Length..];
            return taken;
        }

        if (compressor.Length == 0)
        {
            // Some writers count something other than bytes here, and VTK reads their files all the same.
            double stated = word.Read(Take(size).Span);
            return Take(wanted ?? stated);
        }

        double[] header = word.ReadAll(Take(3 * size).Span), packedSizes = word.ReadAll(Take(header[0] * size).Span);
        double blockSize = header[1], lastSize = header[2] == 0 ? blockSize : header[2];
        double total = packedSizes.Length == 0 ? 0 : (packedSizes.Length - 1) * blockSize + lastSize;
        int ratio = compressor == "vtkLZMADataCompressor" ? XzBlock.Ratio : Limits.DeflateRatio;
        long room = Math.Min((long)Math.Min(packedSizes.Sum(), stored.Length) * ratio, Limits.BytesInMemory);
        byte[] bytes = new byte[Limits.CheckCount((long)total, 1, room, place)];
        for (int block = 0, at = 0; block < packedSizes.Length; block++)
        {
            Span<byte> target = bytes.AsSpan(at, (int)(block == packedSizes.Length - 1 ? lastSize : blockSize));
            ReadOnlyMemory<byte> packed = Take(packedSizes[block]);
            int length = compressor switch
            {
                "vtkLZ4DataCompressor" => FromLz4(packed.Span, target),
                "vtkLZMADataCompressor" => XzBlock.Unpack(packed.Span, target),
                _ => FromZlib(packed, target),
            };
            at += length == target.Length
                ? target.Length
                : throw Damage.At(place, "a compressed block does not unpack to its stated size");
        }

        return bytes;
    }

    private static int FromZlib(ReadOnlyMemory<byte> packed, Span<byte> target)
    {
        using var stream = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        int length = stream.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);

        // Only reading on to the end verifies the checksum.
        return stream.ReadByte() < 0 ? length : -1;
    }

    // Not inlined, so that the package is loaded only for such a file.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int FromLz4(ReadOnlySpan<byte> packed, Span<byte> target) => LZ4Codec.Decode(packed, target);
}
