using Tensite.IO.Export.Components;
using Tensite.IO.Export.OpenFoam;
using Tensite.IO.Export.Tensors;
using Tensite.IO.Export.Typesetting;
using Tensite.IO.Results;

namespace Tensite.IO.Export;

/// <summary>Writes an equation as code or LaTeX.</summary>
internal static class Exporter
{
    public static IReadOnlyList<string> Languages { get; } =
        ["latex", "latex-index", "python", "sympy", "matlab", "c", "fortran", "csharp", "openfoam"];

    /// <exception cref="InputException">The language is not known.</exception>
    public static string Export(SavedResult saved, Equation equation, string language) => language.ToLowerInvariant() switch
    {
        "latex" or "tex" or "latex-direct" => LatexExport.Write(saved, equation, indexed: false),
        "latex-index" => LatexExport.Write(saved, equation, indexed: true),
        "python" or "numpy" => new NumPyExport(saved, equation).Write(),
        "sympy" => new SymPyExport(saved, equation).Write(),
        "matlab" or "octave" => new MatlabExport(saved, equation).Write(),
        "c" => new CExport(saved, equation).Write(),
        "fortran" or "f90" => new FortranExport(saved, equation).Write(),
        "csharp" or "c#" or "cs" => new CSharpExport(saved, equation).Write(),
        "openfoam" => new OpenFoamExport(saved, equation).Write(),
        _ => throw Unknown(language),
    };

    public static InputException Unknown(string language) => new(
        $"'{language}' is not a language that can be exported.{Spelling.Hint(language, Languages)} "
        + $"Choose from {string.Join(", ", Languages)}.");
}
