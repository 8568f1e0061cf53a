using System.Runtime.InteropServices;
using System.Text;
using Tensite.IO.Readers.Meshes;
using Tensite.IO.Readers.Text;

namespace Tensite.IO.Readers.Listings;

/// <summary>The field output report of Abaqus/CAE. Each name stands on one line, with <c>@Loc 1</c> below it.</summary>
internal sealed class AbaqusReport(LineReader lines, Listing listing)
{
    private const string Location = "@Loc", TableStart = "Field Output reported at";

    private static readonly string[] KeyWords = ["Element", "Node", "Label", "Int", "Pt", "Integration", "Point", "Face"];

    private readonly List<(string Name, string Location)> _columns = [];
    private readonly List<byte> _row = [];
    private string[] _keys = [];
    private string _step = "", _part = "", _above = "";
    private int _linesPerRow, _linesOfRow;
    private bool _hasRows;

    public static ListingFormat? Recognise(ReadOnlySpan<byte> head) =>
        head.IndexOf("Field Output"u8) >= 0 && head.IndexOf("@Loc "u8) >= 0
            ? new("Abaqus report", (lines, listing) => new AbaqusReport(lines, listing).Scan())
            : null;

    private void Scan()
    {
        while (lines.Next())
        {
            if (Cells.IsBlank(lines.Line) || Cells.IsRule(lines.Line))
            {
                continue;
            }

            if (_linesOfRow > 0 || Listing.StartsWithInteger(lines.Line))
            {
                ReadRow();
            }
            else
            {
                ReadText(TextEncoding.Decode(lines.Line));
            }
        }

        EndRow();
    }

    // A narrow page wraps the header and each row alike.
    private void ReadRow()
    {
        if (!_hasRows && _columns.Count > 0)
        {
            bool hasSections = _columns.DistinctBy(column => column.Name).Count() < _columns.Count;
            IEnumerable<string> names = _columns.Select(column => hasSections ? $"{column.Name} {column.Location}" : column.Name);
            listing.StartTable(new ListedHeading([.. _keys, .. names], _keys.Length) { Zone = _part });
            _columns.Clear();
        }

        _hasRows = true;
        _row.AddRange(lines.Line.IndexOf("No Value"u8) < 0
            ? lines.Line
            : Encoding.UTF8.GetBytes(lines.Text.Replace("No Value", "NoValue", StringComparison.Ordinal)));
        _row.Add((byte)' ');
        if (++_linesOfRow >= _linesPerRow)
        {
            EndRow();
        }
    }

    private void EndRow()
    {
        if (_linesOfRow > 0)
        {
            listing.AddRow(CollectionsMarshal.AsSpan(_row), lines.Number);
        }

        _row.Clear();
        _linesOfRow = 0;
    }

    private void ReadText(string line)
    {
        string text = line.Trim();
        listing.EndTable();
        if (text.StartsWith("Step:", StringComparison.Ordinal))
        {
            _step = text;
        }
        else if (text.StartsWith("Frame:", StringComparison.Ordinal))
        {
            double? time = text.Split("Time =") is [_, var number] ? Snapshots.ParseTime(number) : null;
            listing.StartFrame(new Frame($"{_step} {text}", time));
        }
        else if (text.StartsWith(TableStart, StringComparison.Ordinal))
        {
            _part = text.Split(':', 2) is [_, var part] ? part.Trim() : "";
            _columns.Clear();
        }
        else if (text.Contains(Location, StringComparison.Ordinal))
        {
            ReadNames(_above, line);
        }

        _above = line;
    }

    private void ReadNames(string upper, string lower)
    {
        string[] pieces = lower.Split(Location), words = upper.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string[] keyWords = [.. words.TakeWhile(KeyWords.Contains)];
        if (_columns.Count == 0)
        {
            _keys = [.. keyWords.Select(KeyName).OfType<string>()];
            (_hasRows, _linesPerRow) = (false, 0);
        }

        string[] names = words.Length - keyWords.Length == pieces.Length - 1 ? words[keyWords.Length..] : Aligned(upper, pieces);
        _columns.AddRange(names.Select((name, i) => (name, $"{Location} {pieces[i + 1].Trim()}")));
        _linesPerRow++;
    }

    private static string? KeyName(string word) => word switch
    {
        "Element" or "Node" => word + " Label",
        "Int" or "Integration" => "Int Pt",
        "Face" => word,
        _ => null,
    };

    // A name such as "S.Max. Principal" has a space in it, and ends where its "@Loc 1" does.
    private static string[] Aligned(string upper, string[] pieces)
    {
        string[] names = new string[pieces.Length - 1];
        for (int i = 0, start = 0, at = pieces[0].Length; i < names.Length; at += Location.Length + pieces[++i].Length)
        {
            int end = Math.Min(at + Location.Length + pieces[i + 1].TrimEnd().Length, upper.Length);
            string[] words = upper[start..end].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            (names[i], start) = (string.Join(' ', words.SkipWhile(KeyWords.Contains)), end);
        }

        return names;
    }
}
