using Tensite.IO.Readers.Text;

namespace Tensite.IO.Readers.Listings;

/// <summary>A solver's text output, whose tables each stand under a heading and belong to a time.</summary>
/// <param name="Name">For people.</param>
/// <param name="Scan">Goes through the lines, and tells the listing of each frame, heading and row.</param>
internal sealed record ListingFormat(string Name, Action<LineReader, Listing> Scan)
{
    /// <summary>The column that is added when several frames are stacked.</summary>
    public string TimeName { get; init; } = "time";

    /// <summary>Whether a frame with the time of the one before it replaces that one, as when a run is continued.</summary>
    public bool RepeatsTimes { get; init; }

    /// <summary>Whether a node's or an element's number means the same in every zone, and comes once.</summary>
    public bool HasGlobalNumbers { get; init; }
}

/// <summary>Reads a listing in two passes: one to find its frames, and one for the rows of those that are wanted.</summary>
internal static class ListingReader
{
    public static ListingFormat? FormatOf(DataSource source)
    {
        ReadOnlySpan<byte> head = TextEncoding.Head(source);
        return head.Contains((byte)0) ? null
            : LammpsDump.Recognise(head) ?? LammpsAverages.Recognise(head) ?? LammpsLog.Recognise(head)
                ?? CalculixListing.Recognise(head) ?? AbaqusReport.Recognise(head) ?? AnsysListing.Recognise(head)
                ?? ComsolSections.Recognise(head);
    }

    public static DataFile Read(DataSource source, ListingFormat format, ReadOptions options)
    {
        List<string> notices = [];
        Listing survey = Scan(source, format, wanted: null);
        List<Frame> frames = Frames.Choose(source.Path, survey.Frames, format, options, notices);
        Listing listing = Scan(source, format, [.. frames.Select(frame => frame.Label)]);
        notices.AddRange(listing.Notices);
        List<DataArray> arrays = new TableJoin(source.Path, format, notices).Join(listing.Tables, frames, options.Zone);
        return new DataFile(source.Path, format.Name, arrays) { Notices = [.. notices.Distinct()] };
    }

    private static Listing Scan(DataSource source, ListingFormat format, HashSet<string>? wanted)
    {
        var listing = new Listing(source.Path, wanted);
        using var lines = new LineReader(source);
        format.Scan(lines, listing);
        return listing;
    }
}
