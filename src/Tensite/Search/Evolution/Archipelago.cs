using System.Numerics;
using Tensite.Execution;
using Tensite.Search.Evolution.Scoring;
using Tensite.Search.Evolution.Terminals;

namespace Tensite.Search.Evolution;

/// <summary>The islands that fall to this rank, their meetings with the others, and their checkpoints.</summary>
internal sealed class Archipelago
{
    // For its fitness and its rank.
    private const int BytesBesideHost = 64;

    // Populations of this size run under any memory cap, so that a small cap only shrinks the caches.
    private const long AlwaysAllowedBytes = 32 << 20;

    private readonly EvolutionSetup _setup;
    private readonly RunContext _context;
    private readonly WorkerPool _workers;
    private readonly Island[] _islands;
    private readonly string _key;

    /// <exception cref="InputException">The populations exceed the memory cap, or the checkpoint is not valid.</exception>
    public Archipelago(EvolutionSetup setup, RunContext context, string key)
    {
        (_setup, _context) = (setup, context);
        EvolutionSettings settings = setup.Settings;
        int[] mine = [.. Enumerable.Range(0, settings.Islands).Where(context.Ranks.Owns)];

        // Measured by rank 0's share, so that all ranks refuse or none does.
        long one = (long)settings.Population * (setup.Host.Size + BytesBesideHost);
        long cap = (long)setup.Task.Options.MemoryMegabytes << 20;
        long populations = 2 * one * ((settings.Islands + context.Ranks.Count - 1) / context.Ranks.Count);
        if (populations > Math.Max(cap, AlwaysAllowedBytes) || one > Array.MaxLength)
        {
            throw new InputException(
                $"The populations need {populations >> 20} MB, which is more than they may take. "
                + "Lower 'population', 'islands' or the numbers and lengths of genes, or raise the memory cap.");
        }

        _key = $"{key} of {settings.Islands} x {settings.Population} x {setup.Host.Size} on {TerminalsOf(setup)}";
        long terminals = setup.Primitives.Terminals.Sum(terminal => (long)sizeof(double) * terminal.Values.Length);
        _workers = new WorkerPool(setup, context, (long)(Tuning.Memory.OfEvolution * cap) - populations - terminals);
        _islands = Array.ConvertAll(mine, index => new Island(setup, index));
        if (context.Checkpoints?.Load(_key) is { } saved)
        {
            byte[]?[] pieces = Payload.Unpack(saved, new byte[settings.Islands + 1][]);
            Convergence = Payload.Read(pieces[^1] ?? [], Convergence.Read);
            Array.ForEach(_islands, island => Payload.Read(pieces[island.Index] ?? [], island.Read));
        }
    }

    public Convergence Convergence { get; set; } = Convergence.Start;

    public FitnessEvaluator Evaluator => _workers.First.Evaluator;

    /// <summary>Threads take whole islands where there are enough of them, and otherwise share each generation.</summary>
    public void Evolve(int until)
    {
        bool islandsShareOutEvenly = _islands.Length == _workers.Count || _islands.Length >= 2 * _workers.Count;
        if (islandsShareOutEvenly)
        {
            _workers.ForEachAlone(_islands.Length, (workers, i) => _islands[i].Evolve(until, workers));
        }
        else
        {
            Array.ForEach(_islands, island => island.Evolve(until, _workers));
        }
    }

    /// <summary>Every island's report, after saving a checkpoint if one is due. Null if the run must stop.</summary>
    public IslandReport[]? Meet()
    {
        byte[] reports = Pack(island => IslandReport.Of(island, _setup.Host));
        Meeting? meeting = _context.Meet($"{_key} {Convergence.Generation}", reports);
        bool mustSave = meeting is { SaveIsDue: true } or { Stop: not null };
        if (mustSave && _context.Checkpoints is { } store)
        {
            byte[] all = _context.Ranks.Collect(Pack(island => Payload.Write(island.Write)));
            store.Save(_key, [.. all, .. Payload.Pack([(_setup.Settings.Islands, Payload.Write(Convergence.Write))])]);
        }

        return meeting is { Stop: null }
            ? Array.ConvertAll(Unpack(meeting.Messages), bytes => IslandReport.Read(bytes, _setup))
            : null;
    }

    /// <summary>The islands form a ring.</summary>
    public void Migrate(IslandReport[] reports) => Array.ForEach(
        _islands, island => island.Receive(reports[(island.Index + reports.Length - 1) % reports.Length].Emigrants, Evaluator));

    /// <summary>The best hosts of all islands, or of this rank's if the ranks have parted.</summary>
    public HallOfFame MergeHallsOfFame(out int generation)
    {
        byte[] mine = Pack(island => Payload.Write(island.HallOfFame.Write));
        var hall = new HallOfFame(_setup.Host);
        foreach (byte[] bytes in Unpack(_context.Meet($"{_key} harvest", mine)?.Messages ?? [mine]).OfType<byte[]>())
        {
            Payload.Read(bytes, hall.Read);
        }

        generation = _islands.Select(island => island.Generation).Append(Convergence.Generation).Max();
        return hall;
    }

    // The guided terminals come from the earlier stages, which another version or processor may lead elsewhere. Saved hosts
    // would then mean something else, so they are kept under a key that only the same terminals have.
    private static string TerminalsOf(EvolutionSetup setup)
    {
        Terminal[] terminals = setup.Primitives.Terminals;
        if (!setup.Settings.IsGuided)
        {
            return $"{terminals.Length}";
        }

        string texts = string.Join('\n', terminals.Select(terminal => terminal.Expression.Text));
        return $"{terminals.Length} {texts.Aggregate(0U, (crc, letter) => BitOperations.Crc32C(crc, letter)):x8}";
    }

    private byte[] Pack(Func<Island, byte[]?> write) => Payload.Pack(_islands.Select(island => (island.Index, write(island))));

    private byte[]?[] Unpack(byte[][] messages) =>
        messages.Aggregate(new byte[]?[_setup.Settings.Islands], (all, one) => Payload.Unpack(one, all));
}
