using Tensite.IO.Problems.Naming;

namespace Tensite.IO.Problems.Writing;

/// <summary>Describes a stored field in a few words.</summary>
internal static class FieldSummary
{
    public static string Kind(StoredField field) => field switch
    {
        { Fault: not null } => Wording.Count(field.Columns.Count, "column"),
        { IsText: true } => "text",
        { Rank: 0 } => "scalar",
        { Rank: 1 } => $"vector of {field.Size}",
        { Rank: > 2 } => $"tensor {string.Join('x', Enumerable.Repeat(field.Size, field.Rank))}",
        _ => $"{(field.IsSymmetric ? "symmetric " : "")}tensor {field.Size}x{field.Size}",
    };

    /// <summary>Where it comes from, with the order of its components unless the columns' names say it.</summary>
    public static string Columns(StoredField field)
    {
        string[] names = [.. field.Columns.Select(column => column.Array.Name).Distinct()];
        bool evident = field.Order.Length == 0 || (names.Length > 1 && names.Zip(field.Order.Split(' '))
            .All(pair => pair.First.Contains(pair.Second, StringComparison.OrdinalIgnoreCase)));
        return string.Join(' ', names) + (evident ? "" : $" as {field.Order}");
    }
}
