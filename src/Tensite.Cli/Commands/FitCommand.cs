using Tensite.Cli.Shell;
using Tensite.IO.Problems;
using static Tensite.Cli.Commands.CommonOptions;

namespace Tensite.Cli.Commands;

internal static class FitCommand
{
    private static readonly Option Form =
        new("--equation", "TEXT", "The form, such as \"2/3*k*I - c*k^2/epsilon*S\"") { IsRequired = true };

    public static Command Command { get; } = new(
        "fit",
        "Fit the coefficients of a given form and score it",
        ["PROBLEM.toml|DATA..."],
        [Form, Target, Inputs, Folder, Json, Force, Seed, Threads, TimeLimit, Effort, DropBadRows, .. Reading],
        (arguments, terminal) => new SearchRun(arguments, terminal).Run(() => WithForm(arguments)));

    private static ProblemFile WithForm(Arguments arguments)
    {
        ProblemFile file = GivenProblem.Of(arguments);
        string[] sides = arguments.Text(Form)!.Split('=', 2, StringSplitOptions.TrimEntries);
        (string? left, string meaning) = file.Search.Potential is null
            ? (file.Target?.Text(), "the target")
            : ("W", "the energy W");
        return sides.Length == 2 && sides[0] != left
            ? throw new InputException(
                $"--equation has '{sides[0]}' on its left, which is not {meaning}. Give only the right-hand side.")
            : file with { Search = file.Search with { Template = sides[^1], Strategy = Tensite.Strategy.Auto } };
    }
}
