namespace Tensite.Cli.Shell;

/// <summary>
/// For a program that runs the tool as its child. A byte on standard input, or its end, acts as Ctrl-C on every system,
/// so the tool also stops when that program is killed.
/// </summary>
internal static class Supervision
{
    /// <summary>It comes before the command.</summary>
    public const string Flag = "--supervised";

    public static void Watch(Action stop) => new Thread(() =>
    {
        try
        {
            using Stream input = Console.OpenStandardInput();
            _ = input.ReadByte();
        }
        catch (IOException)
        {
            // A broken pipe has ended too.
        }

        stop();
    })
    { IsBackground = true }.Start();
}
