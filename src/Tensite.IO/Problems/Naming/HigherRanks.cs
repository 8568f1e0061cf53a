using Tensite.Expressions;

namespace Tensite.IO.Problems.Naming;

/// <summary>Puts columns in their places in a tensor of rank 3 or 4, of which only some components may be stored.</summary>
internal static class HigherRanks
{
    /// <summary>Names with up to so many indices are recognised, so that they can be refused for what they are.</summary>
    public const int MostIndices = 8;

    private const string Mend = "Store every component, or one for each set of those that a symmetry makes equal, "
        + "as in xxx xxy xxz xyy xyz xzz yyy yyz yzz zzz.";

    /// <summary>Reads <c>T_xxy</c>, <c>Txxy</c> and <c>C_1123</c>.</summary>
    public static ComponentName? Parse(string name, int rank)
    {
        if (name.Length <= rank)
        {
            return null;
        }

        string index = name[^rank..].ToLowerInvariant(), head = name[..^rank];
        string stem = head.TrimEnd('_', ' ', '.', ':', '-'), separator = head[stem.Length..];
        bool isLettered = index.All(TensorType.AxisNames.Contains), isNumbered = index.All(c => c is >= '0' and <= '3');

        // Without a separator, what comes before must not be a further index.
        bool goesOn = separator.Length == 0 && (isNumbered ? char.IsAsciiDigit(head[^1]) : head[^1] is 'x' or 'y' or 'z');
        return (isLettered || isNumbered) && !goesOn && stem.Any(Lexer.IsNamePart) ? new(stem, index, separator) : null;
    }

    /// <summary>All the components of a tensor that has so many, row by row, or null if none has.</summary>
    public static string[]? RowByRow(int count) => count switch
    {
        8 => Names(new TensorType(3, 2, default)),
        16 => Names(new TensorType(4, 2, default)),
        27 => Names(new TensorType(3, 3, default)),
        81 => Names(new TensorType(4, 3, default)),
        _ => null,
    };

    /// <inheritdoc cref="ComponentOrder.Arrange"/>
    public static StoredField Arrange(string source, IReadOnlyList<Column?> columns, IReadOnlyList<string> order)
    {
        var type = new TensorType(order[0].Length, order.Max(name => name.Max()) - 'x' + 1, default);
        var field = new StoredField(source, type.Rank, [], [.. columns.OfType<Column>()]) { Order = string.Join(' ', order) };
        if (type.Rank > TensorType.HighestRank)
        {
            string cause = $"has rank {type.Rank}, and the highest is {TensorType.HighestRank}";
            return field with { Fault = new(cause, "Store its contractions, or use its columns as scalars.") };
        }

        int[] stored = [.. order.Select(name => type.Component([.. name.Select(axis => axis - 'x')]))];
        int[][] readings = Readings(type, stored);
        if (readings is not [int[] first])
        {
            string cause = readings.Length > 1 ? "fit several symmetries of its indices" : "fit no symmetry of its indices";
            string counted = $"has {stored.Length} of the {type.ComponentCount} components of a tensor of rank {type.Rank}";
            return field with { Fault = new($"is ambiguous: it {counted}, and they {cause}", Mend) };
        }

        Dictionary<int, Column?> given = stored.Select(component => first[component]).Zip(columns).ToDictionary();
        return field with { Components = Array.ConvertAll(first, component => given[component]) };
    }

    private static string[] Names(TensorType type) => [.. Enumerable.Range(0, type.ComponentCount).Select(type.ComponentName)];

    // Each reading gives, for every component, the first one that equals it. Sorted indices settle a doubt.
    private static int[][] Readings(TensorType type, int[] stored)
    {
        bool HasOneOfEach(int[] first) =>
            first.Distinct().Count() == stored.Length && stored.DistinctBy(k => first[k]).Count() == stored.Length;
        int[][] fitting = [.. Symmetries(type.Rank).Select(exchanges => FirstEquals(type, exchanges)).Where(HasOneOfEach)
            .DistinctBy(first => string.Join(' ', first))];
        int[][] sorted = Array.FindAll(fitting, first => stored.All(k => first[k] == k));
        return sorted.Length > 0 ? sorted : fitting;
    }

    // Any choice of pairs of indices that may be exchanged, and for rank 4 each also with the two halves exchanged.
    private static IEnumerable<int[][]> Symmetries(int rank)
    {
        int[][] swaps = [.. TensorType.Orders(rank).Where(order => order.Where((index, place) => index != place).Count() == 2)];
        IEnumerable<int[][]> choices = Enumerable.Range(0, 1 << swaps.Length)
            .Select(chosen => swaps.Where((_, bit) => (chosen >> bit & 1) != 0).ToArray());
        return rank == 4 ? choices.Concat([[[2, 3, 0, 1]], [[2, 3, 0, 1], [1, 0, 2, 3], [0, 1, 3, 2]]]) : choices;
    }

    // An exchange is its own inverse, so a component that is not the first of its kind has a smaller neighbour before long.
    private static int[] FirstEquals(TensorType type, int[][] exchanges)
    {
        int[] first = [.. Enumerable.Range(0, type.ComponentCount)];
        for (bool changed = true; changed;)
        {
            int[] before = first;
            first = [.. before.Select(
                (least, k) => exchanges.Select(order => before[type.Permuted(k, order)]).Append(least).Min())];
            changed = !first.SequenceEqual(before);
        }

        return first;
    }
}
