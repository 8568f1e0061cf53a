using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Terms;

/// <summary>A family times some curves: its structure's column at length 1, and where its terms start in a matrix.</summary>
internal sealed record TermBlock(TermFamily Family, Curve[] Curves, double[] Column, int Start)
{
    /// <summary>The length that the column had.</summary>
    public double Norm { get; init; }
}

/// <summary>
/// One piece of the inner products of terms with some columns. Reading the monomials takes longer than the arithmetic, so blocks
/// that share them are served together.
/// </summary>
/// <param name="Pairs">Each block, with the index of a column that it meets.</param>
/// <param name="First">The first monomial.</param>
/// <param name="Length">How many monomials the longest block has from there.</param>
internal sealed record ProductBatch((TermBlock Block, int Column)[] Pairs, int First, int Length)
{
    // So many columns stay in the cache, and so many monomials outweigh making them.
    private const int MostPairs = 16, MostMonomials = 1200;

    /// <param name="blocks">They share their monomials, and the longest comes first.</param>
    /// <param name="columns">How many each of them meets.</param>
    public static IEnumerable<ProductBatch> Cover(TermBlock[] blocks, int columns)
    {
        for (int first = 0; first < blocks[0].Family.Count; first += MostMonomials)
        {
            List<(TermBlock, int)> pairs = [];
            int length = 0;
            foreach (TermBlock block in blocks.TakeWhile(block => block.Family.Count > first))
            {
                int own = Math.Min(block.Family.Count - first, MostMonomials);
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
    public void Correlate(double[][] columns, double[] scales, double[][] results)
    {
        ReadOnlySpan<double[]> monomials = Pairs[0].Block.Family.Values.AsSpan(First, Length);
        int points = monomials[0].Length;
        double[][] contracted =
            Array.ConvertAll(Pairs, pair => Columns.PointwiseDot(pair.Block.Column, columns[pair.Column], points));
        double[][] products = Array.ConvertAll(Pairs, _ => Columns.Unset(Length));
        GramKernel.Products(monomials, contracted, products, 0);
        for (int k = 0; k < products.Length; k++)
        {
            (TermBlock block, int column) = Pairs[k];
            int length = Math.Min(block.Family.Count - First, Length), start = block.Start + First;
            Kernels.Multiply(products[k].AsSpan(0, length), scales.AsSpan(start), results[column].AsSpan(start));
        }
    }
}
