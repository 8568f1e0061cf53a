using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tensite.IO.Checkpoints;

/// <summary>The CRC-32C of a stretch of bytes. That of a longer stretch follows from those of its parts.</summary>
internal readonly record struct Crc(uint Checksum, long Bytes)
{
    // Polynomials over GF(2), with the constant term in the highest bit.
    private const uint Generator = 0x82F63B78, One = 1u << 31, ShiftByByte = One >> 8;

    public static uint Of<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        uint crc = uint.MaxValue;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            crc = BitOperations.Crc32C(crc, word);
        }

        foreach (byte rest in bytes[(bytes.Length & ~7)..])
        {
            crc = BitOperations.Crc32C(crc, rest);
        }

        return ~crc;
    }

    public static Crc Repeated<T>(T value, int count)
        where T : unmanaged
    {
        Crc total = default;
        for (var doubled = new Crc(Of([value]), Unsafe.SizeOf<T>()); count > 0; count /= 2, doubled = Join(doubled, doubled))
        {
            total = count % 2 == 1 ? Join(total, doubled) : total;
        }

        return total;
    }

    public static Crc Join(Crc first, Crc second)
    {
        uint shifted = first.Checksum, power = ShiftByByte;
        for (long bytes = second.Bytes; bytes > 0; bytes /= 2, power = Product(power, power))
        {
            shifted = bytes % 2 == 1 ? Product(shifted, power) : shifted;
        }

        return new Crc(shifted ^ second.Checksum, first.Bytes + second.Bytes);
    }

    private static uint Product(uint a, uint b)
    {
        uint product = 0;
        for (uint term = One; term != 0; term >>= 1)
        {
            product ^= (a & term) != 0 ? b : 0;
            b = (b >> 1) ^ ((b & 1) != 0 ? Generator : 0);
        }

        return product;
    }
}
