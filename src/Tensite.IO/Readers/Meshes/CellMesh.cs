using Tensite.Fields;

namespace Tensite.IO.Readers.Meshes;

/// <summary>One cell of a mesh.</summary>
/// <param name="Type">One of <see cref="CellTypes"/>.</param>
/// <param name="Corners">Its points, in VTK's order.</param>
/// <param name="Faces">Of a polyhedron: the points around each face.</param>
internal readonly record struct Cell(int Type, int[] Corners, int[][]? Faces = null)
{
    public Cell Renumbered(Converter<int, int> point) =>
        new(Type, Array.ConvertAll(Corners, point), Faces?.Select(face => Array.ConvertAll(face, point)).ToArray());
}

/// <summary>The cells on which rows can be drawn.</summary>
/// <param name="Cells">One for each row, unless the rows are the points.</param>
/// <param name="Points">Columns x, y and z. Null where the rows are the points.</param>
internal sealed record CellMesh(Cell[] Cells, double[][]? Points = null)
{
    private static readonly int[] Around = [0, 1, 3, 2, 4, 5, 7, 6], RowByRow = [0, 1, 2, 3, 4, 5, 6, 7];

    /// <summary>The lines, quadrilaterals or bricks between the nodes of a grid, whose first index runs fastest.</summary>
    public static CellMesh OfGrid(int[] size)
    {
        int[] firsts = [0], steps = [0];
        for (int axis = 0, stride = 1; axis < size.Length; stride *= size[axis++])
        {
            if (size[axis] > 1)
            {
                firsts = [.. Enumerable.Range(0, size[axis] - 1).SelectMany(i => firsts.Select(first => first + i * stride))];

                // A quadrilateral's corners run around it, and a brick is two quadrilaterals.
                IEnumerable<int> opposite = steps.Length == 2 ? Enumerable.Reverse(steps) : steps;
                steps = [.. steps, .. opposite.Select(step => step + stride)];
            }
        }

        int type = steps.Length switch
        {
            1 => CellTypes.Vertex,
            2 => CellTypes.Line,
            4 => CellTypes.Quadrilateral,
            _ => CellTypes.Hexahedron,
        };
        return new(Array.ConvertAll(firsts, first => new Cell(type, Array.ConvertAll(steps, step => first + step))));
    }

    /// <summary>Null unless all parts have cells, and their rows are all points or all cells.</summary>
    /// <param name="parts">In the order of their rows.</param>
    /// <param name="starts">The first row of each.</param>
    public static CellMesh? Stack(IReadOnlyList<CellMesh?> parts, int[] starts)
    {
        CellMesh[] meshes = [.. parts.OfType<CellMesh>()];
        double[][][] points = [.. meshes.Select(mesh => mesh.Points).OfType<double[][]>()];
        if (meshes.Length < parts.Count || (points.Length > 0 && points.Length < meshes.Length))
        {
            return null;
        }

        int[] shifts = points.Length == 0 ? starts : Stacking.Starts(points.Select(columns => columns[0].Length));
        return meshes.Length == 1 ? meshes[0] : new(
            [.. meshes.SelectMany((mesh, i) => mesh.Cells.Select(cell => cell.Renumbered(point => point + shifts[i])))],
            points.Length == 0 ? null : Stacking.StackCoordinates(points, shifts));
    }

    /// <summary>Links points along the edges of quadrilaterals and bricks, and all points of any other cell.</summary>
    /// <returns>Null if there are no quadrilaterals or bricks.</returns>
    public Adjacency? Edges(int points) => Cells.All(cell => LatticePlaces(cell) is null) ? null : Links.Collect(points, link =>
    {
        const int LargestElement = 27;
        foreach (Cell cell in Cells.Where(cell => cell.Corners.Length <= LargestElement))
        {
            int[]? places = LatticePlaces(cell);
            for (int i = 0; i < cell.Corners.Length; i++)
            {
                for (int j = 0; j < cell.Corners.Length; j++)
                {
                    if (cell.Corners[i] != cell.Corners[j] && (places is null || int.IsPow2(places[i] ^ places[j])))
                    {
                        link(cell.Corners[i], cell.Corners[j]);
                    }
                }
            }
        }
    });

    /// <summary>For these rows alone. A cell that has lost a point is dropped.</summary>
    /// <param name="oldRows">The former number of each row.</param>
    /// <param name="newRows">The new number of each former row, or -1.</param>
    public CellMesh Renumbered(int[] oldRows, int[] newRows) => this with
    {
        Cells = Points is null
            ? [.. Cells.Select(cell => cell.Renumbered(point => newRows[point])).Where(cell => !cell.Corners.Contains(-1))]
            : Array.ConvertAll(oldRows, row => Cells[row]),
    };

    // For each corner, a bit for each axis of the cell.
    private static int[]? LatticePlaces(Cell cell) => (cell.Type, cell.Corners.Length) switch
    {
        (CellTypes.Quadrilateral or CellTypes.Polygon, 4) or (CellTypes.Hexahedron, 8) => Around,
        (CellTypes.Pixel, 4) or (CellTypes.Voxel, 8) => RowByRow,
        _ => null,
    };
}
