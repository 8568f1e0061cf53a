using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.EnSight;

/// <summary>Reads one variable at one time.</summary>
internal static class VariableFile
{
    /// <summary>The components in each part that has the variable. A value that is undefined or left out is NaN.</summary>
    public static Dictionary<EnSightPart, double[][]> Read(
        EnSightStream file, IReadOnlyList<EnSightPart> parts, Location location, int width)
    {
        Dictionary<EnSightPart, double[][]> values = [];
        Dictionary<int, EnSightPart> numbered = parts.DistinctBy(part => part.Number).ToDictionary(part => part.Number);
        List<(string Kind, int First, int Count)> unread = [];
        EnSightPart? part = null;
        _ = file.Description();
        for (string[] words = file.Keywords(); words.Length > 0; words = file.Keywords())
        {
            if (words[0] == "part")
            {
                part = numbered.GetValueOrDefault(file.PartNumber());
                int nodes = (int)Math.Min(part?.Geometry!.PointCount ?? 0, Limits.Rows);
                unread = location == Location.Cells
                    ? [.. part?.Sections ?? []]
                    : [("coordinates", 0, nodes), ("block", 0, nodes)];
                continue;
            }

            int section = part is null ? -1 : unread.FindIndex(own => own.Kind == words[0]);
            (_, int first, int count) = section >= 0
                ? unread[section]
                : throw file.Error($"the geometry has no such part, or no '{Wording.Clip(words[0])}' in it");
            unread.RemoveAt(section);
            double[][] columns = ReadSection(file, words, count, width);
            long rows = location == Location.Cells ? part!.Geometry!.CellCount : part!.Geometry!.PointCount;
            if (count == rows)
            {
                values[part] = columns;
                continue;
            }

            Limits.CheckValues(rows * width, file.Place);
            double[][] all = values[part] = values.GetValueOrDefault(part) ?? Missing(width, (int)rows);
            for (int c = 0; c < width; c++)
            {
                columns[c].CopyTo(all[c], first);
            }
        }

        return values;
    }

    private static double[][] Missing(int width, int rows) =>
        [.. Enumerable.Range(0, width).Select(_ => Columns.Repeat(double.NaN, rows))];

    // All values of the first component come first.
    private static double[][] ReadSection(EnSightStream file, string[] words, int count, int width)
    {
        double undefined = words.Contains("undef") ? file.Reals(1)[0] : double.NaN;
        int[]? rows = words.Contains("partial")
            ? Damage.CheckIndices([.. file.Integers(file.Count()).Select(row => row - 1)], count, file.Place, "a node or element")
            : null;
        double[][] stored = [.. Enumerable.Range(0, width).Select(_ => file.Reals(rows?.Length ?? count))];

        // Writers may mark only the first component.
        for (int row = 0; !double.IsNaN(undefined) && row < stored[0].Length; row++)
        {
            bool isUndefined = stored[0][row] == undefined;
            foreach (double[] column in stored)
            {
                column[row] = isUndefined || column[row] == undefined ? double.NaN : column[row];
            }
        }

        if (rows is null)
        {
            return stored;
        }

        Limits.CheckValues((long)count * width, file.Place);
        double[][] columns = Missing(width, count);
        foreach ((double[] from, double[] to) in stored.Zip(columns))
        {
            for (int i = 0; i < rows.Length; i++)
            {
                to[rows[i]] = from[i];
            }
        }

        return columns;
    }
}
