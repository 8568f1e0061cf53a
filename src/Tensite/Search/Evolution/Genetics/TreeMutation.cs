using System.Numerics;

namespace Tensite.Search.Evolution.Genetics;

/// <summary>
/// Small changes to what a host expresses. The published operators shift the reading frame, which rebuilds all of the tree
/// below the change; these edit the tree and write it back, so that a good function can be refined step by step.
/// </summary>
internal static class TreeMutation
{
    // In the queue of Rewrite, these stand for nodes that the old tree does not have.
    private const int NewFunction = -1;
    private const int NewLeaf = -2;

    // One draw chooses the edit. Below these it is a new product of tensors, a new spare gene, a new gene for one in use, and
    // an edit of a copy. Above the last, a gene gets the factor of another. Any other draw edits a gene in place, which is the
    // commonest since a new gene seldom beats one whose constants are fitted.
    private const double NewProduct = 0.05, NewSpare = 0.12, NewGene = 0.15, EditedCopy = 0.3, SharedFactor = 0.93;

    // Of the edits of a gene that has a plasmid. The scalar function is what the other stages most often lack.
    private const double PlasmidShare = 0.7;

    // Another draw chooses what befalls a node. Below these it is wrapped in a function, replaced by an argument, given another
    // function, and given another constant. Above the last it becomes a leaf. Half of the edits grow the tree, and half do not.
    private const double Wrap = 0.5, Unwrap = 0.7, OtherFunction = 0.9, OtherConstant = 0.95;

    // Wrapping twice reaches forms such as 1/(1 + c x), whose first step alone gains nothing.
    private const double WrapAgain = 0.35;

    // The other stages list the shorter products.
    private const int FewestFactors = 3, MostFactors = 5;

    /// <summary>Makes one change, and tells which gene it fell on.</summary>
    /// <param name="layout">The host's.</param>
    /// <param name="host">The chromosome.</param>
    /// <param name="used">A bit for each gene that regression kept. The others are spare.</param>
    /// <param name="scratch">Room for a gene.</param>
    /// <param name="random">The individual's stream.</param>
    public static int MutateTree(
        this ChromosomeLayout layout, Span<byte> host, ulong used, Span<byte> scratch, ref RandomStream random)
    {
        int working = AnyOf(used, layout.Genes, ref random), spare = AnyOf(~used, layout.Genes, ref random);
        double kind = random.NextDouble();
        if (kind < NewGene)
        {
            int fresh = kind < NewSpare ? spare : working;
            layout.DrawGene(layout.Gene(host, fresh), ref random);
            if (kind < NewProduct && layout.Alphabet.Functions.Contains(Primitive.Dot))
            {
                DrawProduct(layout, layout.Gene(host, fresh), scratch, ref random);
            }

            return fresh;
        }

        // With the original beside its variant, regression can keep either or both.
        if (kind < EditedCopy)
        {
            layout.Gene(host, working).CopyTo(layout.Gene(host, spare));
            working = spare;
        }

        Span<byte> gene = layout.Gene(host, working);
        int place = AnyPlasmid(gene, ref random);
        if (kind > SharedFactor
            && TryShareFactor(layout, layout.Gene(host, AnyOf(used, layout.Genes, ref random)), gene, scratch, ref random))
        {
            return working;
        }

        if (place >= 0 && random.NextDouble() < PlasmidShare)
        {
            ChromosomeLayout plasmid = layout.Plasmid!;
            EditGene(plasmid, plasmid.Gene(layout.PlasmidOf(gene, place), random.Next(plasmid.Genes)), scratch, ref random);
        }
        else
        {
            EditGene(layout, gene, scratch, ref random);
        }

        return working;
    }

    // Wraps a node in a function, makes it a new leaf, puts one of its arguments in its place, or draws its function anew.
    private static void EditGene(ChromosomeLayout layout, Span<byte> gene, Span<byte> scratch, ref RandomStream random)
    {
        int place = random.Next(ChromosomeLayout.ReadingFrame(gene));
        var primitive = (Primitive)gene[place];
        double kind = random.NextDouble();
        if (kind < Wrap && layout.Alphabet.Functions.Length > 0)
        {
            bool fits;
            do
            {
                fits = Rewrite(layout, gene, place, layout.Alphabet.DrawFunction(ref random), scratch, ref random);
            }
            while (fits && random.NextDouble() < WrapAgain);
        }
        else if (primitive.Arity() == 0 || kind > OtherConstant)
        {
            Rewrite(layout, gene, place, layout.Alphabet.DrawTerminal(ref random), scratch, ref random);
        }
        else if (kind < Unwrap)
        {
            Rewrite(layout, gene, place, null, scratch, ref random);
        }
        else
        {
            Primitive other = kind < OtherFunction ? layout.Alphabet.DrawFunction(ref random) : primitive;
            layout.Place(gene, place, other.Arity() == primitive.Arity() ? other : primitive, ref random);
        }
    }

    // A product of tensors is not approached step by step, since its first factors alone fit nothing.
    private static void DrawProduct(ChromosomeLayout layout, Span<byte> gene, Span<byte> scratch, ref RandomStream random)
    {
        layout.Place(gene, 0, layout.Alphabet.DrawTerminal(ref random), ref random);
        for (int factors = FewestFactors + random.Next(MostFactors - FewestFactors + 1); factors > 1; factors--)
        {
            Rewrite(layout, gene, 0, Primitive.Dot, scratch, ref random);
        }
    }

    // Multiplies a gene by a plasmid of another.
    private static bool TryShareFactor(
        ChromosomeLayout layout, Span<byte> donor, Span<byte> gene, Span<byte> scratch, ref RandomStream random)
    {
        int place = AnyPlasmid(donor, ref random);
        if (place < 0 || donor == gene)
        {
            return false;
        }

        bool hasFactor = (Primitive)gene[0] == Primitive.Plasmid;
        if (!hasFactor && !Rewrite(layout, gene, 0, Primitive.Plasmid, scratch, ref random))
        {
            return false;
        }

        layout.Move(donor, place, gene, 0);
        return true;
    }

    // A function is put above the node, a terminal replaces it, and with neither one of its arguments replaces it.
    // The gene stays as it was if the new tree would not fit the head.
    private static bool Rewrite(
        ChromosomeLayout layout, Span<byte> gene, int node, Primitive? primitive, Span<byte> old, ref RandomStream random)
    {
        gene.CopyTo(old);
        Span<int> firstArgument = stackalloc int[layout.Length], queue = stackalloc int[layout.Length];
        for (int i = 0, next = 1; i < next; next += ((Primitive)old[i++]).Arity())
        {
            firstArgument[i] = next;
        }

        int replacement = primitive is null ? firstArgument[node] + random.Next(((Primitive)old[node]).Arity()) : NewFunction;
        int side = primitive?.Arity() == 2 ? random.Next(2) : 0;
        queue[0] = node == 0 ? replacement : 0;
        for (int place = 0, count = 1; place < count; place++)
        {
            int from = queue[place];
            Primitive next = from switch
            {
                NewLeaf => layout.Alphabet.DrawTerminal(ref random),
                NewFunction => primitive!.Value,
                _ => (Primitive)old[from],
            };
            if (next.Arity() > 0 && place >= layout.Head)
            {
                old[..gene.Length].CopyTo(gene);
                return false;
            }

            if (from >= 0)
            {
                layout.Move(old, from, gene, place);
            }
            else
            {
                layout.Place(gene, place, next, ref random);
            }

            for (int k = 0; k < next.Arity(); k++)
            {
                if (from < 0)
                {
                    queue[count++] = k == side ? node : NewLeaf;
                    continue;
                }

                int argument = firstArgument[from] + k;
                queue[count++] = argument == node ? replacement : argument;
            }
        }

        return true;
    }

    // The place of an expressed p, or -1.
    private static int AnyPlasmid(ReadOnlySpan<byte> gene, ref RandomStream random)
    {
        int chosen = -1;
        for (int place = ChromosomeLayout.ReadingFrame(gene) - 1, seen = 0; place >= 0; place--)
        {
            // Reservoir sampling: the n-th p replaces the choice with probability 1/n.
            if ((Primitive)gene[place] == Primitive.Plasmid && random.Next(++seen) == 0)
            {
                chosen = place;
            }
        }

        return chosen;
    }

    // One of the genes whose bit is set, or any gene if none is.
    private static int AnyOf(ulong genes, int count, ref RandomStream random)
    {
        genes &= ulong.MaxValue >> (64 - count);
        for (int skip = random.Next(BitOperations.PopCount(genes)); skip > 0; skip--)
        {
            genes &= genes - 1;
        }

        return genes == 0 ? random.Next(count) : BitOperations.TrailingZeroCount(genes);
    }
}
