using System.Numerics;

namespace Tensite.IO.Readers.Hdf5.Storage;

/// <summary>
/// Lists the chunks of a B-tree: version 1 indexes every dataset of the older layout, and version 2 those of the newer that
/// have several unlimited axes. See section III.A of the HDF5 file format specification.
/// </summary>
internal sealed class ChunkTrees(Hdf5Blocks blocks, ChunkLayout layout)
{
    private const int CoordinateSize = 8;

    private readonly List<Chunk> _chunks = [];
    private readonly HashSet<long> _visited = [];

    // Of version 2, for each depth: the bytes that count all the records below a node.
    private readonly List<int> _totalSizes = [0];
    private int _recordSize, _countSize;

    private int Rank => layout.Extents.Length;

    public List<Chunk> Version1()
    {
        Node1(layout.Address, depth: 0);
        return _chunks;
    }

    public List<Chunk> Version2()
    {
        const int FixedFields = 12, Percentages = 2, Overhead = Hdf5Blocks.PrefixSize + Hdf5Blocks.ChecksumSize;
        Hdf5Fields header = blocks.Checked(layout.Address, "BTHD", FixedFields + blocks.AddressSize + blocks.LengthSize);
        long room = header.Number(4) - Overhead;
        (_recordSize, int depth) = ((int)header.Number(2), (int)header.Number(2));
        _ = header.Take(Percentages);
        (long root, long count) = (header.Address(), header.Number(2));

        // The widths of the counts are not stored. They follow from the most records that could fit.
        long most = room / _recordSize;
        _countSize = BytesFor(most);
        for (int level = 1; level <= Math.Min(depth, Limits.Nesting); level++)
        {
            long own = (room - PointerSize(level)) / (_recordSize + PointerSize(level));
            most = (own + 1) * most + own;
            _totalSizes.Add(BytesFor(most));
        }

        if (root != Hdf5Blocks.Nowhere)
        {
            Node2(root, count, depth);
        }

        return _chunks;
    }

    private static int BytesFor(long count) => BitOperations.Log2((ulong)count) / 8 + 1;

    private int PointerSize(int depth) => blocks.AddressSize + _countSize + _totalSizes[depth - 1];

    private void Enter(long address, int depth)
    {
        if (depth > Limits.Nesting || !_visited.Add(address))
        {
            throw new InvalidDataException("The index of its chunks runs in a circle.");
        }
    }

    // Keys and children alternate. A key has one coordinate more than the dataset, for the bytes of an element.
    private void Node1(long address, int depth)
    {
        Enter(address, depth);
        int headSize = 8 + 2 * blocks.AddressSize, entrySize = 8 + (Rank + 1) * CoordinateSize + blocks.AddressSize;
        var head = new Hdf5Fields(blocks.Read(address, headSize), blocks.AddressSize);
        if (!head.Take(5).Span.SequenceEqual("TREE\x01"u8))
        {
            throw new InvalidDataException("The index of its chunks is not valid.");
        }

        (long level, long count) = (head.Number(1), head.Number(2));
        var entries = new Hdf5Fields(blocks.Read(address + headSize, count * entrySize), blocks.AddressSize);
        for (int i = 0; i < count; i++)
        {
            (long size, uint skipped) = (entries.Number(4), (uint)entries.Number(4));
            long[] start = Coordinates(entries);
            _ = entries.Take(CoordinateSize);
            long child = entries.Address();
            if (level > 0)
            {
                Node1(child, depth + 1);
            }
            else
            {
                _chunks.Add(new([.. start.Zip(layout.ChunkExtents, InChunks)], child, size, skipped));
            }
        }

        static long InChunks(long start, long extent) =>
            start % extent == 0 ? start / extent : throw new InvalidDataException("A chunk starts in a wrong place.");
    }

    private void Node2(long address, long count, int depth)
    {
        Enter(address, depth);
        long children = depth > 0 ? count + 1 : 0;
        Hdf5Fields node = depth > 0
            ? blocks.Checked(address, "BTIN", count * _recordSize + children * PointerSize(depth))
            : blocks.Checked(address, "BTLF", count * _recordSize);
        for (int i = 0; i < count; i++)
        {
            Chunk chunk = layout.Entry(node, _recordSize - Rank * CoordinateSize, blocks.AddressSize, []);
            _chunks.Add(chunk with { Position = Coordinates(node) });
        }

        for (int i = 0; i < children; i++)
        {
            Node2(node.Address(), node.Number(_countSize), depth - 1);
            _ = node.Take(_totalSizes[depth - 1]);
        }
    }

    private long[] Coordinates(Hdf5Fields fields) => Array.ConvertAll(layout.Extents, _ => fields.Number(CoordinateSize));
}
