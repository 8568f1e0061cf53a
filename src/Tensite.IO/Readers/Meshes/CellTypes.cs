namespace Tensite.IO.Readers.Meshes;

/// <summary>The shapes of cells, by VTK's numbers for them.</summary>
internal static class CellTypes
{
    public const int Vertex = 1, Vertices = 2, Line = 3, PolyLine = 4, Triangle = 5, TriangleStrip = 6, Polygon = 7;
    public const int Pixel = 8, Quadrilateral = 9, Tetrahedron = 10, Voxel = 11, Hexahedron = 12, Wedge = 13, Pyramid = 14;
    public const int QuadraticLine = 21, QuadraticTriangle = 22, QuadraticQuadrilateral = 23, QuadraticTetrahedron = 24;
    public const int QuadraticHexahedron = 25, QuadraticWedge = 26, QuadraticPyramid = 27, ConvexHull = 41, Polyhedron = 42;

    /// <summary>0 for vertices, 1 for lines, 2 for surfaces and 3 for solids.</summary>
    public static int Dimension(int cellType) => cellType switch
    {
        <= 2 => 0,
        3 or 4 or 21 or 35 or 51 or 60 or 68 or 75 => 1,
        <= 9 or 22 or 23 or 28 or 30 or 34 or 36 or 52 or 53 or 54 or 61 or 62 or 63 or 69 or 70 or 76 or 77 => 2,
        _ => 3,
    };
}
