using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.EnSight;

/// <summary>A line of a case file that names the file of the geometry or of a variable.</summary>
/// <param name="Kind">Such as "model" or "vector per node".</param>
/// <param name="Name">Of the variable.</param>
/// <param name="Words">What follows: the file's name, in which stars stand for the step's number, or a constant's values.</param>
/// <param name="TimeSet">Null if the line names none.</param>
/// <param name="FileSet">Given where one file holds all steps.</param>
internal sealed record CaseEntry(string Kind, string Name, string[] Words, int? TimeSet, int? FileSet);

/// <summary>An EnSight Gold case file: which files hold the geometry and the variables at which times.</summary>
internal sealed partial class CaseFile
{
    private readonly string _path;
    private readonly Dictionary<int, Dictionary<string, string[]>> _timeSets = [];
    private readonly Dictionary<int, double[]> _times = [];

    public CaseFile(DataSource source)
    {
        _path = source.Path;
        Dictionary<string, string[]> timeSet = [];
        foreach ((string section, string key, string[] words) in Lines(source))
        {
            switch (section, key)
            {
                case ("FORMAT", "type") when !string.Join(' ', words).Equals("ensight gold", StringComparison.OrdinalIgnoreCase):
                    throw new InputException($"{_path}: of EnSight's formats only Gold is read, and this is "
                        + $"'{string.Join(' ', words)}'. Export it as EnSight Gold, or from ParaView as .vtu.");
                case ("GEOMETRY", "model"):
                    int options = Array.FindIndex(words, word => word.StartsWith("change_", StringComparison.Ordinal));
                    Model = Entry(key, options < 0 ? words : words[..options], named: 0);
                    break;
                case ("VARIABLE", _):
                    Variables.Add(key.StartsWith("constant", StringComparison.Ordinal) ? Constant(key, words)
                        : Entry(key, words, named: key.StartsWith("complex", StringComparison.Ordinal) ? 3 : 1));
                    break;
                case ("TIME", "time set"):
                    _timeSets[Whole(words.FirstOrDefault())] = timeSet = [];
                    break;
                case ("TIME", _):
                    timeSet[key] = words;
                    break;
                case ("FILE", "filename index"):
                    throw new InputException($"{_path}: steps that are split over numbered files of several steps are not read. "
                        + "Export one file for each step.");
            }
        }
    }

    public CaseEntry? Model { get; }

    public List<CaseEntry> Variables { get; } = [];

    /// <summary>None for an entry that does not change.</summary>
    public double[] TimesOf(CaseEntry entry)
    {
        if (SetOf(entry) is not { } set)
        {
            return [];
        }

        return _times.TryGetValue(set, out double[]? known) ? known : _times[set] = [.. Listed(set, "time values")
            .Take(Whole(_timeSets[set].GetValueOrDefault("number of steps")?.FirstOrDefault()))
            .Select(word => Snapshots.ParseTime(word) ?? throw Damage.At(_path, $"the time '{word}' is not a number"))];
    }

    /// <summary>The last step of an entry that is not after a time, from 0.</summary>
    public int StepAt(CaseEntry entry, double time) => Math.Max(0, Array.FindLastIndex(TimesOf(entry), own => own <= time));

    public string PathOf(CaseEntry entry, int step)
    {
        string name = entry.Words[0];
        if (name.Contains('*', StringComparison.Ordinal) && SetOf(entry) is { } set)
        {
            string? First(string key) => _timeSets[set].GetValueOrDefault(key)?.FirstOrDefault();
            long number = First("filename start number") is { } start
                ? Whole(start) + (long)step * Whole(First("filename increment") ?? "1")
                : Whole(Listed(set, "filename numbers").ElementAtOrDefault(step));
            name = Stars().Replace(name, stars => number.ToString(CultureInfo.InvariantCulture).PadLeft(stars.Length, '0'));
        }

        return NamedFiles.Beside(_path, name);
    }

    [GeneratedRegex(@"\*+")]
    private static partial Regex Stars();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();

    private static string[] WordsOf(string text) => [.. Word().Matches(text).Select(word => word.Value.Trim('"'))];

    // A list of numbers may run on over the lines below its key.
    private static IEnumerable<(string Section, string Key, string[] Words)> Lines(DataSource source)
    {
        List<(string Section, string Key, List<string> Words)> entries = [];
        string section = "";
        foreach (string line in Encoding.UTF8.GetString(source.ReadAllBytes()).Split('\n').Select(line => line.Trim()))
        {
            string[] sides = line.Split(" #")[0].Split(':', 2);
            if (line is [] or ['#', ..])
            {
                continue;
            }

            if (sides.Length == 2)
            {
                entries.Add((section, string.Join(' ', WordsOf(sides[0])).ToLowerInvariant(), [.. WordsOf(sides[1])]));
            }
            else if (char.IsLetter(line[0]))
            {
                section = sides[0].Trim().ToUpperInvariant();
            }
            else if (entries.Count > 0)
            {
                entries[^1].Words.AddRange(WordsOf(sides[0]));
            }
        }

        return entries.Select(entry => (entry.Section, entry.Key, entry.Words.ToArray()));
    }

    // The numbers of the time set and the file set are both optional, and come first.
    private CaseEntry Entry(string kind, string[] words, int named)
    {
        int sets = Math.Min(words.Length - named - 1, words.TakeWhile(word => word.All(char.IsAsciiDigit)).Count());
        return sets < 0 ? throw Damage.At(_path, $"the line '{kind}' names no file") : new(
            kind, string.Join(' ', words[sets..^Math.Max(named, 1)]), words[^1..],
            sets > 0 ? Whole(words[0]) : null, sets > 1 ? Whole(words[1]) : null);
    }

    private CaseEntry Constant(string kind, string[] words) => words switch
    {
        [var set, var name, _, ..] when set.All(char.IsAsciiDigit) => new(kind, name, words[2..], Whole(set), null),
        [var name, _, ..] => new(kind, name, words[1..], null, null),
        _ => throw Damage.At(_path, $"the line '{kind}' has no value"),
    };

    // Some writers leave out the number where there is one set only.
    private int? SetOf(CaseEntry entry) => entry.TimeSet is { } set && _timeSets.ContainsKey(set) ? set
        : entry.Words[0].Contains('*', StringComparison.Ordinal) && _timeSets.Count > 0 ? _timeSets.Keys.First()
        : null;

    private string[] Listed(int set, string key) => _timeSets[set].GetValueOrDefault(key)
        ?? (_timeSets[set].GetValueOrDefault($"{key} file") is [var name, ..]
            ? WordsOf(Encoding.UTF8.GetString(new DataSource(NamedFiles.Beside(_path, name)).ReadAllBytes()))
            : throw Damage.At(_path, $"time set {set} has no '{key}'"));

    private int Whole(string? word) => int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
        ? number
        : throw Damage.At(_path, $"'{word}' stands where a whole number should");
}
