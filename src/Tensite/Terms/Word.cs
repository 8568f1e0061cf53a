using Tensite.Expressions;
using Tensite.Units;

namespace Tensite.Terms;

/// <summary>A product of inputs, with its unit and its number of symbols.</summary>
internal sealed record Word(Expression Expression, Dimension Dimension)
{
    public int Cost { get; init; } = Complexity.Of(Expression);

    public int Rank => Expression.Rank;

    /// <summary>A product of two.</summary>
    public static Word Join(Operator op, Word a, Word b) =>
        new(new Operation(op, a.Expression, b.Expression), a.Dimension * b.Dimension);

    /// <summary>All products of one word from each list whose degrees add up to this. Each list is by degree.</summary>
    public static IEnumerable<Word> Products(
        Operator op, IReadOnlyList<IReadOnlyList<Word>> left, IReadOnlyList<IReadOnlyList<Word>> right, int degree) =>
        from first in Enumerable.Range(0, degree + 1)
        from a in left.ElementAtOrDefault(first) ?? []
        from b in right.ElementAtOrDefault(degree - first) ?? []
        select Join(op, a, b);
}
