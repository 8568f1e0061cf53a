namespace Tensite.Expressions.Functions;

/// <summary>
/// The name of a scalar function in each export. An export for which there is none says that it cannot hold it.
/// </summary>
internal sealed record Spellings
{
    /// <summary>The upright word in a typeset formula, if that is not the function's name.</summary>
    public string? Typeset { get; init; }

    public string? C { get; init; }

    public string? Fortran { get; init; }

    public string? Matlab { get; init; }

    public string? CSharp { get; init; }

    /// <summary>The C# source of a function that the runtime lacks.</summary>
    public string? CSharpSource { get; init; }

    public string? NumPy { get; init; }

    public string? SymPy { get; init; }

    public string? OpenFoam { get; init; }

    /// <summary>Of a function that every language has under this name.</summary>
    public static Spellings Usual(string name) => new()
    {
        C = name,
        Fortran = name,
        Matlab = name,
        CSharp = $"Math.{char.ToUpperInvariant(name[0])}{name[1..]}",
        NumPy = "np." + name,
        SymPy = "sp." + name,
        OpenFoam = "Foam::" + name,
    };
}
