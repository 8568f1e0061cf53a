using System.Diagnostics;

namespace Tensite.Execution;

/// <summary>What every stage of one run shares: the clock, the reasons to stop, the threads and the progress.</summary>
internal sealed class RunContext(SearchOptions options, IProgress<SearchProgress>? progress, CancellationToken cancellation)
{
    private readonly List<SearchProgress> _history = [];
    private readonly Dictionary<string, int> _stageCounts = [];
    private Crew? _crew;
    private int _openLoops;
    private long _start = Stopwatch.GetTimestamp();

    /// <summary>Where long stages keep their state, if anywhere.</summary>
    public ICheckpointStore? Checkpoints { get; init; }

    /// <summary>
    /// The processes that share the run. Whoever gives several must call <see cref="RankGroup.Leave"/> afterwards.
    /// </summary>
    public RankGroup Ranks { get; init; } = new();

    /// <summary>What watches the process's memory, if anything does.</summary>
    public MemoryGuard? Memory { get; init; }

    /// <summary>What the tables and caches are sized for. A size that may change a result must not follow the threads.</summary>
    public double MemoryBytes => options.MemoryBytes;

    public int Threads { get; } = Math.Min(options.Threads ?? Environment.ProcessorCount, 4 * Environment.ProcessorCount);

    public double Seconds => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    /// <summary>Why the run must end now, if it must. Cheap enough for inner loops.</summary>
    public StopReason? Interruption =>
        cancellation.IsCancellationRequested ? StopReason.Cancelled
        : Seconds >= options.TimeLimit?.TotalSeconds ? StopReason.TimeLimit
        : Memory is { IsExceeded: true } ? StopReason.MemoryLimit
        : Ranks.Stop;

    public bool MustStop => Interruption is not null;

    /// <summary>Whether there are other ranks to meet here. Within a loop the threads would upset the order.</summary>
    public bool CanMeet => Ranks.Count > 1 && _openLoops == 0;

    public IReadOnlyList<SearchProgress> History => _history;

    /// <summary>Tells the caller where the run stands. Without an equation, the last one is repeated.</summary>
    public void Report(string stage, int generation = 0, double? loss = null, string? expression = null)
    {
        SearchProgress? last = _history.LastOrDefault();
        var state = new SearchProgress(stage, Seconds, generation, loss ?? last?.Loss, expression ?? last?.Expression);
        if (expression is not null && expression != last?.Expression)
        {
            _history.Add(state);
        }

        progress?.Report(state);
    }

    /// <summary>The same clock and reasons to stop, on one thread and without progress, checkpoints or other ranks.</summary>
    public RunContext ForPiece() => new(options with { Threads = 1 }, null, cancellation) { _start = _start, Memory = Memory };

    /// <summary>Names a long stage and counts its runs. The key does not depend on which other stages ran before it.</summary>
    public string NextKey(string stage) => $"{stage} {_stageCounts[stage] = _stageCounts.GetValueOrDefault(stage) + 1}";

    /// <inheritdoc cref="RankGroup.Meet"/>
    public Meeting? Meet(string topic, byte[] message) => Ranks.Meet(topic, message, Interruption, Checkpoints?.IsDue ?? false);

    /// <summary>The results of independent pieces of work, in the order of the items.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        ForEach(items.Count, i => results[i] = work(items[i]));
        return results;
    }

    /// <summary>Runs two independent pieces of work. Where ranks may meet in them, one follows the other.</summary>
    public void Both(Action first, Action second)
    {
        if (CanMeet)
        {
            first();
            second();
        }
        else
        {
            ForEach(2, i => (i == 0 ? first : second)());
        }
    }

    /// <summary>Runs independent pieces of work. Each must write only to its own place, so that order cannot matter.</summary>
    public void ForEach(int count, Action<int> work, bool worthThreads = true)
    {
        void Guarded(int piece)
        {
            Memory!.Check();
            work(piece);
        }

        Interlocked.Increment(ref _openLoops);
        try
        {
            Loop(count, Memory is { IsStrict: true } ? Guarded : work, worthThreads);
        }
        finally
        {
            Interlocked.Decrement(ref _openLoops);
        }
    }

    private void Loop(int count, Action<int> work, bool worthThreads)
    {
        if (Threads == 1 || count <= 1 || !worthThreads)
        {
            for (int i = 0; i < count; i++)
            {
                work(i);
            }

            return;
        }

        LazyInitializer.EnsureInitialized(ref _crew, () => new Crew(Threads)).Run(count, work);
    }
}
