using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.CalculiX;

/// <summary>Reads a CalculiX result file (.frd), in text or binary.</summary>
internal static class FrdReader
{
    private const string Format = "CalculiX results (.frd)";

    public static bool Recognises(DataSource source) => source.Head.StartsWith("    1C"u8)
        && (source.Head.IndexOf("\n    2C"u8) >= 0 || source.Head.IndexOf("\n    1U"u8) >= 0);

    public static DataFile Read(DataSource source, ReadOptions options)
    {
        var records = new FrdRecords(new ByteScanner(source.ReadAllBytes(), source.Path));
        var nodes = new FrdMesh(records);
        var skipped = new SkippedItems();
        List<FrdResult> results = ReadBlocks(records, nodes);
        results.FindAll(result => !result.IsNodal).ForEach(result => skipped.Add(result.Name, "not one value for each node"));
        FrdResult[][] increments = [.. results.Where(result => result.IsNodal)
            .GroupBy(result => (result.Increment, result.Time), (_, same) => same.ToArray())];
        if (increments.Length == 0 || nodes.Nodes.Count == 0)
        {
            throw new InputException($"{source.Path}: this CalculiX file has no nodes or no results. "
                + "Ask for them with *NODE FILE and *EL FILE, and check that the run finished.");
        }

        List<string> notices =
            [.. skipped.Notices(), "CalculiX stores no units. The mesh counts as metres unless length_unit says otherwise."];
        double[] times = Times(increments, notices);
        Mesh mesh = nodes.Build();
        DataFile data = Stacking.Stack(source.Path, [.. Snapshots.Choose(source.Path, times, options, notices).Select(time =>
            new Part(Snapshots.Label(time), Snapshot(source.Path, increments[Array.IndexOf(times, time)], nodes, mesh), time))]);
        return data.Arrays.Count > 0 ? data with { Notices = notices } : throw skipped.NothingLeft(source.Path);
    }

    private static List<FrdResult> ReadBlocks(FrdRecords records, FrdMesh mesh)
    {
        List<FrdResult> results = [];

        // A run that was stopped leaves no closing record, and what it wrote is good.
        while (!records.Text.Rest.IsEmpty)
        {
            ReadOnlySpan<byte> line = records.Line();
            switch (FrdRecords.Field(line, 0, 6))
            {
                case "2C":
                    mesh.ReadNodes(records.Count(line, 24, 12), records.Format(line));
                    break;
                case "3C":
                    mesh.ReadElements(records.Count(line, 24, 12), records.Format(line));
                    break;
                case "100C":
                    results.Add(new FrdResult(records, line));
                    break;
                case "1C" or "1U" or "1P" or "-3" or "9999" or "":
                    break;
                default:
                    throw records.Text.Error("the line above is no record of a .frd file");
            }
        }

        return results;
    }

    // Modes state a frequency in place of a time, which may repeat or fall.
    private static double[] Times(FrdResult[][] increments, List<string> notices)
    {
        double[] times = Array.ConvertAll(increments, results => results[0].Time);
        if (times.Zip(times.Skip(1)).All(pair => pair.First < pair.Second))
        {
            return times;
        }

        notices.Add("The times of the results do not rise, as with modes, so the snapshots are numbered from 1 instead.");
        return [.. Enumerable.Range(1, times.Length).Select(number => (double)number)];
    }

    private static DataFile Snapshot(string path, FrdResult[] results, FrdMesh nodes, Mesh mesh)
    {
        bool[] covered = new bool[nodes.Nodes.Count];
        List<double> numbers = nodes.Nodes;
        DataArray[] arrays = [.. results.Reverse().DistinctBy(result => result.Name).Reverse()
            .SelectMany(result => result.Read(nodes, covered))
            .Select(array => array with
            {
                FirstBadCell = Columns.FirstBadCell(array.Columns),
                PlaceOf = row => FormattableString.Invariant($"node {numbers[row]}"),
            })];
        var data = new DataFile(path, Format, arrays) { Meshes = [mesh] };

        // Results may be asked for on a set of nodes only.
        int kept = 0;
        int[] newRows = Array.ConvertAll(covered, hasResult => hasResult ? kept++ : -1);
        return kept == newRows.Length ? data : Renumbering.Apply(data, Location.Points, newRows);
    }
}
