using Tensite.Evaluation;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;

namespace Tensite.Terms;

/// <summary>One structure with the monomials that give it the target's unit, cheapest first.</summary>
/// <param name="Structure">The part with direction.</param>
/// <param name="Monomials">Shared with other structures of the same unit.</param>
/// <param name="Values">The monomials' values, up to constant factors.</param>
/// <param name="Count">How many of the monomials this structure takes.</param>
internal sealed record TermFamily(Word Structure, IReadOnlyList<PowerProduct> Monomials, MonomialColumns Values, int Count)
{
    /// <summary>The family of one term, which is not split into a monomial and a structure.</summary>
    public static TermFamily Single(Word term, int rows) =>
        new(term, [new PowerProduct([], 0)], MonomialColumns.Of([Columns.Filled(rows, 1)]), 1);

    public int Cost(int index) => Monomials[index].Cost + Structure.Cost;

    public LawTerm Term(int index) => new(Monomials[index].Expression, Structure.Expression, []);
}
