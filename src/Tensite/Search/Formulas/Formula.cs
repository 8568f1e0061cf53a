using Tensite.Expressions;

namespace Tensite.Search.Formulas;

/// <summary>
/// A coefficient times a monomial and some brackets. A bracket holds a sum of products again, and a whole formula is one
/// product, so <c>a*sqrt(1 - b/a*cos(x))</c> is a product with one bracket, of two products, of which one has a bracket.
/// </summary>
internal sealed record Product(double Coefficient, Powers Monomial, Bracket[] Factors)
{
    /// <summary>
    /// While the monomial's exponents are being fitted: the real power of each basic group by which it is multiplied.
    /// </summary>
    public double[]? FreeExponents { get; init; }

    /// <summary>Whether the coefficient is a simple number that is not fitted.</summary>
    public bool IsFixed { get; init; }

    public bool IsNumber => Monomial.IsOne && Factors.Length == 0 && FreeExponents is null;

    /// <summary>This product and all within it, parents first.</summary>
    public List<Product> All()
    {
        List<Product> all = [this];
        for (int i = 0; i < all.Count; i++)
        {
            Array.ForEach(all[i].Factors, factor => all.AddRange(factor.Sum));
        }

        return all;
    }

    public Product Times(Bracket factor) => this with { Factors = [.. Factors, factor] };

    public Product Without(Bracket factor) =>
        this with { Factors = Array.FindAll(Factors, other => !ReferenceEquals(other, factor)) };

    public Product Scaled(double factor) => this with { Coefficient = factor * Coefficient, IsFixed = false };

    /// <summary>Changes every product, the innermost first.</summary>
    public Product Map(Func<Product, Product> change) => change(this with
    {
        Factors =
            Array.ConvertAll(Factors, factor => factor with { Sum = Array.ConvertAll(factor.Sum, term => term.Map(change)) }),
    });

    public Product Replace(Product old, Product replacement) => ReferenceEquals(this, old) ? replacement : this with
    {
        Factors = Array.ConvertAll(
            Factors, factor => factor with { Sum = Array.ConvertAll(factor.Sum, term => term.Replace(old, replacement)) }),
    };

    /// <summary>With another bracket in place of one of its own.</summary>
    public Product With(Bracket old, Bracket replacement) =>
        this with { Factors = Array.ConvertAll(Factors, factor => ReferenceEquals(factor, old) ? replacement : factor) };
}

/// <summary>A function of a sum, or the plain sum, to a power.</summary>
internal sealed record Bracket(ScalarFunction? Function, Product[] Sum, double Power = 1)
{
    /// <summary>Whether the power is fitted.</summary>
    public bool IsFree { get; init; }

    /// <summary>Whether this is no more than a sum in brackets.</summary>
    public bool IsSum => Function is null && Power == 1 && !IsFree;

    public bool IsExponential => Function?.Operator == Operator.Exp;

    public bool IsPeriodic => Function?.Row.IsPeriodic == true;
}
