using System.Globalization;
using System.Text;
using Tensite.Cli.Output;
using Tensite.IO.Checkpoints;

namespace Tensite.Cli.Mpi;

/// <summary>
/// Tasks that srun started without MPI, and that cannot talk to each other. Of those with the same command only one may search.
/// Tasks with different commands are searches of their own.
/// </summary>
/// <param name="Tasks">How many there are.</param>
/// <param name="Task">This one's number.</param>
/// <param name="Key">Stands for the step and the command.</param>
internal sealed record SlurmStep(int Tasks, string Task, string Key)
{
    public const string TasksVariable = "SLURM_STEP_NUM_TASKS";

    // A requeued job has the same numbers again, and those of another cluster may too.
    private static readonly string[] Identity =
        ["SLURM_JOB_ID", "SLURM_STEP_ID", "SLURM_RESTART_COUNT", "SLURM_STEP_LAUNCHER_PORT"];

    public string Notice =>
        $"srun started {Tasks} tasks without MPI, so this one searches alone, and any others with the same command end at once. "
        + "To share the work, give srun --mpi=pmix or --mpi=pmi2.";

    /// <summary>Null outside such a step, or where the user has turned MPI off.</summary>
    public static SlurmStep? Detect(Func<string, string?> variable, string command)
    {
        int tasks = Launcher.Number(variable(TasksVariable)) ?? 1;
        if (tasks <= 1 || variable(Launcher.LibraryVariable) == Launcher.Off)
        {
            return null;
        }

        string identity = string.Join('\n', [.. Identity.Select(variable), Environment.CurrentDirectory, command]);
        string key = Crc.Of<byte>(Encoding.UTF8.GetBytes(identity)).ToString("x8", CultureInfo.InvariantCulture);
        return new(tasks, variable("SLURM_PROCID") ?? "", key);
    }

    /// <summary>
    /// The cores that the job asked for, if it did. Where Slurm does not bind its tasks, each sees all those of the node.
    /// </summary>
    public static int? Threads(Func<string, string?> variable) =>
        Launcher.Number(variable("SLURM_CPUS_PER_TASK")) is > 0 and int cores && cores < Environment.ProcessorCount
            ? cores
            : null;

    /// <summary>
    /// Whether this task is the one to search. The first to make a certain file is, which network file systems decide reliably.
    /// The file stays, for tasks that start only after the search has ended.
    /// </summary>
    /// <param name="folder">What --out names. Without that it becomes a folder of this step and command.</param>
    public bool TryClaim(ref string? folder)
    {
        string shared = folder ?? $"{ResultFolder.UsualName}-{Key}", mark = Path.Combine(shared, $".srun-{Key}");
        try
        {
            Directory.CreateDirectory(shared);
            using var file = new FileStream(mark, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite);
            file.Write(Encoding.UTF8.GetBytes(Task));
            folder = shared;
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // A task may repeat its command, as in an interactive shell. A folder that cannot be written is told of later.
            return !File.Exists(mark) || File.ReadAllText(mark) == Task;
        }
    }
}
