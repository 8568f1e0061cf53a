using Tensite.Execution;
using Tensite.Search.Evolution;
using Tensite.Search.Evolution.Genetics;

namespace Tensite.Tests.Search.Evolution.Genetics;

public class OperatorTests
{
    private static readonly CrossoverRates Always = new(1, 1, 1);

    [Fact]
    public void Any_sequence_of_operators_leaves_valid_chromosomes_with_one_plasmid_for_each_p()
    {
        var random = new RandomStream(1);
        for (int trial = 0; trial < 60; trial++)
        {
            ChromosomeLayout layout = AnyLayout(ref random);
            (byte[] a, byte[] b, byte[] scratch) =
                (Drawn(layout, ref random), Drawn(layout, ref random), new byte[layout.GeneSize]);
            for (int step = 0; step < 100; step++, (a, b) = (b, a))
            {
                switch (random.Next(4))
                {
                    case 0:
                        layout.Modify(a, scratch, ref random);
                        break;
                    case 1:
                        layout.ModifyPlasmids(a, retain: step % 3 > 0, scratch, ref random);
                        break;
                    case 2:
                        layout.Cross(Always, a, b, scratch, ref random);
                        break;
                    default:
                        layout.MutateTree(a, random.NextBits(), scratch, ref random);
                        break;
                }

                // Reading checks every symbol, and reads a whole plasmid behind each p.
                byte[] written = Bytes(layout, a);
                Assert.Equal(written, Bytes(layout, Payload.Read(written, layout.Read)));
            }
        }
    }

    [Fact]
    public void Plasmids_travel_whole_with_their_p()
    {
        var random = new RandomStream(2);
        for (int trial = 0; trial < 100; trial++)
        {
            ChromosomeLayout layout = AnyLayout(ref random);
            (byte[] a, byte[] b, byte[] scratch) =
                (Drawn(layout, ref random), Drawn(layout, ref random), new byte[layout.GeneSize]);
            string[] before = Plasmids(layout, a, b);
            layout.Cross(Always, a, b, scratch, ref random);
            layout.Invert(a, scratch, ref random);
            Assert.Equal(before, Plasmids(layout, a, b));
            layout.TransposeSequence(a, scratch, ref random);
            layout.TransposeToRoot(b, scratch, ref random);
            Assert.Subset(before.ToHashSet(), Plasmids(layout, a, b).ToHashSet());
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_plasmid_that_is_not_expressed_is_retained(bool retain)
    {
        var random = new RandomStream(3);
        ChromosomeLayout layout = LayoutOf(Strategy.Paper, new() { HostGenes = 1, Ablation = new() { OperatorFactor = 0 } });
        byte[] host = Drawn(layout, ref random);
        layout.Place(host, 0, layout.Alphabet.Terminals[0], ref random);
        layout.Place(host, 1, Primitive.Plasmid, ref random);
        byte[] before = Bytes(layout, host);
        layout.ModifyPlasmids(host, retain, new byte[layout.GeneSize], ref random);
        Assert.Equal(retain, before.SequenceEqual(Bytes(layout, host)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.002)]
    [InlineData(0.05)]
    [InlineData(0.2)]
    [InlineData(1)]
    public void Mutation_befalls_each_symbol_with_its_probability(double probability)
    {
        const int Symbols = 1_000_000;
        var sampler = new GeometricSampler(probability);
        var random = new RandomStream(4);
        int count = 0;
        for (int symbol = sampler.After(-1, ref random); symbol < Symbols; symbol = sampler.After(symbol, ref random))
        {
            count++;
        }

        Assert.Equal(probability * Symbols, count, 4 * Math.Sqrt(probability * (1 - probability) * Symbols));
    }

    [Fact]
    public void A_function_in_a_tail_is_refused_on_reading()
    {
        var random = new RandomStream(5);
        ChromosomeLayout layout = LayoutOf(Strategy.Paper, new());
        byte[] written = Bytes(layout, Drawn(layout, ref random));
        written[^1] = (byte)Primitive.Add;
        Assert.Throws<InputException>(() => Payload.Read(written, layout.Read));
    }

    private static ChromosomeLayout AnyLayout(ref RandomStream random) => LayoutOf((Strategy)random.Next(2), new()
    {
        HostHead = 1 + random.Next(8),
        PlasmidHead = 1 + random.Next(8),
        HostGenes = 1 + random.Next(4),
        PlasmidGenes = 1 + random.Next(2),
        RandomConstants = random.Next(2) == 0,
        Ablation = new() { OperatorFactor = 3 },
    });

    private static ChromosomeLayout LayoutOf(Strategy strategy, EvolutionOptions evolution) =>
        EvolutionSetup.Of(Tasks.Of("mu*S", Tasks.Fluid(), new() { Strategy = strategy, Evolution = evolution }))!.Host;

    // What was never written is no symbol, so a p that lost its plasmid shows.
    private static byte[] Drawn(ChromosomeLayout layout, ref RandomStream random)
    {
        byte[] host = [.. Enumerable.Repeat(byte.MaxValue, layout.Size)];
        layout.Draw(host, ref random);
        return host;
    }

    private static byte[] Bytes(ChromosomeLayout layout, byte[] chromosome) =>
        Payload.Write(writer => layout.Write(writer, chromosome));

    private static string[] Plasmids(ChromosomeLayout layout, params byte[][] hosts) =>
    [
        .. hosts.SelectMany(host => host.Chunk(layout.GeneSize)).SelectMany(gene => Enumerable.Range(0, layout.Head)
            .Where(place => (Primitive)gene[place] == Primitive.Plasmid)
            .Select(place => Convert.ToHexString(Bytes(layout.Plasmid!, layout.PlasmidOf(gene, place).ToArray()))))
            .Order(StringComparer.Ordinal),
    ];
}
