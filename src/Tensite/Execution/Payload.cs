using System.Runtime.InteropServices;

namespace Tensite.Execution;

/// <summary>Plain bytes for checkpoints and for other ranks. Whatever is wrong with them ends in one kind of error.</summary>
internal static class Payload
{
    public static byte[] Write(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    /// <exception cref="InputException">The bytes are too few or too many, or the reader found them invalid.</exception>
    public static T Read<T>(byte[] bytes, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            T value = read(reader);
            Require(reader.BaseStream.Position == bytes.Length);
            return value;
        }
        catch (Exception error) when (error is IOException or InvalidDataException or FormatException or ArgumentException)
        {
            throw new InputException(
                "The state in the checkpoint, or from another rank, is not valid. "
                + "Run the same version everywhere, and start again without resuming.",
                error);
        }
    }

    public static void Require(bool isValid)
    {
        if (!isValid)
        {
            throw new InvalidDataException();
        }
    }

    /// <summary>Reads a number from 0 to <paramref name="most"/>.</summary>
    public static int ReadCount(this BinaryReader reader, long most)
    {
        int count = reader.ReadInt32();
        Require(count >= 0 && count <= most);
        return count;
    }

    /// <summary>Writes plain values as they lie in memory, so it suits other ranks, and not checkpoints.</summary>
    public static void WriteArray<T>(this BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadCount(reader.BaseStream.Length)];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadCount(reader.BaseStream.Length)).Select(_ => read())];

    public static void WriteTexts(this BinaryWriter writer, IReadOnlyCollection<string> texts) =>
        writer.WriteList(texts, writer.Write);

    public static string[] ReadTexts(this BinaryReader reader) => reader.ReadList(reader.ReadString);

    /// <summary>Joins numbered pieces, leaving out those that are null.</summary>
    public static byte[] Pack(IEnumerable<(int Index, byte[]? Bytes)> pieces) => Write(writer =>
    {
        foreach ((int index, byte[]? bytes) in pieces)
        {
            if (bytes is not null)
            {
                writer.Write(index);
                writer.Write(bytes.Length);
                writer.Write(bytes);
            }
        }
    });

    /// <summary>Puts each piece of a pack in its place. Packs that are joined end to end are a pack.</summary>
    public static byte[]?[] Unpack(byte[] pack, byte[]?[] places) => Read(pack, reader =>
    {
        while (reader.BaseStream.Position < pack.Length)
        {
            int index = reader.ReadCount(places.Length - 1);
            places[index] = reader.ReadBytes(reader.ReadCount(pack.Length - reader.BaseStream.Position - sizeof(int)));
        }

        return places;
    });
}
