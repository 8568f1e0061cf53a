using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.EnSight;

/// <summary>One part of a geometry file: nodes with elements, or a structured block.</summary>
internal sealed class EnSightPart(int number, string name)
{
    // VTK's type, and the number of nodes where that is fixed.
    private static readonly Dictionary<string, (int Type, int Nodes)> Shapes = new()
    {
        ["point"] = (CellTypes.Vertex, 1),
        ["bar2"] = (CellTypes.Line, 2),
        ["bar3"] = (CellTypes.PolyLine, 3),
        ["tria3"] = (CellTypes.Triangle, 3),
        ["tria6"] = (CellTypes.QuadraticTriangle, 6),
        ["quad4"] = (CellTypes.Quadrilateral, 4),
        ["quad8"] = (CellTypes.QuadraticQuadrilateral, 8),
        ["tetra4"] = (CellTypes.Tetrahedron, 4),
        ["tetra10"] = (CellTypes.QuadraticTetrahedron, 10),
        ["pyramid5"] = (CellTypes.Pyramid, 5),
        ["pyramid13"] = (CellTypes.QuadraticPyramid, 13),
        ["penta6"] = (CellTypes.Wedge, 6),
        ["penta15"] = (CellTypes.QuadraticWedge, 15),
        ["hexa8"] = (CellTypes.Hexahedron, 8),
        ["hexa20"] = (CellTypes.QuadraticHexahedron, 20),
        ["nsided"] = (CellTypes.Polygon, 0),
        ["nfaced"] = (CellTypes.Polyhedron, 0),
    };

    private readonly List<(string Kind, double[] Offsets, double[] Nodes)> _elements = [];

    public int Number => number;

    public string Name => name;

    public MeshGeometry? Geometry { get; private set; }

    /// <summary>Of its largest elements: 2 for a boundary or a slice of a solid.</summary>
    public int Dimension { get; private set; }

    /// <summary>The runs of cells of one kind, which variables follow.</summary>
    public List<(string Kind, int First, int Count)> Sections { get; } = [];

    /// <summary>For each node of a block, where the file says: 0 outside the flow.</summary>
    public double[]? Blanking { get; private set; }

    /// <summary>For each cell, where the file says: not 0 for a ghost.</summary>
    public double[]? GhostCells { get; private set; }

    public static List<EnSightPart> ReadAll(EnSightStream file)
    {
        _ = (file.Description(), file.Description());
        bool HasIds() => file.Keywords() is [_, "id", var mode, ..]
            ? mode is "given" or "ignore"
            : throw file.Error("the lines 'node id' and 'element id' are missing");
        (bool nodeIds, bool elementIds) = (HasIds(), HasIds());
        List<EnSightPart> parts = [];
        for (string[] words = file.Keywords(); words.Length > 0; words = file.Keywords())
        {
            if (words[0] == "extents")
            {
                _ = file.Reals(6);
            }
            else if (words[0] == "part")
            {
                parts.Add(new(file.PartNumber(), file.Description()));
            }
            else
            {
                (parts.LastOrDefault() ?? throw file.Error("there is no 'part'")).Read(file, words, nodeIds, elementIds);
            }
        }

        return parts.FindAll(part => part.Geometry is not null);
    }

    /// <summary>Where only the coordinates change in time, later steps may leave the elements out.</summary>
    public void TakeElementsOf(EnSightPart? first)
    {
        if (Geometry is UnstructuredGeometry && _elements.Count == 0)
        {
            first?._elements.ForEach(section => Add(section.Kind, section.Offsets, section.Nodes));
        }
    }

    private static double[] Interleaved(EnSightStream file, long count)
    {
        double[] planes = file.Reals(3 * count), points = new double[planes.Length];
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = planes[i % 3 * count + i / 3];
        }

        return points;
    }

    private static bool IsGhost(string kind) => kind.StartsWith("g_", StringComparison.Ordinal);

    private static string Plain(string kind) => IsGhost(kind) ? kind[2..] : kind;

    private static double[] RunningSums(double[] sizes, EnSightStream file)
    {
        double total = 0;
        int[] counts = Damage.CheckIndices(sizes, Limits.Rows, file.Place, "the size of an element");
        return [0, .. counts.Select(size => total += size)];
    }

    private void Read(EnSightStream file, string[] words, bool nodeIds, bool elementIds)
    {
        switch (words[0])
        {
            case "coordinates" when Geometry is null:
                int count = file.Count();
                _ = file.Integers(nodeIds ? count : 0);
                Geometry = new UnstructuredGeometry(Interleaved(file, count), file.Place);
                break;
            case "block" when Geometry is null:
                ReadBlock(file, words);
                break;
            case "ghost_flags" when Geometry is StructuredGeometry:
                GhostCells = file.Integers(Geometry.CellCount);
                break;
            case "node_ids" or "element_ids" when Geometry is StructuredGeometry:
                _ = file.Integers(words[0] == "node_ids" ? Geometry.PointCount : Geometry.CellCount);
                break;
            case var kind when Geometry is UnstructuredGeometry && Shapes.ContainsKey(Plain(kind)):
                ReadElements(file, kind, elementIds);
                break;
            default:
                throw file.Error($"'{Wording.Clip(words[0])}' is no keyword of EnSight Gold that belongs here");
        }
    }

    private void ReadBlock(EnSightStream file, string[] words)
    {
        int[] size = [file.Count(), file.Count(), file.Count()];
        if (words.Contains("range"))
        {
            size = Vtk.VtkReader.SizeOf(file.Integers(6), file.Place);
        }

        Geometry = words.Contains("uniform") ? StructuredGeometry.Image(size, [0, 0, 0], file.Reals(3), file.Reals(3), null)
            : words.Contains("rectilinear")
                ? StructuredGeometry.Rectilinear(size, Array.ConvertAll(size, count => file.Reals(count)), file.Place)
            : StructuredGeometry.Curvilinear(size, Interleaved(file, Columns.Product(size)), file.Place);
        Blanking = words.Contains("iblanked") ? file.Integers(Geometry.PointCount) : null;
        Dimension = size.Count(count => count > 1);
        Sections.Add(("block", 0, (int)Math.Min(Geometry.CellCount, Limits.Rows)));
    }

    private void ReadElements(EnSightStream file, string kind, bool hasIds)
    {
        int count = file.Count(), each = Shapes[Plain(kind)].Nodes;
        _ = file.Integers(hasIds ? count : 0);
        double[]? offsets = each > 0 ? null : RunningSums(file.Integers(count), file);
        if (Plain(kind) == "nfaced")
        {
            // So far the offsets count faces.
            double[] faces = RunningSums(file.Integers((long)offsets![^1]), file);
            offsets = Array.ConvertAll(offsets, face => faces[(int)face]);
        }

        double[] nodes = Array.ConvertAll(file.Integers((long)(offsets?[^1] ?? (double)count * each)), node => node - 1);
        Add(kind, offsets ?? [.. Enumerable.Range(0, count + 1).Select(cell => (double)cell * each)], nodes);
    }

    private void Add(string kind, double[] offsets, double[] nodes)
    {
        int first = (int)Geometry!.CellCount, count = offsets.Length - 1, type = Shapes[Plain(kind)].Type;
        ((UnstructuredGeometry)Geometry).AddCells(offsets, nodes, Columns.Repeat(type, count));
        _elements.Add((kind, offsets, nodes));
        Sections.Add((kind, first, count));
        Dimension = Math.Max(Dimension, count > 0 ? CellTypes.Dimension(type) : 0);
        if (IsGhost(kind) || GhostCells is not null)
        {
            GhostCells = [.. GhostCells ?? new double[first], .. Columns.Repeat(IsGhost(kind) ? 1 : 0, count)];
        }
    }
}
