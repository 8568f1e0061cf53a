namespace Tensite.Search.Evolution.Genetics;

/// <summary>
/// Algorithm 2 of the paper: the operators on a pair of hosts. Plasmids travel with their <c>p</c> and are never cut.
/// </summary>
internal static class Crossover
{
    public static void Cross(
        this ChromosomeLayout layout, CrossoverRates rates, Span<byte> a, Span<byte> b, Span<byte> scratch,
        ref RandomStream random)
    {
        int places = layout.Genes * layout.Places;
        if (random.NextDouble() < rates.OnePoint)
        {
            SwapBetween(layout, a, b, 0, 1 + random.Next(places), scratch);
        }

        if (random.NextDouble() < rates.TwoPoint)
        {
            int first = random.Next(places), second = random.Next(places);
            SwapBetween(layout, a, b, Math.Min(first, second), Math.Max(first, second) + 1, scratch);
        }

        if (layout.Genes > 1 && random.NextDouble() < rates.Gene)
        {
            int ofA = random.Next(layout.Genes), ofB = random.Next(layout.Genes);
            layout.Swap(layout.Gene(a, ofA), layout.Gene(b, ofB), 0, layout.Places, scratch);
        }
    }

    private static void SwapBetween(ChromosomeLayout layout, Span<byte> a, Span<byte> b, int from, int to, Span<byte> scratch)
    {
        for (int g = from / layout.Places; g * layout.Places < to; g++)
        {
            int start = g * layout.Places, first = Math.Max(from - start, 0), end = Math.Min(to - start, layout.Places);
            layout.Swap(layout.Gene(a, g), layout.Gene(b, g), first, end, scratch);
        }
    }
}
