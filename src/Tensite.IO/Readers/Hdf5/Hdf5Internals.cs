using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;
using Tensite.IO.Readers.Hdf5.Storage;

namespace Tensite.IO.Readers.Hdf5;

/// <summary>What PureHDF parses but does not publish, such as byte order and addresses. Tests cover each path.</summary>
internal static class Hdf5Internals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
    private const string Rooted = "The native build keeps all of PureHDF.";

    public static bool IsBigEndian(IH5DataType type) =>
        Hidden(type, "_dataType", "BitField", "ByteOrder").ToString() == "BigEndian";

    public static int[] ExtentsOf(IArrayType type) =>
        Array.ConvertAll((uint[])Hidden(type, "_property", "DimensionSizes"), extent => checked((int)extent));

    /// <summary>Identifies an object, which may have several names. A reference to it holds this number.</summary>
    public static long AddressOf(IH5Object item) => (long)(ulong)Hidden(item, "Reference", "Value");

    public static ReadOnlyMemory<byte> BytesOf(IH5Attribute attribute) => (Memory<byte>)Hidden(attribute, "Message", "InputData");

    public static Hdf5Blocks BlocksOf(NativeFile root, Stream stream)
    {
        object superblock = Hidden(root, "Context", "Superblock");
        return new(stream, (long)(ulong)Hidden(superblock, "BaseAddress"),
            (byte)Hidden(superblock, "OffsetsSize"), (byte)Hidden(superblock, "LengthsSize"));
    }

    /// <summary>A group's members, each still to be opened, so that one that PureHDF cannot parse spares the others.</summary>
    public static IEnumerable<(string Name, Func<IH5Object> Open)> Links(IH5Group group)
    {
        foreach (object link in (IEnumerable)Call(group, "EnumerateReferences", default(H5LinkAccess)))
        {
            yield return ((string)Hidden(link, "Name"), () => (IH5Object)Call(link, "Dereference"));
        }
    }

    public static bool IsInOtherFiles(IH5Dataset dataset) => Member(dataset, "InternalExternalFileList") is not null;

    /// <summary>Of a contiguous dataset's values, or of a chunked one's index.</summary>
    public static long DataAddress(IH5Dataset dataset) => (long)(ulong)Hidden(StorageOf(dataset), "Address");

    public static byte[] CompactData(IH5Dataset dataset) =>
        (byte[])(Member(StorageOf(dataset), "Data") ?? Hidden(StorageOf(dataset), "CompactData"));

    public static ChunkLayout LayoutOf(IH5Dataset dataset)
    {
        const int UnfilteredEdges = 1, FilteredSingleChunk = 2;
        object storage = StorageOf(dataset);
        object? indexing = Member(storage, "IndexingInformation");
        int flags = Convert.ToInt32(Member(storage, "Flags") ?? 0, CultureInfo.InvariantCulture);
        long[] extents = Longs(dataset.Space.Dimensions), chunk = Longs(Hidden(storage, "DimensionSizes"))[..extents.Length];
        long[] largest = dataset.Space.MaxDimensions is { Length: > 0 } stated ? Longs(stated) : extents;
        if (chunk.Length == 0 || chunk.Min() <= 0)
        {
            throw new InvalidDataException("Its chunks have no size.");
        }

        ChunkIndex index = indexing is null
            ? ChunkIndex.BTree1
            : Enum.Parse<ChunkIndex>(indexing.GetType().Name.Replace("IndexingInformation", "", StringComparison.Ordinal));
        return new(index, DataAddress(dataset), extents, largest, chunk, dataset.Type.Size)
        {
            Filters = FiltersOf(dataset),
            EdgesAreUnfiltered = (flags & UnfilteredEdges) != 0,
            SingleChunk = (flags & FilteredSingleChunk) != 0
                ? ((long)(ulong)Hidden(indexing!, "FilteredChunkSize"), (uint)Hidden(indexing!, "ChunkFilters"))
                : null,
        };
    }

    private static long[] Longs(object numbers) => numbers is uint[] narrow
        ? Array.ConvertAll(narrow, number => (long)number)
        : Array.ConvertAll((ulong[])numbers, number => (long)number);

    // The oldest layout messages hold their properties themselves.
    private static object StorageOf(IH5Dataset dataset) =>
        Hidden(dataset, "InternalDataLayout") is var message && Member(message, "Properties") is { } own ? own : message;

    private static ChunkFilter[] FiltersOf(IH5Dataset dataset) => Member(dataset, "InternalFilterPipeline") is { } pipeline
        ? [.. ((Array)Hidden(pipeline, "FilterDescriptions")).Cast<object>().Select(filter => new ChunkFilter(
            (ushort)Hidden(filter, "Identifier"), (string?)Member(filter, "Name"), (uint[])Hidden(filter, "ClientData")))]
        : [];

    private static object Hidden(object item, params string[] path) => path.Aggregate(item, (owner, name) =>
        Member(owner, name) ?? throw new MissingMemberException(owner.GetType().Name, name));

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Rooted)]
    private static object? Member(object owner, string name) =>
        owner.GetType().GetField(name, Any)?.GetValue(owner) ?? owner.GetType().GetProperty(name, Any)?.GetValue(owner);

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Rooted)]
    private static object Call(object owner, string name, params object[] arguments) =>
        (owner is NativeGroup ? typeof(NativeGroup) : owner.GetType()).GetMethod(name, Any)
            ?.Invoke(owner, BindingFlags.DoNotWrapExceptions, null, arguments, null)
        ?? throw new MissingMethodException(owner.GetType().Name, name);
}
