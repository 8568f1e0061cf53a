using Tensite.Execution;
using Tensite.Search.Evolution.Scoring;

namespace Tensite.Search.Evolution;

/// <summary>The islands that fall to this rank, their meetings with the others, and their checkpoints.</summary>
internal sealed class Archipelago
{
    // For its fitness and its rank.
    private const int BytesBesideHost = 64;

    private readonly Blueprint _blueprint;
    private readonly RunContext _context;
    private readonly Crew _crew;
    private readonly Island[] _islands;
    private readonly string _key;

    /// <exception cref="InputException">The populations exceed the memory cap, or the checkpoint is not valid.</exception>
    public Archipelago(Blueprint blueprint, RunContext context, string key)
    {
        (_blueprint, _context) = (blueprint, context);
        Settings settings = blueprint.Settings;
        int[] mine = [.. Enumerable.Range(0, settings.Islands).Where(context.Ranks.Owns)];

        // Judged by rank 0's share, so that all ranks refuse or none does.
        long one = (long)settings.Population * (blueprint.Host.Size + BytesBesideHost);
        long cap = (long)blueprint.Task.Options.MemoryMegabytes << 20;
        long populations = 2 * one * ((settings.Islands + context.Ranks.Count - 1) / context.Ranks.Count);
        if (populations > Math.Max(cap, 32 << 20) || one > Array.MaxLength)
        {
            throw new InputException(
                $"The populations need {populations >> 20} MB, which is more than they may take. "
                + "Lower 'population', 'islands' or the numbers and lengths of genes, or raise the memory cap.");
        }

        // Another processor may round the earlier stages' way to another library, whose hosts would mean something else.
        _key = $"{key} of {settings.Islands} x {settings.Population} x {blueprint.Host.Size} "
            + $"on {blueprint.Library.Terminals.Length}";
        long terminals = blueprint.Library.Terminals.Sum(terminal => (long)sizeof(double) * terminal.Values.Length);
        _crew = new Crew(blueprint, context, cap - populations - terminals);
        _islands = Array.ConvertAll(mine, index => new Island(blueprint, index));
        if (context.Checkpoints?.Load(_key) is { } saved)
        {
            byte[]?[] pieces = Payload.Unpack(saved, new byte[settings.Islands + 1][]);
            Course = Payload.Read(pieces[^1] ?? [], Course.Read);
            Array.ForEach(_islands, island => Payload.Read(pieces[island.Index] ?? [], island.Read));
        }
    }

    public Course Course { get; set; } = Course.Start;

    public Judge Judge => _crew.First.Judge;

    /// <summary>Threads take whole islands where there are enough of them, and otherwise share each generation.</summary>
    public void Evolve(int until)
    {
        if (_islands.Length >= 2 * _crew.Count || _islands.Length == _crew.Count)
        {
            _crew.ForEachAlone(_islands.Length, (crew, i) => _islands[i].Evolve(until, crew));
        }
        else
        {
            Array.ForEach(_islands, island => island.Evolve(until, _crew));
        }
    }

    /// <summary>Every island's report, after saving a checkpoint if one is due. Null if the run must stop.</summary>
    public IslandReport[]? Meet()
    {
        Meeting? meeting = _context.Meet($"{_key} {Course.Generation}", Pack(island => IslandReport.Of(island, _blueprint.Host)));
        if (meeting is not null && _context.Checkpoints is { } store && (meeting.SaveIsDue || meeting.Stop is not null))
        {
            byte[] all = _context.Ranks.Collect(Pack(island => Payload.Write(island.Write)));
            store.Save(_key, [.. all, .. Payload.Pack([(_blueprint.Settings.Islands, Payload.Write(Course.Write))])]);
        }

        return meeting is { Stop: null }
            ? Array.ConvertAll(Unpack(meeting.Messages), bytes => IslandReport.Read(bytes, _blueprint))
            : null;
    }

    /// <summary>The islands form a ring.</summary>
    public void Migrate(IslandReport[] reports) => Array.ForEach(
        _islands, island => island.Receive(reports[(island.Index + reports.Length - 1) % reports.Length].Emigrants, Judge));

    /// <summary>The best hosts of all islands, or of this rank's if the ranks have parted.</summary>
    public HallOfFame Harvest(out int generation)
    {
        byte[] mine = Pack(island => Payload.Write(island.HallOfFame.Write));
        var hall = new HallOfFame(_blueprint.Host);
        foreach (byte[] bytes in Unpack(_context.Meet($"{_key} harvest", mine)?.Messages ?? [mine]).OfType<byte[]>())
        {
            Payload.Read(bytes, hall.Read);
        }

        generation = _islands.Select(island => island.Generation).Append(Course.Generation).Max();
        return hall;
    }

    private byte[] Pack(Func<Island, byte[]?> write) => Payload.Pack(_islands.Select(island => (island.Index, write(island))));

    private byte[]?[] Unpack(byte[][] messages) =>
        messages.Aggregate(new byte[]?[_blueprint.Settings.Islands], (all, one) => Payload.Unpack(one, all));
}
