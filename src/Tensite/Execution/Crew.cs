using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Tensite.Execution;

/// <summary>
/// The threads of one run. Whoever starts a loop works through its pieces, and any thread with nothing to do joins in, also where
/// the loop is within a piece of another. So a long piece does not leave the other threads idle, and no more than the given
/// number ever work.
/// </summary>
/// <param name="threads">Counting the one that starts the outermost loop.</param>
internal sealed class Crew(int threads)
{
    // Most loops follow the last one within this time, and waking a sleeping thread takes as long as a short loop.
    private static readonly TimeSpan Vigil = TimeSpan.FromMilliseconds(2);

    [ThreadStatic]
    private static Loop? _current;

    private readonly object _gate = new();

    // The outermost come first, and theirs are the largest pieces.
    private readonly List<Loop> _open = [];
    private int _helpers;

    // Goes up whenever a loop opens or ends.
    private volatile int _events;

    /// <summary>Returns when every piece is done. If some fail, it throws what a single thread would have met first.</summary>
    public void Run(int count, Action<int> work)
    {
        var loop = new Loop(count, work, _current);
        Open(loop);
        Work(loop);
        for (int seen = _events; !loop.IsDone; seen = _events)
        {
            // Only pieces of this loop's own: any other might need a lock that the caller holds.
            if (Find(open => open.IsWithin(loop)) is { } inner)
            {
                Work(inner);
            }
            else if (!AwaitEvent(seen))
            {
                Sleep(seen);
            }
        }

        loop.ThrowFirstFault();
    }

    private void Open(Loop loop)
    {
        int hired;
        lock (_gate)
        {
            _open.Add(loop);
            hired = Math.Min(loop.Count - 1, threads - 1 - _helpers);
            _helpers += hired;
            Announce();
        }

        for (int i = 0; i < hired; i++)
        {
            ThreadPool.QueueUserWorkItem(static crew => crew.Help(), this, preferLocal: false);
        }
    }

    private void Help()
    {
        for (int seen = _events; ; seen = _events)
        {
            if (Find(_ => true) is { } loop)
            {
                Work(loop);
            }
            else if (!AwaitEvent(seen) && Leaves(seen))
            {
                return;
            }
        }
    }

    private bool Leaves(int seen)
    {
        lock (_gate)
        {
            bool isQuiet = _events == seen;
            _helpers -= isQuiet ? 1 : 0;
            return isQuiet;
        }
    }

    private void Work(Loop loop)
    {
        (Loop? outer, _current) = (_current, loop);
        bool endedIt = loop.Drain();
        _current = outer;
        if (endedIt)
        {
            lock (_gate)
            {
                _open.Remove(loop);
                Announce();
            }
        }
    }

    private Loop? Find(Predicate<Loop> isAllowed)
    {
        lock (_gate)
        {
            return _open.Find(loop => loop.HasPiecesLeft && isAllowed(loop));
        }
    }

    private void Announce()
    {
        _events++;
        Monitor.PulseAll(_gate);
    }

    private bool AwaitEvent(int seen)
    {
        long start = Stopwatch.GetTimestamp();
        for (SpinWait wait = default; _events == seen && Stopwatch.GetElapsedTime(start) < Vigil;)
        {
            wait.SpinOnce(sleep1Threshold: -1);
        }

        return _events != seen;
    }

    private void Sleep(int seen)
    {
        lock (_gate)
        {
            if (_events == seen)
            {
                Monitor.Wait(_gate);
            }
        }
    }

    private sealed class Loop(int count, Action<int> work, Loop? outer)
    {
        private readonly Lock _ofFault = new();
        private int _taken, _done;
        private volatile int _firstFailed = int.MaxValue;
        private ExceptionDispatchInfo? _fault;

        public int Count => count;

        public bool HasPiecesLeft => Volatile.Read(ref _taken) < count;

        public bool IsDone => Volatile.Read(ref _done) == count;

        public bool IsWithin(Loop other) => outer == other || outer?.IsWithin(other) == true;

        /// <summary>Takes pieces one by one, since they differ much in length. True for the caller that ends the loop.</summary>
        public bool Drain()
        {
            int own = 0;
            for (int piece; (piece = Interlocked.Increment(ref _taken) - 1) < count; own++)
            {
                Try(piece);
            }

            return own > 0 && Interlocked.Add(ref _done, own) == count;
        }

        public void ThrowFirstFault() => _fault?.Throw();

        private void Try(int piece)
        {
            try
            {
                if (piece < _firstFailed)
                {
                    work(piece);
                }
            }
            catch (Exception fault)
            {
                lock (_ofFault)
                {
                    if (piece < _firstFailed)
                    {
                        (_firstFailed, _fault) = (piece, ExceptionDispatchInfo.Capture(fault));
                    }
                }
            }
        }
    }
}
