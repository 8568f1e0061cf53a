namespace Tensite.IO.Readers.Meshes;

/// <summary>Finds the files that another file names.</summary>
internal static class NamedFiles
{
    /// <exception cref="InputException">It is missing or empty.</exception>
    public static string Beside(string namer, string? name)
    {
        string path = Path.Combine(Path.GetDirectoryName(namer) ?? "", name?.Replace('\\', '/') ?? "");

        // Devices and pipes have no length, and could be read without end.
        return File.Exists(path) && new FileInfo(path).Length > 0
            ? path
            : throw new InputException($"{namer} names '{name}', which is missing or empty. Copy it along with this file.");
    }
}
