using System.Runtime.InteropServices;
using Tensite.IO.Results;

namespace Tensite.Cli.Output;

/// <summary>The folder that receives result.json and report.html.</summary>
internal sealed partial class ResultFolder
{
    public const string ReportName = "report.html";
    public const string UsualName = "tensite-results";

    private string? _path;

    /// <param name="path">As the user gave it, or null for a new folder.</param>
    /// <param name="force">Whether an earlier result may be replaced.</param>
    /// <exception cref="InputException">It is a file, or holds an earlier result.</exception>
    public ResultFolder(string? path, bool force)
    {
        (_path, MayReplace) = (path, force);
        if (File.Exists(path))
        {
            throw new InputException($"--out names a folder, but {path} is a file.");
        }

        RequireFree();
    }

    /// <summary>Whether an earlier result may be replaced. For a resumed run that is known only after the search.</summary>
    public bool MayReplace { get; set; }

    /// <summary>A new folder is chosen only when this is first asked for, so a refused run leaves none.</summary>
    public string Path => _path ??= FirstFree();

    /// <exception cref="InputException">It cannot be written.</exception>
    public string WriteResult(string json)
    {
        // Another run may have finished here in the meantime.
        RequireFree();
        return Write(ResultFile.Name, json);
    }

    public string WriteReport(string html) => Write(ReportName, html);

    private static string FirstFree()
    {
        for (int number = 1; ; number++)
        {
            string path = number == 1 ? UsualName : $"{UsualName}-{number}";
            if (!System.IO.Path.Exists(path) && TryTake(path))
            {
                return path;
            }
        }
    }

    // Runs that end together, as those of a job array do, must not choose one folder. Directory.CreateDirectory cannot tell who
    // made it. Any other failure is told when the result is written.
    private static bool TryTake(string path) =>
        OperatingSystem.IsWindows() || MakeFolder(path, mode: 0b111_111_111) == 0 || !System.IO.Path.Exists(path);

    [LibraryImport("libc", EntryPoint = "mkdir", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int MakeFolder(string path, int mode);

    private string Write(string name, string text)
    {
        string path = System.IO.Path.Combine(Path, name);
        OutputFile.Write(path, text);
        return path;
    }

    private void RequireFree()
    {
        foreach (string name in _path is null ? [] : (string[])[ResultFile.Name, ReportName])
        {
            OutputFile.RequireFree(System.IO.Path.Combine(_path!, name), MayReplace);
        }
    }
}
