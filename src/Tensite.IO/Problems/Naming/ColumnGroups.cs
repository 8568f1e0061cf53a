using Tensite.IO.Readers;
using Member = (Tensite.IO.Problems.Naming.Column Column, Tensite.IO.Problems.Naming.ComponentName Name);

namespace Tensite.IO.Problems.Naming;

/// <summary>Finds the vectors and tensors among plain columns by their names.</summary>
internal sealed class ColumnGroups
{
    private readonly HashSet<Column> _taken = [];

    // ParaView numbers components as T:0, or from its spreadsheet view as T_0.
    private readonly bool _isParaView;

    public ColumnGroups(IReadOnlyList<Column> columns)
    {
        _isParaView = columns.Any(column => column.Name == "Points_0");

        for (int rank = HigherRanks.MostIndices; rank > 2; rank--)
        {
            Candidates(columns, name => HigherRanks.Parse(name, rank)).ForEach(JudgeHigherRank);
        }

        // A gradient is never symmetric by omission, so it counts only when it is whole.
        foreach (List<Member> group in Candidates(columns, ComponentName.OfGradient))
        {
            int size = group.Max(member => member.Name.Index.Max()) - 'x' + 1;
            if (size > 1 && group.Count == size * size)
            {
                Judge(group, 2);
            }
        }

        HashSet<string> normalStems = EngineeringNotation.NormalStems(columns);
        foreach (List<Member> group in Candidates(columns, name => EngineeringNotation.Parse(name, normalStems)))
        {
            string[] order = [.. group.Select(member => member.Name.Index)];
            Column[] members = [.. group.Select(member => member.Column)];
            if (!HasRepeats(group) && EngineeringNotation.Tensor(group[0].Name.Stem, members, order) is { } tensor)
            {
                Certain.Add(tensor);
                _taken.UnionWith(tensor.Columns);
            }
        }

        foreach (int rank in (int[])[2, 1])
        {
            foreach (List<Member> group in Candidates(columns, name => ComponentName.Parse(name, rank)))
            {
                Judge(group, rank);
            }
        }
    }

    /// <summary>Groups whose names leave little doubt.</summary>
    public List<StoredField> Certain { get; } = [];

    /// <summary>Groups that count only when they are asked for by name, such as T from a lone T_xx.</summary>
    public List<StoredField> Possible { get; } = [];

    /// <summary>Digits count from 1, unless there is a 0 among them. Null where they go beyond three dimensions.</summary>
    public static string[]? Letters(IReadOnlyList<string> indices)
    {
        char first = indices.Any(index => index.Contains('0', StringComparison.Ordinal)) ? '0' : '1';
        string[] letters = [.. indices.Select(index => string.Concat(index.Select(c => c > '9' ? c : (char)(c - first + 'x'))))];
        return letters.All(name => name.Max() <= 'z') ? letters : null;
    }

    private List<List<Member>> Candidates(IReadOnlyList<Column> columns, Func<string, ComponentName?> parse)
    {
        OrderedDictionary<string, List<Member>> groups = new(StringComparer.OrdinalIgnoreCase);
        foreach (Column column in columns)
        {
            if (!_taken.Contains(column) && parse(column.Name) is { } name)
            {
                string key = $"{name.Stem}\n{name.IsNumbered}\n{column.Values.Length}";
                groups.TryAdd(key, []);
                groups[key].Add((column, name));
            }
        }

        // Letter case is passed over unless it is all that tells two columns apart, as in T_x and t_x.
        return [.. groups.Values.SelectMany(group => HasRepeats(group)
            ? group.GroupBy(member => member.Name.Stem + member.Name.Separator).Select(same => same.ToList())
            : [group])];
    }

    private static bool HasRepeats(List<Member> group) => group.DistinctBy(member => member.Name.Index).Count() < group.Count;

    private void JudgeHigherRank(List<Member> group)
    {
        if (group.Count < 2 || HasRepeats(group) || Letters([.. group.Select(member => member.Name.Index)]) is not { } order)
        {
            return;
        }

        ComponentName first = group[0].Name;
        StoredField field = HigherRanks.Arrange(first.Stem, [.. group.Select(member => member.Column)], order);
        (field.Fault is null ? Certain : Possible).Add(field);

        // What is left of such a tensor must not pass for tensors of a lower rank.
        if (field.Fault is null || (first.Separator.Length > 0 && !first.IsNumbered))
        {
            _taken.UnionWith(field.Columns);
        }
    }

    private void Judge(List<Member> group, int rank)
    {
        if (HasRepeats(group))
        {
            return;
        }

        (string stem, _, string separator) = group[0].Name;
        bool numbered = group[0].Name.IsNumbered, paraView = numbered && (separator == ":" || (separator == "_" && _isParaView));
        StoredField field;
        bool certain;
        if (Letters([.. group.Select(member => member.Name.Index)]) is { } order)
        {
            field = ComponentOrder.Arrange(stem, [.. group.Select(member => member.Column)], order);
            certain = field.Fault is null && group.Count > 1;
        }
        else
        {
            group = [.. group.OrderBy(member => member.Name.Index, StringComparer.Ordinal)];
            if (rank == 2 || group[0].Name.Index[0] > '1' || group[^1].Name.Index[0] - group[0].Name.Index[0] != group.Count - 1)
            {
                return;
            }

            ComponentLayout layout = !paraView ? ComponentLayout.Unknown
                : group.Count == 4 ? ComponentLayout.VtkPlane : ComponentLayout.VtkSymmetric;
            field = ComponentOrder.Of(stem, [.. group.Select(member => member.Column)], layout);
            certain = field.Fault is null && separator.Length > 0;
            field = field with { Assumption = field.Assumption ?? ComponentOrder.Assumed(field) };
        }

        // A table without a header has the columns c1, c2 and so on. I1, I2 and I3 are invariants.
        certain &= !(numbered && rank == 1 && stem + separator is "c" or "I" or "J");
        (certain ? Certain : Possible).Add(field with { IsNumbered = numbered && rank == 1 && !paraView });

        // What is left of a tensor must not pass for a vector: T_xx and T_xy are not the parts of T_x.
        if (certain || (rank == 2 && separator.Length > 0))
        {
            _taken.UnionWith(field.Columns);
        }
    }
}
