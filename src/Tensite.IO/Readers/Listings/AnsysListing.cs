using System.Text;
using Tensite.IO.Readers.Meshes;
using Tensite.IO.Readers.Text;

namespace Tensite.IO.Readers.Listings;

/// <summary>What PRNSOL, PRESOL, PRETAB and NLIST of ANSYS Mechanical APDL print, in pages that each repeat the names.</summary>
internal sealed class AnsysListing(LineReader lines, Listing listing)
{
    private string _step = "";
    private byte[] _element = [];
    private string[] _names = [];

    public static ListingFormat? Recognise(ReadOnlySpan<byte> head)
    {
        // Users often cut off the banner, and leave the summary below the table.
        bool startsAtNames = head.TrimStart(" \r\n"u8).StartsWith("NODE "u8) && !head.ContainsAny(",;#\t"u8)
            && (head.IndexOf(" SXY "u8) >= 0 || head.IndexOf(" USUM"u8) >= 0 || head.IndexOf(" EPELXY "u8) >= 0);
        bool isAnnounced = startsAtNames || head.IndexOf("** POST1 "u8) >= 0 || head.IndexOf("LIST ALL SELECTED NODES"u8) >= 0
            || head.IndexOf("MAXIMUM VALUES"u8) >= 0 || head.IndexOf("MAXIMUM ABSOLUTE VALUES"u8) >= 0;
        while (isAnnounced && !head.IsEmpty)
        {
            if (IsHeading(Cells.Split(LineBlocks.TakeLine(ref head), Cells.Spaces)))
            {
                return new("ANSYS listing", (lines, listing) => new AnsysListing(lines, listing).Scan());
            }
        }

        return null;
    }

    // Below a table, "NODE 7 12" says where the extremes are.
    private static bool IsHeading(string[] words) => words is ["NODE" or "ELEM", _, ..]
        && Array.TrueForAll(words, word => char.IsLetter(word.FirstOrDefault()) && !word.Contains('=', StringComparison.Ordinal));

    private static string? After(string key, string text) => text.Split(key, 2) is [_, var rest]
        ? rest.Split(' ', StringSplitOptions.RemoveEmptyEntries).FirstOrDefault()
        : null;

    private void Scan()
    {
        while (lines.Next())
        {
            // A lone 1 starts a page on a line printer, and the page's banner has "VERSION=".
            if (Listing.StartsWithInteger(lines.Line.TrimEnd(Cells.Padding)) && !lines.Line.Contains((byte)'='))
            {
                listing.AddRow(_element.Length == 0 ? lines.Line : [.. _element, .. lines.Line], lines.Number);
            }
            else if (lines.Line.Trim(Cells.Padding) is not ([] or [(byte)'1']))
            {
                listing.EndTable();
                ReadText(lines.Text, lines.Words);
            }
        }
    }

    private void ReadText(string text, string[] words)
    {
        if (IsHeading(words))
        {
            _names = words;
            StartTable();
        }
        else if (text.StartsWith("ELEMENT=", StringComparison.Ordinal))
        {
            _element = Encoding.UTF8.GetBytes(After("=", text) + " ");
            StartTable();
        }
        else if (text.StartsWith("LOAD STEP", StringComparison.Ordinal))
        {
            _step = string.Join(' ', words);
            listing.StartFrame(new Frame(_step, null));
        }
        else if (text.StartsWith("TIME=", StringComparison.Ordinal))
        {
            listing.StartFrame(new Frame($"{_step} {string.Join(' ', words)}", Snapshots.ParseTime(After("=", text))));
        }
        else if (text.StartsWith("LIST ALL SELECTED NODES", StringComparison.Ordinal))
        {
            (_element, _names) = ([], []);
            listing.StartFrame(null);
        }
        else if (text.StartsWith("PRINT ", StringComparison.Ordinal)
            && !text.Contains("ELEMENT SOLUTION", StringComparison.Ordinal))
        {
            (_element, _names) = ([], []);
        }
        else if (text.StartsWith("THE FOLLOWING", StringComparison.Ordinal) && !text.Contains("GLOBAL", StringComparison.Ordinal))
        {
            listing.Note($"ANSYS says of a table: {Wording.Clip(string.Join(' ', words))}. The values are read as they stand.");
        }
    }

    private void StartTable()
    {
        if (_names.Length > 0)
        {
            listing.StartTable(_element.Length == 0 ? new(_names, Keys: 1) : new(["ELEM", .. _names], Keys: 2));
        }
    }
}
