using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.Xdmf;

/// <summary>The cells of an unstructured topology, in the form that VTK has them.</summary>
internal sealed class XdmfCells(string place)
{
    private const int PolyhedronCode = 16;

    // XDMF's name and number for each shape, its points (0 where the file says how many), and VTK's number.
    private static readonly Shape[] Shapes =
    [
        new("POLYVERTEX", 1, 0, CellTypes.Vertices), new("POLYLINE", 2, 0, CellTypes.PolyLine),
        new("POLYGON", 3, 0, CellTypes.Polygon), new("TRIANGLE", 4, 3, CellTypes.Triangle),
        new("QUADRILATERAL", 5, 4, CellTypes.Quadrilateral), new("TETRAHEDRON", 6, 4, CellTypes.Tetrahedron),
        new("PYRAMID", 7, 5, 14), new("WEDGE", 8, 6, 13), new("HEXAHEDRON", 9, 8, CellTypes.Hexahedron),
        new("EDGE_3", 34, 3, 21), new("QUADRILATERAL_9", 35, 9, 28), new("TRIANGLE_6", 36, 6, 22),
        new("QUADRILATERAL_8", 37, 8, 23), new("TETRAHEDRON_10", 38, 10, 24), new("PYRAMID_13", 39, 13, 27),
        new("WEDGE_15", 40, 15, 26), new("WEDGE_18", 41, 18, 32), new("HEXAHEDRON_20", 48, 20, 25),
        new("HEXAHEDRON_24", 49, 24, 33), new("HEXAHEDRON_27", 50, 27, 29),
    ];

    private readonly List<double> _offsets = [0], _points = [], _types = [];

    public int Dimension => _types.Select(type => CellTypes.Dimension((int)type)).DefaultIfEmpty().Max();

    /// <param name="name">In capitals. It may be short, as TET_10.</param>
    /// <param name="list">The points of each cell in turn.</param>
    /// <param name="pointsEach">Needed only where the shape does not fix it.</param>
    public void AddAlike(string name, double[] list, int? pointsEach)
    {
        Shape shape = Array.Find(Shapes, shape => shape.IsCalled(name)) ?? throw NotRead($"'{Wording.Clip(name)}'");
        int size = shape.Points > 0 ? shape.Points : pointsEach ?? (shape.VtkType == CellTypes.PolyLine ? 2 : 1);
        if (size == 0 || list.Length % size != 0)
        {
            throw Damage.At(place, "the topology does not hold a whole number of cells");
        }

        for (int at = 0; at < list.Length; at += size)
        {
            Add(shape.VtkType, list.AsSpan(at, size));
        }
    }

    /// <summary>Each cell is its shape's number, its count of points if the shape does not fix that, and its points.</summary>
    public void AddMixed(double[] list)
    {
        int at = 0;
        double[] Take(double count) => count >= 0 && count <= list.Length - at
            ? list[at..(at += (int)count)]
            : throw Damage.At(place, "a cell has more points than the topology holds");
        while (at < list.Length)
        {
            double code = Take(1)[0];
            if (code == PolyhedronCode)
            {
                List<double> corners = [];
                for (double faces = Take(1)[0]; faces > 0; faces--)
                {
                    corners.AddRange(Take(Take(1)[0]));
                }

                Add(CellTypes.Polyhedron, [.. corners]);
            }
            else
            {
                Shape shape = Array.Find(Shapes, shape => shape.Code == code) ?? throw NotRead($"{(long)code}");
                Add(shape.VtkType, Take(shape.Points > 0 ? shape.Points : Take(1)[0]));
            }
        }
    }

    /// <param name="points">x, y and z of each point in turn.</param>
    /// <param name="firstPoint">The number that the topology gives the first of them.</param>
    public UnstructuredGeometry On(double[] points, int firstPoint)
    {
        var geometry = new UnstructuredGeometry(points, place);
        geometry.AddCells([.. _offsets], [.. _points.Select(point => point - firstPoint)], [.. _types]);
        return geometry;
    }

    private InputException NotRead(string shape) =>
        new($"{place}: cells of the XDMF type {shape} are not read. Open it in ParaView and save the data as .vtu.");

    private void Add(int type, ReadOnlySpan<double> points)
    {
        _types.Add(type);
        _points.AddRange(points);
        _offsets.Add(_points.Count);
    }

    private sealed record Shape(string Name, int Code, int Points, int VtkType)
    {
        public bool IsCalled(string name) => Name == name || (name.Split('_') is [{ Length: >= 3 } start, var count]
            && Name.StartsWith(start, StringComparison.Ordinal) && Name.EndsWith($"_{count}", StringComparison.Ordinal));
    }
}
