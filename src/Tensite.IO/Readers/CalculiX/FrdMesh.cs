using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.CalculiX;

/// <summary>The nodes and elements of a .frd file.</summary>
internal sealed class FrdMesh(FrdRecords records)
{
    // By CalculiX's number from 1: VTK's type, and which of the stored nodes each of VTK's is.
    private static readonly (int Type, int[] Order)[] Shapes =
    [
        (CellTypes.Hexahedron, InOrder(8)), (CellTypes.Wedge, [0, 2, 1, 3, 5, 4]), (CellTypes.Tetrahedron, InOrder(4)),
        (CellTypes.QuadraticHexahedron, [.. InOrder(12), 16, 17, 18, 19, 12, 13, 14, 15]),
        (CellTypes.QuadraticWedge, [.. InOrder(9), 12, 13, 14, 9, 10, 11]), (CellTypes.QuadraticTetrahedron, InOrder(10)),
        (CellTypes.Triangle, InOrder(3)), (CellTypes.QuadraticTriangle, InOrder(6)),
        (CellTypes.Quadrilateral, InOrder(4)), (CellTypes.QuadraticQuadrilateral, InOrder(8)),
        (CellTypes.Line, InOrder(2)), (CellTypes.QuadraticLine, InOrder(3)),
    ];

    private readonly Dictionary<double, int> _rows = [];
    private readonly List<double> _points = [], _offsets = [0], _corners = [], _types = [];

    /// <summary>CalculiX's number for each row.</summary>
    public List<double> Nodes { get; } = [];

    public int RowOf(double node) => _rows.TryGetValue(node, out int row)
        ? row
        : throw Damage.At(records.Text.Place, FormattableString.Invariant($"node {node} is used but has no position"));

    public void ReadNodes(int count, int format)
    {
        (double[] nodes, double[] points) = records.NodalValues(count, 3, format);
        for (int i = 0; i < nodes.Length; i++)
        {
            if (_rows.TryAdd(nodes[i], Nodes.Count))
            {
                Nodes.Add(nodes[i]);
                _points.AddRange(points.AsSpan(3 * i, 3));
            }
        }
    }

    public void ReadElements(int count, int format)
    {
        for (int i = 0; format >= FrdRecords.Single && i < count; i++)
        {
            // Its number, type, group and material.
            (int type, int[] order) = ShapeOf(records.Integers(4)[1]);
            Add(type, order, records.Integers(order.Length));
        }

        int width = FrdRecords.NumberWidth(format);
        while (format < FrdRecords.Single && !records.Text.Rest.StartsWith(" -3"u8))
        {
            (int type, int[] order) = ShapeOf(records.Count(records.Line(" -1"u8), 3 + width, 5));
            List<double> nodes = [];
            while (nodes.Count < order.Length)
            {
                ReadOnlySpan<byte> line = records.Line(" -2"u8);
                for (int at = 3; at < line.Length; at += width)
                {
                    nodes.Add(records.Count(line, at, width));
                }
            }

            Add(type, order, [.. nodes]);
        }
    }

    public Mesh Build()
    {
        var geometry = new UnstructuredGeometry([.. _points], records.Text.Place);
        geometry.AddCells([.. _offsets], [.. _corners], [.. _types]);
        return geometry.MeshAt(Location.Points);
    }

    private static int[] InOrder(int count) => [.. Enumerable.Range(0, count)];

    private (int Type, int[] Order) ShapeOf(double number) => number >= 1 && number <= Shapes.Length
        ? Shapes[(int)number - 1]
        : throw records.Text.Error(FormattableString.Invariant($"{number} is no type of element"));

    private void Add(int type, int[] order, double[] nodes)
    {
        _corners.AddRange(order.Select(place => (double)RowOf(nodes[place])));
        _offsets.Add(_corners.Count);
        _types.Add(type);
    }
}
