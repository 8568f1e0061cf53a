namespace Tensite.IO.Readers.Hdf5.Storage;

/// <summary>Unpacks the chunks of h5py's <c>compression="lzf"</c>.</summary>
internal static class Lzf
{
    // A first byte under 32 counts the literal bytes that follow. Otherwise its top bits are the length of a repeat of
    // earlier output, with a further byte if they are 7, and its low bits and the next byte say how far back that starts.
    public static byte[] Unpack(ReadOnlySpan<byte> packed, int mostBytes)
    {
        byte[] chunk = new byte[Math.Min(mostBytes, (long)Limits.DeflateRatio * packed.Length)];
        int done = 0;
        while (packed is [var first, _, ..])
        {
            bool isLiteral = first < 32, isLong = first >> 5 == 7;
            int length = isLiteral ? first + 1 : (first >> 5) + 2 + (isLong ? packed[1] : 0);
            int used = isLiteral ? 1 + length : isLong ? 3 : 2;
            int back = isLiteral || used > packed.Length ? 0 : ((first & 31) << 8) + packed[used - 1] + 1;
            if (used > packed.Length || done + length > chunk.Length || back > done)
            {
                break;
            }

            for (int i = 0; i < length; i++, done++)
            {
                chunk[done] = isLiteral ? packed[1 + i] : chunk[done - back];
            }

            packed = packed[used..];
        }

        return packed.IsEmpty ? chunk[..done] : throw new InvalidDataException("A chunk is not valid LZF.");
    }
}
