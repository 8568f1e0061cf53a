using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.OpenFoam;

/// <summary>One region of a case, or of one processor's share of it: its times, and the mesh that holds at each.</summary>
/// <param name="root">The folder that holds the time folders.</param>
/// <param name="region">Empty unless the case has several meshes.</param>
internal sealed class FoamCase(string root, string region)
{
    public const string Format = "OpenFOAM";

    private readonly Dictionary<string, PolyMesh> _topologies = [];

    public string Root => root;

    /// <summary>Gives a file's contents, or in a collated run this processor's block of them. Null for a foreign file.</summary>
    public Func<string, FoamFile?> Open { get; init; } = FoamFile.Open;

    /// <summary>The time folders, by time.</summary>
    public SortedList<double, string> Times { get; } = TimeFolders(root);

    public static SortedList<double, string> TimeFolders(string root)
    {
        SortedList<double, string> times = [];
        foreach (string folder in Directory.GetDirectories(root).Order(StringComparer.Ordinal))
        {
            if (Snapshots.ParseTime(Path.GetFileName(folder)) is { } time)
            {
                _ = times.TryAdd(time, folder);
            }
        }

        return times;
    }

    /// <summary>The files of a folder that OpenFOAM would read: no backups, and no U.gz beside a U.</summary>
    public static IEnumerable<string> Files(string folder) => (Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
        .Where(file => !Path.GetFileName(file).StartsWith('.') && !file.EndsWith('~'))
        .Where(file => Path.GetExtension(file) is not (".orig" or ".bak" or ".old" or ".save"))
        .Where(file => Path.GetExtension(file) != ".gz" || !File.Exists(file[..^3]))
        .Order(StringComparer.Ordinal);

    public IEnumerable<string> FilesAt(double time) => Files(Path.Combine(Times[time], region));

    public bool Holds(double time) => Times.ContainsKey(time) && FilesAt(time).Any();

    public PolyMesh? Topology(double time)
    {
        if (Path.GetDirectoryName(MeshFile("owner", time)) is not { } folder)
        {
            return null;
        }

        return _topologies.TryGetValue(folder, out PolyMesh? known) ? known : _topologies[folder] = new PolyMesh(folder, Open);
    }

    public DataFile Read(double time) => Read(FilesAt(time), time);

    /// <summary>Reads field files on the mesh of the given time.</summary>
    public DataFile Read(IEnumerable<string> files, double time)
    {
        var skipped = new SkippedItems();
        PolyMesh? topology = Topology(time);
        List<DataArray> fields =
            [.. files.Select(file => FoamField.Read(file, Open(file), topology?.CellCount ?? 0, skipped)).OfType<DataArray>()];
        int[] counts = [.. fields.Where(field => !field.IsUniform).Select(field => field.Count)];
        int? cells = counts.Length == 0 || counts.Contains(topology?.CellCount ?? -1)
            ? topology?.CellCount
            : counts.CountBy(count => count).MaxBy(pair => pair.Value).Key;
        foreach (DataArray stale in fields.Where(field => !field.IsUniform && field.Count != cells).ToArray())
        {
            skipped.Add(stale.Name, $"not one value for each of the {cells} cells");
            fields.Remove(stale);
        }

        List<string> notices = [.. skipped.Notices(), .. StoredGradients.Notices(fields)];
        Mesh? mesh = MeshOf(fields) ?? (topology is null ? SampledSurface.MeshIn(root, cells) : null);
        if (topology is not null && topology.CellCount != cells)
        {
            notices.Add($"The mesh is not used: it has {topology.CellCount} cells, but the fields have {cells}.");
        }
        else if (topology is not null && MeshFile("points", time) is { } points)
        {
            mesh = topology.At(points);
        }

        return cells == 0
            ? new(root, Format, []) { Notices = notices }
            : new(root, Format, [.. fields.Select(field => Expand(field, cells))])
            {
                Meshes = mesh is null ? [] : [mesh],
                Notices = notices,
            };
    }

    private static DataArray Expand(DataArray field, int? cells) => field.IsUniform && cells is { } count
        ? field with { IsUniform = false, Columns = [.. field.Columns.Select(column => Columns.Repeat(column[0], count))] }
        : field;

    // The field that writeCellCentres makes.
    private static Mesh? MeshOf(List<DataArray> fields) =>
        fields.Find(field => field is { Name: "C", Layout: ComponentLayout.Vector, IsUniform: false }) is { } centres
            ? new(Location.Cells, new Lazy<double[][]>(centres.Columns))
            : null;

    // A moving or refined mesh writes only the files that changed, so the latest copy up to the time holds.
    private string? MeshFile(string name, double time) => Times.Reverse().Where(pair => pair.Key <= time)
        .Select(pair => pair.Value).Append(Path.Combine(root, "constant"))
        .Select(folder => FoamFile.Find(Path.Combine(folder, region, "polyMesh"), name))
        .FirstOrDefault(file => file is not null);
}
