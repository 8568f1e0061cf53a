namespace Tensite.IO.Readers.OpenFoam;

/// <summary>
/// Follows the directives of a field file far enough to tell whether one of them decides its values or dimensions. They are
/// never carried out, since they may read the environment or run code.
/// </summary>
/// <param name="path">Of the field file.</param>
internal sealed class Directives(string path)
{
    private const int LargestInclude = 1 << 20;

    private readonly Stack<string> _conditions = [];
    private readonly HashSet<string> _given = [];
    private string? _mode;

    /// <summary>The directive on which the field depends, if there is one.</summary>
    public string? Deciding { get; private set; }

    /// <summary>The last directive that brought in another file, which may hold what this one lacks.</summary>
    public string? Include { get; private set; }

    /// <summary>Whether it leaves the entry that follows it as it would be anyway.</summary>
    public static bool IsNeutral(string directive) => directive is "#overwrite" or "#merge";

    /// <summary>Notes a directive with the rest of its line.</summary>
    public void Pass(string directive, string rest)
    {
        string[] words = rest.Split("//")[0].Split([' ', '\t', ';', '"', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
        foreach (string word in words.Prepend(directive))
        {
            if (word is "#if" or "#ifeq" or "#ifEq" or "#ifdef" or "#ifndef")
            {
                _conditions.Push(word);
            }
            else if (word == "#endif")
            {
                _ = _conditions.TryPop(out _);
            }
        }

        bool includes = directive.Contains("include", StringComparison.Ordinal);
        Include = includes ? directive : Include;
        _mode = directive == "#inputMode" && words is not ["merge" or "overwrite" or "default", ..] ? directive : _mode;
        bool overrides = includes && words.Length > 0 && _given.Count > 0 && Redefines(words[0]);
        if (overrides || words.Any(word => word is "internalField" or "dimensions"))
        {
            Deciding ??= directive;
        }
    }

    /// <summary>Notes an entry that gives the values or the dimensions.</summary>
    public void Give(string key)
    {
        bool isRepeat = !_given.Add(key);
        Deciding ??= _conditions.Count > 0 ? _conditions.Peek() : isRepeat ? _mode : null;
    }

    // A file that is included after an entry replaces it.
    private bool Redefines(string name)
    {
        string file = Path.Combine(Path.GetDirectoryName(path) ?? "", name);
        return File.Exists(file) && new FileInfo(file).Length is > 0 and var length && (length > LargestInclude
            || File.ReadLines(file).Any(line => _given.Any(key => line.TrimStart().StartsWith(key, StringComparison.Ordinal))));
    }
}
