using System.Xml.Linq;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.Xdmf;

/// <summary>Reads XDMF of versions 2 and 3: chooses the times and blocks, and stacks them.</summary>
internal sealed class XdmfReader
{
    private readonly XdmfDocument _document;
    private readonly DataItems _items;
    private readonly ReadOptions _options;
    private readonly Dictionary<(XElement, XElement), XdmfMesh> _meshes = [];
    private readonly SkippedItems _skipped = new();
    private readonly List<string> _notices = [];

    private XdmfReader(DataSource source, ReadOptions options)
    {
        (_document, _options) = (new(source), options);
        _items = new(_document);
    }

    public static bool Recognises(DataSource source) =>
        source.Head.TrimStart("\uFEFF \t\r\n"u8) is [(byte)'<', ..] && source.Head.IndexOf("<Xdmf"u8) >= 0;

    public static DataFile Read(DataSource source, ReadOptions options) => new XdmfReader(source, options).Read();

    private DataFile Read()
    {
        string path = _document.Path;
        ILookup<double?, XdmfGrid> grids = new XdmfGrids(_document, _items).All(_notices).ToLookup(grid => grid.Time);
        if (grids.Count == 0)
        {
            throw new InputException($"{path}: this XDMF file has no point or cell data. Save it again with its fields.");
        }

        double[] stored = [.. grids.Select(snapshot => snapshot.Key).OfType<double>()];
        DataFile data = stored.Length == 0
            ? ReadSnapshot(grids[null])
            : Stacking.Stack(path, [.. Snapshots.Choose(path, stored, _options, _notices)
                .Select(time => new Part(Snapshots.Label(time), ReadSnapshot(grids[time].Concat(grids[null])), time))]);
        if (grids.SelectMany(snapshot => snapshot).Any(grid => FenicsTensors.Wrote(grid.Element)))
        {
            bool isPlane = _meshes.Values.All(mesh => mesh.Dimension < 3);
            data = data with { Arrays = [.. data.Arrays.Select(array => FenicsTensors.Unpacked(array, isPlane, _notices))] };
        }

        return data.Arrays.Count > 0
            ? data with { Notices = [.. _skipped.Notices().Concat(_notices).Concat(data.Notices).Distinct()] }
            : throw _skipped.NothingLeft(path);
    }

    private DataFile ReadSnapshot(IEnumerable<XdmfGrid> grids)
    {
        List<XdmfBlock> blocks = [];
        foreach (XdmfGrid grid in grids)
        {
            XdmfMesh mesh = MeshOf(grid.Element);
            XdmfBlock? block = blocks.Find(other => !other.Names.Overlaps(grid.Names) && other.Mesh.IsSameAs(mesh));
            if (block is null)
            {
                blocks.Add(block = new(mesh));
            }

            block.Add(grid);
        }

        return Stacking.Stack(_document.Path,
            [.. Choose(blocks).Select(block => new Part($"grid '{block.Title}'", block.Read(_document.Path, _items, _skipped)))]);
    }

    private XdmfMesh MeshOf(XElement grid)
    {
        (XElement topology, XElement geometry) = (_document.Child(grid, "Topology"), _document.Child(grid, "Geometry"));
        if (!_meshes.TryGetValue((topology, geometry), out XdmfMesh? mesh))
        {
            _meshes[(topology, geometry)] = mesh = new(_document, _items, topology, geometry);
        }

        return mesh;
    }

    // Tags on facets, or a field on another mesh, would only add rows that lack the main fields.
    private List<XdmfBlock> Choose(List<XdmfBlock> blocks)
    {
        if (_options.Zone is { } zone)
        {
            List<XdmfBlock> named = blocks.FindAll(block => block.Grids.Exists(grid => XdmfGrid.NameOf(grid.Element) == zone));
            return named.Count > 0 ? named
                : int.TryParse(zone, null, out int number) && number >= 1 && number <= blocks.Count ? [blocks[number - 1]]
                : throw new InputException(
                    $"{_document.Path}: there is no grid '{zone}'. Give a number from 1 to {blocks.Count}, "
                    + $"or one of the names {Wording.List(blocks.Select(block => block.Title).Distinct())}.");
        }

        XdmfBlock main = blocks.MaxBy(block => (block.Mesh.Dimension, block.Names.Count))!;
        bool Belongs(XdmfBlock block) => block.Mesh.Dimension == main.Mesh.Dimension && block.Names.Overlaps(main.Names);
        foreach ((int index, XdmfBlock block) in blocks.Index().Where(other => !Belongs(other.Item)))
        {
            foreach (string name in block.Names.Except(main.Names))
            {
                _skipped.Add(name, $"on another mesh, which zone = {index + 1} chooses");
            }

            if (block.Names.Overlaps(main.Names))
            {
                _notices.Add($"Left out the grid '{block.Title}', whose cells have a lower dimension.");
            }
        }

        return blocks.FindAll(Belongs);
    }
}
