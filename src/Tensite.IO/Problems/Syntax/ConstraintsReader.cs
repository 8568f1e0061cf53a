namespace Tensite.IO.Problems.Syntax;

/// <summary>Reads the [constraints] table. The search checks its expressions, once the fields are known.</summary>
internal static class ConstraintsReader
{
    public static IReadOnlyList<string> Keys { get; } = ["holds", "limits", "range"];

    public static ConstraintSet Read(Setting table, Func<string, string?> elsewhere)
    {
        table.Allow(Keys, key => SettingsReader.SearchKeys.Contains(key) ? " It belongs under [search]." : elsewhere(key));
        return new ConstraintSet
        {
            Holds = [.. (table["holds"]?.Items() ?? []).Select(item => item.Text())],
            Limits = [.. (table["limits"]?.Items() ?? []).Select(Limit)],
            Ranges = [.. (table["range"]?.Table() ?? []).Select(entry => Range(entry.Key, entry.Value))],
        };
    }

    private static Limit Limit(Setting line)
    {
        if (line.IsTable)
        {
            line.Allow(["as", "to", "law"]);
        }

        return line.IsTable && (line["as"], line["to"], line["law"]) is ({ } input, { } to, { } law)
            ? new Limit(input.Text(), End(to), law.TextOrNumber())
            : throw line.Error("write a limit as { as = \"Kn\", to = 0, law = \"-mu*du_dy\" }.");
    }

    private static InputRange Range(string input, Setting line) => line.Items() is [var low, var high]
        ? new InputRange(input, End(low), End(high))
        : throw line.Error("write a range as its two ends, such as [0, 10].");

    private static double End(Setting end) => end.Value switch
    {
        double.PositiveInfinity or "inf" => double.PositiveInfinity,
        double.NegativeInfinity or "-inf" => double.NegativeInfinity,
        _ => end.Number(),
    };
}
