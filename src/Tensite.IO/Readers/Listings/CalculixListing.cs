using Tensite.IO.Readers.Meshes;
using Tensite.IO.Readers.Text;

namespace Tensite.IO.Readers.Listings;

/// <summary>
/// The .dat file of CalculiX, whose headings are such as <c>forces (fx,fy,fz) for set TOP and time 0.1E+01</c>. Its shear
/// strains are the tensor's components.
/// </summary>
internal static class CalculixListing
{
    private const string ForSet = "for set", AndTime = " and time";

    public static ListingFormat? Recognise(ReadOnlySpan<byte> head)
    {
        while (!head.IsEmpty)
        {
            ReadOnlySpan<byte> line = LineBlocks.TakeLine(ref head);
            if (line is [(byte)' ', >= (byte)'A', ..] && line.IndexOf("for set"u8) > 0 && line.IndexOf(" and time "u8) > 0)
            {
                return new("CalculiX listing", Scan) { HasGlobalNumbers = true };
            }
        }

        return null;
    }

    private static void Scan(LineReader lines, Listing listing)
    {
        (string title, string mode) = ("", "");
        while (lines.Next())
        {
            ReadOnlySpan<byte> line = lines.Line.TrimEnd(Cells.Padding);
            if (line.IsEmpty)
            {
                continue;
            }

            if (!Cells.StartsWithNumber(line, Cells.Spaces))
            {
                listing.EndTable();
                title = lines.Text;
                mode = title.StartsWith("E I G E N V A L U E", StringComparison.Ordinal) ? $"line {lines.Number}" : mode;
                continue;
            }

            // Totals have no node, and the tables of frequencies and contacts no set.
            if (!listing.IsInTable && Listing.StartsWithInteger(line) && Parse(title, lines.Words) is var (time, heading))
            {
                listing.StartFrame(new Frame(FormattableString.Invariant($"{time} {mode}"), time));
                listing.StartTable(heading);
                if (Snapshots.ParseTime(lines.Words[^1]) is null)
                {
                    listing.Note($"CalculiX marks the {heading.Quantity} of set {heading.Zone} as being in local directions. "
                        + "They are read as they stand.");
                }
            }

            if (listing.IsInTable)
            {
                listing.AddRow(line, lines.Number);
            }
        }
    }

    private static (double Time, ListedHeading Heading)? Parse(string title, string[] firstRow)
    {
        if (title.Split(ForSet) is not [var what, var rest] || rest.Split(AndTime) is not [var set, var when]
            || Snapshots.ParseTime(when) is not { } time)
        {
            return null;
        }

        string quantity = what.Split('(')[0].Trim();
        string[] names = what.Split('(', ')') is [_, var list, _] ? list.Split(',', StringSplitOptions.TrimEntries) : [];
        string[] keys = !what.Contains("(elem", StringComparison.Ordinal) ? ["node"]
            : what.Contains("integ.pnt.", StringComparison.Ordinal) ? ["elem", "integ.pnt."]
            : ["elem"];
        names = keys is ["node"] ? names : [.. names.Skip(keys.Length)];

        // Temperatures and state variables have no names of their own.
        int count = firstRow.Count(word => Snapshots.ParseTime(word) is not null) - keys.Length;
        bool isNamed = names.Length > 0 && names is not ["values"] && !names[0].Contains(' ', StringComparison.Ordinal);
        if (!isNamed)
        {
            names = count == 1 ? [quantity] : [.. Enumerable.Range(1, Math.Max(count, 0)).Select(i => $"{quantity} {i}")];
        }

        return (time, new ListedHeading([.. keys, .. names], keys.Length) { Zone = set.Trim(), Quantity = quantity });
    }
}
