using System.Text;
using Tensite.Cli.Shell;
using Tensite.Execution;
using Tensite.Search.Evolution;

namespace Tensite.Cli.Mpi;

/// <summary>Runs a search as one of several ranks. Rank 0 speaks and writes for all, and its exit status is the job's.</summary>
internal static class Cluster
{
    /// <summary>Without a launcher, the group is this process alone and MPI is never loaded.</summary>
    public static int Run(Terminal terminal, Func<Terminal, RankGroup, int> run)
    {
        int Traced(Terminal voice, RankGroup ranks)
        {
            int status = run(voice, ranks);
            terminal.Tell(App.IsTracing ? Usage.Line(ranks.Rank) : "");
            return status;
        }

        return Launcher.Detect(Environment.GetEnvironmentVariable) is { } launcher
            ? Run(launcher, terminal, Traced)
            : Traced(terminal, new RankGroup());
    }

    /// <summary>A sentence, if the settings give some ranks nothing to do.</summary>
    public static string[] IdleNotices(int ranks, SearchOptions options)
    {
        int islands = EvolutionSettings.IslandsOf(options);
        return ranks <= islands ? [] :
        [
            $"{ranks - islands} of the {ranks} ranks will be idle during the evolution, "
            + $"which has {islands} island{(islands == 1 ? "" : "s")}"
            + (options.Ensemble > 0 && options.Ensemble < ranks ? $", and {ranks - options.Ensemble} during the ensemble" : "")
            + $". To use them, set islands = {ranks} under [search]; the result depends on that number.",
        ];
    }

    private static int Run(Launcher launcher, Terminal terminal, Func<Terminal, RankGroup, int> run)
    {
        using var mpi = new MpiExchange(launcher) { Log = App.IsTracing ? [] : null };
        var ranks = new RankGroup(mpi);
        try
        {
            if (mpi.Rank > 0)
            {
                run(new Terminal(TextWriter.Null, TextWriter.Null) { Interruption = terminal.Interruption }, ranks);
                return ExitStatus.Finished;
            }

            int status = run(terminal, ranks);
            terminal.Tell(mpi.Log is { Count: > 0 } log ? Summary(log) : "");
            return status;
        }
        catch (Exception error)
        {
            // An error that rank 0 has too is told once. Rank 0 tells it before MPI ends, when the launcher may still kill it.
            byte[] mine = Encoding.UTF8.GetBytes(error.Message);
            bool isShared = ranks.Leave(StopReason.Cancelled, mine)?.Messages[0].SequenceEqual(mine) ?? false;
            return mpi.Rank > 0 && (isShared || error is OperationCanceledException)
                ? ExitStatus.Finished
                : App.Explain(error, terminal);
        }
    }

    private static string Summary(List<(int Bytes, double Seconds)> log) => FormattableString.Invariant(
        $"{log.Count} exchanges, with a median of {log.Select(entry => entry.Bytes).Order().ElementAt(log.Count / 2)} bytes ")
        + FormattableString.Invariant(
            $"and {1e6 * log.Select(entry => entry.Seconds).Order().ElementAt(log.Count / 2):F0} microseconds\n");
}
