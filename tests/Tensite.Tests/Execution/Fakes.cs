using Tensite.Execution;

namespace Tensite.Tests.Execution;

/// <summary>Ranks as threads. One that is left waiting fails the test instead of hanging it.</summary>
internal sealed class ThreadRank(int rank, byte[][] board, Barrier barrier) : IRankExchange
{
    public int Rank => rank;

    public int Count => board.Length;

    public static T[] Run<T>(int count, Func<RankGroup, T> run)
    {
        using var barrier = new Barrier(count);
        var board = new byte[count][];
        Task<T> Start(int rank) => Task.Factory.StartNew(
            () => run(new RankGroup(new ThreadRank(rank, board, barrier))),
            default,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        return Task.WhenAll(Enumerable.Range(0, count).Select(Start)).GetAwaiter().GetResult();
    }

    public byte[][] AllGather(byte[] message)
    {
        board[rank] = message;
        Assert.True(barrier.SignalAndWait(TimeSpan.FromMinutes(2)));
        byte[][] all = [.. board];
        Assert.True(barrier.SignalAndWait(TimeSpan.FromMinutes(2)));
        return all;
    }

    public byte[][] Gather(byte[] message) => AllGather(message) is var all && rank == 0 ? all : [];
}

/// <summary>A store that saves at every chance, and remembers all that it was given.</summary>
internal sealed class MemoryStore(params (string Key, byte[] State)[] earlier) : ICheckpointStore
{
    public List<(string Key, byte[] State)> Saved { get; } = [];

    public bool IsDue => true;

    /// <summary>Is called at each load and save, which are fixed moments of a run.</summary>
    public Action? Used { get; init; }

    public byte[]? Load(string key)
    {
        Used?.Invoke();
        return Array.Find(earlier, entry => entry.Key == key).State;
    }

    public void Save(string key, byte[] state)
    {
        Used?.Invoke();
        Saved.Add((key, state));
    }
}
