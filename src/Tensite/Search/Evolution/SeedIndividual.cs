using Tensite.Search.Evolution.Genetics;
using Tensite.Search.Evolution.Scoring;

namespace Tensite.Search.Evolution;

/// <summary>Section 2.2 of the paper: a host whose genes each pass the unit check.</summary>
internal static class SeedIndividual
{
    // Most published genes fail the unit check, and with many inputs only one in thousands passes.
    private const int MostAttempts = 100_000;

    /// <summary>Draws each gene until it passes. If one never does, the genes that did are repeated.</summary>
    public static void Draw(EvolutionSetup setup, Decoder decoder, Span<byte> host, ref RandomStream random)
    {
        ChromosomeLayout layout = setup.Host;
        layout.Draw(host, ref random);

        // A gene that is repaired passes at once, or never.
        int passed = 0, attempts = setup.Primitives.Repairs is null ? MostAttempts : 2 * layout.Genes;
        for (int attempt = 0; passed < layout.Genes && attempt < attempts; attempt++)
        {
            decoder.Clear();
            if (decoder.Decode(host, passed) == Decoder.Invalid)
            {
                layout.DrawGene(layout.Gene(host, passed), ref random);
            }
            else
            {
                passed++;
            }
        }

        for (int g = passed; passed > 0 && g < layout.Genes; g++)
        {
            layout.Gene(host, g % passed).CopyTo(layout.Gene(host, g));
        }
    }

    /// <summary>
    /// Writes the other stages' best equation, or else a random choice of their terms, over a host's first genes.
    /// </summary>
    public static void Plant(EvolutionSetup setup, Span<byte> host, bool best, ref RandomStream random)
    {
        Primitive[] seeds = setup.Primitives.Seeds;
        int terms = Math.Min(Math.Min(setup.Task.SeedTerms, seeds.Length), setup.Host.Genes);
        for (int g = 0; g < terms; g++)
        {
            Primitive seed = seeds[best || random.Next(2) == 0 ? g : random.Next(seeds.Length)];
            setup.Host.Place(setup.Host.Gene(host, g), 0, seed, ref random);
        }
    }
}
