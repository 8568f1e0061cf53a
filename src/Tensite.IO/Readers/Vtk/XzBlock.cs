using System.Buffers.Binary;
using SharpCompress.Compressors.Xz;

namespace Tensite.IO.Readers.Vtk;

/// <summary>Unpacks what VTK's LZMA compressor makes of one block: a whole xz stream.</summary>
internal static class XzBlock
{
    /// <summary>LZMA cannot compress by more than this.</summary>
    public const int Ratio = 7100;

    private const int StreamHeader = 12;

    /// <returns>How many bytes it held, or -1 if it held too many or is corrupt.</returns>
    public static int Unpack(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        byte[] bytes = packed.ToArray();
        if (!LimitDictionary(bytes, target.Length))
        {
            return -1;
        }

        try
        {
            using var stream = new XZStream(new MemoryStream(bytes));
            int length = stream.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);
            return stream.ReadByte() < 0 ? length : -1;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The decoder has no one type of exception for damage.
            return -1;
        }
    }

    // Writers ask for megabytes of dictionary for each block of 32 KiB, which the decoder would set aside every time.
    private static bool LimitDictionary(Span<byte> stream, int length)
    {
        int size = stream.Length > StreamHeader ? 4 * stream[StreamHeader] : 0;
        if (size == 0 || stream.Length < StreamHeader + size + 4)
        {
            return false;
        }

        // The header ends with LZMA2's number, the length of its one property, that property, and padding.
        Span<byte> header = stream.Slice(StreamHeader, size), checksum = stream.Slice(StreamHeader + size, 4);
        int property = header[..^1].LastIndexOf((ReadOnlySpan<byte>)[0x21, 0x01]) + 2;
        if (property < 2 || BinaryPrimitives.ReadUInt32LittleEndian(checksum) != Crc32(header))
        {
            return false;
        }

        // An even property p stands for 2^(p/2 + 12) bytes.
        int enough = 2 * Math.Max(0, int.Log2(Math.Max(length, 1)) + 1 - 12);
        header[property] = (byte)Math.Min(header[property], enough);
        BinaryPrimitives.WriteUInt32LittleEndian(checksum, Crc32(header));
        return true;
    }

    private static uint Crc32(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ (crc & 1) * 0xEDB88320;
            }
        }

        return ~crc;
    }
}
