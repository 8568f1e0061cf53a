using System.Globalization;
using Tensite.IO.Readers.Meshes;
using Tensite.IO.Readers.Text;

namespace Tensite.IO.Readers.Listings;

/// <summary>
/// The files of LAMMPS's fixes ave/chunk, ave/histo, ave/correlate and ave/time in vector mode. Each block starts with a line
/// of its time step and its number of rows, and the last comment names the columns.
/// </summary>
internal static class LammpsAverages
{
    // The user may replace all three comments, so the shape of the first block counts too.
    public static ListingFormat? Recognise(ReadOnlySpan<byte> head)
    {
        if (!head.StartsWith("#"u8))
        {
            return null;
        }

        string[][] top = new string[5][];
        for (int line = 0; line < top.Length; line++)
        {
            top[line] = Cells.Split(LineBlocks.TakeLine(ref head).TrimStart("# "u8), Cells.Spaces);
        }

        bool isNamed = top[1] is [_, var second, ..] && second.StartsWith("Number-of-", StringComparison.Ordinal);
        bool isShaped = top[3].Length is 2 or 3 && Count(top[3]) > 1 && top[3][0].All(char.IsAsciiDigit)
            && top[4] is ["1", ..] && top[4].Length == top[2].Length && top[4].Length > top[3].Length
            && top[2].All(name => name.Any(char.IsLetter));
        return isNamed || isShaped ? new("LAMMPS table of averages", Scan) { TimeName = "timestep", RepeatsTimes = true } : null;
    }

    private static long? Count(string[] words) =>
        words.Length > 1 && long.TryParse(words[1], CultureInfo.InvariantCulture, out long count) && count >= 0 ? count : null;

    private static void Scan(LineReader lines, Listing listing)
    {
        string[] names = [];
        (long claimed, long rows, int start) = (0, 0, 0);
        while (lines.Next())
        {
            if (Cells.IsBlank(lines.Line))
            {
                continue;
            }

            if (lines.Line.StartsWith("#"u8))
            {
                listing.RequireRows(rows, claimed, start);
                (names, claimed, rows) = (Cells.Split(lines.Line.TrimStart("# "u8), Cells.Spaces), 0, 0);
            }
            else if (rows < claimed)
            {
                listing.AddRow(lines.Line, lines.Number);
                rows++;
            }
            else if (Count(lines.Words) is { } count && Snapshots.ParseTime(lines.Words[0]) is { } step && names.Length > 0)
            {
                (claimed, rows, start) = (count, 0, lines.Number);
                listing.StartFrame(new Frame($"line {start}", step));
                listing.StartTable(new ListedHeading(names));
            }
            else
            {
                throw listing.Corrupt(lines.Number, "a time step and a number of rows should stand here");
            }
        }

        listing.RequireRows(rows, claimed, start);
    }
}
