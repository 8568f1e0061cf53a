namespace Tensite.IO.Readers.Decoding;

/// <summary>Collects what a reader leaves out, so that the user gets one notice for each reason.</summary>
internal sealed class SkippedItems
{
    private const int NamesShown = 8;

    private readonly List<(string Name, string Reason)> _items = [];

    /// <summary>Whether a notice is one of these and lists a name, alone or as the last part of a nested one.</summary>
    public static bool Names(string notice, string name) => notice.StartsWith("Skipped '", StringComparison.Ordinal)
        && (notice.Contains($"'{name}'", StringComparison.Ordinal) || notice.Contains($"/{name}'", StringComparison.Ordinal));

    public void Add(string name, string reason) => _items.Add((name, reason));

    /// <summary>Reads one item. If that fails, the item is skipped, which is an error only where it is used.</summary>
    public void Try(string name, Action read)
    {
        try
        {
            read();
        }
        catch (NotSupportedException unknown)
        {
            Add(name, unknown.Message.TrimEnd('.'));
        }
        catch (Exception error) when (error is not (OutOfMemoryException or OperationCanceledException))
        {
            // The packages that decode an item throw exceptions of every type at damage.
            Add(name, $"it cannot be read ({error.Message.TrimEnd('.')})");
        }
    }

    public InputException NothingLeft(string path) =>
        new($"{path} holds no array of real numbers. "
            + string.Join(' ', Notices().DefaultIfEmpty("Check that it was written in full.")));

    public IEnumerable<string> Notices() => _items.Distinct().GroupBy(item => item.Reason, item => item.Name).Select(group =>
    {
        string more = group.Count() > NamesShown ? $" and {group.Count() - NamesShown} more" : "";
        return $"Skipped '{string.Join("', '", group.Take(NamesShown))}'{more}: {group.Key}.";
    });
}
