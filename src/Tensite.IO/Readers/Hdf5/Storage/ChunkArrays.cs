using System.Numerics;

namespace Tensite.IO.Readers.Hdf5.Storage;

/// <summary>
/// Lists the chunks of a fixed array, which indexes datasets with no unlimited axis, or of an extensible array, which indexes
/// those with one. See appendix C of the HDF5 file format specification.
/// </summary>
internal sealed class ChunkArrays(Hdf5Blocks blocks, ChunkLayout layout)
{
    private int _entrySize;
    private long _pageLength;

    public IEnumerable<Chunk> Fixed()
    {
        Hdf5Fields header = blocks.Checked(layout.Address, "FAHD", 2 + blocks.LengthSize + blocks.AddressSize);
        (_entrySize, _pageLength) = (EntrySize(header), 1L << (int)header.Number(1));
        (long count, long address) = (header.Number(blocks.LengthSize), header.Address());
        if (address == Hdf5Blocks.Nowhere)
        {
            return [];
        }

        long pages = PagesFor(count), size = blocks.AddressSize + (pages > 0 ? (pages + 7) / 8 : checked(count * _entrySize));
        Hdf5Fields block = blocks.Checked(address, "FADB", size);
        _ = block.Address();
        return pages == 0 ? Entries(block, 0, count) : Pages(EndOf(address, size), block.Take((pages + 7) / 8), 0, 0, count);
    }

    // The index block holds the first entries. The rest lie in rows of data blocks, which double in turn in length and in
    // number. The index block points to the blocks of the first rows itself, and to a secondary block for each later row.
    public IEnumerable<Chunk> Extensible()
    {
        const int Parameters = 6, Statistics = 6;
        Hdf5Fields header =
            blocks.Checked(layout.Address, "EAHD", Parameters + Statistics * blocks.LengthSize + blocks.AddressSize);
        _entrySize = EntrySize(header);
        (int countBits, long ownEntries) = ((int)header.Number(1), header.Number(1));
        (uint shortestBlock, uint fewestPointers) = ((uint)header.Number(1), (uint)header.Number(1));
        _pageLength = 1L << (int)header.Number(1);
        _ = header.Take(Statistics * blocks.LengthSize);
        long address = header.Address();
        if (address == Hdf5Blocks.Nowhere)
        {
            return [];
        }

        int rows = 1 + countBits - BitOperations.Log2(shortestBlock), directRows = 2 * BitOperations.Log2(fewestPointers);
        long pointers = 2 * (fewestPointers - 1L) + rows - directRows;
        Hdf5Fields index = blocks.Checked(address, "EAIB", (1 + pointers) * blocks.AddressSize + ownEntries * _entrySize);
        _ = index.Address();
        List<IEnumerable<Chunk>> parts = [Entries(index, 0, ownEntries)];
        int offsetSize = (countBits + 7) / 8;
        long first = ownEntries;
        for (int row = 0; row < rows; row++)
        {
            var shape = new Row(first, Blocks: 1L << (row / 2), BlockLength: (long)shortestBlock << ((row + 1) / 2), offsetSize);
            parts.Add(row < directRows
                ? DataBlocks(new(index.Take(shape.Blocks * blocks.AddressSize), blocks.AddressSize), default, shape)
                : SecondaryBlock(index.Address(), shape));
            first += shape.Blocks * shape.BlockLength;
        }

        return parts.SelectMany(part => part);
    }

    private static long EndOf(long address, long size) => address + Hdf5Blocks.PrefixSize + size + Hdf5Blocks.ChecksumSize;

    private int EntrySize(Hdf5Fields header) => (int)header.Number(1) is var size && size >= blocks.AddressSize
        ? size
        : throw new InvalidDataException("The entries of its index are too short.");

    private long PagesFor(long count) => count > _pageLength ? (count + _pageLength - 1) / _pageLength : 0;

    private IEnumerable<Chunk> SecondaryBlock(long address, Row row)
    {
        if (address == Hdf5Blocks.Nowhere)
        {
            return [];
        }

        long bitmapSize = row.Blocks * ((PagesFor(row.BlockLength) + 7) / 8);
        Hdf5Fields block = blocks.Checked(address, "EASB", (1 + row.Blocks) * blocks.AddressSize + row.OffsetSize + bitmapSize);
        _ = block.Take(blocks.AddressSize + row.OffsetSize);
        ReadOnlyMemory<byte> written = block.Take(bitmapSize);
        return DataBlocks(block, written, row);
    }

    private IEnumerable<Chunk> DataBlocks(Hdf5Fields addresses, ReadOnlyMemory<byte> writtenPages, Row row)
    {
        long pages = PagesFor(row.BlockLength), headSize = blocks.AddressSize + row.OffsetSize;
        for (long i = 0; i < row.Blocks; i++)
        {
            long address = addresses.Address(), first = row.First + i * row.BlockLength;
            if (address == Hdf5Blocks.Nowhere)
            {
                continue;
            }

            Hdf5Fields block = blocks.Checked(address, "EADB", headSize + (pages > 0 ? 0 : row.BlockLength * _entrySize));
            _ = block.Take(headSize);
            IEnumerable<Chunk> chunks = pages == 0
                ? Entries(block, first, row.BlockLength)
                : Pages(EndOf(address, headSize), writtenPages, i * pages, first, row.BlockLength);
            foreach (Chunk chunk in chunks)
            {
                yield return chunk;
            }
        }
    }

    // A long block is cut into pages. A bitmap, highest bit first, tells which of them were ever written.
    private IEnumerable<Chunk> Pages(long address, ReadOnlyMemory<byte> written, long firstBit, long first, long count)
    {
        for (long done = 0, bit = firstBit; done < count; done += _pageLength, bit++)
        {
            long length = Math.Min(_pageLength, count - done);
            if ((written.Span[(int)(bit / 8)] & (0x80 >> (int)(bit % 8))) != 0)
            {
                foreach (Chunk chunk in Entries(blocks.Checked(address, null, length * _entrySize), first + done, length))
                {
                    yield return chunk;
                }
            }

            address += length * _entrySize + Hdf5Blocks.ChecksumSize;
        }
    }

    private List<Chunk> Entries(Hdf5Fields fields, long first, long count)
    {
        List<Chunk> chunks = [];
        for (long i = 0; i < count; i++)
        {
            if (layout.Entry(fields, _entrySize, blocks.AddressSize, []) is { Address: not Hdf5Blocks.Nowhere } chunk)
            {
                chunks.Add(chunk with { Position = layout.PositionOf(first + i) });
            }
        }

        return chunks;
    }

    private sealed record Row(long First, long Blocks, long BlockLength, int OffsetSize);
}
