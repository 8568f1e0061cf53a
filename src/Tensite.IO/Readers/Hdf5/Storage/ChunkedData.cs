namespace Tensite.IO.Readers.Hdf5.Storage;

/// <summary>
/// Puts a dataset together from its chunks. PureHDF is not used for this, because it numbers the chunks of a dataset that can
/// grow wrongly, and then gives zeros or another chunk's values without an error.
/// </summary>
internal sealed class ChunkedData(Hdf5Blocks blocks, ChunkLayout layout)
{
    /// <summary>Leaves <paramref name="bytes"/> as they are where no chunk was written.</summary>
    /// <returns>How many elements were written.</returns>
    public long CopyTo(byte[] bytes)
    {
        long copied = 0;
        HashSet<long> done = [];
        foreach (Chunk chunk in Chunks())
        {
            if (Clip(chunk) is not var (start, extents))
            {
                continue;
            }

            if (!done.Add(start))
            {
                throw new InvalidDataException("Two chunks lie in one place.");
            }

            bool isEdge = !extents.AsSpan().SequenceEqual(layout.ChunkExtents);
            uint skipped = isEdge && layout.EdgesAreUnfiltered ? uint.MaxValue : chunk.SkippedFilters;
            byte[] unpacked = ChunkFilters.Undo(blocks.Read(chunk.Address, chunk.Size), layout, skipped);
            copied += Copy(unpacked, 0, bytes, start, extents, axis: 0);
        }

        return copied;
    }

    private static long Stride(long[] extents, int axis)
    {
        long stride = 1;
        foreach (long extent in extents.AsSpan(axis + 1))
        {
            stride *= extent;
        }

        return stride;
    }

    private IEnumerable<Chunk> Chunks() => layout.Index switch
    {
        _ when layout.Address == Hdf5Blocks.Nowhere => [],
        ChunkIndex.BTree1 => new ChunkTrees(blocks, layout).Version1(),
        ChunkIndex.BTree2 => new ChunkTrees(blocks, layout).Version2(),
        ChunkIndex.FixedArray => new ChunkArrays(blocks, layout).Fixed(),
        ChunkIndex.ExtensibleArray => new ChunkArrays(blocks, layout).Extensible(),
        ChunkIndex.Implicit => OneAfterAnother(),
        _ =>
        [
            new(new long[layout.Extents.Length], layout.Address,
                layout.SingleChunk?.Size ?? layout.ChunkSize, layout.SingleChunk?.SkippedFilters ?? 0),
        ],
    };

    private IEnumerable<Chunk> OneAfterAnother()
    {
        long count = layout.MaxExtents.Index().Aggregate(1L, (all, axis) => all * layout.ChunksAlong(axis.Index, axis.Item));
        if (count < 0 || count > blocks.FileLength / layout.ChunkSize)
        {
            throw new InvalidDataException("It has more chunks than the file holds.");
        }

        for (long number = 0; number < count; number++)
        {
            yield return new(layout.PositionOf(number), layout.Address + number * layout.ChunkSize, layout.ChunkSize, 0);
        }
    }

    // The chunk's first element in the dataset, and its extents within it. Null if it lies in the room for growth.
    private (long Start, long[] Extents)? Clip(Chunk chunk)
    {
        long start = 0;
        long[] extents = new long[layout.Extents.Length];
        for (int axis = 0; axis < extents.Length; axis++)
        {
            if ((ulong)chunk.Position[axis] >= (ulong)layout.ChunksAlong(axis, layout.Extents[axis]))
            {
                return null;
            }

            long first = chunk.Position[axis] * layout.ChunkExtents[axis];
            extents[axis] = Math.Min(layout.ChunkExtents[axis], layout.Extents[axis] - first);
            start = start * layout.Extents[axis] + first;
        }

        return (start, extents);
    }

    private long Copy(byte[] chunk, long from, byte[] bytes, long to, long[] extents, int axis)
    {
        if (axis == extents.Length - 1)
        {
            Array.Copy(chunk, from * layout.ElementSize, bytes, to * layout.ElementSize, extents[axis] * layout.ElementSize);
            return extents[axis];
        }

        (long copied, long fromStride, long toStride) = (0, Stride(layout.ChunkExtents, axis), Stride(layout.Extents, axis));
        for (long i = 0; i < extents[axis]; i++)
        {
            copied += Copy(chunk, from + i * fromStride, bytes, to + i * toStride, extents, axis + 1);
        }

        return copied;
    }
}
