using Tensite.IO.Problems;

namespace Tensite.IO;

/// <summary>A problem with its data in memory, ready for the search.</summary>
public sealed class ProblemData
{
    private readonly ProblemFile _file;

    internal ProblemData(ProblemFile file, LoadedProblem loaded) => (_file, Loaded) = (file, loaded);

    /// <summary>The target and the inputs in SI, with the cases, weights and observations.</summary>
    public Problem Problem => Loaded.Problem;

    /// <summary>What was skipped or assumed while loading.</summary>
    public IReadOnlyList<string> Notices => Loaded.Notices;

    internal LoadedProblem Loaded { get; }

    /// <summary>Searches with the problem's own settings.</summary>
    /// <param name="progress">Is told of each stage and each better equation.</param>
    /// <param name="cancellation">Ends the search. The best equations so far are returned.</param>
    /// <exception cref="InputException">A setting does not fit the data.</exception>
    public ResultDocument Discover(IProgress<SearchProgress>? progress = null, CancellationToken cancellation = default)
    {
        try
        {
            return Describe(Discovery.Discover(Problem, _file.Search, progress, cancellation));
        }
        catch (InputException error)
        {
            throw _file.Locate(error);
        }
    }

    /// <summary>Joins a result that <see cref="Discovery"/> found on <see cref="Problem"/> with the description of this data.</summary>
    public ResultDocument Describe(Result result) => Describe(result, command: null);

    internal ResultDocument Describe(Result result, string? command)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new(Loaded.Save(result, command), Problem);
    }
}
