using System.Runtime;
using Tensite.Cli;
using Tensite.Cli.Shell;

// Runs are too short for background collection to pay. Directory.Build.props says why it cannot be turned off there.
GCSettings.LatencyMode = GCLatencyMode.Batch;
OutOfMemory.ExitOnAnyThread();

// Open MPI gives each rank a pseudo-terminal, and the runtime would write that terminal's escape codes into the result.
if (Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE") is not null)
{
    Environment.SetEnvironmentVariable("TERM", "dumb");
}

using var signals = new Signals();
bool isSupervised = args is [Supervision.Flag, ..];
if (isSupervised)
{
    Supervision.Watch(signals.Stop);
}

return App.Run(isSupervised ? args[1..] : args, Terminal.OfProcess(signals.Token, isSupervised));
