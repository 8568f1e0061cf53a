using Tensite.Cli.Output;
using Tensite.Cli.Shell;
using Tensite.IO;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Writing;
using static Tensite.Cli.Commands.CommonOptions;

namespace Tensite.Cli.Commands;

internal static class DeriveCommand
{
    private static readonly Option AllRows = new("--all-rows", null, "Write the rows outside the problem's 'where' too");

    public static Command Command { get; } = new(
        "derive",
        "Write the fields and the definitions, derivatives included",
        ["PROBLEM.toml"],
        [Table, AllRows, Force, Seed, Threads, DropBadRows, .. Reading],
        Run);

    private static int Run(Arguments arguments, Terminal terminal)
    {
        string path = arguments.Text(Table)!;
        Action<PointTable, Stream> write = PointTable.WriterFor(path);
        ProblemFile file = GivenProblem.Override(ProblemFile.Read(arguments.Operands[0]), arguments);
        OutputFile.RequireFree(path, arguments.Has(Force), file.Cases.SelectMany(run => run.Paths).Concat(arguments.Operands));
        FieldTable table = Work.Load(terminal, context => new ProblemSetup(file).DeriveIn(context, arguments.Has(AllRows)));
        terminal.Notices(table.Notices);
        OutputFile.Write(path, stream => write(table.Points, stream), terminal.Interruption);
        string names = Wording.List(table.Coordinates.Concat(table.Fields).Select(field => field.Name));
        terminal.Print(TextLayout.Wrap($"Wrote {Wording.Count(table.Count, "row")} of {names} to {path}.", terminal.Width));
        return ExitStatus.Finished;
    }
}
