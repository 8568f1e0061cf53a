using Tensite.Fitting;

namespace Tensite.Search.Formulas.Relations;

/// <summary>Solves a relation for its target, and writes the solution as a formula whose brackets have no unit.</summary>
/// <param name="variables">Of the polynomials.</param>
/// <param name="points">Where the relation holds.</param>
/// <param name="waves">The sine and the cosine, as far as they are allowed.</param>
internal sealed class RelationWriter(VariableSet variables, PointSet points, ScalarFunction[] waves)
{
    private Product One => new(1, points.Groups.One, []);

    /// <summary>Right up to its leading coefficient. Null if it would need the root of an input that changes sign.</summary>
    /// <param name="relation">The polynomial of each power of the target: two of them, or the three of a quadratic.</param>
    /// <param name="degree">The highest power.</param>
    /// <param name="target">Its values.</param>
    public Product? Solve(SparsePolynomial[] relation, int degree, double[] target)
    {
        relation = Array.ConvertAll(relation, Shortest);
        if (Array.Exists(relation, polynomial => polynomial.Terms.Length == 0))
        {
            return null;
        }

        if (relation is not [var c, var b, var a])
        {
            return Write(new Factorisation((relation[0], 1.0 / degree), (relation[1], -1.0 / degree)));
        }

        SparsePolynomial discriminant = Shortest(b.Times(b).Plus(a.Times(c), -4));
        if (discriminant.Terms.Length is 0 or > Tuning.Relations.MostTerms)
        {
            return null;
        }

        Product? rational = Write(new Factorisation((b, 1), (a, -1)));
        Product? root = Write(new Factorisation((discriminant, 0.5), (a, -1)));
        return rational is null || root is null ? null : FittedSum([rational, root], target);
    }

    private static Product Times(Product a, Product b) =>
        new(a.Coefficient * b.Coefficient, a.Monomial.Times(b.Monomial), [.. a.Factors, .. b.Factors]);

    // The product times a power of a sum, which is divided by the monomial of one of its terms.
    private static Product? Times(Product product, Product[] sum, double power)
    {
        bool CanDivide(Product term) => term.Monomial.Factors.All(own => own.Atom.Allows(-1) && own.Atom.Allows(power));
        if (Array.Find(sum, CanDivide) is not { } pivot)
        {
            return null;
        }

        Bracket bracket = Snapping.Pivoted(new Bracket(null, sum, power), pivot);
        return product.Times(bracket) with { Monomial = product.Monomial.Times(pivot.Monomial, power) };
    }

    // In the powers of each sine, or of its cosine. A polynomial that holds both may hide its factors.
    private SparsePolynomial Shortest(SparsePolynomial polynomial) => variables.Complements.Aggregate(polynomial, (own, pair) =>
    {
        bool Holds(SparsePolynomial spelling, int wave) => spelling.Primitive().Terms.Any(term => term.Exponents[wave] > 0);
        return new[] { own.WithComplement(pair.Sine, pair.Cosine), own.WithComplement(pair.Cosine, pair.Sine) }
            .MinBy(spelling => (Holds(spelling, pair.Sine) && Holds(spelling, pair.Cosine), spelling.Terms.Length))!;
    });

    private double[] Values(Product product) => new ProductValues(product, points).Unscaled;

    // Least squares also tells which of the two roots it is.
    private Product? FittedSum(Product[] terms, double[] target)
    {
        double[] coefficients = new QrFactorization(terms.Select(Values)).Solve(target).Coefficients;
        return Times(One, [.. terms.Zip(coefficients, (term, coefficient) => term with { Coefficient = coefficient })], 1);
    }

    private Product? Write(Factorisation factorisation)
    {
        Product? product = Monomial(variable => factorisation.Monomial[variable]);
        foreach ((SparsePolynomial polynomial, double power) in factorisation.Factors)
        {
            product = product is null ? null : Times(product, Sum(polynomial), power);
        }

        return product is { Monomial.IsAllowed: true } ? NormalForm.Of(product) : null;
    }

    private Product Monomial(Func<int, double> exponentOf) =>
        variables.Variables.Select((variable, place) => variable.Raised(exponentOf(place))).Aggregate(One, Times);

    // With the sign that makes it mostly positive, as it must be under a root.
    private Product[] Sum(SparsePolynomial polynomial)
    {
        Exponents lead = polynomial.Terms[0].Exponents;
        double Rescaling(Exponents own) =>
            Math.Exp(variables.Scales.Select((scale, place) => (lead[place] - own[place]) * Math.Log(scale)).Sum());

        Product[] sum = WaveIdentities.Shorten(
            Array.ConvertAll(polynomial.Terms, term =>
                Monomial(place => term.Exponents[place]).Scaled(term.Coefficient * Rescaling(term.Exponents))),
            waves);
        double[] values = new BracketValues(Snapping.Pivoted(new Bracket(null, sum), sum[0]), points).Value;
        return values.Count(value => value < 0) > values.Length / 2 ? Array.ConvertAll(sum, term => term.Scaled(-1)) : sum;
    }
}
