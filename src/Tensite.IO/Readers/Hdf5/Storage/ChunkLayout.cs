namespace Tensite.IO.Readers.Hdf5.Storage;

/// <summary>The ways in which HDF5 finds a dataset's chunks. The first is that of all files before version 1.10.</summary>
internal enum ChunkIndex
{
    BTree1,
    SingleChunk,
    Implicit,
    FixedArray,
    ExtensibleArray,
    BTree2,
}

/// <summary>One step of a dataset's filter pipeline.</summary>
internal sealed record ChunkFilter(int Id, string? Name, uint[] Parameters);

/// <summary>Where one chunk is stored.</summary>
/// <param name="Position">Along each axis, counted in chunks.</param>
/// <param name="Address">In the file.</param>
/// <param name="Size">As stored.</param>
/// <param name="SkippedFilters">A bit for each filter that was not applied to it.</param>
internal readonly record struct Chunk(long[] Position, long Address, long Size, uint SkippedFilters);

/// <summary>How a dataset is cut into chunks.</summary>
/// <param name="Index">How they are found.</param>
/// <param name="Address">Of the index, or of the first chunk if there is none.</param>
/// <param name="Extents">Of the dataset.</param>
/// <param name="MaxExtents">To which it may grow, or <see cref="Unlimited"/>.</param>
/// <param name="ChunkExtents">Of each chunk, also of one that reaches over the edge.</param>
/// <param name="ElementSize">In bytes.</param>
internal sealed record ChunkLayout(
    ChunkIndex Index, long Address, long[] Extents, long[] MaxExtents, long[] ChunkExtents, int ElementSize)
{
    public const long Unlimited = -1;

    /// <summary>In the order in which they were applied.</summary>
    public ChunkFilter[] Filters { get; init; } = [];

    public bool EdgesAreUnfiltered { get; init; }

    /// <summary>The stored size and the skipped filters of a filtered single chunk, which has no index to hold them.</summary>
    public (long Size, uint SkippedFilters)? SingleChunk { get; init; }

    public long ChunkSize { get; } = ChunkExtents.Aggregate((long)ElementSize, (size, extent) => checked(size * extent));

    /// <summary>How many chunks cover so many elements of an axis.</summary>
    public long ChunksAlong(int axis, long extent) => (extent + ChunkExtents[axis] - 1) / ChunkExtents[axis];

    /// <summary>
    /// Arrays number the chunks row by row over the largest extents, not the present ones, so that no number changes when
    /// the dataset grows. An unlimited axis counts slowest, wherever it stands.
    /// </summary>
    public long[] PositionOf(long number)
    {
        int slowest = Math.Max(0, Array.IndexOf(MaxExtents, Unlimited));
        long[] position = new long[Extents.Length];
        for (int axis = Extents.Length - 1; axis >= 0; axis--)
        {
            if (axis != slowest)
            {
                (number, position[axis]) = Math.DivRem(number, ChunksAlong(axis, MaxExtents[axis]));
            }
        }

        position[slowest] = number;
        return position;
    }

    /// <summary>Reads the part of an index's entry that says where a chunk is. Its size takes the bytes that are left.</summary>
    public Chunk Entry(Hdf5Fields fields, int entrySize, int addressSize, long[] position) => entrySize == addressSize
        ? new(position, fields.Address(), ChunkSize, 0)
        : new(position, fields.Address(), fields.Number(entrySize - addressSize - sizeof(uint)), (uint)fields.Number(4));
}
