using System.Runtime.InteropServices;

namespace Tensite.Numerics;

/// <summary>Hashes of 64 bits that, unlike the runtime's, are the same in every process.</summary>
internal static class Hash
{
    /// <summary>SplitMix64's finaliser, so that sums of mixed keys do not collide.</summary>
    public static long Mix(long key)
    {
        ulong z = (ulong)key + 0x9E3779B97F4A7C15;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return (long)(z ^ z >> 31);
    }

    /// <param name="text">What is hashed.</param>
    /// <param name="before">The hash of what it follows.</param>
    public static long Of(string text, long before = 0)
    {
        ReadOnlySpan<long> words = MemoryMarshal.Cast<char, long>(text);
        long hash = Mix(before + text.Length);
        foreach (long word in words)
        {
            hash = Mix(hash ^ word);
        }

        foreach (char letter in text.AsSpan(words.Length * sizeof(long) / sizeof(char)))
        {
            hash = Mix(hash ^ letter);
        }

        return hash;
    }
}
