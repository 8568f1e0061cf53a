namespace Tensite.Expressions;

/// <summary>A component that no other determines.</summary>
/// <param name="Index">Its place, row by row.</param>
/// <param name="Multiplicity">How many components equal it or its negative, with itself.</param>
internal readonly record struct IndependentComponent(int Index, int Multiplicity);

/// <summary>
/// An order of the indices, as <see cref="TensorType.Permuted"/> takes it, and the sign that it gives a tensor.
/// </summary>
internal sealed record Exchange(int[] Order, int Sign)
{
    /// <summary>Such as <c>jik</c> or <c>-jik</c>.</summary>
    public string Text => (Sign < 0 ? "-" : "") + string.Concat(Order.Select(index => (char)('i' + index)));
}

/// <summary>All the orders of its indices that leave a tensor of any rank unchanged, or only change its sign.</summary>
internal sealed class IndexSymmetry
{
    private IndexSymmetry(int rank, List<Exchange> exchanges) => (Rank, Exchanges) = (rank, exchanges);

    public int Rank { get; }

    /// <summary>They form a group, and the first is the unchanged order.</summary>
    public IReadOnlyList<Exchange> Exchanges { get; }

    public bool IsNone => Exchanges.Count == 1;

    /// <summary>Whether the tensor equals its own <c>sym</c>.</summary>
    public bool IsFull => Exchanges.Count(exchange => exchange.Sign > 0) == TensorType.Orders(Rank).Count;

    /// <summary>The same for rank 2, in a word.</summary>
    public Symmetry OfRank2 =>
        Rank != 2 || IsNone ? Symmetry.General : Exchanges[1].Sign > 0 ? Symmetry.Symmetric : Symmetry.Skew;

    /// <param name="rank">The number of indices.</param>
    /// <param name="holds">Whether a tensor in this order of its indices is the tensor itself times this sign.</param>
    public static IndexSymmetry Find(int rank, Func<int[], int, bool> holds)
    {
        List<int[]> orders = TensorType.Orders(rank);
        List<Exchange> exchanges = [new(orders[0], 1)];
        foreach (int[] order in orders.Skip(1))
        {
            int sign = holds(order, 1) ? 1 : holds(order, -1) ? -1 : 0;
            if (sign != 0)
            {
                exchanges.Add(new Exchange(order, sign));
            }
        }

        return new IndexSymmetry(rank, exchanges);
    }

    public static IndexSymmetry Of(int rank, Symmetry symmetry) =>
        Find(rank, (_, sign) => rank == 2 && symmetry == (sign > 0 ? Symmetry.Symmetric : Symmetry.Skew));

    /// <summary>Whether two of the indices may change places.</summary>
    public bool IsSymmetricIn(int first, int second) =>
        Exchanges.Any(exchange => exchange.Sign > 0 && exchange.Order.SequenceEqual(Swap(first, second)));

    /// <summary>
    /// The first component that equals this one times the sign. The sign is 0 where the symmetry makes it zero.
    /// </summary>
    public (int Index, int Sign) Representative(int component, int size)
    {
        var type = new TensorType(Rank, size, default);
        (int Index, int Sign) first = (component, 1);
        foreach (Exchange exchange in Exchanges)
        {
            int other = type.Permuted(component, exchange.Order);
            if (other == component && exchange.Sign < 0)
            {
                return (component, 0);
            }

            first = other < first.Index ? (other, exchange.Sign) : first;
        }

        return first;
    }

    /// <summary>In their order row by row. Those that must be zero are left out.</summary>
    public IndependentComponent[] IndependentComponents(int size) =>
    [
        .. Enumerable.Range(0, new TensorType(Rank, size, default).ComponentCount)
            .Select(component => Representative(component, size)).Where(first => first.Sign != 0)
            .CountBy(first => first.Index).Select(pair => new IndependentComponent(pair.Key, pair.Value)),
    ];

    private IEnumerable<int> Swap(int first, int second) =>
        Enumerable.Range(0, Rank).Select(place => place == first ? second : place == second ? first : place);
}
