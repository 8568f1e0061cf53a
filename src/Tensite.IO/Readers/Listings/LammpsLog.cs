using Tensite.IO.Readers.Text;

namespace Tensite.IO.Readers.Listings;

/// <summary>The tables that LAMMPS and SPARTA print in their logs. Each run is a zone.</summary>
internal static class LammpsLog
{
    public static ListingFormat? Recognise(ReadOnlySpan<byte> head) =>
        head.StartsWith("LAMMPS ("u8) || head.StartsWith("SPARTA ("u8) ? new("LAMMPS or SPARTA log", Scan) : null;

    private static void Scan(LineReader lines, Listing listing)
    {
        bool expectsNames = false;
        for (int run = 1; lines.Next();)
        {
            ReadOnlySpan<byte> line = lines.Line;
            if (line.StartsWith("Per MPI rank memory"u8) || line.StartsWith("Memory usage per proc"u8))
            {
                expectsNames = true;
                listing.EndTable();
            }
            else if (line.StartsWith("Loop time"u8))
            {
                expectsNames = false;
                listing.EndTable();
            }
            else if (expectsNames && !Cells.IsBlank(line) && !line.ContainsAny("=:"u8))
            {
                expectsNames = false;
                listing.StartTable(new ListedHeading(lines.Words) { Zone = $"run {run++}" });
            }
            else if (listing.IsInTable && Cells.StartsWithNumber(line, Cells.Spaces))
            {
                listing.AddRow(line, lines.Number);
            }
        }
    }
}
