using System.Globalization;
using Tensite.IO.Problems.Syntax;
using Tensite.IO.Readers;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Problems.Loading;

/// <summary>Makes each snapshot of a series a case of its own, so that it is read alone and can go to any rank.</summary>
internal static class SnapshotCases
{
    /// <summary>The problem with <c>snapshot = "each"</c> written out. The latest snapshot is read to learn the times.</summary>
    /// <exception cref="InputException">The data is no series, or the problem has [[case]] tables.</exception>
    public static ProblemFile Expand(ProblemFile file, List<string> notices)
    {
        if (!file.Cases.Any(run => Snapshots.WantsEach(run.Read)))
        {
            return file;
        }

        if (file.Cases is not [var series])
        {
            throw file.Root.Error(
                "snapshot = \"each\" makes the cases itself, so it cannot stand beside [[case]] tables. "
                + "Give each of those a time, or \"all\".");
        }

        CaseLine At(double time) =>
            series with { Read = series.Read with { Snapshot = time.ToString("R", CultureInfo.InvariantCulture) } };
        static IEnumerable<string> Names(CaseLine run) =>
            run.Paths.SelectMany(path => DataReader.Read(path, run.Read).Arrays).Select(array => array.Name);

        SortedSet<double> times = [];
        string[] latest = [.. Names(series with { Read = series.Read with { Snapshot = null, Seen = times.UnionWith } })];
        if (times.Count == 0)
        {
            throw new InputException(
                $"{Wording.List(series.Paths)} holds no series of snapshots to make cases of. Remove snapshot = \"each\".");
        }

        if (times is { Count: > 1, Min: 0 } && latest.Except(Names(At(0))).Any())
        {
            notices.Add("Time 0 is left out of the series, because it lacks fields that the solver wrote later.");
            times.Remove(0);
        }

        return file with { Cases = [.. times.Select(At)] };
    }
}
