using System.Text;

namespace Tensite.Cli.Shell;

/// <summary>Running out of memory is a refusal, wherever it happens.</summary>
internal static class OutOfMemory
{
    public const string Message = "The memory ran out. Use fewer rows, inputs or threads, or lower memory_megabytes.";

    /// <summary>The runtime wraps it when a type cannot be initialised or a task cannot get a thread.</summary>
    public static bool IsCauseOf(Exception? error) => error switch
    {
        null => false,
        OutOfMemoryException => true,
        AggregateException many => many.InnerExceptions.Any(IsCauseOf),
        _ => IsCauseOf(error.InnerException),
    };

    /// <summary>The thread pool throws on threads of its own, where nothing can catch it and the process would abort.</summary>
    public static void ExitOnAnyThread()
    {
        // Both are made while there is memory for them.
        byte[] line = Encoding.UTF8.GetBytes($"error: {Message}\n");
        Stream errors = Console.OpenStandardError();
        AppDomain.CurrentDomain.UnhandledException += (_, thrown) =>
        {
            if (IsCauseOf(thrown.ExceptionObject as Exception))
            {
                // Other threads that fail wait here for the end.
                lock (line)
                {
                    errors.Write(line);
                    Environment.Exit(ExitStatus.BadInput);
                }
            }
        };
    }
}
