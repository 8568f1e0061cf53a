using Tensite.IO.Problems.Writing;

namespace Tensite.IO;

/// <summary>Fields at the same points, in SI: data that was read, derived or predicted.</summary>
public sealed class FieldTable
{
    internal FieldTable(PointTable points, IEnumerable<string> notices) => (Points, Notices) = (points, [.. notices.Distinct()]);

    /// <summary>The number of points.</summary>
    public int Count => Points.Count;

    /// <summary>The coordinates in space, if the data has any.</summary>
    public IReadOnlyList<Field> Coordinates => Points.Space;

    /// <summary>The other fields. One with a single point is a constant.</summary>
    public IReadOnlyList<Field> Fields => Points.Fields;

    /// <summary>What was skipped or assumed.</summary>
    public IReadOnlyList<string> Notices { get; }

    internal PointTable Points { get; }

    /// <summary>The field or coordinate of this name.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public Field this[string name] => Fields.Concat(Coordinates).FirstOrDefault(field => field.Name == name)
        ?? throw new InputException(
            $"'{name}' is not in the table, which has {Wording.List(Coordinates.Concat(Fields).Select(field => field.Name))}.");

    /// <summary>Reads the fields of files or an OpenFOAM case. <see cref="ProblemSetup.Derive"/> can name them.</summary>
    /// <exception cref="InputException">The data cannot be read.</exception>
    public static FieldTable Read(params IEnumerable<string> paths) => ProblemSetup.ForData(paths).Derive();

    /// <summary>Writes a .csv, .npz, .vtu or .vtk file, as <c>tensite derive</c> does. It replaces any such file.</summary>
    /// <exception cref="InputException">The extension is none of these.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        Action<PointTable, Stream> write = PointTable.WriterFor(path);
        WholeFile.Write(path, $"{path}.{Path.GetRandomFileName()}.partial", stream => write(Points, stream));
    }
}
