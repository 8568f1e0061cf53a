using Tensite.Execution;

namespace Tensite.Search.Evolution.Genetics;

/// <summary>
/// A chromosome as plain bytes: each symbol followed by its plasmid or constant, then the indices and random constants.
/// </summary>
internal static class ChromosomeFormat
{
    public static void Write(this ChromosomeLayout layout, BinaryWriter writer, Span<byte> chromosome)
    {
        for (int g = 0; g < layout.Genes; g++)
        {
            Span<byte> gene = layout.Gene(chromosome, g);
            for (int place = 0; place < layout.Length; place++)
            {
                writer.Write(gene[place]);
                if ((Primitive)gene[place] == Primitive.Plasmid)
                {
                    layout.Plasmid!.Write(writer, layout.PlasmidOf(gene, place));
                }
                else if (((Primitive)gene[place]).HasConstant())
                {
                    writer.Write(layout.Constant(gene, place));
                }
            }

            writer.Write(gene[layout.Length..layout.Places]);
            for (int i = 0; i < layout.Constants?.Count; i++)
            {
                writer.Write(layout.Constant(gene, i));
            }
        }
    }

    /// <exception cref="InvalidDataException">
    /// A symbol is not of the alphabet, a tail holds a function, or a number is not valid.
    /// </exception>
    public static void Read(this ChromosomeLayout layout, BinaryReader reader, Span<byte> chromosome)
    {
        for (int g = 0; g < layout.Genes; g++)
        {
            Span<byte> gene = layout.Gene(chromosome, g);
            for (int place = 0; place < layout.Length; place++)
            {
                var primitive = (Primitive)(gene[place] = reader.ReadByte());
                bool isFunctionOfHead = place < layout.Head && layout.Alphabet.Functions.Contains(primitive);
                Payload.Require(isFunctionOfHead || layout.Alphabet.Terminals.Contains(primitive));
                if (primitive == Primitive.Plasmid)
                {
                    layout.Plasmid!.Read(reader, layout.PlasmidOf(gene, place));
                }
                else if (primitive.HasConstant())
                {
                    layout.SetConstant(gene, place, ReadFinite(reader));
                }
            }

            for (int place = layout.Length; place < layout.Places; place++)
            {
                Payload.Require((gene[place] = reader.ReadByte()) < layout.Constants!.Count);
            }

            for (int i = 0; i < layout.Constants?.Count; i++)
            {
                layout.SetConstant(gene, i, ReadFinite(reader));
            }
        }
    }

    public static byte[] Read(this ChromosomeLayout layout, BinaryReader reader)
    {
        var chromosome = new byte[layout.Size];
        layout.Read(reader, chromosome);
        return chromosome;
    }

    private static double ReadFinite(BinaryReader reader)
    {
        double value = reader.ReadDouble();
        Payload.Require(double.IsFinite(value));
        return value;
    }
}
