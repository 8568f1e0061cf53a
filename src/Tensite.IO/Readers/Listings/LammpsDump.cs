using System.Globalization;
using Tensite.IO.Readers.Meshes;
using Tensite.IO.Readers.Text;

namespace Tensite.IO.Readers.Listings;

/// <summary>The text dumps of LAMMPS, SPARTA and LIGGGHTS: atoms, local entries, cells and surface elements.</summary>
internal static class LammpsDump
{
    private static readonly string[] TableItems = ["ATOMS", "ENTRIES", "CELLS", "SURFS", "GRID CELLS", "PARTICLES", "SITES"];

    public static ListingFormat? Recognise(ReadOnlySpan<byte> head) => head.TrimStart(" \t\r\n"u8).StartsWith("ITEM: "u8)
        ? new("LAMMPS or SPARTA dump", Scan) { TimeName = "timestep", RepeatsTimes = true }
        : null;

    private static void Scan(LineReader lines, Listing listing)
    {
        string item = "";
        string[]? names = null;
        (long? claimed, long rows, int start) = (null, 0, 0);
        void EndTable()
        {
            if (names is not null)
            {
                listing.RequireRows(rows, claimed ?? rows, start);
                (names, claimed) = (null, null);
            }
        }

        while (lines.Next())
        {
            if (lines.Line.StartsWith("ITEM:"u8))
            {
                EndTable();
                item = string.Join(' ', lines.Words[1..]);
                if (Array.Find(TableItems, kind => item.StartsWith(kind, StringComparison.Ordinal)) is { } kind)
                {
                    names = item[kind.Length..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
                    (rows, start) = (0, lines.Number);
                    listing.StartTable(new ListedHeading(names));
                }
            }
            else if (Cells.IsBlank(lines.Line))
            {
                continue;
            }
            else if (names is not null)
            {
                // Old versions name no columns.
                if (names.Length == 0)
                {
                    listing.StartTable(new ListedHeading(names = Array.ConvertAll(lines.Words, _ => "")));
                }

                listing.AddRow(lines.Line, lines.Number);
                rows++;
            }
            else if (item == "TIMESTEP")
            {
                double step = Snapshots.ParseTime(lines.Words.FirstOrDefault())
                    ?? throw listing.Corrupt(lines.Number, "the time step is no number");
                listing.StartFrame(new Frame($"line {lines.Number}", step));
            }
            else if (item.StartsWith("NUMBER OF", StringComparison.Ordinal))
            {
                claimed = long.TryParse(lines.Text, CultureInfo.InvariantCulture, out long count)
                    ? count
                    : throw listing.Corrupt(lines.Number, "the count is no whole number");
            }
        }

        EndTable();
    }
}
