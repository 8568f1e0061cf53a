namespace Tensite.Fields;

/// <summary>Where and when the rows of one case lie, in SI. Rows may come in any order.</summary>
/// <param name="Coordinates">None to three columns: x, y, z.</param>
/// <param name="Time">The time of each row. With coordinates too, the rows are a series of snapshots.</param>
/// <param name="Neighbours">The mesh's topology between rows, where the file has one.</param>
internal sealed record Domain(IReadOnlyList<double[]> Coordinates, double[]? Time = null, Adjacency? Neighbours = null)
{
    /// <summary>Finds the links along the mesh's lines: the neighbours less the diagonals of cells. Null if unknown.</summary>
    public Func<Adjacency?> Edges { get; init; } = () => null;
}
