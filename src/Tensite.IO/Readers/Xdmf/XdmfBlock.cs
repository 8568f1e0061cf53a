using System.Xml.Linq;
using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;
using static Tensite.IO.Readers.Xdmf.XdmfDocument;

namespace Tensite.IO.Readers.Xdmf;

/// <summary>One mesh at one time, with the fields of all grids that lie on it.</summary>
internal sealed class XdmfBlock(XdmfMesh mesh)
{
    public XdmfMesh Mesh => mesh;

    public List<XdmfGrid> Grids { get; } = [];

    public HashSet<string> Names { get; } = [];

    public string Title => XdmfGrid.NameOf(Grids[0].Element);

    public void Add(XdmfGrid grid)
    {
        Grids.Add(grid);
        Names.UnionWith(grid.Names);
    }

    public DataFile Read(string path, DataItems items, SkippedItems skipped)
    {
        List<DataArray> arrays = [];
        foreach (XElement attribute in Grids.SelectMany(grid => grid.Attributes))
        {
            skipped.Try(XdmfGrid.NameOf(attribute), () => arrays.Add(ArrayOf(attribute, path, items)));
        }

        IEnumerable<Location> locations = arrays.Where(array => !array.IsUniform).Select(array => array.Location).Distinct();
        return new(path, "XDMF", arrays)
        {
            Meshes = [.. locations.Select(mesh.Geometry.MeshAt)],
            Notices = mesh.Notice is { } notice ? [notice] : [],
        };
    }

    private static ComponentLayout LayoutOf(string? type, int width) => (type, width) switch
    {
        (_, 1) => ComponentLayout.Scalar,
        ("TENSOR6", 6) => ComponentLayout.FoamSymmetric,
        ("TENSOR", 4) => ComponentLayout.RowByRow,
        ("TENSOR" or "TENSOR6", < 9) => ComponentLayout.Unknown,
        _ => AxisSplit.LayoutOf([width]),
    };

    private DataArray ArrayOf(XElement attribute, string path, DataItems items)
    {
        string centre = Keyword(attribute, "Center") ?? "NODE";
        long rows = centre switch
        {
            _ when Keyword(attribute, "ItemType") == "FINITEELEMENTFUNCTION" =>
                throw new NotSupportedException("a checkpoint of finite-element coefficients; save it with write() instead"),
            "NODE" => mesh.Geometry.PointCount,
            "CELL" => mesh.Geometry.CellCount,
            "GRID" => 1,
            _ => throw new NotSupportedException("values on faces or edges"),
        };
        double[] values = items.First(attribute);
        string? type = Keyword(attribute, "AttributeType", "Type");
        long width = rows > 0 && values.Length % rows == 0 ? values.Length / rows : 0;
        if (width is 0 or > Limits.Columns)
        {
            throw Damage.At(path, $"it has {values.Length} values for {rows} {(centre == "CELL" ? "cells" : "points")}");
        }

        // meshio calls a 2 x 2 tensor a matrix.
        bool isSquare = width == 4 && items.ExtentsOf(attribute) is [_, .., 2, 2];
        double[][] columns = Columns.Split(values, (int)width);
        return new(XdmfGrid.NameOf(attribute), columns, isSquare ? ComponentLayout.RowByRow : LayoutOf(type, (int)width))
        {
            Location = centre == "CELL" ? Location.Cells : Location.Points,
            IsUniform = centre == "GRID",
            AssumedOrder = type == "TENSOR6" && width == 6 ? "is read as xx xy xz yy yz zz, which is XDMF's order." : null,
            FirstBadCell = Columns.FirstBadCell(columns),
            PlaceOf = centre == "CELL" ? row => $"cell {row}" : row => $"point {row}",
        };
    }
}
