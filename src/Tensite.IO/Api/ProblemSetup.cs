using Tensite.IO.Problems;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Writing;

namespace Tensite.IO;

/// <summary>What a problem file says: where the data is, what is to be explained, and how. No data is read yet.</summary>
public sealed class ProblemSetup
{
    private readonly ProblemFile _file;

    internal ProblemSetup(ProblemFile file) => _file = file;

    /// <summary>The tables <c>[search]</c> and <c>[constraints]</c>.</summary>
    public SearchOptions Search => _file.Search;

    /// <summary>Reads a problem file.</summary>
    /// <exception cref="InputException">It cannot be read, or is not valid.</exception>
    public static ProblemSetup Read(string path) => new(ProblemFile.Read(path));

    /// <summary>Takes the text of a problem file.</summary>
    /// <param name="toml">The text.</param>
    /// <param name="folder">Where its relative paths start; by default the current folder.</param>
    /// <exception cref="InputException">It is not valid.</exception>
    public static ProblemSetup Parse(string toml, string folder = "") => new(ProblemFile.Parse(toml, "the problem", folder));

    /// <summary>The problem on files or OpenFOAM cases, which are joined side by side.</summary>
    /// <param name="paths">The data.</param>
    /// <param name="toml">The rest of a problem file, such as <c>target = "R"</c>.</param>
    /// <exception cref="InputException">The text is not valid.</exception>
    public static ProblemSetup ForData(IEnumerable<string> paths, string toml = "") => new(WithData(paths, toml));

    /// <summary>The problem on fields in memory. Coordinates among them allow derivatives, as the columns of a file do.</summary>
    /// <param name="fields">The data.</param>
    /// <param name="toml">The rest of a problem file.</param>
    /// <exception cref="InputException">The text is not valid, or the fields do not fit together.</exception>
    public static ProblemSetup ForFields(IReadOnlyList<Field> fields, string toml)
    {
        const string Title = "the fields";
        ProblemFile file = WithData([Title], toml);
        return new(file with { Cases = [file.Cases[0] with { InMemory = FieldArrays.AsFile(Title, fields) }] });
    }

    /// <summary>The same problem with other settings, as in <c>setup.WithSearch(setup.Search with { Seed = 3 })</c>.</summary>
    public ProblemSetup WithSearch(SearchOptions search)
    {
        ArgumentNullException.ThrowIfNull(search);
        return new(_file with { Search = search });
    }

    /// <summary>Reads the data, and computes the definitions and derivatives that the search needs.</summary>
    /// <exception cref="InputException">The data or the problem is wrong.</exception>
    public ProblemData Load(CancellationToken cancellation = default) => LoadIn(new() { Cancellation = cancellation });

    /// <summary>Computes every definition, derivatives included. The problem needs no target.</summary>
    /// <param name="allRows">Whether to keep the rows that fail <c>where</c> too.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The data or the problem is wrong.</exception>
    public FieldTable Derive(bool allRows = false, CancellationToken cancellation = default) =>
        DeriveIn(new() { Cancellation = cancellation }, allRows);

    internal ProblemData LoadIn(LoadContext context) => new(_file, ProblemLoader.Load(_file, context));

    internal FieldTable DeriveIn(LoadContext context, bool allRows)
    {
        PointTable table = Derivation.Of(allRows ? _file with { Where = null } : _file, context);
        return new(table, context.Notices);
    }

    private static ProblemFile WithData(IEnumerable<string> paths, string toml) =>
        ProblemFile.Parse(ProblemFile.ForData(paths, target: null).Text + toml, "the problem", hasLines: false);
}
