using System.Xml.Linq;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;
using static Tensite.IO.Readers.Xdmf.XdmfDocument;

namespace Tensite.IO.Readers.Xdmf;

/// <summary>The topology and geometry of one grid.</summary>
internal sealed class XdmfMesh
{
    private readonly string _path, _kinds;
    private readonly double[][] _numbers;

    public XdmfMesh(XdmfDocument document, DataItems items, XElement topology, XElement geometry)
    {
        _path = document.Path;
        string shape = Keyword(topology, "TopologyType", "Type") ?? "", kind = Keyword(geometry, "GeometryType", "Type") ?? "XYZ";
        double[][] coordinates = items.Of(geometry), lists = items.Of(topology);
        int[] extents = document.Counts(topology, "Dimensions", "NumberOfElements") ?? [];
        (_kinds, _numbers) = ($"{shape} {kind} {string.Join(' ', extents)}", [.. coordinates, .. lists]);
        if (shape.EndsWith("MESH", StringComparison.Ordinal) && extents.Length is 2 or 3)
        {
            // XDMF gives the slowest index first.
            int[] size = [.. Enumerable.Reverse(extents), .. Enumerable.Repeat(1, 3 - extents.Length)];
            (Geometry, Dimension) = (Structured(size, kind, coordinates), size.Count(points => points > 1));
            return;
        }

        double[] points = Points(kind, coordinates);
        double[] list = lists is [var stored, ..] ? stored : [.. Enumerable.Range(0, points.Length / 3)];
        var cells = new XdmfCells(_path);
        if (shape == "MIXED")
        {
            cells.AddMixed(list);
        }
        else
        {
            int? fromCount = extents is [> 0 and var count] ? list.Length / count : null;
            cells.AddAlike(shape, list, document.Counts(topology, "NodesPerElement") is [var each] ? each : fromCount);
        }

        int firstPoint = document.Counts(topology, "BaseOffset") is [var offset] ? offset : 0;
        (Geometry, Dimension) = (cells.On(points, firstPoint), cells.Dimension);
    }

    public MeshGeometry Geometry { get; }

    /// <summary>The highest among its cells.</summary>
    public int Dimension { get; }

    /// <summary>What was assumed, as a sentence.</summary>
    public string? Notice { get; private set; }

    /// <summary>Some writers store the same mesh again for each field.</summary>
    public bool IsSameAs(XdmfMesh other) => _kinds == other._kinds && _numbers.Length == other._numbers.Length
        && _numbers.Zip(other._numbers).All(pair => pair.First == pair.Second || pair.First.AsSpan().SequenceEqual(pair.Second));

    private StructuredGeometry Structured(int[] size, string kind, double[][] lists)
    {
        switch (kind, lists)
        {
            case ("ORIGIN_DXDYDZ" or "ORIGIN_DXDY", [{ Length: 2 or 3 } origin, var spacing])
                when spacing.Length == origin.Length:
                static double[] FromX(double[] values) => [.. Enumerable.Reverse(values), .. new double[3 - values.Length]];
                Notice = spacing.Distinct().Count() + origin.Distinct().Count() > 2
                    ? "The grid's origin and spacing are read with the slowest axis first, as z y x."
                    : null;
                return StructuredGeometry.Image(size, [0, 0, 0], FromX(origin), FromX(spacing), null);
            case ("VXVYVZ" or "VXVY", { Length: 2 or 3 }):
                return StructuredGeometry.Rectilinear(size, lists.Length == 2 ? [.. lists, [0]] : lists, _path);
            default:
                return StructuredGeometry.Curvilinear(size, Points(kind, lists), _path);
        }
    }

    private double[] Points(string kind, double[][] lists)
    {
        double[] InSpace(double[][] axes) =>
            DataItems.Interlaced([.. axes, .. Columns.Allocate(3 - axes.Length, axes[0].Length)], _path);
        return (kind, lists) switch
        {
            ("XYZ", [var points]) when points.Length % 3 == 0 => points,
            ("XY", [var points]) when points.Length % 2 == 0 => InSpace(Columns.Split(points, 2)),
            ("X_Y_Z" or "X_Y" or "X", { Length: >= 1 and <= 3 }) => InSpace(lists),
            _ => throw Damage.At(_path, $"its data does not fit a geometry of the type '{Wording.Clip(kind)}'"),
        };
    }
}
