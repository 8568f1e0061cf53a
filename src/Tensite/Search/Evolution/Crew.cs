using Tensite.Execution;
using Tensite.Search.Evolution.Scoring;

namespace Tensite.Search.Evolution;

/// <summary>The workers of one evolution. Which of them does a piece of work never matters.</summary>
internal sealed class Crew
{
    // Beyond the processor's own cache, fetching a column is hardly faster than computing it.
    private const long UsefulCacheBytes = 1 << 20;
    private const int MostColumns = 4096;

    private readonly RunContext _context;
    private readonly Lazy<Worker>[] _workers;

    /// <param name="blueprint">The evolution's.</param>
    /// <param name="context">Gives the threads.</param>
    /// <param name="bytes">What all workers together may take. One always gets the columns that a host needs.</param>
    public Crew(Blueprint blueprint, RunContext context, long bytes)
    {
        long column = (long)sizeof(double) * blueprint.Task.Weighting.Length, least = 2 * blueprint.Host.Genes;
        long registers = 2 * (blueprint.Host.Head + ConstantTuner.MostConstants);

        // Beside its cached columns a worker keeps weighted tensors, which may take as much again.
        long count = Math.Clamp(bytes / (column * (2 * least + registers)), 1, context.Threads);
        long affordable = (bytes / count / column - registers) / 2;
        long useful = Math.Clamp(UsefulCacheBytes / column, 16 * least, MostColumns);
        int columns = (int)Math.Max(least, Math.Min(affordable, useful));
        _context = context;
        _workers = [.. Enumerable.Range(0, (int)count).Select(_ => new Lazy<Worker>(() => new Worker(blueprint, columns)))];
    }

    private Crew(RunContext context, Lazy<Worker> worker) => (_context, _workers) = (context, [worker]);

    public int Count => _workers.Length;

    /// <summary>For the calling thread, while no work is shared out.</summary>
    public Worker First => _workers[0].Value;

    public bool MustStop => _context.MustStop;

    /// <summary>Shares out pieces of work. False if a stop left some undone.</summary>
    public bool ForEach(int count, Action<Worker, int> work) => Share(count, (worker, piece) => work(worker.Value, piece));

    /// <summary>Shares out pieces of work that each need a crew, which is then of one.</summary>
    public bool ForEachAlone(int count, Action<Crew, int> work) =>
        Share(count, (worker, piece) => work(new Crew(_context, worker), piece));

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
