using Tensite.IO.Export;
using Tensite.IO.Results;

namespace Tensite.IO.Problems.Syntax;

/// <summary>
/// The [solver] table, and the targets after the first. It names no command, so that reading a problem runs nothing.
/// </summary>
/// <param name="Table">Null where only the targets ask for a solver.</param>
/// <param name="Folder">Where relative paths start.</param>
/// <param name="Targets">The names of all targets.</param>
/// <param name="Further">The lines that declare those after the first.</param>
internal sealed record SolverTable(Setting? Table, string Folder, IReadOnlyList<string> Targets, IReadOnlyList<FieldLine> Further)
{
    public const string UsualLanguage = "python";

    private const int MostRuns = 1_000_000;
    private const double LongestTimeout = 1e6;

    public static IReadOnlyList<string> Keys { get; } = ["start", "export", "runs", "timeout", "terms"];

    public string Language =>
        Table?["export"] is { } export ? export.Blame(() => ExportFiles.Checked(export.Text())) : UsualLanguage;

    /// <summary>
    /// The problem with its solver's table. The lines of further targets move into that, since no data holds them.
    /// </summary>
    public static ProblemFile Read(ProblemFile file, string folder, Func<string, string?> elsewhere)
    {
        IReadOnlyList<Setting> targets = file.Root["target"]?.Items() ?? [];
        Setting? table = file.Root["solver"];
        if (table is null && targets.Count < 2)
        {
            return file;
        }

        table?.Allow(Keys, key =>
            key == "command" ? " A problem file runs nothing: give the command with --solver." : elsewhere(key));
        string[] names = [.. targets.Select(target => target.Text())];
        FieldLine[] further = [.. targets.Skip(1).Select(target => file.Declared(target.Text()) ?? throw target.Error(
            $"several targets need a solver, and a line under [fields] such as {target.Text()} = {{ rank = 0, unit = \"1\" }}."))];
        return file with
        {
            Solver = new SolverTable(table, folder, names, further),
            Fields = new(file.Fields.Where(line => !names.Skip(1).Contains(line.Key))),
        };
    }

    public List<Field> Declare(int dimension) => [.. Further.Zip(Targets.Skip(1), (line, name) =>
        line.Place.Blame(() => Field.Declared(name, line.Unit?.Text, line.Rank!.Value, dimension, line.IsSymmetric)))];

    /// <summary>Reads an earlier result, if that is the start.</summary>
    /// <param name="target">The first target's name.</param>
    /// <exception cref="InputException">A key is wrong.</exception>
    public SolverOptions Options(string target) => new()
    {
        Runs = (int?)Table?["runs"]?.Integer(1, MostRuns) ?? Tuning.Solving.Runs,
        Timeout = Table?["timeout"] is not { } timeout ? null
            : timeout.Number() is > 0 and <= LongestTimeout and var seconds ? TimeSpan.FromSeconds(seconds)
            : throw timeout.Error("it must be a number of seconds, above 0 and at most a million."),
        Start = Table?["start"] is { IsTable: false } whole && IsResult(whole)
            ? Earlier(whole, target)
            : ByTarget("start", target).ToDictionary(
                line => line.Key,
                line => IsResult(line.Value) ? Earlier(line.Value, line.Key)[line.Key] : line.Value.TextOrNumber()),
        Terms = ByTarget("terms", target).ToDictionary(
            line => line.Key, IReadOnlyList<string> (line) => [.. line.Value.Items().Select(term => term.TextOrNumber())]),
    };

    /// <summary>The key that a complaint of the search begins with.</summary>
    public Setting? Meant(InputException error) =>
        Keys.Where(key => error.Message.StartsWith($"In '{key}'", StringComparison.Ordinal)).Select(key => Table?[key])
            .FirstOrDefault();

    private static bool IsResult(Setting start) => start.TextOrNumber().EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    private OrderedDictionary<string, Setting> ByTarget(string key, string target) => Table?[key] switch
    {
        null => [],
        { IsTable: true } each => each.Table(),
        var lone => new() { [target] = lone },
    };

    private Dictionary<string, string> Earlier(Setting path, string target)
    {
        Result result = path.Blame(() => ResultFile.Read(Path.Combine(Folder, path.Text()))).Result;
        Equation equation = result.Equation ?? throw path.Error("that result has no equation to start from.");
        Dictionary<string, string> laws = equation.Companions.Prepend(new(result.Target, equation))
            .Where(law => law.Target == target || Targets.Contains(law.Target))
            .ToDictionary(law => law.Target, law => law.Equation.Expression);
        return laws.ContainsKey(target) ? laws : throw path.Error($"that result is a law for {result.Target}, not for {target}.");
    }
}
