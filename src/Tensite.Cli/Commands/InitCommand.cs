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
        if (file.Target is null && Work.Load(terminal, _ => LabCurves.Recognise(file)) is { } curves)
        {
            return Write(terminal, path, LabTemplate.Write(curves, FolderOf(path)), "Check each case's test, columns and units");
        }

        CaseSource source = Work.Load(
            terminal, _ => CaseSource.Open(file, file.Cases[0], file.Target is null ? [] : [file.Target]));
        terminal.Notices(source.Catalogue.Files.SelectMany(data => data.Notices));
        var problem = FirstProblem.Of(file, source);
        string text = ProblemTemplate.Write(file, FolderOf(path), problem);
        string next = problem.Obstacle is { } obstacle
            ? $"It cannot run yet, because {obstacle}. Add data, a constant or a definition"
            : "Check its target, inputs and units";
        return Write(terminal, path, text, next);
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

    private static int Write(Terminal terminal, string path, string text, string next)
    {
        terminal.Print(text);
        OutputFile.Write(path, text);
        terminal.Tell($"\nWrote {path}. {next}, then run: tensite discover {Arguments.Quote(path)}\n");
        return ExitStatus.Finished;
    }
}
