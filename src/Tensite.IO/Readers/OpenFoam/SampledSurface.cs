using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.OpenFoam;

/// <summary>Reads a surface that was sampled in the format <c>foam</c>: points, and a folder for each rank.</summary>
internal static class SampledSurface
{
    private static readonly string[] Ranks =
        ["scalarField", "vectorField", "sphericalTensorField", "symmTensorField", "tensorField"];

    public static bool Recognises(string folder) => Ranks.Any(rank => Directory.Exists(Path.Combine(folder, rank)));

    public static DataFile Read(string folder)
    {
        var skipped = new SkippedItems();
        DataArray[] fields = [.. Ranks.SelectMany(rank => FoamCase.Files(Path.Combine(folder, rank)))
            .Select(file => FoamField.Read(file, FoamFile.Open(file), 0, skipped)).OfType<DataArray>()];
        return new(folder, FoamCase.Format, fields)
        {
            Meshes = fields.Length > 0 && MeshIn(folder, fields[0].Count) is { } mesh ? [mesh] : [],
            Notices = [.. skipped.Notices(), .. StoredGradients.Notices(fields)],
        };
    }

    /// <summary>The face centres or points in a folder, whichever are as many as the values.</summary>
    public static Mesh? MeshIn(string folder, int? count) => ((string[])["faceCentres", "points"])
        .Select(name => FoamFile.Find(folder, name)).OfType<string>()
        .Select(file => FoamField.Read(file, FoamFile.Open(file), 0, new SkippedItems()))
        .FirstOrDefault(places => places is { Layout: ComponentLayout.Vector } && places.Count == count) is { } found
        ? new(Location.Cells, new Lazy<double[][]>(found.Columns))
        : null;
}
