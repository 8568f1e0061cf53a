namespace Tensite.IO.Problems.Naming;

/// <summary>
/// Reads the tensors of engineering texts and structural solvers, whose normal components have one index, as in
/// <c>SX SY SXY</c>, or whose shears have a letter of their own, as in <c>sigma_x sigma_y tau_xy</c>.
/// </summary>
internal static class EngineeringNotation
{
    private static readonly (string Normal, string Shear)[] Stresses = [("sigma", "tau"), ("sig", "tau"), ("σ", "τ")];

    private static readonly (string Normal, string Shear)[] Strains =
        [("epsilon", "gamma"), ("eps", "gamma"), ("eps", "gam"), ("e", "gamma"), ("ε", "γ")];

    /// <summary>A column's name as a component of a tensor, with a single letter taken for both indices.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="normalStems">The stems of the table's normal components, as <see cref="NormalStems"/> finds them.</param>
    public static ComponentName? Parse(string name, HashSet<string> normalStems)
    {
        if (Component(name) is not { } part)
        {
            return null;
        }

        if (part.Index[0] == part.Index[1] || normalStems.Contains(part.Stem))
        {
            return part;
        }

        foreach ((string normal, string shear) in Stresses.Concat(Strains))
        {
            if (part.Stem.Equals(shear, StringComparison.OrdinalIgnoreCase) && normalStems.TryGetValue(normal, out string? stem))
            {
                return part with { Stem = stem };
            }
        }

        return part;
    }

    public static HashSet<string> NormalStems(IEnumerable<Column> columns) => new(
        columns.Select(column => Component(column.Name)).OfType<ComponentName>()
            .Where(part => part.Index[0] == part.Index[1]).Select(part => part.Stem),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>The symmetric tensor that these columns make up, or null if they make none or are named in full.</summary>
    public static StoredField? Tensor(string stem, Column[] columns, string[] order)
    {
        bool IsNamedInFull(Column column) =>
            stem.Equals(ComponentName.Parse(column.Name, 2)?.Stem, StringComparison.OrdinalIgnoreCase);
        if (columns.All(IsNamedInFull) || order.All(index => index[0] == index[1]))
        {
            return null;
        }

        Column[] halved = [.. columns.Where(column => !IsNamedInFull(column) && IsEngineeringShear(column))];
        Column[] components = Array.ConvertAll(columns, column => halved.Contains(column) ? column.Halved() : column);
        StoredField tensor = ComponentOrder.Arrange(stem, components, order);
        string said = $"is the symmetric tensor of {Wording.List(columns.Select(column => column.Name))}."
            + (halved.Length > 0 ? " The gammas are taken for engineering shear strains, and halved." : "")
            + (tensor.Assumption is null ? "" : $" It {tensor.Assumption}");
        return tensor is { Fault: null, IsSymmetric: true } ? tensor with { Columns = columns, Assumption = said } : null;
    }

    private static ComponentName? Component(string name) => ComponentName.Parse(name, 2) switch
    {
        { IsNumbered: false } part => part,
        null when ComponentName.Parse(name, 1) is { IsNumbered: false } part => part with { Index = part.Index + part.Index },
        _ => null,
    };

    private static bool IsEngineeringShear(Column column) =>
        Array.Exists(Strains, pair => pair.Shear.Equals(Component(column.Name)?.Stem, StringComparison.OrdinalIgnoreCase));
}
