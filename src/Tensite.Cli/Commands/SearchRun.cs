using System.Diagnostics;
using Tensite.Cli.Mpi;
using Tensite.Cli.Output;
using Tensite.Cli.Shell;
using Tensite.Cli.Solving;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.IO;
using Tensite.IO.Checkpoints;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Sharing;
using Tensite.IO.Results;

namespace Tensite.Cli.Commands;

/// <summary>What <c>discover</c> and <c>fit</c> share: load, search, print, save.</summary>
internal sealed class SearchRun(Arguments arguments, Terminal terminal)
{
    private static readonly TimeSpan ShortestSearch = TimeSpan.FromMilliseconds(1);

    private long _start = Stopwatch.GetTimestamp();

    /// <param name="read">Gives the problem. It is called once the ranks have met, so that its errors are told once.</param>
    public int Run(Func<ProblemFile> read) =>
        Cluster.Run(terminal, (voice, ranks) => new SearchRun(arguments, voice) { _start = _start }.Run(read(), ranks));

    // A form without unknowns is also scored as it stands, and that comes first on the front.
    private static Equation? AsWritten(SavedResult saved)
    {
        bool hasNoUnknowns = saved.Settings.Template is { } form && Lexer.NamesIn(form).All(saved.ToScope().Knows);
        return hasNoUnknowns && saved.Result.Front is [var first, ..] ? first : null;
    }

    private static MemoryGuard Guard(ProblemFile file)
    {
        bool isStated = file.Root["search"]?["memory_megabytes"] is not null;
        if (isStated)
        {
            // What only the loading needed goes back to the system, and is not taken for data.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return new MemoryGuard(file.Search.MemoryBytes, isStrict: isStated);
    }

    private string ForPeople(SavedResult saved) =>
        new Answer(ComponentShorthand.Of(saved), terminal) { Cases = saved.Cases, Measure = saved.Settings.Measure }
            .Render(AsWritten(saved));

    private int Run(ProblemFile file, RankGroup ranks)
    {
        string? path = arguments.Text(CommonOptions.Folder);
        if (ranks.Count == 1 && SlurmStep.Detect(Environment.GetEnvironmentVariable, arguments.CommandLine) is { } step)
        {
            if (!step.TryClaim(ref path))
            {
                return ExitStatus.Finished;
            }

            terminal.Notice(step.Notice);
        }

        int? threads = file.Search.Threads ?? SlurmStep.Threads(Environment.GetEnvironmentVariable);
        file = file with { Search = file.Search with { Threads = threads } };
        var resumption = new Resumption(arguments, ranks.Rank == 0);
        bool force = arguments.Has(CommonOptions.Force);
        var folder = new ResultFolder(path, force || resumption.IsAsked);
        SolverRun? solver = SolverRun.Of(arguments, file, folder, terminal);
        ProblemData data = solver is null && CaseShare.Suits(file)
            ? new(file, LoadShare(file, ranks))
            : Work.Load(terminal, new ProblemSetup(file).LoadIn, Left(file.Search));
        LoadedProblem loaded = data.Loaded;
        terminal.Notices([.. loaded.Notices, .. solver is null ? Cluster.IdleNotices(ranks.Count, file.Search) : []]);
        CheckpointStore? checkpoints = resumption.Open(loaded.Problem, file.Search, terminal);
        using MemoryGuard memory = Guard(file);
        terminal.Tell(App.IsTracing ? Usage.Held() : "");
        Result result;
        try
        {
            result = Search(loaded, solver, file.Search with { TimeLimit = Left(file.Search) }, checkpoints, ranks, memory);
        }
        catch (InputException error)
        {
            throw file.Locate(error);
        }

        if (ranks.Rank > 0)
        {
            return ExitStatus.Finished;
        }

        terminal.Notices(result.Notices.Except(loaded.Notices));
        folder.MayReplace = force || resumption.Supersedes(result);
        int status = Deliver(data.Describe(result, arguments.CommandLine), folder);
        return result.Search.Stop == StopReason.Cancelled ? ExitStatus.Interrupted : status;
    }

    // The ranks meet on this thread, since MPI may be called from no other.
    private LoadedProblem LoadShare(ProblemFile file, RankGroup ranks)
    {
        LoadedProblem? Among(RankGroup group) =>
            Work.Load(terminal, context => new CaseShare(file, context, group), Left(file.Search)).Join();
        if (Among(ranks) is { } loaded)
        {
            return loaded;
        }

        terminal.Notice(
            "The cases differ in their columns or dimensions, so every rank reads all of them. "
            + "To have each rank read only its share, give 'inputs' and 'dimension'.");
        return Among(new RankGroup())!;
    }

    private Result Search(
        LoadedProblem loaded,
        SolverRun? solver,
        SearchOptions options,
        CheckpointStore? checkpoints,
        RankGroup ranks,
        MemoryGuard memory)
    {
        using var progress = new LiveProgress(terminal, _start);
        var context = new RunContext(options, solver?.Logged(progress) ?? progress, terminal.Interruption)
        {
            Checkpoints = checkpoints,
            Ranks = ranks,
            Memory = memory,
        };
        Result result = solver?.Search(loaded, options, context) ?? Discovery.Discover(loaded.Problem, options, context);
        checkpoints?.Close(isFinished: !context.MustStop);
        ranks.Leave(context.Interruption, []);
        return result;
    }

    // The answer is printed first, and each way out is tried whether or not the other works.
    private int Deliver(ResultDocument document, ResultFolder folder)
    {
        SavedResult saved = document.Saved;
        Task<string> report = Task.Run(() => document.Report());
        string json = document.ToJson();
        bool printed = Try(() => terminal.Print(
            arguments.Has(CommonOptions.Json) ? json : ForPeople(saved)));
        bool written = Try(() =>
        {
            string path = folder.WriteResult(json);
            terminal.Tell($"Saved {path} and {folder.WriteReport(report.GetAwaiter().GetResult())}\n");
        });
        if (!written && !arguments.Has(CommonOptions.Json) && saved.Result.Equation is { } equation)
        {
            Try(() => terminal.Print($"\nWith all digits: {saved.Result.Target} = {equation.Expression}\n"));
        }

        return printed && written ? ExitStatus.Finished : ExitStatus.BadInput;
    }

    private TimeSpan? Left(SearchOptions options) => options.TimeLimit - Stopwatch.GetElapsedTime(_start) is { } left
        ? left > ShortestSearch ? left : ShortestSearch
        : null;

    private bool Try(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (InputException error)
        {
            terminal.Error(error.Message);
            return false;
        }
    }
}
