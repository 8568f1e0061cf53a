using Tensite.Derivatives;
using Tensite.Fields;
using Tensite.IO.Readers;

namespace Tensite.IO.Problems.Loading;

/// <summary>The links of a file's mesh among the rows that a case has kept.</summary>
internal static class CaseTopology
{
    // A part that holes cut off needs about this many rows for a stencil of its own.
    private const int SmallestIsland = 40;

    /// <summary>Null where the mesh has none, or where holes cut off so few rows that stencils must reach across.</summary>
    public static Adjacency? Neighbours(Mesh mesh, int[]? rows)
    {
        if (rows is null || mesh.Neighbours is null)
        {
            return mesh.Neighbours?.Value;
        }

        Adjacency kept = Groups.Among(rows, mesh.Neighbours.Value);
        return Groups.SmallestPart(kept) >= SmallestIsland ? kept : null;
    }

    /// <summary>The neighbours less the diagonals of quadrilaterals and bricks.</summary>
    public static Adjacency? Edges(Mesh mesh, Adjacency neighbours, CaseData data)
    {
        // Cells touch by their faces, and the nodes of a structured grid along its lines.
        const int MostAlongLines = 6;
        bool hasDiagonals = mesh.Location == Location.Points
            && Enumerable.Range(0, data.Count).Any(row => neighbours[row].Length > MostAlongLines);
        return hasDiagonals ? data.Cells?.Of(data.Rows)?.Edges(data.Count) : neighbours;
    }
}
