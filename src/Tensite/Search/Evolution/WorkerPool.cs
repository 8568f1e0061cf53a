using Tensite.Execution;
using Tensite.Search.Evolution.Scoring;

namespace Tensite.Search.Evolution;

/// <summary>The workers of one evolution. Which of them does a piece of work never matters.</summary>
internal sealed class WorkerPool
{
    // Beyond the processor's own cache, fetching a column is hardly faster than computing it.
    private const long UsefulCacheBytes = 1 << 20;
    private const int MostColumns = 4096;

    // However long the columns are, the cache keeps those of the few fit hosts that most offspring descend from.
    private const int LeastCachedHosts = 16;

    private readonly RunContext _context;
    private readonly Lazy<Worker>[] _workers;

    /// <param name="setup">The evolution's.</param>
    /// <param name="context">Gives the threads.</param>
    /// <param name="bytes">What all workers together may take. One always gets the columns that a host needs.</param>
    public WorkerPool(EvolutionSetup setup, RunContext context, long bytes)
    {
        long column = (long)sizeof(double) * setup.Task.Weighting.Length, least = 2 * setup.Host.Genes;
        long registers = 2 * (setup.Host.Head + ConstantOptimizer.MostConstants);

        // Beside its cached columns a worker keeps weighted tensors, which may take as much again.
        long count = Math.Clamp(bytes / (column * (2 * least + registers)), 1, context.Threads);
        long affordable = (bytes / count / column - registers) / 2;
        long useful = Math.Clamp(UsefulCacheBytes / column, LeastCachedHosts * least, MostColumns);
        int columns = (int)Math.Max(least, Math.Min(affordable, useful));
        _context = context;
        _workers = [.. Enumerable.Range(0, (int)count).Select(_ => new Lazy<Worker>(() => new Worker(setup, columns)))];
    }

    private WorkerPool(RunContext context, Lazy<Worker> worker) => (_context, _workers) = (context, [worker]);

    public int Count => _workers.Length;

    /// <summary>For the calling thread, while no work is shared out.</summary>
    public Worker First => _workers[0].Value;

    public bool MustStop => _context.MustStop;

    /// <summary>Shares out pieces of work. False if a stop left some undone.</summary>
    public bool ForEach(int count, Action<Worker, int> work) => Share(count, (worker, piece) => work(worker.Value, piece));

    /// <summary>Shares out pieces of work that each need a pool, which is then of one.</summary>
    public bool ForEachAlone(int count, Action<WorkerPool, int> work) =>
        Share(count, (worker, piece) => work(new WorkerPool(_context, worker), piece));

    private bool Share(int count, Action<Lazy<Worker>, int> work)
    {
        int taken = -1;
        _context.ForEach(Math.Clamp(count, 1, Count), w =>
        {
            while (!MustStop && Interlocked.Increment(ref taken) is var piece && piece < count)
            {
                work(_workers[w], piece);
            }
        });
        return !MustStop;
    }
}
