using Tensite.Cli.Output;
using Tensite.Cli.Shell;
using Tensite.IO;
using Tensite.IO.Results;

namespace Tensite.Cli.Commands;

internal static class ExportCommand
{
    private static readonly Option Language =
        new("--to", "LANGUAGE", string.Join(", ", ResultDocument.Languages)) { IsRequired = true };
    private static readonly Option Bulk =
        new("--bulk-modulus", "VALUE", "For a solver, beside an incompressible energy, such as \"2 GPa\"");

    private static readonly Option Destination = new("--out", "FILE", "Write to this file and not to standard output");

    public static Command Command { get; } = new(
        "export",
        "Print an equation as code or LaTeX",
        ["RESULT.json"],
        [Language, FrontChoice.Option, Bulk, Destination, CommonOptions.Force],
        Run);

    private static int Run(Arguments arguments, Terminal terminal)
    {
        ResultDocument document = ResultDocument.Open(arguments.Operands[0]);
        string text = document.Export(
            arguments.Text(Language)!, FrontChoice.Of(document.Result, arguments), arguments.Text(Bulk));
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
}
