using Tensite.IO.Readers.Text;

namespace Tensite.IO.Readers.Listings;

/// <summary>
/// COMSOL's sectionwise export: the coordinates, the elements, and then the values of one expression after another. Its
/// spreadsheet export is a plain table.
/// </summary>
internal static class ComsolSections
{
    public static ListingFormat? Recognise(ReadOnlySpan<byte> head)
    {
        bool isComsol = head.StartsWith("% Model:"u8) || head.IndexOf("% Dimension:"u8) >= 0;
        while (isComsol && head.StartsWith("%"u8))
        {
            ReadOnlySpan<byte> line = LineBlocks.TakeLine(ref head).TrimEnd(Cells.Padding);
            if (line.SequenceEqual("% Coordinates"u8) || line.SequenceEqual("% Grid"u8))
            {
                return new("COMSOL export", Scan);
            }
        }

        return null;
    }

    private static void Scan(LineReader lines, Listing listing)
    {
        (string section, string unit) = ("", "");
        while (lines.Next())
        {
            if (lines.Line.StartsWith("%"u8))
            {
                listing.EndTable();
                section = lines.Text[1..].Trim();
                unit = section.Split("Length unit:") is ["", var given] ? $" [{given.Trim()}]" : unit;
            }
            else if (section == "Grid")
            {
                throw listing.Refusal("COMSOL's grid format is not read. Export the data in the spreadsheet format.");
            }
            else if (!Cells.IsBlank(lines.Line) && !section.StartsWith("Elements", StringComparison.Ordinal))
            {
                if (!listing.IsInTable)
                {
                    string name = section is ['D', 'a', 't', 'a', ' ', '(', .. var expression, ')'] ? expression : section;
                    string[] axes = [.. "xyz".Take(lines.Words.Length).Select(axis => axis + unit)];
                    listing.StartTable(new ListedHeading(section == "Coordinates" ? axes : [name]));
                }

                listing.AddRow(lines.Line, lines.Number);
            }
        }
    }
}
