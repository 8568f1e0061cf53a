using System.Diagnostics;

namespace Tensite.Cli.Shell;

/// <summary>What this process has used, for sizing a job.</summary>
internal static class Usage
{
    public static string Held() => FormattableString.Invariant($"the search begins with {Environment.WorkingSet / 1e6:F0} MB\n");

    public static string Line(int rank)
    {
        using var self = Process.GetCurrentProcess();
        double seconds = Environment.CpuUsage.TotalTime.TotalSeconds;
        return FormattableString.Invariant($"rank {rank} used {seconds:F2} s of CPU and {self.PeakWorkingSet64 / 1e6:F0} MB\n");
    }
}
