using System.Reflection;
using Tensite.Derivatives;
using Tensite.IO.Readers;
using Tensite.Units;

namespace Tensite.IO.Problems.Syntax;

/// <summary>Reads the tables of options. The keys of [search] are the options' own properties, so none is forgotten.</summary>
internal static class SettingsReader
{
    private const double LongestSeconds = 1e9;

    public static IReadOnlyList<string> ReadKeys { get; } = ["snapshot", "sheet", "zone", "decimal"];

    public static IReadOnlyList<string> DerivativeKeys { get; } =
        ["method", "periodic", "degree", "smoothing", "layers", "width", "iterations", "batch"];

    public static IReadOnlyList<string> SearchKeys => [.. SearchProperties().Select(property => SnakeCase(property.Name))];

    public static SearchOptions Search(Setting table, Func<string, string?> elsewhere)
    {
        table.Allow(SearchKeys, elsewhere);
        var search = new SearchOptions { Evolution = new() };
        foreach (PropertyInfo property in SearchProperties())
        {
            if (table[SnakeCase(property.Name)] is { } setting)
            {
                object owner = property.DeclaringType == typeof(SearchOptions) ? search : search.Evolution;
                Type type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
                property.SetValue(owner, Convert(setting, type));
            }
        }

        foreach (Setting unit in table["coefficient_units"]?.Items() ?? [])
        {
            unit.Blame(() => Unit.Parse(unit.Text()));
        }

        return search;
    }

    private static TimeSpan Duration(Setting seconds) => seconds.Number() is > 0 and <= LongestSeconds and double value
        ? TimeSpan.FromSeconds(value)
        : throw seconds.Error("it must be a number of seconds above 0, and at most 1e9.");

    /// <param name="table">The [derivatives] table.</param>
    /// <param name="coordinates">Their names, which may stand for directions.</param>
    /// <param name="time">Likewise.</param>
    /// <param name="elsewhere">Says where a key of another table belongs.</param>
    public static DerivativeOptions Derivatives(
        Setting table, List<string> coordinates, string? time, Func<string, string?> elsewhere)
    {
        table.Allow(DerivativeKeys, elsewhere);
        int Direction(Setting name) => coordinates.IndexOf(name.Text()) is >= 0 and int axis ? axis
            : name.Text() == (time ?? "t") ? 3
            : name.Choice(["x", "y", "z", "time"]);
        var usual = new DerivativeOptions();
        var options = new DerivativeOptions
        {
            Method = (DerivativeMethod)(table["method"]?.Choice(DerivativeOptions.MethodNames) ?? 0),
            Periodic = (Directions)(table["periodic"]?.Items() ?? []).Aggregate(0, (all, name) => all | (1 << Direction(name))),
            Degree = table["degree"]?.Integer(),
            Smoothing = table["smoothing"]?.Integer(),
            Layers = table["layers"]?.Integer() ?? usual.Layers,
            Width = table["width"]?.Integer() ?? usual.Width,
            Iterations = table["iterations"]?.Integer() ?? usual.Iterations,
            Batch = table["batch"]?.Integer() ?? usual.Batch,
        };
        return table.Blame(() =>
        {
            options.Validate();
            return options;
        });
    }

    public static ReadOptions Read(Setting table, ReadOptions usual) => usual with
    {
        Snapshot = table["snapshot"]?.TextOrNumber() ?? usual.Snapshot,
        Sheet = table["sheet"]?.TextOrNumber() ?? usual.Sheet,
        Zone = table["zone"]?.TextOrNumber() ?? usual.Zone,
        DecimalMark = table["decimal"] is { } mark ? ".,"[mark.Choice([".", ","])] : usual.DecimalMark,
    };

    public static string SnakeCase(string name) =>
        string.Concat(name.Select((c, i) => char.IsUpper(c) ? $"{(i > 0 ? "_" : "")}{char.ToLowerInvariant(c)}" : $"{c}"));

    private static IEnumerable<PropertyInfo> SearchProperties() => typeof(SearchOptions).GetProperties()
        .Concat(typeof(EvolutionOptions).GetProperties())
        .Where(property => property.SetMethod is { IsPublic: true } && property.PropertyType != typeof(EvolutionOptions))
        .Where(property => property.PropertyType != typeof(ConstraintSet));

    private static object Convert(Setting setting, Type type) => type switch
    {
        { IsEnum: true } => Enum.Parse(type, Enum.GetNames(type)[setting.Choice([.. Enum.GetNames(type).Select(SnakeCase)])]),
        _ when type == typeof(int) => setting.Integer(),
        _ when type == typeof(long) => setting.Integer(long.MinValue, long.MaxValue),
        _ when type == typeof(double) => setting.Number(),
        _ when type == typeof(bool) => setting.Flag(),
        _ when type == typeof(string) => setting.Text(),
        _ when type == typeof(TimeSpan) => Duration(setting),
        _ when type == typeof(IReadOnlyList<string>) => setting.Items().Select(item => item.Text()).ToArray(),
        _ when type == typeof(IReadOnlyList<double>) => setting.Items().Select(item => item.Number()).ToArray(),
        _ => throw new NotSupportedException($"The option {setting.Key} has a type that problem files cannot spell."),
    };
}
