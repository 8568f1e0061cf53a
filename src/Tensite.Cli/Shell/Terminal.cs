using System.Text;

namespace Tensite.Cli.Shell;

/// <summary>The two output streams. Results go to one, and progress, notices and errors to the other.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors)
{
    private const int UsualWidth = 120;
    private const int NarrowestWidth = 20;

    private readonly Lock _gate = new();
    private bool _statusShown;

    /// <summary>Columns for laying out results.</summary>
    public int Width { get; init; } = UsualWidth;

    /// <summary>The present width of the terminal that shows notices, or null if they go to a file or pipe.</summary>
    public Func<int>? LiveWidth { get; init; }

    /// <summary>Whether each status is a line of its own, for another program to show.</summary>
    public bool LogsStatus { get; init; }

    public bool HasColour { get; init; }

    /// <summary>Is cancelled by Ctrl-C, SIGTERM or SIGHUP.</summary>
    public CancellationToken Interruption { get; init; }

    public static Terminal OfProcess(CancellationToken interruption, bool logsStatus = false)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        bool dumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = utf8;
        }

        static int Columns() => Console.WindowWidth is > 0 and int columns ? Math.Max(columns - 1, NarrowestWidth) : UsualWidth;
        return new(new StreamWriter(Console.OpenStandardOutput(), utf8), new StreamWriter(Console.OpenStandardError(), utf8))
        {
            Width = Console.IsOutputRedirected ? UsualWidth : Columns(),
            LiveWidth = Console.IsErrorRedirected || dumb ? null : Columns,

            // The classic Windows console shows escape codes as they are; Windows Terminal sets WT_SESSION.
            HasColour = !Console.IsOutputRedirected && !dumb
                && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
                && (!OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null),
            Interruption = interruption,
            LogsStatus = logsStatus,
        };
    }

    /// <summary>Text from users' files must not steer the terminal.</summary>
    public static string Plain(string text) =>
        text.Any(c => char.IsControl(c) && c != '\n')
            ? string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c))
            : text;

    public string Bold(string text) => HasColour ? $"\e[1m{text}\e[0m" : text;

    /// <summary>Writes a result as it is. A reader that has gone, as after <c>| head</c>, is no error.</summary>
    /// <exception cref="InputException">Standard output is a file that cannot take it.</exception>
    public void Print(string text)
    {
        Tell("");
        try
        {
            output.Write(text);
            output.Flush();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Standard output cannot be written: {error.Message}", error);
        }
    }

    public void Notice(string sentence) => Say("note: ", sentence);

    public void Notices(IEnumerable<string> sentences)
    {
        foreach (string sentence in sentences.Distinct())
        {
            Notice(sentence);
        }
    }

    public void Error(string message) => Say("error: ", message);

    /// <summary>Writes to standard error, in place of any status line.</summary>
    public void Tell(string text)
    {
        lock (_gate)
        {
            WriteError((_statusShown ? $"\r{new string(' ', LiveWidth!())}\r" : "") + Plain(text));
            _statusShown = false;
        }
    }

    /// <summary>Shows one line that the next output replaces. It needs a terminal, or <see cref="LogsStatus"/>.</summary>
    public void Status(string line)
    {
        lock (_gate)
        {
            // The terminal echoes Ctrl-C as "^C", which must not push the cursor to the next line.
            if (LiveWidth?.Invoke() - "^C".Length is int width)
            {
                WriteError("\r" + Plain(line.Length > width ? line[..(width - 3)] + "..." : line.PadRight(width)));
                _statusShown = true;
            }
            else if (LogsStatus)
            {
                WriteError($"status: {Plain(line).ReplaceLineEndings(" ")}\n");
            }
        }
    }

    // In a log, one message is one line.
    private void Say(string lead, string text) =>
        Tell(LiveWidth is null ? $"{lead}{text}\n" : TextLayout.Wrap(text, LiveWidth(), lead));

    private void WriteError(string text)
    {
        try
        {
            errors.Write(text);
            errors.Flush();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to say so, and the result may still get through.
        }
    }
}
