using Tensite.Expressions;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Problems.Writing;

/// <summary>A table as VTK takes it: in SI, and in three dimensions, with the components row by row.</summary>
internal sealed class VtkDataset
{
    public VtkDataset(PointTable table)
    {
        CellMesh? mesh = table.Cells?.Invoke();
        Cells = mesh is { Cells.Length: > 0 }
            ? mesh.Cells
            : [.. Enumerable.Range(0, table.Count).Select(row => new Cell(CellTypes.Vertex, [row]))];
        RowsAreCells = mesh?.Points is not null;
        Points = mesh?.Points is { } corners ? new("Points", corners[0].Length, corners) : Positions(table);
        Fields = [.. table.Fields.Select(field => new VtkArray(field.Name, table.Count, Padded(field)))];
    }

    public VtkArray Points { get; }

    public Cell[] Cells { get; }

    public IReadOnlyList<VtkArray> Fields { get; }

    public bool RowsAreCells { get; }

    // Rows without coordinates are laid along x.
    private static VtkArray Positions(PointTable table)
    {
        IEnumerable<double[]> axes = table.Space.Select(axis => axis.Components[0]);
        axes = table.Space.Count > 0 ? axes : [[.. Enumerable.Range(0, table.Count).Select(row => (double)row)]];
        return new("Points", table.Count, [.. axes.Concat([[0], [0]]).Take(3)]);
    }

    private static double[][] Padded(Field field)
    {
        TensorType inSpace = field.Type with { Size = TensorType.LargestSize };
        double[] Component(int[] indices) =>
            Array.TrueForAll(indices, index => index < field.Size) ? field.Components[field.Type.Component(indices)] : [0];
        return [.. Enumerable.Range(0, inSpace.ComponentCount).Select(inSpace.Indices).Select(Component)];
    }
}

/// <summary>One array of a VTK file.</summary>
/// <param name="Name">Not yet escaped.</param>
/// <param name="Count">The rows.</param>
/// <param name="Components">Each has that many values, or one for all.</param>
internal sealed record VtkArray(string Name, int Count, double[][] Components)
{
    public int Width => Components.Length;

    /// <summary>Row after row.</summary>
    public IEnumerable<double> Values()
    {
        for (int row = 0; row < Count; row++)
        {
            foreach (double[] component in Components)
            {
                yield return component[component.Length == 1 ? 0 : row];
            }
        }
    }
}
