using Tensite.Cli.Output;
using Tensite.Cli.Shell;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Writing;

namespace Tensite.Cli.Commands;

internal static class InitCommand
{
    private static readonly Option Out = new("--out", "FILE", "The file to write; problem.toml by default");
    private static readonly Option Target = CommonOptions.Target with { Help = "The field to explain; by default a guess" };

    public static Command Command { get; } = new(
        "init", "Write a commented problem file for the data", ["DATA..."],
        [Target, Out, CommonOptions.Force, .. CommonOptions.Reading], Run);

    private static int Run(Arguments arguments, Terminal terminal)
    {
        string path = arguments.Text(Out) ?? "problem.toml";
        ProblemFile file = GivenProblem.OfData(arguments);
        OutputFile.RequireFree(path, arguments.Has(CommonOptions.Force), arguments.Operands);
        CaseSource source = Work.Load(
            terminal, _ => CaseSource.Open(file, file.Cases[0], file.Target is null ? [] : [file.Target]));
        terminal.Notices(source.Catalogue.Files.SelectMany(data => data.Notices));
        var problem = FirstProblem.Of(file, source);
        string text = ProblemTemplate.Write(file, Path.GetDirectoryName(Path.GetFullPath(path))!, problem);
        terminal.Print(text);
        OutputFile.Write(path, text);
        string next = problem.Obstacle is { } obstacle
            ? $"It cannot run yet, because {obstacle}. Add data, a constant or a definition"
            : "Check its target, inputs and units";
        terminal.Tell($"\nWrote {path}. {next}, then run: tensite discover {Arguments.Quote(path)}\n");
        return ExitStatus.Finished;
    }
}
