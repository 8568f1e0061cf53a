using Tensite.IO.Problems.Loading;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Problems.Writing;

/// <summary>Fields to be written to a file.</summary>
/// <param name="Count">The rows.</param>
/// <param name="Space">Their coordinates, if they have any.</param>
/// <param name="Fields">Each has that many rows, or is a constant.</param>
internal sealed record PointTable(int Count, IReadOnlyList<Field> Space, IReadOnlyList<Field> Fields)
{
    /// <summary>Builds the cells that the rows lie on, if there are any.</summary>
    public Func<CellMesh?>? Cells { get; init; }

    /// <summary>What tells the rows apart: coordinates, time, the case, and the file's row where some were left out.</summary>
    public static PointTable At(IReadOnlyList<CaseData> cases)
    {
        List<Field> axes = CaseStack.Axes(cases);
        bool IsTime(Field axis) => axis.Name == cases[0].Time?.Name;
        int[] starts = Stacking.Starts(cases.Select(data => data.Count));
        var table = new PointTable(starts[^1], [.. axes.Where(axis => !IsTime(axis))], [.. axes.Where(IsTime)])
        {
            Cells = () => CellMesh.Stack([.. cases.Select(data => data.Cells?.Of(data.Rows))], starts),
        };
        HashSet<string> taken = [.. cases[0].Fields.Keys];
        if (cases.Count > 1)
        {
            table = table.WithLabel("case", cases.SelectMany((data, index) => Enumerable.Repeat(index + 1.0, data.Count)), taken);
        }

        return cases.All(data => data.Rows is null) ? table : table.WithLabel(
            "row", cases.SelectMany(data => (data.Rows ?? Enumerable.Range(0, data.Count)).Select(row => row + 1.0)), taken);
    }

    /// <summary>The writer for a file of this name.</summary>
    /// <exception cref="InputException">Its extension promises a format that is not written.</exception>
    public static Action<PointTable, Stream> WriterFor(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".csv" or ".txt" or ".dat" or "" => CsvWriter.Write,
        ".npz" => NpzWriter.Write,
        ".vtu" => (table, stream) => VtkWriter.WriteXml(new VtkDataset(table), stream),
        ".vtk" => (table, stream) => VtkWriter.WriteLegacy(new VtkDataset(table), stream),
        var other => throw new InputException(
            $"{path}: {other} files are not written. Use .csv, or .vtu or .vtk for ParaView, or .npz for NumPy."),
    };

    /// <summary>Adds a column without a unit, under a name that no field has.</summary>
    public PointTable WithLabel(string name, IEnumerable<double> values, ICollection<string> taken)
    {
        while (taken.Contains(name))
        {
            name += "_";
        }

        return this with { Fields = [.. Fields, new Field(name, 0, [[.. values]], null)] };
    }
}
