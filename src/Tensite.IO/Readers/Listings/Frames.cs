using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.Listings;

/// <summary>A time step, increment or mode of a listing.</summary>
/// <param name="Label">Tells it from the others.</param>
/// <param name="Time">Null where the file gives none.</param>
internal sealed record Frame(string Label, double? Time);

/// <summary>Applies the <c>snapshot</c> key to the frames of a listing.</summary>
internal static class Frames
{
    /// <returns>The chosen frames, each with a time. A listing without frames has one.</returns>
    public static List<Frame> Choose(
        string path, IEnumerable<Frame> stored, ListingFormat format, ReadOptions options, List<string> notices)
    {
        List<Frame> frames = [.. stored];
        if (frames.Count == 0)
        {
            return [new Frame("", 0)];
        }

        if (format.RepeatsTimes)
        {
            frames = [.. frames.Where((frame, i) => frame.Time != frames.ElementAtOrDefault(i + 1)?.Time)];
        }

        // Modes share one time, and the time starts again in each step of Abaqus.
        if (frames[0].Time is null || !frames.Zip(frames.Skip(1)).All(pair => pair.First.Time < pair.Second.Time))
        {
            frames = [.. frames.Select((frame, i) => frame with { Time = i + 1 })];
            if (frames.Count > 1)
            {
                notices.Add($"{path}: the times of its frames do not rise, so the frames' numbers from 1 stand for them.");
            }
        }

        HashSet<double> times = [.. Snapshots.Choose(path, frames.Select(frame => frame.Time!.Value), options, notices)];
        return frames.FindAll(frame => times.Contains(frame.Time!.Value));
    }
}
