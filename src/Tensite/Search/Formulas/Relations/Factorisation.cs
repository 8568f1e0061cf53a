namespace Tensite.Search.Formulas.Relations;

/// <summary>
/// A product of powers of polynomials, up to a constant. It finds roots and factors of two or three terms, which are what laws
/// have. What is left stays one factor.
/// </summary>
internal sealed class Factorisation
{
    private static readonly int[] Roots = [2, 3], Multiplicities = [1, 2, 3, 4, 6];

    public Factorisation(params (SparsePolynomial Polynomial, double Power)[] product)
    {
        foreach ((SparsePolynomial polynomial, double power) in product)
        {
            Exponents content = polynomial.Content;
            for (int variable = 0; variable < Monomial.Length; variable++)
            {
                Monomial[variable] += power * content[variable];
            }

            Split(polynomial.Primitive(), power);
        }

        Factors.RemoveAll(factor => factor.Power == 0);
    }

    /// <summary>The exponent of each variable.</summary>
    public double[] Monomial { get; } = new double[Exponents.MostVariables];

    /// <summary>Each is primitive, and has several terms.</summary>
    public List<(SparsePolynomial Polynomial, double Power)> Factors { get; } = [];

    // The leading term of a product is that of each factor times the same monomial, and as a rule so are some further terms.
    private static IEnumerable<SparsePolynomial> LikelyDivisors(SparsePolynomial polynomial)
    {
        (Exponents Exponents, double Coefficient)[] others = polynomial.Terms[1..];
        var pairs = others.SelectMany((a, i) => others[(i + 1)..].Select(b => new[] { a, b }));
        return
            from chosen in others.Chunk(1).Concat(others.Length < Tuning.Relations.MostTermsPaired ? pairs : [])
            where chosen.Length < others.Length
            from multiplicity in Multiplicities.Take(chosen.Length == 1 ? Multiplicities.Length : Roots.Length + 1)
            let rest = chosen.Select(term => (term.Exponents, term.Coefficient / multiplicity))
            select new SparsePolynomial([polynomial.Terms[0], .. rest]).Primitive();
    }

    private void Split(SparsePolynomial polynomial, double power)
    {
        if (polynomial.Terms.Length == 1)
        {
            return;
        }

        foreach (int degree in Roots)
        {
            if (polynomial.Root(degree) is { } root)
            {
                Split(root, degree * power);
                return;
            }
        }

        foreach (SparsePolynomial divisor in LikelyDivisors(polynomial))
        {
            if (polynomial.Over(divisor) is { } quotient)
            {
                Split(divisor, power);
                Split(quotient, power);
                return;
            }
        }

        int same = Factors.FindIndex(factor => factor.Polynomial.Plus(polynomial, -1).Terms.Length == 0);
        if (same < 0)
        {
            Factors.Add((polynomial, power));
        }
        else
        {
            Factors[same] = (polynomial, Factors[same].Power + power);
        }
    }
}
