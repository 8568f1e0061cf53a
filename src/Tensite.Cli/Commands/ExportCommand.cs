using Tensite.Cli.Output;
using Tensite.Cli.Shell;
using Tensite.IO;
using Tensite.IO.Export;
using Tensite.IO.Results;

namespace Tensite.Cli.Commands;

internal static class ExportCommand
{
    private static readonly Option Language =
        new("--to", "LANGUAGE", string.Join(", ", Exporter.All)) { IsRequired = true };
    private static readonly Option Bulk =
        new("--bulk-modulus", "VALUE", "For a solver, beside an incompressible energy, such as \"2 GPa\"");

    private static readonly Option Destination = new("--out", "FILE", "Write to this file, or for a library this folder");

    public static Command Command { get; } = new(
        "export",
        "Print an equation as code or LaTeX",
        ["RESULT.json"],
        [Language, FrontChoice.Option, LawChoice.Option, Bulk, Destination, CommonOptions.Force],
        Run);

    private static int Run(Arguments arguments, Terminal terminal)
    {
        SavedResult saved = LawChoice.Of(ResultDocument.Open(arguments.Operands[0]), arguments).Saved;
        Equation equation = FrontChoice.Of(saved.Result, arguments);
        string language = arguments.Text(Language)!;
        if (ExportFiles.IsFolder(language))
        {
            WriteFolder(ExportFiles.Of(saved, equation, language), arguments);
            return ExitStatus.Finished;
        }

        string text = Exporter.Export(saved, equation, language, arguments.Text(Bulk));
        terminal.Notices(LawChoice.Notices(equation));
        if (arguments.Text(Destination) is { } path)
        {
            OutputFile.RequireFree(path, arguments.Has(CommonOptions.Force), [ResultFile.PathOf(arguments.Operands[0])]);
            OutputFile.Write(path, text);
        }
        else
        {
            terminal.Print(text);
        }

        return ExitStatus.Finished;
    }

    // All are checked first, so that a refusal leaves nothing half written.
    private static void WriteFolder(Dictionary<string, string> files, Arguments arguments)
    {
        string folder = arguments.Text(Destination)
            ?? throw new InputException("A library has several files. Name a folder with --out.");
        files.Keys.ToList()
            .ForEach(name => OutputFile.RequireFree(Path.Combine(folder, name), arguments.Has(CommonOptions.Force)));
        files.ToList().ForEach(file => OutputFile.Write(Path.Combine(folder, file.Key), file.Value));
    }
}
