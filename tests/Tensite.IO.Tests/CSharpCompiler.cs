using System.Reflection;
using System.Runtime.InteropServices;

namespace Tensite.IO.Tests;

/// <summary>The compiler of the SDK that runs the tests.</summary>
internal static class CSharpCompiler
{
    /// <summary>Compiles against the framework and the library's public API, and loads the result.</summary>
    public static Assembly Compile(string target, params IEnumerable<string> sources)
    {
        using var folder = new ScratchFolder();
        string runtime = RuntimeEnvironment.GetRuntimeDirectory();
        string root = Path.GetFullPath(Path.Combine(runtime, "..", "..", ".."));
        string compiler = Directory.GetDirectories(Path.Combine(root, "sdk"))
            .Select(sdk => Path.Combine(sdk, "Roslyn", "bincore", "csc.dll"))
            .Where(File.Exists)
            .MaxBy(File.GetLastWriteTimeUtc)!;
        IEnumerable<string> references = "Private.CoreLib Runtime Linq Collections".Split(' ')
            .Select(name => Path.Combine(runtime, $"System.{name}.dll"))
            .Append(typeof(Discovery).Assembly.Location)
            .Append(typeof(ResultDocument).Assembly.Location);
        new OutsideTool(Path.Combine(root, "dotnet")).Run(folder,
        [
            compiler, "-nologo", "-nullable", "-warnaserror", $"-target:{target}", "-out:Compiled.dll",
            .. references.Select(reference => "-r:" + reference),
            .. sources.Select((source, i) => folder.Write($"{i}.cs", source)),
        ]);
        return Assembly.Load(File.ReadAllBytes(Path.Combine(folder.Path, "Compiled.dll")));
    }
}
