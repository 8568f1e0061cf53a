using PureHDF;
using Tensite.IO.Readers.Hdf5.Storage;

namespace Tensite.IO.Readers.Hdf5;

/// <summary>Gives the raw bytes of the datasets of one HDF5 file, however they are stored.</summary>
internal sealed class Hdf5Values(Hdf5Blocks blocks, string path)
{
    private long _room = blocks.FileLength * Limits.DeflateRatio;

    public int AddressSize => blocks.AddressSize;

    /// <param name="dataset">Of any type.</param>
    /// <param name="unwritten">How many of its elements only hold the fill value, since they were never written.</param>
    /// <exception cref="NotSupportedException">It is stored in a way that is not read, which the message names.</exception>
    public byte[] Read(IH5Dataset dataset, out long unwritten)
    {
        long count = Hdf5Details.CountOf(dataset.Space), size = count * dataset.Type.Size;
        H5DataLayoutClass layout = dataset.Layout.Class;
        bool isExternal = Hdf5Internals.IsInOtherFiles(dataset);
        string? obstacle = layout switch
        {
            H5DataLayoutClass.VirtualStorage => "a virtual dataset; save it as a plain one",
            not H5DataLayoutClass.Compact when !isExternal && Hdf5Internals.DataAddress(dataset) == Hdf5Blocks.Nowhere => "empty",
            _ when size > Limits.BytesInMemory && size <= _room => "larger than 2 GB; save a part of it",
            _ => null,
        };
        if (obstacle is not null)
        {
            throw new NotSupportedException(obstacle);
        }

        long room = layout == H5DataLayoutClass.Chunked ? _room : Math.Min(_room, blocks.FileLength);
        _room -= (long)Limits.CheckCount(count, dataset.Type.Size, room, path) * dataset.Type.Size;
        unwritten = 0;
        if (layout == H5DataLayoutClass.Compact)
        {
            return Hdf5Internals.CompactData(dataset)[..(int)size];
        }

        if (layout == H5DataLayoutClass.Contiguous && !isExternal)
        {
            return blocks.Read(Hdf5Internals.DataAddress(dataset), size);
        }

        byte[] bytes = new byte[size];
        if (isExternal)
        {
            dataset.Read(bytes);
            return bytes;
        }

        Fill(bytes, dataset);
        unwritten = count - new ChunkedData(blocks, Hdf5Internals.LayoutOf(dataset)).CopyTo(bytes);
        return bytes;
    }

    private static void Fill(byte[] bytes, IH5Dataset dataset)
    {
        if (dataset.FillValue.Value is { } fill && fill.Length == dataset.Type.Size && fill.AsSpan().ContainsAnyExcept((byte)0))
        {
            for (int at = 0; at < bytes.Length; at += fill.Length)
            {
                fill.CopyTo(bytes, at);
            }
        }
    }
}
