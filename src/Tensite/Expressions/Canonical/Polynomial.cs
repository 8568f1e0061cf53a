namespace Tensite.Expressions.Canonical;

// Classes, not structs, here and in the parts: the runtime has LINQ precompiled for those, which shortens every start.
internal sealed record Summand(double Coefficient, Monomial Monomial);

/// <summary>The canonical form: a sum of monomials, with like terms merged, zero terms dropped and the rest in order.</summary>
internal sealed class Polynomial
{
    public Polynomial(IEnumerable<Summand> terms)
    {
        // One term needs no key, and so no text.
        Summand[] all = [.. terms];
        if (all is [var only])
        {
            Terms = Cancel(all) ? [] : [only];
            return;
        }

        Terms = [.. all.GroupBy(term => term.Monomial.Expression.Text)
            .Where(like => !Cancel(like))
            .OrderBy(like => like.Key.Length).ThenBy(like => like.Key, StringComparer.Ordinal)
            .Select(like => new Summand(like.Sum(term => term.Coefficient), like.First().Monomial))
            .OrderBy(term => term.Monomial.Factors.Count > 0)];
    }

    public IReadOnlyList<Summand> Terms { get; }

    public static Polynomial operator +(Polynomial a, Polynomial b) => new(a.Terms.Concat(b.Terms));

    public static Polynomial operator *(double factor, Polynomial a) =>
        new(a.Terms.Select(term => term with { Coefficient = factor * term.Coefficient }));

    /// <summary>Expands and cancels a tree. Where it is finite, the value stays the same.</summary>
    /// <exception cref="InputException">The expansion has more than <see cref="Expansion.TermLimit"/> terms.</exception>
    public static Polynomial Of(Expression expression) => Expansion.Of(expression);

    /// <summary>Writes <c>a*X - b*Y</c>, leaving out coefficients of 1. There must be a term.</summary>
    public static Expression Sum(IEnumerable<(double Coefficient, Expression Term)> terms)
    {
        Expression? sum = null;
        foreach ((double coefficient, Expression term) in terms)
        {
            double shown = sum is null ? coefficient : Math.Abs(coefficient);
            Expression scaled = shown == 1 ? term : shown == -1 ? Negated(term) : term.ScaledBy(shown);
            sum = sum is null ? scaled : coefficient < 0 ? sum - scaled : sum + scaled;
        }

        return sum ?? throw new ArgumentException("A sum needs a term.", nameof(terms));
    }

    /// <summary>The sum as a tree, or null for zero.</summary>
    public Expression? ToExpression() => Terms.Count == 0 ? null : Sum(Terms.Select(t => (t.Coefficient, t.Monomial.Expression)));

    // A sum that cancels to its own rounding is zero.
    private static bool Cancel(IEnumerable<Summand> like) =>
        Math.Abs(like.Sum(t => t.Coefficient)) <= 4e-16 * like.Sum(t => Math.Min(Math.Abs(t.Coefficient), double.MaxValue));

    private static Expression Negated(Expression term) => term switch
    {
        Number number => new Number(-number.Value, number.Dimension),
        Operation { IsProduct: true } product => product.With(Negated(product.Arguments[0]), product.Arguments[1]),
        _ => -term,
    };
}
