using System.Xml.Linq;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.Vtk;

/// <summary>One reading of a VTK XML file, and of the files that a .pvd, .vtm, .pvtu or one of their kin names.</summary>
internal sealed class XmlReading(ReadOptions options)
{
    private readonly List<string> _notices = [];
    private readonly HashSet<string> _groupsOfSnapshot = [];

    public DataFile Read(DataSource source)
    {
        DataFile data = ReadFile(source, options.Zone, depth: 0);
        return data with { Path = source.Path, Notices = [.. _notices.Concat(data.Notices).Distinct()] };
    }

    private static string? Attribute(XElement element, string name) => (string?)element.Attribute(name);

    private static DataFile Stack(XmlFile file, IEnumerable<Part> parts) => parts.ToArray() is { Length: > 0 } all
        ? Stacking.Stack(file.Path, all) with { Format = $"VTK XML ({file.Type})" }
        : new(file.Path, "VTK XML", []);

    private static DataFile Join(XmlFile file, XElement dataset, Func<XElement, DataFile> read)
    {
        Part[] pieces = [.. dataset.Elements("Piece").Select((piece, i) => new Part($"piece {i}", read(piece)))];
        return pieces.Length > 1 ? SharedPoints.Merge(Stack(file, pieces)) : Stack(file, pieces);
    }

    private DataFile ReadFile(DataSource source, string? zone, int depth)
    {
        var file = new XmlFile(source);
        XElement dataset = file.Child(file.Root, file.Type);
        bool isSerial = file.Type is "UnstructuredGrid" or "PolyData" or "StructuredGrid" or "RectilinearGrid" or "ImageData"
            or "Table";

        // A group that is named twice could multiply the work at every level, or never end.
        if (!isSerial && !_groupsOfSnapshot.Add(Path.GetFullPath(source.Path)))
        {
            throw new InputException($"{source.Path}: this group is included twice, or in itself. Remove the repeat.");
        }

        return file.Type switch
        {
            _ when isSerial => Join(file, dataset, piece => XmlPieces.Read(file, dataset, piece)),
            "PUnstructuredGrid" or "PPolyData" or "PStructuredGrid" or "PRectilinearGrid" or "PImageData" =>
                Join(file, dataset, piece => Follow(file, Attribute(piece, "Source"), null, depth)),
            "vtkMultiBlockDataSet" or "vtkPartitionedDataSet" or "vtkPartitionedDataSetCollection" =>
                ReadBlocks(file, [.. dataset.Elements()], zone, depth),
            "Collection" when depth == 0 => ReadSeries(file, dataset, zone),
            _ => throw VtkReader.Unsupported(file.Path, file.Type),
        };
    }

    private DataFile Follow(XmlFile group, string? name, string? zone, int depth)
    {
        Limits.CheckNesting(depth + 1, group.Path);
        var source = new DataSource(NamedFiles.Beside(group.Path, name));
        return VtkReader.IsXml(source) ? ReadFile(source, zone, depth + 1)
            : LegacyReader.Recognises(source) ? LegacyReader.Read(source)
            : throw new InputException($"{group.Path} names '{name}', which is not a VTK file. Write the data set again.");
    }

    private DataFile ReadSeries(XmlFile file, XElement collection, string? zone)
    {
        ILookup<double, XElement> entries = collection.Elements("DataSet").ToLookup(entry =>
            Attribute(entry, "timestep") is { Length: > 0 } text
                ? Snapshots.ParseTime(text) ?? throw Damage.At(file.Path, $"the timestep '{text}' is not a number")
                : 0);
        double[] times =
            entries.Count == 0 ? [] : Snapshots.Choose(file.Path, entries.Select(group => group.Key), options, _notices);
        return Stack(file, times.Select(time =>
        {
            _groupsOfSnapshot.Clear();

            // A restarted run lists a time again, and then its last file holds.
            XElement[] parts = [.. entries[time].GroupBy(entry => (Attribute(entry, "part") ?? Attribute(entry, "file"),
                Attribute(entry, "group"), Attribute(entry, "name"))).Select(repeats => repeats.Last())];
            DataFile data =
                parts is [var only] ? Follow(file, Attribute(only, "file"), zone, 0) : ReadBlocks(file, parts, zone, 0);
            return new Part(Snapshots.Label(time), data, time);
        }));
    }

    private DataFile ReadBlocks(XmlFile file, XElement[] elements, string? zone, int depth)
    {
        Limits.CheckNesting(depth, file.Path);
        XElement[] blocks =
            [.. elements.Where(block => block.DescendantsAndSelf().Attributes("file").Any(name => name.Value != ""))];
        if (zone is not null)
        {
            blocks = [ChooseBlock(file, blocks, zone)];
        }
        else if (blocks.Length > 1
            && blocks.FirstOrDefault(block => Attribute(block, "name") is "internal" or "internalMesh") is { } inner)
        {
            // Values on a patch come from its boundary condition, and do not obey the law of the cells.
            _notices.Add($"Read only the block '{Attribute(inner, "name")}', without the boundary. Set zone to read another.");
            blocks = [inner];
        }

        return Stack(file, blocks.Select((block, i) => new Part(
            Attribute(block, "name") is { } name ? $"block '{name}'" : $"block {i + 1}",
            Attribute(block, "file") is { Length: > 0 } source
                ? Follow(file, source, null, depth)
                : ReadBlocks(file, [.. block.Elements()], null, depth + 1))));
    }

    private static XElement ChooseBlock(XmlFile file, XElement[] blocks, string zone)
    {
        XAttribute[] names = [.. blocks.DescendantsAndSelf().Attributes("name")];
        return names.FirstOrDefault(name => name.Value == zone)?.Parent
            ?? (int.TryParse(zone, null, out int number) ? blocks.ElementAtOrDefault(number - 1) : null)
            ?? throw new InputException($"{file.Path}: there is no block '{zone}'. Give a number from 1 to {blocks.Length}"
                + $"{(names.Length > 0 ? $" or a name: {string.Join(", ", names.Select(name => name.Value))}" : "")}.");
    }
}
