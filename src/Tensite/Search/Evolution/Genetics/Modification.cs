namespace Tensite.Search.Evolution.Genetics;

/// <summary>Algorithm 1 of the paper: the operators on one chromosome, host or plasmid. The scratch must hold a gene.</summary>
internal static class Modification
{
    public static void Modify(this ChromosomeLayout layout, Span<byte> chromosome, Span<byte> scratch, ref RandomStream random)
    {
        OperatorRates rates = layout.Rates;
        layout.Mutate(chromosome, ref random);
        if (random.NextDouble() < rates.Inversion)
        {
            layout.Invert(chromosome, scratch, ref random);
        }

        if (random.NextDouble() < rates.IsTransposition)
        {
            layout.TransposeSequence(chromosome, scratch, ref random);
        }

        if (random.NextDouble() < rates.RisTransposition)
        {
            layout.TransposeToRoot(chromosome, scratch, ref random);
        }

        if (layout.Genes > 1 && random.NextDouble() < rates.GeneTransposition)
        {
            Span<byte> other = layout.Gene(chromosome, 1 + random.Next(layout.Genes - 1));
            layout.Swap(layout.Gene(chromosome, 0), other, 0, layout.Places, scratch);
        }

        if (layout.Constants is { } constants)
        {
            ModifyConstants(layout, constants, chromosome, scratch, ref random);
        }
    }

    /// <summary>Modifies each plasmid of a host, expressed or not. Without retention, those not expressed are lost.</summary>
    public static void ModifyPlasmids(
        this ChromosomeLayout layout, Span<byte> host, bool retain, Span<byte> scratch, ref RandomStream random)
    {
        for (int g = 0; g < layout.Genes; g++)
        {
            Span<byte> gene = layout.Gene(host, g);
            for (int place = 0; place < layout.Head; place++)
            {
                if ((Primitive)gene[place] != Primitive.Plasmid)
                {
                    continue;
                }

                if (retain || place < ChromosomeLayout.ReadingFrame(gene))
                {
                    layout.Plasmid!.Modify(layout.PlasmidOf(gene, place), scratch, ref random);
                }
                else
                {
                    layout.Place(gene, place, Primitive.Plasmid, ref random);
                }
            }
        }
    }

    public static void Mutate(this ChromosomeLayout layout, Span<byte> chromosome, ref RandomStream random)
    {
        int place = layout.Mutation.After(-1, ref random);
        for (int g = 0; g < layout.Genes; g++, place -= layout.Length)
        {
            Span<byte> gene = layout.Gene(chromosome, g);
            for (; place < layout.Length; place = layout.Mutation.After(place, ref random))
            {
                Primitive primitive = place < layout.Head
                    ? layout.Alphabet.DrawForHead(place, ref random)
                    : layout.Alphabet.DrawTerminal(ref random);
                layout.Place(gene, place, primitive, ref random);
            }
        }
    }

    /// <summary>Reverses a stretch of a head.</summary>
    public static void Invert(this ChromosomeLayout layout, Span<byte> chromosome, Span<byte> scratch, ref RandomStream random)
    {
        Span<byte> gene = AnyGene(layout, chromosome, ref random);
        gene.CopyTo(scratch);
        (int start, int length) = Stretch(layout.Head, Math.Min(2, layout.Head), layout.Head, ref random);
        for (int i = 0; i < length; i++)
        {
            layout.Move(scratch, start + length - 1 - i, gene, start + i);
        }
    }

    /// <summary>IS transposition: copies any stretch into a head, behind the root.</summary>
    public static void TransposeSequence(
        this ChromosomeLayout layout, Span<byte> chromosome, Span<byte> scratch, ref RandomStream random)
    {
        if (layout.Head > 1)
        {
            AnyGene(layout, chromosome, ref random).CopyTo(scratch);
            (int start, int length) = Stretch(layout.Length, 1, layout.Head - 1, ref random);
            Span<byte> gene = AnyGene(layout, chromosome, ref random);
            Insert(layout, scratch, start, length, gene, 1 + random.Next(layout.Head - length));
        }
    }

    /// <summary>RIS transposition: copies a stretch that starts with a function to the root of a gene.</summary>
    public static void TransposeToRoot(
        this ChromosomeLayout layout, Span<byte> chromosome, Span<byte> scratch, ref RandomStream random)
    {
        AnyGene(layout, chromosome, ref random).CopyTo(scratch);
        Span<byte> functions = stackalloc byte[layout.Head];
        int count = 0;
        for (int place = 0; place < layout.Head; place++)
        {
            functions[count] = (byte)place;
            count += (Primitive)scratch[place] < Primitive.Constant ? 1 : 0;
        }

        if (count > 0 && layout.Head > 1)
        {
            int start = functions[random.Next(count)], length = 2 + random.Next(layout.Head - 1);
            Insert(layout, scratch, start, length, AnyGene(layout, chromosome, ref random), 0);
        }
    }

    // What is pushed past the end of the head is lost, with its plasmid.
    private static void Insert(ChromosomeLayout layout, Span<byte> donor, int start, int length, Span<byte> gene, int at)
    {
        for (int place = layout.Head - 1; place >= at + length; place--)
        {
            layout.Move(gene, place - length, gene, place);
        }

        for (int i = 0; i < length; i++)
        {
            layout.Move(donor, start + i, gene, at + i);
        }
    }

    private static void ModifyConstants(
        ChromosomeLayout layout, RandomConstants constants, Span<byte> chromosome, Span<byte> scratch, ref RandomStream random)
    {
        int tail = layout.Tail;
        (GeometricSampler mutation, GeometricSampler redraw) = (layout.IndexMutation, layout.Redraw);
        for (int i = mutation.After(-1, ref random); i < layout.Genes * tail; i = mutation.After(i, ref random))
        {
            layout.Gene(chromosome, i / tail)[layout.Length + i % tail] = (byte)random.Next(constants.Count);
        }

        if (random.NextDouble() < constants.Inversion)
        {
            (int start, int length) = Stretch(tail, 2, tail, ref random);
            AnyGene(layout, chromosome, ref random).Slice(layout.Length + start, length).Reverse();
        }

        if (random.NextDouble() < constants.Transposition)
        {
            (int start, int length) = Stretch(tail, 1, tail, ref random);
            AnyGene(layout, chromosome, ref random).Slice(layout.Length + start, length).CopyTo(scratch);
            Span<byte> behind =
                AnyGene(layout, chromosome, ref random)[(layout.Length + random.Next(tail - length + 1))..layout.Places];
            behind[..^length].CopyTo(behind[length..]);
            scratch[..length].CopyTo(behind);
        }

        for (int i = redraw.After(-1, ref random); i < layout.Genes * constants.Count; i = redraw.After(i, ref random))
        {
            layout.RedrawConstant(layout.Gene(chromosome, i / constants.Count), i % constants.Count, ref random);
        }
    }

    private static Span<byte> AnyGene(ChromosomeLayout layout, Span<byte> chromosome, ref RandomStream random) =>
        layout.Gene(chromosome, random.Next(layout.Genes));

    private static (int Start, int Length) Stretch(int places, int shortest, int longest, ref RandomStream random)
    {
        int length = shortest + random.Next(longest - shortest + 1);
        return (random.Next(places - length + 1), length);
    }
}
