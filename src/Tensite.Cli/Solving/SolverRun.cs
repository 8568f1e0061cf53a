using System.Diagnostics;
using Tensite.Cli.Commands;
using Tensite.Cli.Output;
using Tensite.Cli.Shell;
using Tensite.Execution;
using Tensite.IO.Export;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Syntax;
using Tensite.IO.Results;
using Tensite.Solving;

namespace Tensite.Cli.Solving;

/// <summary>A search through the command that --solver names, with each trial in a folder of its own.</summary>
internal sealed class SolverRun(Arguments arguments, ProblemFile file, ResultFolder results, Terminal terminal)
{
    public static readonly Option Option =
        new("--solver", "COMMAND", "Search through a solver: it runs beside each exported law, and prints its residuals");

    // A caller that writes a temporary problem file sets it to the folder that its user means.
    private const string FolderVariable = "TENSITE_PROBLEM_DIR";

    // The statuses with which a shell reports SIGHUP, SIGINT and SIGTERM.
    private static readonly int[] Signalled = [129, 130, 143];

    private static readonly TimeSpan SignalDelay = TimeSpan.FromSeconds(1), LogPeriod = TimeSpan.FromSeconds(30);

    private readonly string _command = arguments.Text(Option)!;
    private readonly SolverTable _table = file.Solver ?? new SolverTable(null, "", [], []);

    private string Trials => Path.Combine(results.Path, "trials");

    /// <summary>Null for a search without a solver.</summary>
    /// <exception cref="InputException">The problem needs a solver, and none is named.</exception>
    public static SolverRun? Of(Arguments arguments, ProblemFile file, ResultFolder results, Terminal terminal)
    {
        if (!string.IsNullOrWhiteSpace(arguments.Text(Option)))
        {
            return new SolverRun(arguments, file, results, terminal);
        }

        return file.Solver is null && !arguments.Has(Option)
            ? null
            : throw file.Root.Error(
                "this search goes through a solver. Name its command: tensite discover ... --solver COMMAND.");
    }

    /// <summary>
    /// Where there is no terminal to keep a line up to date on, as in a batch job, a line is added now and then.
    /// </summary>
    public IProgress<SearchProgress> Logged(IProgress<SearchProgress> live) =>
        terminal is { LiveWidth: null, LogsStatus: false } ? new ProgressLog(terminal) : live;

    /// <exception cref="InputException">A setting is wrong, or the solver fails with the starting law.</exception>
    public Result Search(LoadedProblem loaded, SearchOptions options, RunContext context)
    {
        if (context.Ranks.Count > 1 && !arguments.Has(CommonOptions.Folder))
        {
            throw new InputException("On several ranks, --solver needs --out, naming a folder that all of them can see.");
        }

        string target = loaded.Problem.Target.Name, language = _table.Language;
        SolverOptions settings = _table.Options(target) with { FurtherTargets = loaded.FurtherTargets };
        SavedResult description = loaded.Save(new Result { Target = target }, "") with { IsForSolver = true };
        string? startLog = null;
        SolverOutput Solve(SolverTrial trial, CancellationToken cancellation)
        {
            var folder = new TrialFolder(Trials, trial.Number);
            try
            {
                SavedResult saved = description with { Result = description.Result with { Equation = trial.Law } };
                SolverOutput output = Run(trial, ExportFiles.Of(saved, trial.Law, language), folder, cancellation);
                startLog = trial.Number == 1 && !IsSound(output) ? folder.Tail() : null;
                return output;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new InputException($"The trial in {folder.Path} cannot be kept: {error.Message}", error);
            }
        }

        try
        {
            return SolverSearch.Run(loaded.Problem, Solve, settings, options, context);
        }
        catch (InputException) when (startLog is not null)
        {
            terminal.Tell(string.Join('\n', startLog.Split('\n').Select(Terminal.Plain)));
            terminal.Notice(
                "The command runs in the trial's folder, so its paths must be absolute or begin with $TENSITE_PROBLEM_DIR.");
            throw;
        }
    }

    private SolverOutput Run(
        SolverTrial trial, Dictionary<string, string> files, TrialFolder folder, CancellationToken cancellation)
    {
        string key = TrialFolder.KeyOf(_command, files);
        bool resumes = arguments.Has(Resumption.Resume);
        if (resumes && folder.Saved(key) is { } saved && (trial.Number > 1 || IsSound(saved)))
        {
            return saved;
        }

        // The first trial runs alone, before any other.
        if (trial.Number == 1)
        {
            TrialFolder.Clear(Trials);
        }

        folder.Prepare(files);
        Dictionary<string, string> variables = new()
        {
            ["TENSITE_TRIAL"] = FormattableString.Invariant($"{trial.Number}"),
            [FolderVariable] = Environment.GetEnvironmentVariable(FolderVariable)
                ?? Path.GetDirectoryName(Path.GetFullPath(file.Path ?? "problem.toml"))!,
        };
        long start = Stopwatch.GetTimestamp();
        int? status = TrialProcess.Run(_command, folder.Path, variables, trial.Timeout, cancellation);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        // A scheduler signals every process of a job, and the solver may be gone before we hear of it. That is no failure.
        if (status is { } ended && Signalled.Contains(ended) && cancellation.WaitHandle.WaitOne(SignalDelay))
        {
            throw new OperationCanceledException(cancellation);
        }

        SolverOutput output = status switch
        {
            0 => folder.Read(),
            null => new(
                [])
            { Failure = $"It was ended after the time-out of {Numbers.Short(trial.Timeout!.Value.TotalSeconds, 3)} s." },
            _ => new([]) { Failure = $"It exited with status {status}." },
        };
        output = output with { Seconds = seconds, Log = folder.Path };
        folder.Save(key, output);
        return output;
    }

    private static bool IsSound(SolverOutput output) =>
        output is { Failure: null, Residuals.Count: > 0 } && output.Residuals.All(double.IsFinite);

    private sealed class ProgressLog(Terminal terminal) : IProgress<SearchProgress>
    {
        private double _due = LogPeriod.TotalSeconds;

        public void Report(SearchProgress value)
        {
            if (value.Seconds >= _due)
            {
                _due = value.Seconds + LogPeriod.TotalSeconds;
                terminal.Tell(value.Stage + (value.Loss is { } loss ? $", sum of squares {Numbers.Short(loss, 3)}\n" : "\n"));
            }
        }
    }
}
