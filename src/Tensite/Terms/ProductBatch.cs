using Tensite.Evaluation;

namespace Tensite.Terms;

/// <summary>
/// One piece of the inner products of terms with some columns. Making the monomials takes as long as several products, so blocks
/// that share them are served together.
/// </summary>
/// <param name="Pairs">Each block, with the index of a column that it meets.</param>
/// <param name="First">The first monomial.</param>
/// <param name="Length">How many monomials the longest block has from there.</param>
internal sealed record ProductBatch((TermBlock Block, int Column)[] Pairs, int First, int Length)
{
    // So many columns stay in the cache, and so many monomials for each component outweigh contracting the components.
    private const int MostPairs = 16, MonomialsPerComponent = 72;

    private MonomialColumns Monomials => Pairs[0].Block.Family.Values;

    /// <param name="blocks">They share their monomials, and the longest comes first.</param>
    /// <param name="columns">How many each of them meets.</param>
    /// <param name="components">The values that a column has at each point.</param>
    public static IEnumerable<ProductBatch> Cover(TermBlock[] blocks, int columns, int components)
    {
        int most = MonomialsPerComponent * components;
        for (int first = 0; first < blocks[0].Family.Count; first += most)
        {
            List<(TermBlock, int)> pairs = [];
            int length = 0;
            foreach (TermBlock block in blocks.TakeWhile(block => block.Family.Count > first))
            {
                int own = Math.Min(block.Family.Count - first, most);
                for (int column = 0; column < columns; column++)
                {
                    // A shorter block rides along for free only until the kernel's tile of four is full.
                    if (pairs.Count == MostPairs || (own < length && pairs.Count % 4 == 0))
                    {
                        yield return new ProductBatch([.. pairs], first, length);
                        pairs.Clear();
                    }

                    length = pairs.Count == 0 ? own : length;
                    pairs.Add((block, column));
                }
            }

            if (pairs.Count > 0)
            {
                yield return new ProductBatch([.. pairs], first, length);
            }
        }
    }

    /// <summary>Writes its part of the results, which have for each column a product with every term, times its scale.</summary>
    /// <param name="columns">Already multiplied by the weights, which the blocks' columns lack.</param>
    /// <param name="scales">One for each term.</param>
    /// <param name="results">One for each column.</param>
    public void Correlate(double[][] columns, double[] scales, double[][] results)
    {
        using Scratch products = Products((block, column, row) => block.Contract(columns[column], row), squared: false);
        for (int k = 0; k < Pairs.Length; k++)
        {
            (TermBlock block, int column) = Pairs[k];
            int start = block.Start + First;
            Kernels.Multiply(products[k][..LengthOf(block)], scales.AsSpan(start), results[column].AsSpan(start));
        }
    }

    /// <summary>Writes its part of the terms' squared lengths.</summary>
    public void Measure(double[] squares)
    {
        using Scratch products = Products((block, _, row) => block.Square(row), squared: true);
        for (int k = 0; k < Pairs.Length; k++)
        {
            products[k][..LengthOf(Pairs[k].Block)].CopyTo(squares.AsSpan(Pairs[k].Block.Start + First));
        }
    }

    // For each pair, the products of the monomials with what its block and column give at each point.
    private Scratch Products(Action<TermBlock, int, Span<double>> contract, bool squared)
    {
        using var contracted = AlignedRows.InFours(Pairs.Length, Monomials.Points);
        for (int k = 0; k < Pairs.Length; k++)
        {
            contract(Pairs[k].Block, Pairs[k].Column, contracted[k]);
        }

        var products = new Scratch(Pairs.Length, Length);
        GramKernel.Products(Monomials.Factors(First, Length), squared, contracted, products);
        return products;
    }

    private int LengthOf(TermBlock block) => Math.Min(block.Family.Count - First, Length);
}
