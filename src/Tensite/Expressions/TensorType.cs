using Tensite.Units;

namespace Tensite.Expressions;

/// <summary>The rank (0 to 4), the number of space dimensions (0 for a scalar) and the unit of a value.</summary>
internal readonly record struct TensorType(int Rank, int Size, Dimension Dimension)
{
    public const int HighestRank = 4, LargestSize = 3;

    public const string AxisNames = "xyz";

    public int ComponentCount => Rank switch
    {
        0 => 1,
        1 => Size,
        2 => Size * Size,
        _ => (int)Math.Pow(Size, Rank),
    };

    public string RankName => Rank switch { 0 => "scalar", 1 => "vector", 2 => "tensor", _ => $"tensor of rank {Rank}" };

    public static TensorType Scalar(Dimension dimension = default) => new(0, 0, dimension);

    public static TensorType Of(int rank, int size, Dimension dimension) => new(rank, rank == 0 ? 0 : size, dimension);

    /// <summary>The indices of a component. Components are counted row by row: the last index runs fastest.</summary>
    public int[] Indices(int component)
    {
        var indices = new int[Rank];
        for (int place = Rank - 1; place >= 0; place--)
        {
            (component, indices[place]) = Math.DivRem(component, Size);
        }

        return indices;
    }

    /// <summary>The inverse of <see cref="Indices"/>.</summary>
    public int Component(params ReadOnlySpan<int> indices)
    {
        int component = 0;
        foreach (int index in indices)
        {
            component = component * Size + index;
        }

        return component;
    }

    /// <summary>The component of a tensor that becomes this one when index k of the result is its index order[k].</summary>
    public int Permuted(int component, IReadOnlyList<int> order)
    {
        int[] indices = Indices(component), source = new int[Rank];
        for (int place = 0; place < Rank; place++)
        {
            source[order[place]] = indices[place];
        }

        return Component(source);
    }

    /// <summary>"x", "xy" or "xxyz" for a component, and nothing for a scalar.</summary>
    public string ComponentName(int index) => string.Concat(Indices(index).Select(axis => AxisNames[axis]));

    /// <summary>Every order of so many indices, beginning with the unchanged one.</summary>
    public static List<int[]> Orders(int rank) => rank == 0 ? [[]]
        : [.. Enumerable.Range(0, rank).SelectMany(first => Orders(rank - 1)
            .Select(rest => rest.Select(place => place < first ? place : place + 1).Prepend(first).ToArray()))];
}

/// <summary>What transposing does to a tensor of rank 2.</summary>
internal enum Symmetry
{
    General,
    Symmetric,
    Skew,
}
