using Tensite.IO.Problems.Syntax;
using Tensite.IO.Readers;

namespace Tensite.IO.Problems.Naming;

/// <summary>Finds the columns that a line of [fields] means, for each form of <c>from</c>.</summary>
internal static class FieldSources
{
    /// <exception cref="InputException">The data has no such columns.</exception>
    public static StoredField Resolve(Catalogue catalogue, Setting from) => from.Blame(() =>
        from.IsList ? Listed(catalogue, from)
        : catalogue.Find(from.Text()) ?? Patterned(catalogue, from.Text())
            ?? throw new InputException(catalogue.Missing(from.Text())));

    /// <summary>The same columns, in the order that the user states.</summary>
    public static StoredField Reorder(StoredField field, FieldLine line) =>
        line.Order is null ? field
        : line.Order.Count == field.Columns.Count ? ComponentOrder.Arrange(field.Source, field.Columns, line.Order)
        : throw line.Place.Error($"'order' names {line.Order.Count} components, but the data has {field.Columns.Count}.");

    /// <summary>The tensor that the columns stand for, where the user says that they follow another convention.</summary>
    public static StoredField InConvention(StoredField field, FieldLine line)
    {
        if (line is { IsTransposed: false, HasEngineeringShear: false })
        {
            return field;
        }

        if (field.Rank != 2)
        {
            throw line.Place.Error(
                $"'{(line.IsTransposed ? "transposed" : "shear")}' is for a tensor with two indices, which this is not.");
        }

        int size = field.Size;
        Column? At(int k)
        {
            Column? column = field.Components[line.IsTransposed ? k % size * size + k / size : k];
            bool isShear = k / size != k % size;
            return isShear && line.HasEngineeringShear ? column?.Halved() : column;
        }

        return field with { Components = [.. Enumerable.Range(0, size * size).Select(At)] };
    }

    private static StoredField Listed(Catalogue catalogue, Setting from)
    {
        IReadOnlyList<Setting> rows = from.Items();
        List<Column?> columns = [.. rows.SelectMany(row => row.Items()).Select(name => ColumnOf(catalogue, name))];
        if (columns.All(column => column is null))
        {
            throw from.Error("it names no column.");
        }

        string source = string.Join(' ', columns.Select(column => column?.Name ?? "0"));
        if (!rows.Any(row => row.IsList))
        {
            return columns.Count <= 3 ? ComponentOrder.Arrange(source, columns, "x y z".Split(' ')[..columns.Count])
                : columns.Contains(null) ? throw from.Error("write a tensor with zeros as a list of rows.")
                : ComponentOrder.Of(source, columns!, ComponentLayout.Unknown);
        }

        int size = rows.Count;
        bool triangle = rows.Select((row, i) => row.Items().Count == size - i).All(fits => fits);
        if (size > 3 || !(triangle || rows.All(row => row.Items().Count == size)))
        {
            throw from.Error("a tensor has 1 to 3 rows, and as many columns in each; or give only its upper triangle.");
        }

        string[] order = [.. "xyz"[..size].SelectMany((a, i) => "xyz"[(triangle ? i : 0)..size].Select(b => $"{a}{b}"))];
        return ComponentOrder.Arrange(source, columns, order);
    }

    // Null for a 0, which stands for a component that is zero.
    private static Column? ColumnOf(Catalogue catalogue, Setting entry)
    {
        if (entry.Value is 0L or 0.0)
        {
            return null;
        }

        string name = entry.Text();
        Column? column = catalogue.FindColumn(name);
        return column is not null || name == "0" ? column : throw entry.Error(catalogue.Find(name) is null
            ? catalogue.Missing(name)
            : $"'{name}' has several components, but a list takes single columns, such as '{name}_x'.");
    }

    // As in dR{ij}_dt, dU{i}dx{j} or q_{i}: each index stands for a letter or a digit.
    private static StoredField? Patterned(Catalogue catalogue, string pattern)
    {
        string text = pattern.Replace("{ij}", "{i}{j}", StringComparison.Ordinal)
            .Replace("{ijk}", "{i}{j}{k}", StringComparison.Ordinal).Replace("{ijkl}", "{i}{j}{k}{l}", StringComparison.Ordinal);
        if (!text.Contains("{i}", StringComparison.Ordinal))
        {
            return null;
        }

        string[] slots =
            [.. "ijkl".Select(slot => $"{{{slot}}}").TakeWhile(slot => text.Contains(slot, StringComparison.Ordinal))];
        return Match("xyz", anyCase: false) ?? Match("0123", anyCase: false) ?? Match("xyz", anyCase: true)
            ?? Match("0123", anyCase: true)
            ?? throw new InputException($"no column of {catalogue.Paths} fits '{pattern}' with x, y and z or with digits.");

        StoredField? Match(string alphabet, bool anyCase)
        {
            List<string> indices = [];
            List<Column> columns = [];
            IEnumerable<string> Longer(IEnumerable<string> starts, string slot) =>
                starts.SelectMany(start => alphabet.Select(letter => start + letter));
            foreach (string index in slots.Aggregate((IEnumerable<string>)[""], Longer))
            {
                string name = slots.Zip(index).Aggregate(
                    text, (filled, slot) => filled.Replace(slot.First, $"{slot.Second}", StringComparison.Ordinal));
                if (catalogue.FindColumn(name, anyCase) is { } column)
                {
                    indices.Add(index);
                    columns.Add(column);
                }
            }

            return columns.Count > 0 && ColumnGroups.Letters(indices) is { } order
                ? ComponentOrder.Arrange(pattern, columns, order)
                : null;
        }
    }
}
