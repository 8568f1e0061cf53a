using Tensite.IO.Readers;

namespace Tensite.IO.Problems.Syntax;

/// <summary>One run of data: a [[case]], or the problem's only <c>data</c>.</summary>
/// <param name="Paths">Files that are joined side by side.</param>
/// <param name="Read">How they are read.</param>
internal sealed record CaseLine(IReadOnlyList<string> Paths, ReadOptions Read)
{
    /// <summary>These hide the problem's own constants of the same name.</summary>
    public OrderedDictionary<string, Field> Constants { get; init; } = [];

    /// <summary>Fields of a calling program, which stand in place of the one file.</summary>
    public DataFile? InMemory { get; init; }

    public bool IsTest { get; init; }

    public Experiment Experiment { get; init; } = new();

    public static List<CaseLine> AllOf(Setting root, string folder)
    {
        ReadOptions usual = SettingsReader.Read(root, new ReadOptions());
        Experiment experiment = Experiment.Of(root, new Experiment());
        if (root["case"] is not { } cases)
        {
            return [new(PathsOf(root, folder), usual) { Experiment = experiment }];
        }

        if (root["data"] is { } data)
        {
            throw data.Error("there are [[case]] tables too, and each has its own 'data'. Keep one or the other.");
        }

        List<CaseLine> all = [];
        foreach (Setting table in cases.Items())
        {
            table.Allow(["data", "constants", "define", "role", .. Experiment.Keys, .. SettingsReader.ReadKeys]);
            all.Add(new(PathsOf(table, folder), SettingsReader.Read(table, usual))
            {
                Constants = Declarations.Named(table["constants"], Declarations.Constant),
                Experiment = Experiment.Of(table, experiment) with { Definitions = Declarations.Definitions(table["define"]) },
                IsTest = table["role"]?.Choice(["train", "test"]) == 1,
            });
        }

        return all.Any(run => !run.IsTest)
            ? all
            : throw cases.Error("no case has the role \"train\", so there is nothing to fit.");
    }

    private static string[] PathsOf(Setting table, string folder) => table["data"]?.Items() is [_, ..] paths
        ? [.. paths.Select(path => Path.Combine(folder, path.Text()))]
        : throw table.Error("it names no data. Add a line such as data = \"run.csv\", above any further [table].");
}
