using Tensite.IO.Readers;

namespace Tensite.IO.Problems.Naming;

/// <summary>Puts columns in their places in a vector or tensor.</summary>
internal static class ComponentOrder
{
    public const string Vtk = "xx yy zz xy yz xz";
    public const string OpenFoam = "xx xy xz yy yz zz";
    public const string Abaqus = "xx yy zz xy xz yz";
    public const string Voigt = "xx yy zz yz xz xy";

    public static StoredField Of(string source, IReadOnlyList<Column> columns, ComponentLayout layout) =>
        (layout, columns.Count) switch
        {
            (ComponentLayout.Spherical, 1) => new(source, 2, [.. "100010001".Select(c => c == '1' ? columns[0] : null)], columns)
            {
                Order = "a multiple of I",
            },
            (ComponentLayout.Vector, <= 3) or (_, 2 or 3) => Arrange(source, columns, "x y z".Split(' ')[..columns.Count]),
            (_, 1) => StoredField.Scalar(columns[0]),
            (ComponentLayout.RowByRow, 4) => Arrange(source, columns, "xx xy yx yy".Split(' ')),
            (ComponentLayout.RowByRow, var count) when HigherRanks.RowByRow(count) is { } order =>
                Arrange(source, columns, order),
            (_, 9) => Arrange(source, columns, "xx xy xz yx yy yz zx zy zz".Split(' ')) is var tensor
                && columns[0].Array.Shape is [9, ..] or [.., 9] and not ([3, 3, ..] or [.., 3, 3])
                    ? tensor with { Assumption = Assumed(tensor) }
                    : tensor,
            (ComponentLayout.VtkSymmetric, 6) => Arrange(source, columns, Vtk.Split(' ')),
            (ComponentLayout.FoamSymmetric, 6) => Arrange(source, columns, OpenFoam.Split(' ')),
            (ComponentLayout.VtkPlane, 4) => Arrange(source, columns, "xx yy zz xy".Split(' ')) with
            {
                // The VTK reader says so itself.
                Assumption = columns[0].Array.Columns.Length > 1
                    ? null
                    : "has four components, which are taken as xx yy zz xy of a 3 x 3 tensor.",
            },
            (_, var count) => new(source, 2, [], columns) { Fault = count is 4 or 6 ? Unordered(count) : Shapeless(columns) },
        };

    /// <summary>A component whose mirror image alone is given equals it. With zz but no xz or yz, those two are zero.</summary>
    /// <param name="source">The field's name in the file.</param>
    /// <param name="columns">Null for a component that is zero.</param>
    /// <param name="order">The component of each column: all of one length, and none twice.</param>
    public static StoredField Arrange(string source, IReadOnlyList<Column?> columns, IReadOnlyList<string> order)
    {
        if (order[0].Length > 2)
        {
            return HigherRanks.Arrange(source, columns, order);
        }

        int rank = order[0].Length, size = order.Max(name => name.Max()) - 'x' + 1;
        Dictionary<string, Column?> given = order.Zip(columns).ToDictionary();
        string[] names = [.. Enumerable.Range(0, rank == 1 ? size : size * size)
            .Select(k => rank == 1 ? $"{"xyz"[k]}" : $"{"xyz"[k / size]}{"xyz"[k % size]}")];
        static string Mirror(string name) => $"{name[^1]}{name[0]}";
        bool symmetric = rank == 2 && !order.Any(name => name[0] != name[1] && given.ContainsKey(Mirror(name)));
        string[] missing = [.. names.Where(name => !given.ContainsKey(name) && !(symmetric && given.ContainsKey(Mirror(name))))];
        bool plane = missing is ["xz", "yz", "zx", "zy"];
        Column?[] components =
            [.. names.Select(name => given.TryGetValue(name, out Column? own) ? own : given.GetValueOrDefault(Mirror(name)))];
        return new StoredField(source, rank, components, [.. columns.OfType<Column>()])
        {
            Order = string.Join(' ', order),
            Assumption = plane ? "has a zz component but no xz or yz, which are taken as zero." : null,
            Fault = missing.Length == 0 || plane ? null : new(
                $"lacks {Wording.List(missing.Where(name => !symmetric || name[0] <= name[1]))}",
                "List its columns with 'from' under [fields], and write 0 for a component that is zero."),
        };
    }

    /// <summary>What to say of a tensor whose components are only numbered.</summary>
    public static string? Assumed(StoredField field) => field is { Rank: 2, Fault: null }
        ? $"has {field.Columns.Count} numbered components, which are taken as {field.Order}. "
            + "If that is not their order, give 'order' under [fields]."
        : null;

    /// <summary>The order to suggest for four or six unnamed components.</summary>
    public static string Likeliest(int count) => count == 4 ? "xx xy yx yy" : Vtk;

    private static Fault Unordered(int count) => new(
        $"has {count} components, and the file does not say in which order",
        $"Give it under [fields], as in {{ order = \"{Likeliest(count)}\" }}.");

    private static Fault Shapeless(IReadOnlyList<Column> columns) => new(
        $"has {columns.Count} columns, which is no vector or tensor",
        $"Pick them under [fields], as in {{ from = \"{columns[0].Name}\" }}.");
}
