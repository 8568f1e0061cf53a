using Tensite.Derivatives;
using Tensite.IO.Problems.Syntax;
using Tensite.IO.Readers;
using Tensite.Units;

namespace Tensite.IO.Problems;

/// <summary>A problem file, checked as far as it can be without the data. What only the data can check keeps its place.</summary>
internal sealed record ProblemFile
{
    private const int LargestBytes = 4 << 20;

    private static readonly string[] TopKeys =
    [
        "data", "target", "inputs", "coordinates", "length_unit", "time", "dimension", "where", "weights", "location",
        "valid", "drop_bad_rows", .. Experiment.Keys, .. SettingsReader.ReadKeys,
    ];

    /// <summary>The keys that are fixed words, by their table. Those above the first table have the empty name.</summary>
    public static IReadOnlyList<(string Table, IReadOnlyList<string> Keys)> KeysByTable =>
    [
        ("", TopKeys),
        ("search", SettingsReader.SearchKeys),
        ("constraints", ConstraintsReader.Keys),
        ("derivatives", SettingsReader.DerivativeKeys),
        ("solver", SolverTable.Keys),
    ];

    /// <summary>Null where the text was not read from a file.</summary>
    public string? Path { get; init; }

    public required string Text { get; init; }

    public required Setting Root { get; init; }

    public required IReadOnlyList<CaseLine> Cases { get; init; }

    public Setting? Target { get; init; }

    public IReadOnlyList<Setting>? Inputs { get; init; }

    public IReadOnlyList<Setting> Coordinates { get; init; } = [];

    public Unit? LengthUnit { get; init; }

    public Setting? Time { get; init; }

    public int? Dimension { get; init; }

    public Setting? Where { get; init; }

    /// <summary>Rows that fail it are holes. Unlike <see cref="Where"/>, it applies before derivatives.</summary>
    public Setting? Valid { get; init; }

    public Setting? Weights { get; init; }

    public Location? Location { get; init; }

    public bool DropBadRows { get; init; }

    public required OrderedDictionary<string, FieldLine> Fields { get; init; }

    public required OrderedDictionary<string, Field> Constants { get; init; }

    public required OrderedDictionary<string, Setting> Definitions { get; init; }

    public SearchOptions Search { get; init; } = new();

    /// <summary>Null where the problem has no [solver] table and one target.</summary>
    public SolverTable? Solver { get; init; }

    public DerivativeOptions Derivatives { get; init; } = new();

    /// <summary>For new data: the fields' units when the equation was found. A file's own may differ in scale.</summary>
    public IReadOnlyDictionary<string, Unit> TrainingUnits { get; init; } = new Dictionary<string, Unit>();

    /// <summary>For new data: whether the equation was found without units, so that numbers count as they are stored.</summary>
    public bool IgnoresUnits { get; init; }

    /// <summary>Whether it restates a result's problem for new data, so that its keys are not the user's to change.</summary>
    public bool IsForNewData { get; init; }

    /// <summary>Whether the search takes the fields whole, because its terms hold derivatives or are integrated.</summary>
    public bool HasWholeFields => Search.DerivativeOrder != 0 || Derivatives.IsWeak;

    /// <summary>
    /// Whether the search uses the weak form: as the problem says, or because it names no other way to its derivatives.
    /// </summary>
    public bool IsWeak =>
        Derivatives.IsWeak || (HasWholeFields && Derivatives is { Method: DerivativeMethod.Auto, Degree: null, Smoothing: null });

    /// <summary>Whether the derivatives in definitions are left to the weak form.</summary>
    public bool DefersDerivatives { get; init; }

    /// <summary>Whether some case holds measurements in place of the target.</summary>
    public bool IsObserved => Cases.Any(run => run.Experiment.IsObserved);

    /// <exception cref="InputException">The file cannot be read, or is not a valid problem.</exception>
    public static ProblemFile Read(string path)
    {
        try
        {
            if (!File.Exists(path))
            {
                throw Directory.Exists(path)
                    ? new InputException($"{path} is a folder. Name a problem file, or add --target NAME if it is the data.")
                    : DataReader.NotFound(path);
            }

            string text = new FileInfo(path).Length <= LargestBytes
                ? File.ReadAllText(path)
                : throw new InputException($"{path} is too large to be a problem file.");
            return Parse(text, path, System.IO.Path.GetDirectoryName(path) ?? "") with { Path = path };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"'{path}' cannot be read: {error.Message}", error);
        }
    }

    /// <summary>The problem that <c>discover DATA --target NAME</c> stands for.</summary>
    public static ProblemFile ForData(IEnumerable<string> paths, string? target) => Parse(
        $"data = [{string.Join(", ", paths.Select(TomlTree.Quote))}]\n"
        + (target is null ? "" : $"target = {TomlTree.Quote(target)}\n"),
        "the command line",
        hasLines: false);

    /// <param name="text">TOML.</param>
    /// <param name="name">What messages call the text.</param>
    /// <param name="folder">Where relative paths start.</param>
    /// <param name="hasLines">Whether line numbers mean anything to the user.</param>
    public static ProblemFile Parse(string text, string name, string folder = "", bool hasLines = true)
    {
        Setting root = new TomlTree(name, hasLines).Parse(text);
        root.Allow(
            [.. TopKeys, "fields", "constants", "define", "search", "constraints", "derivatives", "solver", "case"],
            key => SettingsReader.SearchKeys.Contains(key) ? " It belongs under [search]."
                : ConstraintsReader.Keys.Contains(key) ? " It belongs under [constraints]."
                : null);
        IReadOnlyList<Setting> coordinates = root["coordinates"]?.Items() ?? [];
        List<string> axes = [.. coordinates.Select(axis => axis.Text())];
        var file = new ProblemFile
        {
            Text = text,
            Root = root,
            Fields = Declarations.Named(Unmixed(root["fields"]), Declarations.Field),
            Constants = Declarations.Named(Unmixed(root["constants"]), Declarations.Constant),
            Definitions = Declarations.Definitions(Unmixed(root["define"])),
            Cases = CaseLine.AllOf(root, folder),
            Target = root["target"]?.Items() is [var first, ..] ? first : null,
            Inputs = root["inputs"]?.Items(),
            Coordinates = axes.Count <= 3 && axes.Distinct().Count() == axes.Count
                ? coordinates
                : throw root["coordinates"]!.Error("name one, two or three different coordinates."),
            LengthUnit = root["length_unit"] is { } length ? Length(length) : null,
            Time = root["time"],
            Dimension = (int?)root["dimension"]?.Integer(1, 3),
            Where = root["where"],
            Valid = root["valid"],
            Weights = root["weights"],
            Location = (Location?)root["location"]?.Choice(["points", "cells"]),
            DropBadRows = root["drop_bad_rows"]?.Flag() ?? false,
            Search = (root["search"] is { } search ? SettingsReader.Search(search, Misplaced) : new()) with
            {
                Constraints = root["constraints"] is { } constraints ? ConstraintsReader.Read(constraints, Misplaced) : null,
            },
            Derivatives = root["derivatives"] is { } table
                ? SettingsReader.Derivatives(table, axes, root["time"]?.Text(), Misplaced)
                : new(),
        };
        file = SolverTable.Read(file, folder, Misplaced);
        file.RequireDistinctNames();
        return file;
    }

    /// <summary>The line of a field whose rank the problem states.</summary>
    public FieldLine? Declared(string name) => Fields.GetValueOrDefault(name) is { Rank: not null } line ? line : null;

    /// <summary>A case with its loading written out for this problem's target.</summary>
    public CaseLine WrittenOut(CaseLine run)
    {
        string target = Target?.Text() ?? "P";
        return run with { Experiment = run.Experiment.WrittenOut(target, isCauchy: Declared(target)?.IsSymmetric == true) };
    }

    /// <summary>The problem as one case sees it: with that case's own definitions.</summary>
    public ProblemFile For(CaseLine run)
    {
        OrderedDictionary<string, Setting> definitions = new(Definitions);
        foreach ((string name, Setting definition) in run.Experiment.Definitions)
        {
            definitions[name] = definition;
        }

        bool needsSpace = run.Experiment.Loading is not null || Declared(Target?.Text() ?? "")?.Rank > 0;
        return this with { Definitions = definitions, Dimension = Dimension ?? (needsSpace ? 3 : null) };
    }

    /// <summary>The mend that is open to the user: by a key of the problem, or for new data by changing the data.</summary>
    public string Advice(string byKey, string byData) => IsForNewData ? byData : byKey;

    /// <summary>Puts the file and line before a complaint of the search, which knows settings only by their names.</summary>
    public InputException Locate(InputException error)
    {
        bool IsQuoted(Setting item) =>
            item.Value is string text && error.Message.Contains($"\"{text}\"", StringComparison.Ordinal);
        bool IsMeant(Setting entry, string key) =>
            error.Message.Split(' ', ',', ':', '.', '\'').Contains(key) || entry.Items().Any(IsQuoted);
        Setting? Meant(string table) => Root[table]?.Table().FirstOrDefault(pair => IsMeant(pair.Value, pair.Key)).Value;
        bool IsNamed(string key) => error.Message.Contains($"'{key}'", StringComparison.Ordinal);
        Setting? constraint = ConstraintsReader.Keys.Where(IsNamed)
            .OrderBy(key => error.Message.IndexOf($"'{key}'", StringComparison.Ordinal))
            .Select(key => Root["constraints"]?[key]).FirstOrDefault();
        return (constraint ?? Meant("search") ?? Solver?.Meant(error))?.Error(error.Message, error)
            ?? (Path is null ? error : Root.Error(error.Message, error));
    }

    private static string? Misplaced(string key) => TopKeys.Contains(key) ? " Move it above the first [table]." : null;

    // A key that is added at the end of the file falls into the last table, where it would pass for a field's name.
    private static Setting? Unmixed(Setting? table)
    {
        string[] keys = ["target", "inputs", "where", "coordinates", "length_unit", "dimension", "drop_bad_rows"];
        foreach (string key in keys)
        {
            if (table?[key] is { IsTable: false } entry
                && (key != "target" || (table.Key == "fields" && entry.Value is string text && !Unit.TryParse(text, out _))))
            {
                throw entry.Error($"'{key}' stands under [{table.Key}].{Misplaced(key)}");
            }
        }

        // A field may well be called valid, but no unit or definition holds a comparison.
        return table?["valid"] is { Value: string condition } valid && condition.AsSpan().ContainsAny("<>=≤≥")
            ? throw valid.Error($"'valid' stands under [{table.Key}].{Misplaced("valid")}")
            : table;
    }

    private static Unit Length(Setting text) => Declarations.UnitOf(text) is var unit
        && (unit.Dimension == Units.Dimension.OfLength || unit.Dimension.IsNone)
        ? unit
        : throw text.Error($"'{unit.Text}' is not a length. Write a unit such as \"mm\", or \"1\" for scaled coordinates.");

    private void RequireDistinctNames()
    {
        HashSet<string> constants = [.. Constants.Keys, .. Cases.SelectMany(run => run.Constants.Keys)];
        foreach ((string name, Setting line) in Definitions)
        {
            if (Fields.ContainsKey(name) || constants.Contains(name))
            {
                string kind = constants.Contains(name) ? "constant" : "line of [fields]";
                throw line.Error($"'{name}' is also a {kind}. Keep one, or rename it.");
            }
        }

        foreach ((string name, FieldLine line) in Fields)
        {
            if (line.Rank is not null && Target is not null && Target.Text() != name)
            {
                throw line.Place.Error("only the target can be declared by its 'rank'. The data shows that of any other field.");
            }

            if (Constants.ContainsKey(name))
            {
                throw line.Place.Error($"'{name}' is also a constant. Keep one, or rename it.");
            }
        }
    }
}
