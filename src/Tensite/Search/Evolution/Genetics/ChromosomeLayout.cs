using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tensite.Search.Evolution.Genetics;

/// <summary>
/// The shape of a chromosome, which is a flat row of genes. A gene holds its head and tail, its domain of indices, its
/// constants and, in a host, room for one plasmid under each place of the head. Symbols are only ever written by
/// <see cref="Place"/>, <see cref="Move"/> and <see cref="Swap"/>, which is why every <c>p</c> keeps its own plasmid.
/// </summary>
internal sealed class ChromosomeLayout
{
    private readonly int _constantsAt;
    private readonly int _plasmidsAt;
    private readonly bool _hasLinkedConstants;

    /// <param name="genes">The genes of a chromosome.</param>
    /// <param name="head">The length of a gene's head.</param>
    /// <param name="alphabet">What the symbols may be.</param>
    /// <param name="rates">How often it is modified.</param>
    /// <param name="constants">Needed if the alphabet has <see cref="Primitive.Constant"/>.</param>
    /// <param name="plasmid">Needed if the alphabet has <see cref="Primitive.Plasmid"/>.</param>
    public ChromosomeLayout(
        int genes, int head, Alphabet alphabet, OperatorRates rates, RandomConstants? constants = null,
        ChromosomeLayout? plasmid = null)
    {
        (Genes, Head, Alphabet, Rates, Constants, Plasmid) = (genes, head, alphabet, rates, constants, plasmid);
        _hasLinkedConstants = alphabet.Functions.Any(function => function.HasConstant());
        Length = head + Tail;
        Places = Length + (constants is null ? 0 : Tail);
        _constantsAt = Places;
        _plasmidsAt = _constantsAt + sizeof(double) * (_hasLinkedConstants ? head : constants?.Count ?? 0);
        GeneSize = _plasmidsAt + head * (plasmid?.Size ?? 0);
        Size = genes * GeneSize;
        Mutation = new GeometricSampler(rates.Mutation);
        IndexMutation = new GeometricSampler(constants?.IndexMutation ?? 0);
        Redraw = new GeometricSampler(constants is null ? 0 : constants.Redraws / (genes * constants.Count));
    }

    public int Genes { get; }

    public int Head { get; }

    /// <summary>h (a - 1) + 1, where no function has more than a = 2 arguments.</summary>
    public int Tail => Head + 1;

    /// <summary>The symbols of a gene.</summary>
    public int Length { get; }

    /// <summary>The symbols and indices of a gene: the places between which a crossover may cut.</summary>
    public int Places { get; }

    /// <summary>The bytes of a gene.</summary>
    public int GeneSize { get; }

    /// <summary>The bytes of a chromosome.</summary>
    public int Size { get; }

    public Alphabet Alphabet { get; }

    public OperatorRates Rates { get; }

    public RandomConstants? Constants { get; }

    public ChromosomeLayout? Plasmid { get; }

    public GeometricSampler Mutation { get; }

    public GeometricSampler IndexMutation { get; }

    public GeometricSampler Redraw { get; }

    /// <summary>The length of the open reading frame: the symbols that are expressed.</summary>
    public static int ReadingFrame(ReadOnlySpan<byte> gene)
    {
        int length = 1;
        for (int i = 0; i < length; i++)
        {
            length += ((Primitive)gene[i]).Arity();
        }

        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Gene(Span<byte> chromosome, int index) => chromosome.Slice(index * GeneSize, GeneSize);

    public int PlasmidOffset(int place) => _plasmidsAt + place * Plasmid!.Size;

    public Span<byte> PlasmidOf(Span<byte> gene, int place) => gene.Slice(PlasmidOffset(place), Plasmid!.Size);

    /// <summary>Where a random constant is, or the constant of the function at a place of the head.</summary>
    public int ConstantOffset(int index) => _constantsAt + index * sizeof(double);

    public double Constant(ReadOnlySpan<byte> gene, int index) => MemoryMarshal.Read<double>(gene[ConstantOffset(index)..]);

    public void SetConstant(Span<byte> gene, int index, double value) =>
        MemoryMarshal.Write(gene[ConstantOffset(index)..], value);

    public void Draw(Span<byte> chromosome, ref RandomStream random)
    {
        for (int g = 0; g < Genes; g++)
        {
            DrawGene(Gene(chromosome, g), ref random);
        }
    }

    public void DrawGene(Span<byte> gene, ref RandomStream random)
    {
        for (int place = 0; place < Head; place++)
        {
            Place(gene, place, Alphabet.DrawForHead(place, ref random), ref random);
        }

        for (int place = Head; place < Length; place++)
        {
            gene[place] = (byte)Alphabet.DrawTerminal(ref random);
        }

        for (int place = Length; place < Places; place++)
        {
            gene[place] = (byte)random.Next(Constants!.Count);
        }

        for (int i = 0; i < Constants?.Count; i++)
        {
            RedrawConstant(gene, i, ref random);
        }
    }

    public void RedrawConstant(Span<byte> gene, int index, ref RandomStream random) =>
        SetConstant(gene, index, Constants!.Range * (2 * random.NextDouble() - 1));

    /// <summary>Writes a new symbol, with a new plasmid or constant if it needs one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(Span<byte> gene, int place, Primitive primitive, ref RandomStream random)
    {
        gene[place] = (byte)primitive;
        if (primitive == Primitive.Plasmid)
        {
            Plasmid!.Draw(PlasmidOf(gene, place), ref random);
        }
        else if (_hasLinkedConstants && primitive.HasConstant())
        {
            SetConstant(gene, place, Alphabet.DrawConstant(primitive, ref random));
        }
    }

    /// <summary>Copies a symbol with its plasmid or constant.</summary>
    public void Move(Span<byte> source, int from, Span<byte> gene, int to)
    {
        var primitive = (Primitive)(gene[to] = source[from]);
        if (primitive == Primitive.Plasmid)
        {
            PlasmidOf(source, from).CopyTo(PlasmidOf(gene, to));
        }
        else if (_hasLinkedConstants && primitive.HasConstant())
        {
            SetConstant(gene, to, Constant(source, from));
        }
    }

    /// <summary>Swaps a stretch of places between two genes, with their plasmids and constants.</summary>
    public void Swap(Span<byte> a, Span<byte> b, int from, int to, Span<byte> scratch)
    {
        if (to - from == Places)
        {
            SwapBytes(a, b, 0, GeneSize, scratch);
            return;
        }

        SwapBytes(a, b, from, to, scratch);
        (from, to) = (Math.Min(from, Head), Math.Min(to, Head));
        if (Plasmid is not null)
        {
            SwapBytes(a, b, PlasmidOffset(from), PlasmidOffset(to), scratch);
        }

        if (_hasLinkedConstants)
        {
            SwapBytes(a, b, ConstantOffset(from), ConstantOffset(to), scratch);
        }
    }

    private static void SwapBytes(Span<byte> a, Span<byte> b, int from, int to, Span<byte> scratch)
    {
        a[from..to].CopyTo(scratch);
        b[from..to].CopyTo(a[from..]);
        scratch[..(to - from)].CopyTo(b[from..]);
    }
}
