using Tensite.Execution;
using Tensite.Search.Evolution.Genetics;
using Tensite.Search.Evolution.Scoring;

namespace Tensite.Search.Evolution;

/// <summary>The best host so far at each complexity.</summary>
internal sealed class HallOfFame(ChromosomeLayout layout)
{
    // Hosts above this complexity share the last slot. Checkpoints depend on the number.
    private const int Complexities = 256;

    // With the best host, a dozen: each is expanded and refitted afterwards.
    private const int MostOthers = 11;

    // A longer host joins the front only if its residual is below this share of every shorter one's.
    private const double ClearlyBetter = 0.95;

    private readonly Fitness[] _fitness = [.. Enumerable.Repeat(Fitness.Invalid, Complexities)];
    private readonly byte[]?[] _hosts = new byte[Complexities][];
    private readonly List<int> _front = new(Complexities);
    private int _best;

    public Fitness BestFitness => _fitness[_best];

    public byte[]? Best => _hosts[_best];

    public void Offer(ReadOnlySpan<byte> host, Fitness fitness)
    {
        int slot = Math.Min(fitness.Complexity, Complexities - 1);
        if (fitness.Score < _fitness[slot].Score)
        {
            _fitness[slot] = fitness;
            host.CopyTo(_hosts[slot] ??= new byte[host.Length]);
            bool isAsGoodAndSimpler = fitness.Score == BestFitness.Score && slot < _best;
            if (fitness.Score < BestFitness.Score || isAsGoodAndSimpler)
            {
                _best = slot;
            }
        }
    }

    /// <summary>The best host, then those of the front that gain most over the next simpler one, simplest first.</summary>
    public List<byte[]> Front()
    {
        FindFront();
        IEnumerable<int> steps = _front.Index()
            .OrderBy(step => step.Index == 0 ? 0 : _fitness[step.Item].Residual / _fitness[_front[step.Index - 1]].Residual)
            .Select(step => step.Item)
            .Where(slot => slot != _best);
        return Best is null ? [] : [Best, .. steps.Take(MostOthers).Order().Select(slot => _hosts[slot]!)];
    }

    /// <summary>Lists the hosts that fit clearly better than all simpler ones.</summary>
    public void FindFront()
    {
        _front.Clear();
        double bar = double.PositiveInfinity;
        for (int slot = 0; slot < Complexities; slot++)
        {
            if (_fitness[slot].Residual < bar)
            {
                _front.Add(slot);
                bar = ClearlyBetter * _fitness[slot].Residual;
            }
        }
    }

    /// <summary>A host of the front as it was last found, the simpler the likelier. Null while there is none.</summary>
    public byte[]? Draw(ref RandomStream random) =>
        _front.Count == 0 ? null : _hosts[_front[Math.Min(random.Next(_front.Count), random.Next(_front.Count))]];

    public void Write(BinaryWriter writer)
    {
        writer.Write(_hosts.Count(host => host is not null));
        for (int slot = 0; slot < Complexities; slot++)
        {
            if (_hosts[slot] is { } host)
            {
                writer.Write(_fitness[slot].Score);
                writer.Write(_fitness[slot].Residual);
                writer.Write(slot);
                layout.Write(writer, host);
            }
        }
    }

    /// <summary>Offers each host that was written.</summary>
    public HallOfFame Read(BinaryReader reader)
    {
        for (int count = reader.ReadCount(Complexities); count > 0; count--)
        {
            var fitness = new Fitness(reader.ReadDouble(), reader.ReadDouble(), reader.ReadCount(Complexities - 1), 0);
            Payload.Require(double.IsFinite(fitness.Score) && fitness.Residual >= 0);
            Offer(layout.Read(reader), fitness);
        }

        return this;
    }
}
