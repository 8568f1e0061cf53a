using Tensite.Cli.Shell;
using Tensite.Cli.Solving;
using static Tensite.Cli.Commands.CommonOptions;

namespace Tensite.Cli.Commands;

internal static class DiscoverCommand
{
    public static Command Command { get; } = new(
        "discover",
        "Find the equation, from a problem file or from data with --target",
        ["PROBLEM.toml|DATA..."],
        [
            Target, Inputs, Folder, Json, Force, Seed, Threads, TimeLimit, Effort, CommonOptions.Strategy, CommonOptions.Ensemble,
            Subsample, Resumption.Resume, SolverRun.Option, DropBadRows, .. Reading,
        ],
        (arguments, terminal) => new SearchRun(arguments, terminal).Run(() => GivenProblem.Of(arguments)));
}
