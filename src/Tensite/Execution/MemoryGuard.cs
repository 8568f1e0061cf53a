namespace Tensite.Execution;

/// <summary>
/// Keeps the heap's growth within a limit, by collecting garbage sooner than the runtime would. It watches the whole process, so
/// it is for the tool, and not for a program that calls the library.
/// </summary>
internal sealed class MemoryGuard : IDisposable
{
    // A thread allocates a few megabytes in this time.
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(3);

    private readonly double _limit;
    private readonly long _before;
    private readonly Lock _collecting = new();
    private double _due;
    private volatile bool _isExceeded, _isDisposed;

    /// <param name="bytes">The limit, on top of what the heap holds at present.</param>
    /// <param name="isStrict">Whether the search must stop if it holds too much even without its garbage.</param>
    public MemoryGuard(double bytes, bool isStrict)
    {
        (_limit, IsStrict, _before) = (bytes, isStrict, GC.GetTotalMemory(forceFullCollection: false));
        _due = Tuning.Memory.FirstCollection * bytes;
        new Thread(Watch) { IsBackground = true }.Start();
    }

    public bool IsStrict { get; }

    public bool IsExceeded => _isExceeded;

    private long Growth => GC.GetTotalMemory(forceFullCollection: false) - _before;

    public void Dispose() => _isDisposed = true;

    /// <summary>Collects if that is due. Busy threads call it too, since they can keep the watching one from its turn.</summary>
    public void Check()
    {
        lock (_collecting)
        {
            if (Growth > _due)
            {
                Collect();
            }
        }
    }

    private void Watch()
    {
        for (; !_isDisposed; Thread.Sleep(Period))
        {
            Check();
        }
    }

    private void Collect()
    {
        // After an ordinary collection the runtime keeps as much free memory as its nursery may take.
        GCCollectionMode mode = IsStrict ? GCCollectionMode.Aggressive : GCCollectionMode.Forced;
        GC.Collect(GC.MaxGeneration, mode, blocking: true, compacting: true);

        // The search's threads have gone on since, so the heap's present size would count fresh garbage.
        GCMemoryInfo heap = GC.GetGCMemoryInfo(GCKind.FullBlocking);
        double live = heap.HeapSizeBytes - heap.FragmentedBytes - _before;
        _isExceeded |= IsStrict && live > Tuning.Memory.MostLive * _limit;
        double room = Tuning.Memory.NextCollection * Math.Max(_limit, live);
        _due = Math.Max(Tuning.Memory.FirstCollection * _limit, live + room);
    }
}
