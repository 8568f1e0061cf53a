using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.CalculiX;

/// <summary>One block of nodal results, such as the stresses of one increment. Its values are read on demand.</summary>
internal sealed class FrdResult
{
    private const int Vector = 2, Tensor = 4, AtNodes = 1, Derived = 1;

    private static readonly string[] SymmetricOrder = ["XX", "YY", "ZZ", "XY", "YZ", "XZ"];

    private readonly FrdRecords _records;
    private readonly List<(string Name, int Type)> _components = [];
    private readonly int _start, _count, _format;

    /// <summary>Reads the records that describe the block, and steps over its values.</summary>
    public FrdResult(FrdRecords records, ReadOnlySpan<byte> header)
    {
        (_records, _count, _format) = (records, records.Count(header, 24, 12), records.Format(header));
        (Time, Increment) = (records.Number(header, 12, 12), records.Count(header, 58, 5));
        ReadOnlySpan<byte> title = records.Line(" -4"u8);
        (Name, IsNodal) = (FrdRecords.Field(title, 5, 8), records.Count(title, 18, 5) == AtNodes);
        for (int left = records.Count(title, 13, 5); left > 0; left--)
        {
            // A component such as ALL is left for the viewer to compute.
            ReadOnlySpan<byte> line = records.Line(" -5"u8);
            if (records.Count(line, 33, 5) != Derived)
            {
                _components.Add((FrdRecords.Field(line, 5, 8), records.Count(line, 18, 5)));
            }
        }

        if (_components.Count == 0 || !double.IsFinite(Time))
        {
            throw records.Text.Error($"the result '{Name}' has no components or no time");
        }

        _start = records.Text.Position;
        records.Skip(_count, _components.Count, _format);
    }

    public string Name { get; }

    /// <summary>The total time; or of a mode, its frequency or buckling factor.</summary>
    public double Time { get; }

    /// <summary>Counts the increments and modes that were written.</summary>
    public int Increment { get; }

    /// <summary>False for values that depend on the material, or belong to elements.</summary>
    public bool IsNodal { get; }

    /// <summary>A node that the block lacks holds NaN.</summary>
    /// <param name="mesh">Gives the rows.</param>
    /// <param name="covered">Gets a mark for each row that the block has.</param>
    public IEnumerable<DataArray> Read(FrdMesh mesh, bool[] covered)
    {
        int width = _components.Count;
        Limits.CheckValues((long)width * covered.Length, _records.Text.Place);
        _records.Text.Position = _start;
        (double[] nodes, double[] values) = _records.NodalValues(_count, width, _format);
        double[][] columns = [.. _components.Select(_ => Columns.Repeat(double.NaN, covered.Length))];
        for (int i = 0; i < nodes.Length; i++)
        {
            int row = mesh.RowOf(nodes[i]);
            covered[row] = true;
            for (int c = 0; c < width; c++)
            {
                columns[c][row] = values[i * width + c];
            }
        }

        // Contact results call themselves a tensor too, so the names have to agree.
        int[] places = Array.ConvertAll(SymmetricOrder, pair => _components.FindIndex(component => Holds(component, pair)));
        return width == 1 ? [new(Name, columns)]
            : width == 3 && _components.TrueForAll(component => component.Type == Vector)
                ? [new(Name, columns, ComponentLayout.Vector)]
            : width == 6 && !places.Contains(-1)
                ? [new(Name, Array.ConvertAll(places, place => columns[place]), ComponentLayout.VtkSymmetric)]
            : _components.Select((component, c) => new DataArray($"{Name}/{component.Name}", [columns[c]]));
    }

    private static bool Holds((string Name, int Type) component, string pair) => component.Type == Tensor
        && (component.Name.EndsWith(pair, StringComparison.Ordinal)
            || component.Name.EndsWith($"{pair[1]}{pair[0]}", StringComparison.Ordinal));
}
