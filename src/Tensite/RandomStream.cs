using System.Runtime.CompilerServices;
using Tensite.Observations;

namespace Tensite;

/// <summary>
/// SplitMix64. Its whole state is one number, so streams are cheap to derive and to checkpoint, and a seed gives the
/// same numbers on every runtime. It is a mutable struct: pass it by reference.
/// </summary>
internal struct RandomStream(ulong state)
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    public ulong State { get; private set; } = state;

    /// <summary>An independent stream for one piece of work, so that results do not depend on the threads.</summary>
    public static RandomStream For(long seed, params ReadOnlySpan<long> keys)
    {
        ulong state = Mix((ulong)seed + Step);
        foreach (long key in keys)
        {
            state = Mix(state + Step * ((ulong)key + 1));
        }

        return new RandomStream(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(State += Step);

    /// <summary>Uniform in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Uniform in [0, count).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => (int)((NextBits() >> 32) * (ulong)count >> 32);

    public double NextNormal() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * Math.Cos(2 * Math.PI * NextDouble());

    /// <summary>A subset of [0, count) in ascending order, each subset equally likely.</summary>
    public int[] Sample(int count, int size)
    {
        var chosen = new int[Math.Min(size, count)];
        for (int i = 0, taken = 0; taken < chosen.Length; i++)
        {
            if (Next(count - i) < chosen.Length - taken)
            {
                chosen[taken++] = i;
            }
        }

        return chosen;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
