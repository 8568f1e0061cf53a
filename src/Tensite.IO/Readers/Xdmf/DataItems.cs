using System.Text;
using System.Xml.Linq;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Hdf5;
using static Tensite.IO.Readers.Xdmf.XdmfDocument;

namespace Tensite.IO.Readers.Xdmf;

/// <summary>Gives the numbers of XDMF's data items: in the XML, in HDF5, in raw files, or taken from other items.</summary>
internal sealed class DataItems(XdmfDocument document)
{
    private const string Item = "DataItem";

    // Many snapshots name the same mesh, or slices of the same dataset.
    private readonly Dictionary<string, double[]> _datasets = [];
    private readonly Dictionary<XElement, double[]> _items = [];
    private long _total;

    /// <summary>The values of each data item of an element. The last index runs fastest.</summary>
    public double[][] Of(XElement owner) => Of(owner, depth: 0);

    public double[] First(XElement owner) => Values(document.Child(owner, Item), depth: 0);

    public int[]? ExtentsOf(XElement owner) => document.Counts(document.Child(owner, Item), "Dimensions");

    private double[][] Of(XElement owner, int depth) => [.. document.Children(owner, Item).Select(item => Values(item, depth))];

    private double[] Values(XElement item, int depth)
    {
        Limits.CheckNesting(depth, document.Path);
        if (_items.TryGetValue(item, out double[]? known))
        {
            return known;
        }

        long? count = document.Counts(item, "Dimensions") is { } extents ? Columns.Product(extents) : null;
        double[] values = (Keyword(item, "ItemType", "Type"), Keyword(item, "Format")) switch
        {
            ("HYPERSLAB", _) => Slab(item, depth),
            ("FUNCTION", _) => Joined(item, depth),
            ("COORDINATES" or "COLLECTION" or "TREE", _) => throw NotRead("a data item that lists points or other items"),
            (_, null or "XML") => Inline(item.Value),
            (_, "HDF") => Dataset(item.Value.Trim()),
            (_, "BINARY") => Binary(item, count ?? -1),
            _ => throw NotRead($"the format {Property(item, "Format")}"),
        };
        if (count is not null && count != values.Length)
        {
            throw Damage.At(document.Path, $"a data item has {values.Length} values, where its Dimensions give {count}");
        }

        return _items[item] = values;
    }

    private InputException NotRead(string what) =>
        new($"{document.Path}: {what} is not read. Open it in ParaView and save the data as .vtu.");

    private double[] Counted(double[] values)
    {
        Limits.CheckValues(_total += values.Length, document.Path);
        return values;
    }

    private double[] Inline(string text)
    {
        List<double> values = [];
        for (var words = new ByteScanner(Encoding.UTF8.GetBytes(text), $"{document.Path}, a data item"); words.Peek() >= 0;)
        {
            values.Add(words.Number());
        }

        return [.. values];
    }

    private double[] Dataset(string address)
    {
        if (!_datasets.TryGetValue(address, out double[]? values))
        {
            // A drive letter has a colon too.
            int colon = address.Length > 2 ? address.IndexOf(':', 2) : -1;
            DataSource source = colon > 0
                ? Beside(address[..colon].Trim())
                : throw Damage.At(document.Path, $"'{Wording.Clip(address)}' is not of the form FILE:/DATASET");
            _datasets[address] = values = Hdf5Reader.Recognises(source)
                ? Counted(Hdf5Reader.ReadDataset(source, address[(colon + 1)..].Trim()))
                : throw new InputException($"{document.Path} names {source.Path}, which is not an HDF5 file.");
        }

        return values;
    }

    private double[] Binary(XElement item, long count)
    {
        string kind = Keyword(item, "NumberType", "DataType") ?? "FLOAT";
        var type = new NumberType(
            kind == "FLOAT" ? NumberKind.Float : kind.StartsWith('U') ? NumberKind.Unsigned : NumberKind.Signed,
            kind is "CHAR" or "UCHAR" ? 1 : document.Counts(item, "Precision") is [var bytes] ? bytes : kind is "SHORT" ? 2 : 4,
            BigEndian: Keyword(item, "Endian") == "BIG");
        if (!type.IsSupported || Keyword(item, "Compression") is not (null or "RAW"))
        {
            throw NotRead("binary data of this precision or compression");
        }

        DataSource source = Beside(item.Value.Trim());
        using Stream stream = source.OpenSeekable();
        int start = document.Counts(item, "Seek") is [var seek] ? seek : 0;
        long room = Math.Min(stream.Length - start, Limits.BytesInMemory);
        byte[] stored = new byte[Limits.CheckCount(count, type.Size, room, source.Path) * type.Size];
        stream.Position = start;
        stream.ReadExactly(stored);
        return Counted(type.ReadAll(stored));
    }

    // A file that was moved may still have the writer's folder in its names. Devices and pipes have no length.
    private DataSource Beside(string name)
    {
        string folder = Path.GetDirectoryName(document.Path) ?? "", relative = name.Replace('\\', '/');
        string[] places = [Path.Combine(folder, relative), Path.Combine(folder, Path.GetFileName(relative))];
        return Array.Find(places[..(Path.IsPathRooted(relative) ? 2 : 1)], HasBytes) is { } path
            ? new(path)
            : throw new InputException(
                $"{document.Path} names '{name}', which is missing or empty. Copy it along with this file.");

        static bool HasBytes(string path) => File.Exists(path) && new FileInfo(path).Length > 0;
    }

    // The first item gives a start, a stride and a count for each axis of the second.
    private double[] Slab(XElement item, int depth)
    {
        if (Of(item, depth + 1) is not [var selection, var whole]
            || document.Counts(document.Children(item, Item)[1], "Dimensions") is not { } extents
            || selection.Length != 3 * extents.Length)
        {
            throw Damage.At(document.Path, "a hyperslab is not valid");
        }

        int[] numbers = Damage.CheckIndices(selection, int.MaxValue, document.Path, "a hyperslab"), offsets = [0];
        foreach ((int axis, int extent) in extents.Index())
        {
            int start = numbers[axis], stride = numbers[extents.Length + axis], count = numbers[2 * extents.Length + axis];
            if (whole.Length == 0 || stride == 0 || start + (count - 1L) * stride >= extent)
            {
                throw Damage.At(document.Path, "a hyperslab reaches beyond its data");
            }

            int[] indices = [.. Enumerable.Range(0, count).Select(i => start + i * stride)];
            offsets = [.. offsets.SelectMany(outer => indices.Select(index => outer * extent + index))];
        }

        return Counted(Array.ConvertAll(offsets, offset => whole[offset]));
    }

    // JOIN($0, $1, $2) makes components of scalars. A part such as 0*$0 fills up a plane vector.
    private double[] Joined(XElement item, int depth)
    {
        string function = string.Concat((Keyword(item, "Function") ?? "").Where(symbol => !char.IsWhiteSpace(symbol)));
        double[][] items = Of(item, depth + 1);
        InputException Unknown() => NotRead($"the function '{Wording.Clip(function)}'");
        double[] Operand(string text) => int.TryParse(text, null, out int index) && index >= 0 && index < items.Length
            ? items[index]
            : throw Unknown();
        double[][] parts = function.Split('(') is ["JOIN", [.. var list, ')']]
            ? Array.ConvertAll(list.Split(','), part => part switch
            {
                ['$', .. var index, '*', '0'] => new double[Operand(index).Length],
                ['$', .. var index] => Operand(index),
                ['0', '*', '$', .. var index] => new double[Operand(index).Length],
                _ => throw Unknown(),
            })
            : throw Unknown();
        Limits.CheckValues(_total += parts.Sum(part => (long)part.Length), document.Path);
        return Interlaced(parts, document.Path);
    }

    /// <summary>The first value of each list, then the second of each, and so on.</summary>
    public static double[] Interlaced(double[][] lists, string place)
    {
        if (lists.Any(list => list.Length != lists[0].Length))
        {
            throw Damage.At(place, "components that belong together differ in length");
        }

        double[] values = new double[Limits.CheckCount((long)lists.Length * lists[0].Length, 1, Limits.Rows, place)];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = lists[i % lists.Length][i / lists.Length];
        }

        return values;
    }
}
