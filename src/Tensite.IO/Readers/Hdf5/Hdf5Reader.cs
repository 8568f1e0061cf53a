using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Hdf5;

/// <summary>Recognises HDF5. It names no type of PureHDF, which is therefore loaded only when such a file is read.</summary>
internal static class Hdf5Reader
{
    public static bool Recognises(DataSource source) => !Superblock(source.Head).IsEmpty;

    public static DataFile Read(DataSource source)
    {
        var file = new ArrayFile(source.Path, "HDF5");
        AddTo(file, source);
        return file.ToDataFile();
    }

    public static void AddTo(ArrayFile file, DataSource source) => Open(source, stream => Hdf5Tree.Read(stream, file));

    /// <summary>The numbers of one dataset, as they are stored.</summary>
    public static double[] ReadDataset(DataSource source, string name)
    {
        double[] values = [];
        Open(source, stream => values = Hdf5Tree.ReadDataset(stream, source.Path, name));
        return values;
    }

    private static void Open(DataSource source, Action<Stream> read) => GuardedStream.Read(source, "HDF5", stream =>
    {
        if (StatedLength(Superblock(source.Head)) is var length && length > stream.Length)
        {
            throw Damage.At(source.Path, FormattableString.Invariant($"it has {stream.Length} of its {length} bytes"));
        }

        read(stream);
    });

    // It follows a user block of 0, 512, 1024, ... bytes.
    private static ReadOnlySpan<byte> Superblock(ReadOnlySpan<byte> head)
    {
        for (int at = 0; at < head.Length; at = Math.Max(512, 2 * at))
        {
            if (head[at..] is [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A, ..])
            {
                return head[at..];
            }
        }

        return [];
    }

    // The third address in the superblock is the end of the file.
    private static double StatedLength(ReadOnlySpan<byte> superblock)
    {
        (int size, int first) = superblock[8] switch
        {
            0 => (superblock[13], 24),
            1 => (superblock[13], 28),
            _ => (superblock[9], 12),
        };
        return new NumberType(NumberKind.Unsigned, size).Read(superblock[(first + 2 * size)..]);
    }
}
