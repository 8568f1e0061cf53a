using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace Tensite.IO.Readers.Hdf5.Storage;

/// <summary>Fetches blocks of an HDF5 file by their addresses, which count from the end of the user block.</summary>
internal sealed class Hdf5Blocks(Stream stream, long baseAddress, int addressSize, int lengthSize)
{
    /// <summary>The address of something that was never written.</summary>
    public const long Nowhere = -1;

    public const int ChecksumSize = 4;

    /// <summary>A signature, a version and a type start each block of an index.</summary>
    public const int PrefixSize = 6;

    public long FileLength => stream.Length;

    public int AddressSize => addressSize;

    public int LengthSize => lengthSize;

    public byte[] Read(long address, long length)
    {
        bool isInside = address >= 0 && length is >= 0 and <= Limits.BytesInMemory
            && address <= stream.Length - baseAddress - length;
        byte[] bytes = isInside ? new byte[length] : throw new InvalidDataException("A block lies outside the file.");

        // PureHDF reads from the same stream.
        long position = stream.Position;
        stream.Position = baseAddress + address;
        stream.ReadExactly(bytes);
        stream.Position = position;
        return bytes;
    }

    /// <summary>The fields that follow a block's prefix, or all of a page, which has none. The checksum follows them.</summary>
    public Hdf5Fields Checked(long address, string? signature, long length)
    {
        int start = signature is null ? 0 : PrefixSize;
        byte[] bytes = Read(address, start + length + ChecksumSize);
        bool isSound = length >= 0 && bytes.AsSpan().StartsWith(Encoding.ASCII.GetBytes(signature ?? ""))
            && Lookup3(bytes.AsSpan(..^ChecksumSize)) == BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^ChecksumSize..));
        return isSound
            ? new(bytes.AsMemory(start..^ChecksumSize), addressSize)
            : throw new InvalidDataException("The index of its chunks fails its checksum.");
    }

    // Bob Jenkins' hash, which HDF5 uses for all its metadata.
    private static uint Lookup3(ReadOnlySpan<byte> bytes)
    {
        const int Stride = 12;
        Span<uint> state = stackalloc uint[3];
        Span<byte> words = stackalloc byte[Stride];
        state.Fill(0xDEADBEEF + (uint)bytes.Length);
        ReadOnlySpan<int> mixing = [4, 6, 8, 16, 19, 4], closing = [14, 11, 25, 16, 4, 14, 24];
        while (!bytes.IsEmpty)
        {
            int taken = Math.Min(Stride, bytes.Length);
            words.Clear();
            bytes[..taken].CopyTo(words);
            bytes = bytes[taken..];
            for (int i = 0; i < 3; i++)
            {
                state[i] += BinaryPrimitives.ReadUInt32LittleEndian(words[(4 * i)..]);
            }

            for (int i = 0; i < mixing.Length && !bytes.IsEmpty; i++)
            {
                (int own, int next, int last) = (i % 3, (i + 1) % 3, (i + 2) % 3);
                state[own] = (state[own] - state[last]) ^ BitOperations.RotateLeft(state[last], mixing[i]);
                state[last] += state[next];
            }

            for (int i = 0; i < closing.Length && bytes.IsEmpty; i++)
            {
                (int own, int last) = ((i + 2) % 3, (i + 1) % 3);
                state[own] = (state[own] ^ state[last]) - BitOperations.RotateLeft(state[last], closing[i]);
            }
        }

        return state[2];
    }
}

/// <summary>The little-endian fields of one block, taken in turn.</summary>
internal sealed class Hdf5Fields(ReadOnlyMemory<byte> bytes, int addressSize)
{
    private ReadOnlyMemory<byte> _rest = bytes;

    public ReadOnlyMemory<byte> Take(long length)
    {
        ReadOnlyMemory<byte> taken = length >= 0 && length <= _rest.Length
            ? _rest[..(int)length]
            : throw new InvalidDataException("The index of its chunks ends too soon.");
        _rest = _rest[taken.Length..];
        return taken;
    }

    public long Number(int size)
    {
        ReadOnlySpan<byte> digits = Take(size).Span;
        long value = 0;
        for (int i = digits.Length - 1; i >= 0; i--)
        {
            value = value << 8 | digits[i];
        }

        return value;
    }

    /// <summary>All bits set is <see cref="Hdf5Blocks.Nowhere"/>, in any width.</summary>
    public long Address()
    {
        long address = Number(addressSize);
        return addressSize < sizeof(long) && address == (1L << 8 * addressSize) - 1 ? Hdf5Blocks.Nowhere : address;
    }
}
