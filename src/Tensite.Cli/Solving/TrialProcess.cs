using System.ComponentModel;
using System.Diagnostics;

namespace Tensite.Cli.Solving;

/// <summary>Runs the user's command in a shell, and ends whatever it started, and nothing else, when the trial is over.</summary>
internal static class TrialProcess
{
    public const string Output = "solver.out", Errors = "solver.err";

    // The watchman reads our pipe, which closes when the trial is over or the tool is killed. It then ends the trial's process
    // group, with any process that lost its parent. Without setsid there is no group of that number, and it ends nothing.
    private const string Wrapper = $"""
        exec 3<&0 </dev/null >{Output} 2>{Errors}
        ( (read -r line <&3; kill -s KILL -- -$$) >/dev/null 2>&1 & )
        exec /bin/sh -c "$1" 3<&-
        """;

    private static readonly string? SetSid = Array.Find(["/usr/bin/setsid", "/bin/setsid"], File.Exists);

    // With these, a solver that uses MPI would take itself for one of our ranks.
    private static readonly string[] LauncherVariables = ["OMPI_", "PMI_", "PMIX_", "PALS_"];

    /// <summary>The exit status, or null if the time ran out.</summary>
    /// <exception cref="OperationCanceledException">The search is stopping.</exception>
    /// <exception cref="InputException">There is no shell.</exception>
    public static int? Run(
        string command, string folder, Dictionary<string, string> variables, TimeSpan? timeout, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(timeout ?? Timeout.InfiniteTimeSpan);
        using Process process = Start(command, folder, variables);
        try
        {
            process.WaitForExitAsync(limit.Token).GetAwaiter().GetResult();
            return process.ExitCode;
        }
        catch (OperationCanceledException)
        {
            // Programs such as mpirun put their children in groups of their own.
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            cancellation.ThrowIfCancellationRequested();
            return null;
        }
        finally
        {
            process.StandardInput.Close();
        }
    }

    private static Process Start(string command, string folder, Dictionary<string, string> variables)
    {
        string[] shell = ["/bin/sh", "-c", Wrapper, "tensite", command];
        ProcessStartInfo start = OperatingSystem.IsWindows()
            ? new("cmd.exe", $"/d /s /c \"({command}) <nul >{Output} 2>{Errors}\"")
            : SetSid is null ? new(shell[0], shell[1..])
            : new(SetSid, shell);
        (start.WorkingDirectory, start.RedirectStandardInput) = (folder, true);
        if (Mpi.Launcher.Detect(Environment.GetEnvironmentVariable) is not null)
        {
            bool IsLaunchers(string name) => LauncherVariables.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));
            start.Environment.Keys.Where(IsLaunchers).ToList().ForEach(name => start.Environment.Remove(name));
        }

        foreach ((string name, string value) in variables)
        {
            start.Environment[name] = value;
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException($"The shell for --solver cannot be started: {error.Message}", error);
        }
    }
}
