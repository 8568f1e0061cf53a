using Tensite.IO.Export.OpenFoam;
using Tensite.IO.Results;

namespace Tensite.IO.Export;

/// <summary>An equation and its companions as files in a folder.</summary>
internal static class ExportFiles
{
    private static readonly Dictionary<string, string> Extensions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["python"] = "py",
        ["numpy"] = "py",
        ["sympy"] = "py",
        ["c"] = "c",
        ["fortran"] = "f90",
        ["f90"] = "f90",
        ["matlab"] = "m",
        ["octave"] = "m",
        ["csharp"] = "cs",
        ["c#"] = "cs",
        ["cs"] = "cs",
        ["openfoam"] = "H",
        ["latex"] = "tex",
        ["latex-index"] = "tex",
    };

    /// <exception cref="InputException">The language is not known.</exception>
    public static string Checked(string language) =>
        Extensions.ContainsKey(language) || IsFolder(language) ? language : throw Exporter.Unknown(language);

    /// <summary>Whether one law already takes several files.</summary>
    public static bool IsFolder(string language) => language.Equals(FoamLibrary.Language, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Each file's text, by its relative path: <c>equation.py</c>, and <c>equation_P.py</c> for a further target P.
    /// </summary>
    public static Dictionary<string, string> Of(SavedResult saved, Equation equation, string language)
    {
        if (IsFolder(language))
        {
            return FoamLibrary.Files(saved, equation);
        }

        string extension = Extensions[Checked(language)];
        Dictionary<string, string> files = new() { [$"equation.{extension}"] = Exporter.Export(saved, equation, language) };
        foreach (Companion companion in equation.Companions)
        {
            files[$"equation_{Identifiers.Ascii(companion.Target)}.{extension}"] =
                Exporter.Export(saved.About(companion), companion.Equation, language);
        }

        return files;
    }
}
