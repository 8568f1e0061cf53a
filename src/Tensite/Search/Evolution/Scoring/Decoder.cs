using System.Numerics;
using Tensite.Search.Evolution.Genetics;
using Tensite.Search.Evolution.Terminals;

namespace Tensite.Search.Evolution.Scoring;

/// <summary>
/// Reads genes into expression trees, and checks or repairs their ranks and units on the way. One for each thread.
/// </summary>
internal sealed class Decoder(EvolutionSetup setup)
{
    public const int Invalid = -1;

    private readonly PrimitiveSet _primitives = setup.Primitives;
    private readonly ChromosomeLayout _host = setup.Host;
    private readonly int _rank = setup.Task.Target.Rank;
    private GeneNode[] _nodes = new GeneNode[256];

    /// <summary>Arguments come before their function.</summary>
    public GeneNode[] Nodes => _nodes;

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    /// <summary>The root of a gene's tree, or <see cref="Invalid"/> if it cannot have the target's rank and unit.</summary>
    public int Decode(ReadOnlySpan<byte> host, int gene)
    {
        int root = ReadGene(_host, host, gene * _host.GeneSize);
        if (root == Invalid || _nodes[root].Rank != _rank)
        {
            return Invalid;
        }

        UnitMonomial? cheapest = null;
        foreach (ulong unit in _primitives.Units)
        {
            if (unit == _nodes[root].Unit)
            {
                return root;
            }

            UnitMonomial? repair = _primitives.Repairs?.Find(unit - _nodes[root].Unit);
            cheapest = cheapest is null || repair?.Cost < cheapest.Cost ? repair : cheapest;
        }

        return Repair(root, cheapest);
    }

    // Karva notation lists the tree level by level, so from the end of the reading frame every argument comes before its use.
    private int ReadGene(ChromosomeLayout layout, ReadOnlySpan<byte> host, int offset)
    {
        ReadOnlySpan<byte> gene = host.Slice(offset, layout.GeneSize);
        int length = ChromosomeLayout.ReadingFrame(gene), unused = length;
        int constants = layout.Constants is null ? 0 : gene[..length].Count((byte)Primitive.Constant);
        Span<int> nodes = stackalloc int[length];
        for (int place = length - 1; place >= 0; place--)
        {
            var primitive = (Primitive)gene[place];
            unused -= primitive.Arity();
            int node = primitive switch
            {
                >= Primitive.Terminal => Leaf(primitive - Primitive.Terminal),
                Primitive.Constant => WithConstant(
                    Add(primitive, Invalid, Invalid, 0, 0), layout, gene, gene[layout.Length + --constants], offset),
                Primitive.Plasmid =>
                    Scale(nodes[unused], ReadPlasmid(layout.Plasmid!, host, offset + layout.PlasmidOffset(place))),
                < Primitive.Plasmid => Binary(primitive, nodes[unused], nodes[unused + 1]),
                _ => Unary(primitive, nodes[unused]),
            };
            if (node == Invalid)
            {
                return Invalid;
            }

            nodes[place] = primitive.HasConstant() ? WithConstant(node, layout, gene, place, offset) : node;
        }

        return nodes[0];
    }

    private int ReadPlasmid(ChromosomeLayout layout, ReadOnlySpan<byte> host, int offset)
    {
        int sum = ReadGene(layout, host, offset);
        for (int g = 1; g < layout.Genes && sum != Invalid; g++)
        {
            int next = ReadGene(layout, host, offset + g * layout.GeneSize);
            sum = next == Invalid ? Invalid : Binary(Primitive.Add, sum, next);
        }

        return sum;
    }

    private int Binary(Primitive primitive, int a, int b)
    {
        (int rankA, int rankB, ulong unitA, ulong unitB) = (_nodes[a].Rank, _nodes[b].Rank, _nodes[a].Unit, _nodes[b].Unit);
        switch (primitive)
        {
            case Primitive.Multiply:
                return Scale(a, b);
            case Primitive.Divide:
                return MayDivideBy(b) ? Add(primitive, a, b, 0, unitA - unitB) : Invalid;
            case Primitive.Dot:
                return Contract(a, b);
            default:
                b = unitA == unitB ? b : Repair(b, _primitives.Repairs?.Find(unitA - unitB));
                return rankA != rankB || b == Invalid ? Invalid : Add(primitive, a, b, rankA, unitA);
        }
    }

    // At least one factor must be a tensor, since two vectors would give a scalar, which only plasmids hold.
    private int Contract(int a, int b)
    {
        int rank = _nodes[a].Rank + _nodes[b].Rank - 2;
        if (rank < 1)
        {
            return Invalid;
        }

        if (IsNeutral(a))
        {
            return b;
        }

        return IsNeutral(b) ? a : Add(Primitive.Dot, a, b, rank, _nodes[a].Unit + _nodes[b].Unit);
    }

    private bool MayDivideBy(int node) => _primitives.MayDivideBySums || !_nodes[node].HasSum;

    // Only dimensionless scalars get here, but for the reciprocals of a repair.
    private int Unary(Primitive primitive, int a) => primitive == Primitive.Reciprocal && !MayDivideBy(a)
        ? Invalid
        : Add(primitive, a, Invalid, 0, 0 - _nodes[a].Unit);

    private int Scale(int a, int scalar)
    {
        if (scalar == Invalid)
        {
            return Invalid;
        }

        bool isOne = _nodes[a].Rank == 0 && IsNeutral(a);
        return isOne ? scalar : Add(Primitive.Multiply, a, scalar, _nodes[a].Rank, _nodes[a].Unit + _nodes[scalar].Unit);
    }

    private int Repair(int node, UnitMonomial? monomial) => monomial is null ? Invalid : Scale(node, Monomial(monomial));

    private int Monomial(UnitMonomial product)
    {
        int scalar = Leaf(_primitives.Repairs!.Offset + product.Scalar);
        bool isFirstFactor = product.Rest!.Rest is null;
        if (isFirstFactor)
        {
            return product.Sign > 0 ? scalar : Unary(Primitive.Reciprocal, scalar);
        }

        return Binary(product.Sign > 0 ? Primitive.Multiply : Primitive.Divide, Monomial(product.Rest), scalar);
    }

    private bool IsNeutral(int node) =>
        _nodes[node].Primitive == Primitive.Terminal && _primitives.Terminals[_nodes[node].A].IsNeutral;

    private int Leaf(int index)
    {
        Terminal terminal = _primitives.Terminals[index];
        ref GeneNode node = ref Next();
        (node.Primitive, node.Rank, node.A) = (Primitive.Terminal, (byte)terminal.Rank, index);
        node.HasSum = node.HasConstants = false;
        (node.Cost, node.Unit, node.Key) = (terminal.Cost, terminal.Unit, Mix((ulong)Primitive.Terminal, (ulong)index));
        return Count - 1;
    }

    private int Add(Primitive primitive, int a, int b, int rank, ulong unit)
    {
        ref GeneNode node = ref Next();
        (ulong key, int cost) = ((ulong)primitive, primitive.Cost());
        bool hasSum = primitive is Primitive.Add or Primitive.AddScaled or Primitive.OnePlus;
        node.HasConstants = primitive.HasConstant();
        if (a != Invalid)
        {
            (key, cost) = (Mix(key, _nodes[a].Key), cost + _nodes[a].Cost);
            node.HasConstants |= _nodes[a].HasConstants;
            hasSum |= _nodes[a].HasSum && primitive is Primitive.Multiply or Primitive.Divide or Primitive.Square;
        }

        if (b != Invalid)
        {
            (key, cost) = (Mix(key, _nodes[b].Key), cost + _nodes[b].Cost);
            node.HasConstants |= _nodes[b].HasConstants;
            hasSum |= _nodes[b].HasSum && primitive is Primitive.Multiply;
        }

        (node.Primitive, node.Rank, node.HasSum, node.A, node.B) = (primitive, (byte)rank, hasSum, a, b);
        (node.Cost, node.Unit, node.Key) = (cost, unit, key);
        return Count - 1;
    }

    private int WithConstant(int index, ChromosomeLayout layout, ReadOnlySpan<byte> gene, int constant, int offset)
    {
        ref GeneNode node = ref _nodes[index];
        (node.Constant, node.Address) = (layout.Constant(gene, constant), offset + layout.ConstantOffset(constant));
        node.Key = Mix(node.Key, BitConverter.DoubleToUInt64Bits(node.Constant));
        return index;
    }

    private ref GeneNode Next()
    {
        if (Count == _nodes.Length)
        {
            Array.Resize(ref _nodes, 2 * Count);
        }

        return ref _nodes[Count++];
    }

    private static ulong Mix(ulong key, ulong part) =>
        new RandomStream(BitOperations.RotateLeft(key * 0xD1342543DE82EF95, 29) + part).NextBits();
}
