using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.OpenFoam;

/// <summary>Reads an OpenFOAM case, a time folder or a single field file.</summary>
internal static class FoamReader
{
    public static bool Recognises(DataSource source) => source.IsFolder
        ? IsCase(source.Path) || HasFields(source.Path) || IsTime(source.Path) || SampledSurface.Recognises(source.Path)
        : IsMarker(source.Path) || FoamFile.Recognises(source);

    public static DataFile Read(DataSource source, ReadOptions options)
    {
        string path = source.Path, folder = source.IsFolder ? path : Parent(path);
        bool isCase = source.IsFolder ? IsCase(path) && !HasFields(path, withFragments: false) : IsMarker(path);
        DataFile data = source.IsFolder && SampledSurface.Recognises(path) ? SampledSurface.Read(path)
            : isCase ? ReadCase(path, CaseAbove(folder), options.Zone, options)
            : ReadFolder(source, folder, options);
        return data.Arrays.Count > 0
            ? data with { Path = path }
            : throw new InputException($"{path}: there is no OpenFOAM cell field here. Name a case, a time folder or a field "
                + $"such as U. {string.Join(' ', data.Notices)}".TrimEnd());
    }

    // The empty file by which ParaView opens a case.
    private static bool IsMarker(string path) => Path.GetExtension(path) is ".foam" or ".OpenFOAM";

    private static bool IsCase(string folder) =>
        FoamCase.TimeFolders(folder).Count > 0 || Directory.GetDirectories(folder, "processor*").Length > 0;

    private static bool IsTime(string folder) => Snapshots.ParseTime(NameOf(folder)) is not null;

    private static bool HasFields(string folder, bool withFragments = true) => FoamCase.Files(folder)
        .Select(file => new DataSource(file))
        .Any(file => FoamFile.HasHeader(file)
            ? file.Head.IndexOf("internalField"u8) >= 0
            : withFragments && FoamFragment.HeaderOf(file) is not null);

    private static string NameOf(string folder) => new DirectoryInfo(folder).Name;

    private static string Parent(string path)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        return Path.GetFileName(path) is not ("." or "..") && Path.GetDirectoryName(path) is { } parent
            ? parent.Length > 0 ? parent : "."
            : Path.Combine(path, "..");
    }

    // A collated folder means nothing without the others of its run.
    private static string CaseAbove(string folder) => ProcessorFolders.IsCollated(folder) ? Parent(folder) : folder;

    // A time folder, a region's folder in one, or a file in either.
    private static DataFile ReadFolder(DataSource source, string folder, ReadOptions options)
    {
        bool isRegion = !IsTime(folder) && IsTime(Parent(folder));
        string timeFolder = isRegion ? Parent(folder) : folder, root = Parent(timeFolder);
        string? region = isRegion ? NameOf(folder) : null;
        double? time = Snapshots.ParseTime(NameOf(timeFolder));
        bool needsCase = ProcessorFolders.IsCollated(root)
            || (source.IsFolder && (options.Snapshot is not null || options.Zone is not null || !HasFields(folder)));
        if (time is not null && needsCase)
        {
            options = options with { Snapshot = options.Snapshot ?? NameOf(timeFolder) };
            DataFile data = ReadCase(source.Path, CaseAbove(root), region ?? options.Zone, options);
            string name = FoamField.NameOf(source.Path);
            return source.IsFolder ? data : data with { Arrays = [.. data.Arrays.Where(array => array.Name == name)] };
        }

        // The mesh of the initial conditions in 0.orig is that of the case.
        bool isInCase = time is not null || folder.EndsWith(".orig", StringComparison.Ordinal);
        var place = new FoamCase(isInCase ? root : folder, region ?? "")
        {
            Open = path => path == source.Path ? FoamFile.Of(source) : FoamFile.Open(path),
        };
        return place.Read(source.IsFolder ? FoamCase.Files(folder) : [source.Path], time ?? double.NegativeInfinity);
    }

    private static DataFile ReadCase(string path, string root, string? zone, ReadOptions options)
    {
        string region = ChooseRegion(path, [root, .. ProcessorFolders.All(root, "").Select(run => run[0].Root)], zone);
        var whole = new FoamCase(root, region);
        List<FoamCase[]> runs = ProcessorFolders.All(root, region);
        double[] stored = [.. runs.Select(run => run[0]).Prepend(whole).SelectMany(first => first.Times.Keys.Where(first.Holds))];
        if (stored.Length == 0)
        {
            return new(path, FoamCase.Format, []);
        }

        DataFile At(double time) =>
            whole.Holds(time) ? whole.Read(time) : Decomposition.Read(path, runs.First(run => run[0].Holds(time)), time);
        List<string> notices = [];
        List<Part> parts =
            [.. Snapshots.Choose(path, stored, options, notices).Select(time => new Part(Snapshots.Label(time), At(time), time))];
        if (parts is [{ Time: 0 } initial, var next, _, ..]
            && next.Data.Arrays.Select(array => array.Name).Except(initial.Data.Arrays.Select(array => array.Name)).Any())
        {
            notices.Add("Time 0 is left out of the series, because it lacks fields that the solver wrote later.");
            parts.RemoveAt(0);
        }

        DataFile data = Stacking.Stack(path, parts);
        return data with { Notices = [.. notices, .. data.Notices] };
    }

    private static string ChooseRegion(string path, string[] roots, string? zone)
    {
        string[] constants = [.. roots.Select(root => Path.Combine(root, "constant")).Where(Directory.Exists)];
        string[] regions = [.. constants.SelectMany(Directory.GetDirectories)
            .Where(folder => Directory.Exists(Path.Combine(folder, "polyMesh")))
            .Select(NameOf).Distinct().Order(StringComparer.Ordinal)];
        bool hasDefault = roots.Any(root => FoamCase.TimeFolders(root).Values.LastOrDefault() is { } last && HasFields(last));
        if (zone is null && (hasDefault || regions.Length <= 1))
        {
            return hasDefault ? "" : regions.FirstOrDefault("");
        }

        return zone is not null && (regions.Contains(zone) || regions.Length == 0)
            ? zone
            : throw new InputException($"{path}: set zone to one of the case's regions, or name its folder in a time folder: "
                + $"{string.Join(", ", regions)}.");
    }
}
