using Tensite.IO.Export;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Syntax;
using Tensite.IO.Results;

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

    private SolverTable SolverTable => _file.Solver ?? new(null, "", [], []);

    /// <summary>Searches with the problem's own settings.</summary>
    /// <param name="progress">Is told of each stage and each better equation.</param>
    /// <param name="cancellation">Ends the search. The best equations so far are returned.</param>
    /// <exception cref="InputException">A setting does not fit the data.</exception>
    public ResultDocument Discover(IProgress<SearchProgress>? progress = null, CancellationToken cancellation = default) =>
        _file.Solver is null
            ? Located(() => Discovery.Discover(Problem, _file.Search, progress, cancellation))
            : throw _file.Root.Error($"this search goes through a solver. Call {nameof(DiscoverThrough)}.");

    /// <summary>Searches through a solver, with the settings of the problem's table <c>[solver]</c>.</summary>
    /// <param name="solver">Runs one trial. <see cref="FilesFor"/> gives it the law as code.</param>
    /// <param name="progress">Is told of each trial and each better equation.</param>
    /// <param name="cancellation">Is passed on to the solver. The best equations so far are returned.</param>
    /// <exception cref="InputException">A setting is wrong, or the solver fails with the starting law.</exception>
    public ResultDocument DiscoverThrough(
        Solver solver, IProgress<SearchProgress>? progress = null, CancellationToken cancellation = default)
    {
        SolverOptions settings = SolverTable.Options(Problem.Target.Name) with { FurtherTargets = Loaded.FurtherTargets };
        return Located(() => Discovery.DiscoverThrough(Problem, solver, settings, _file.Search, progress, cancellation));
    }

    /// <summary>A trial's law in the language of <c>[solver]</c>: the files that <c>--solver</c> writes, by name.</summary>
    public IReadOnlyDictionary<string, string> FilesFor(SolverTrial trial)
    {
        ArgumentNullException.ThrowIfNull(trial);
        SavedResult saved = Loaded.Save(new Result { Target = Problem.Target.Name, Equation = trial.Law }, null);
        return ExportFiles.Of(saved with { IsForSolver = true }, trial.Law, SolverTable.Language);
    }

    /// <summary>Joins a result that <see cref="Discovery"/> found on <see cref="Problem"/> with this data's names.</summary>
    public ResultDocument Describe(Result result) => Describe(result, command: null);

    internal ResultDocument Describe(Result result, string? command)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new(Loaded.Save(result, command), Problem);
    }

    private ResultDocument Located(Func<Result> search)
    {
        try
        {
            return Describe(search());
        }
        catch (InputException error)
        {
            throw _file.Locate(error);
        }
    }
}
