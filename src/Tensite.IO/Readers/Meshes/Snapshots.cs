using System.Globalization;

namespace Tensite.IO.Readers.Meshes;

/// <summary>Applies the <c>snapshot</c> key to the times that a case holds.</summary>
internal static class Snapshots
{
    // Solvers name times with six digits, and some store them in single precision.
    private const double Tolerance = 5e-6;

    public static bool WantsAll(ReadOptions options) =>
        "all".Equals(options.Snapshot, StringComparison.OrdinalIgnoreCase) || WantsEach(options);

    /// <summary>Whether a search takes each snapshot as a case. To every other command that is the whole series.</summary>
    public static bool WantsEach(ReadOptions options) => "each".Equals(options.Snapshot, StringComparison.OrdinalIgnoreCase);

    public static double? ParseTime(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double time) && double.IsFinite(time)
            ? time
            : null;

    public static string Label(double time) => string.Create(CultureInfo.InvariantCulture, $"time {time}");

    /// <returns>The chosen times, in rising order.</returns>
    public static double[] Choose(string path, IEnumerable<double> stored, ReadOptions options, List<string> notices)
    {
        double[] times = [.. stored.Distinct().Order()];
        options.Seen?.Invoke(times);
        if (WantsAll(options))
        {
            return times;
        }

        if (options.Snapshot is null or "latest")
        {
            if (times.Length > 1)
            {
                notices.Add($"Read {Label(times[^1])}, the latest of {times.Length}. Set snapshot to another, or to \"all\".");
            }

            return [times[^1]];
        }

        if (ParseTime(options.Snapshot) is { } wanted && times.MinBy(time => Math.Abs(time - wanted)) is var nearest
            && Math.Abs(nearest - wanted) <= Tolerance * Math.Abs(wanted))
        {
            return [nearest];
        }

        string[] names = Array.ConvertAll(times, time => time.ToString(CultureInfo.InvariantCulture));
        string known = string.Join(", ", names.Length <= 12 ? names : [.. names[..6], "...", .. names[^5..]]);
        throw new InputException($"{path}: there is no snapshot '{options.Snapshot}'. Give \"all\" or one of the times {known}.");
    }
}
