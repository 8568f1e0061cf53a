using Tensite.IO.Export.Components;
using Tensite.IO.Export.OpenFoam;
using Tensite.IO.Export.Solids;
using Tensite.IO.Export.Tensors;
using Tensite.IO.Export.Typesetting;
using Tensite.IO.Results;

namespace Tensite.IO.Export;

/// <summary>Writes an equation as code or LaTeX.</summary>
internal static class Exporter
{
    public static IReadOnlyList<string> Languages { get; } =
        ["latex", "latex-index", "python", "sympy", "matlab", "c", "fortran", "csharp", "openfoam"];

    /// <summary>Those that take an energy.</summary>
    public static IReadOnlyList<string> OfSolids { get; } = ["abaqus", "calculix", "umat", "ufl"];

    public static IReadOnlyList<string> All => [.. Languages, FoamLibrary.Language, .. OfSolids];

    /// <param name="saved">The result.</param>
    /// <param name="equation">One of its equations.</param>
    /// <param name="language">Its name.</param>
    /// <param name="bulkModulus">A quantity, which a solver needs beside an incompressible energy.</param>
    /// <exception cref="InputException">The language is not known, or cannot hold the equation.</exception>
    public static string Export(SavedResult saved, Equation equation, string language, string? bulkModulus = null) =>
        language.ToLowerInvariant() switch
        {
            "calculix" when equation.Energy?.Model == "hyperfoam" => throw new InputException(
                "CalculiX 2.20 reads a hyperfoam card but computes no stress from it. Export --to abaqus or --to ufl."),
            "abaqus" or "calculix" => MaterialCard.Write(new Solid(saved, equation, bulkModulus)),
            "umat" => UmatExport.Write(new Solid(saved, equation, bulkModulus)),
            "ufl" or "fenics" => new UflExport(new Solid(saved, equation, bulkModulus)).Write(),
            _ when bulkModulus is not null => throw new InputException($"--bulk-modulus is for {Wording.List(OfSolids)} only."),
            _ => OfEquation(saved, equation, language),
        };

    private static string OfEquation(SavedResult saved, Equation equation, string language) => language.ToLowerInvariant() switch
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
        FoamLibrary.Language => throw new InputException("A library has several files. Export it with the tool, into a folder."),
        _ => throw Unknown(language),
    };

    public static InputException Unknown(string language) => new(
        $"'{language}' is not a language that can be exported.{Spelling.Hint(language, All)} "
        + $"Choose from {string.Join(", ", All)}.");
}
