using Tensite.Cli.Commands;
using Tensite.Cli.Shell;
using Tensite.IO.Problems;
using Tensite.IO.Results;

namespace Tensite.Cli;

/// <summary>Runs one command line, and turns whatever goes wrong into one message and an exit status.</summary>
internal static class App
{
    private const string TraceVariable = "TENSITE_TRACE";

    public static IReadOnlyList<Command> Commands { get; } =
    [
        DiscoverCommand.Command,
        InspectCommand.Command,
        InitCommand.Command,
        DeriveCommand.Command,
        FitCommand.Command,
        PredictCommand.Command,
        ExportCommand.Command,
        ExampleCommand.Command,
    ];

    public static bool IsTracing => Environment.GetEnvironmentVariable(TraceVariable) == "1";

    private static string Version => typeof(App).Assembly.GetName().Version!.ToString(3);

    public static int Run(string[] words, Terminal terminal)
    {
        try
        {
            return Dispatch(words, terminal);
        }
        catch (Exception thrown)
        {
            return Explain(thrown, terminal);
        }
    }

    /// <summary>Tells what went wrong, and gives the exit status.</summary>
    public static int Explain(Exception thrown, Terminal terminal)
    {
        Exception error = thrown is AggregateException many ? many.Flatten().InnerExceptions[0] : thrown;
        (int status, string message) = error switch
        {
            _ when OutOfMemory.IsCauseOf(error) => (ExitStatus.BadInput, OutOfMemory.Message),
            InputException => (ExitStatus.BadInput, error.Message),
            OperationCanceledException => (ExitStatus.Interrupted, "Interrupted before there was a result."),
            _ => (ExitStatus.Fault,
                $"This is a fault in Tensite {Version}, not in your input: {error.GetType().Name}: {error.Message} "
                + $"Please report it, with what the same command prints when {TraceVariable}=1 is set."),
        };
        terminal.Error(message);
        if (IsTracing)
        {
            terminal.Tell(error.ToString());
        }

        return status;
    }

    private static void WriteKeys(JsonOutput json)
    {
        foreach ((string table, IReadOnlyList<string> keys) in ProblemFile.KeysByTable)
        {
            json.Texts(table, keys);
        }
    }

    private static int Dispatch(string[] words, Terminal terminal)
    {
        switch (words)
        {
            case []:
                terminal.Tell(Help.Overview(Commands, terminal.Width));
                return ExitStatus.BadInput;
            case ["--help" or "-h" or "-?" or "help"]:
                terminal.Print(Help.Overview(Commands, terminal.Width));
                return ExitStatus.Finished;
            case ["--version"]:
                terminal.Print(Version + "\n");
                return ExitStatus.Finished;
            case ["--keys"]:
                terminal.Print(JsonOutput.Document(indented: true, WriteKeys) + "\n");
                return ExitStatus.Finished;
            case ["help", var name]:
                return Dispatch([name, "--help"], terminal);
        }

        Command command = Commands.FirstOrDefault(command => command.Name == words[0]) ?? throw new InputException(
            $"'{words[0]}' is not a command.{Spelling.Hint(words[0], Commands.Select(command => command.Name))} "
            + "'tensite --help' lists them.");
        if (words.TakeWhile(word => word != "--").Any(word => word is "--help" or "-h"))
        {
            terminal.Print(Help.Of(command, terminal.Width));
            return ExitStatus.Finished;
        }

        return command.Run(new Arguments(command, words[1..]), terminal);
    }
}
