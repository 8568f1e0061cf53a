namespace Tensite.Search.Formulas.Relations;

/// <summary>
/// The whole exponents of a few variables, packed into one number. Monomials multiply by adding, and compare in lexical order.
/// </summary>
internal readonly record struct Exponents(long Bits)
{
    /// <summary>The product of two monomials with exponents this high still fits its bits.</summary>
    public const int MostVariables = 12, Highest = 15;

    private const int Width = 5;

    public int this[int variable] => (int)(Bits >> (Width * variable)) & ((1 << Width) - 1);

    public static Exponents operator +(Exponents a, Exponents b) => new(a.Bits + b.Bits);

    public static Exponents operator -(Exponents a, Exponents b) => new(a.Bits - b.Bits);

    public static Exponents OfVariable(int variable) => new(1L << (Width * variable));

    public static Exponents Of(Func<int, int> exponentOf)
    {
        long bits = 0;
        for (int variable = 0; variable < MostVariables; variable++)
        {
            bits += (long)exponentOf(variable) << (Width * variable);
        }

        return new Exponents(bits);
    }

    public bool Divides(Exponents other)
    {
        for (int variable = 0; variable < MostVariables; variable++)
        {
            if (this[variable] > other[variable])
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>A polynomial in several variables whose coefficients come from a fit, and so cancel only to their rounding.</summary>
internal sealed class SparsePolynomial
{
    /// <summary>Like terms are added up, and left out if they cancel.</summary>
    public SparsePolynomial(IEnumerable<(Exponents Exponents, double Coefficient)> terms)
    {
        Dictionary<long, (double Sum, double Size)> sums = [];
        foreach ((Exponents exponents, double coefficient) in terms)
        {
            (double sum, double size) = sums.GetValueOrDefault(exponents.Bits);
            sums[exponents.Bits] = (sum + coefficient, size + Math.Abs(coefficient));
        }

        Terms = [.. sums.Where(term => Math.Abs(term.Value.Sum) > Tuning.Relations.Cancelled * term.Value.Size)
            .OrderByDescending(term => term.Key).Select(term => (new Exponents(term.Key), term.Value.Sum))];
    }

    /// <summary>The leading one first.</summary>
    public (Exponents Exponents, double Coefficient)[] Terms { get; }

    /// <summary>The greatest monomial that divides every term.</summary>
    public Exponents Content =>
        Exponents.Of(variable => Terms.Select(term => term.Exponents[variable]).DefaultIfEmpty().Min());

    /// <summary>Without its content, and with a leading coefficient of 1.</summary>
    public SparsePolynomial Primitive()
    {
        Exponents content = Content;
        return new(Terms.Select(term => (term.Exponents - content, term.Coefficient / Terms[0].Coefficient)));
    }

    public SparsePolynomial Times(SparsePolynomial other) => new(
        from a in Terms
        from b in other.Terms
        select (a.Exponents + b.Exponents, a.Coefficient * b.Coefficient));

    /// <summary>This plus a multiple of another.</summary>
    public SparsePolynomial Plus(SparsePolynomial other, double factor, Exponents monomial = default) =>
        new(Terms.Concat(other.Terms.Select(term => (term.Exponents + monomial, factor * term.Coefficient))));

    /// <summary>With each square of one variable written as 1 less the square of another.</summary>
    public SparsePolynomial WithComplement(int replaced, int other)
    {
        Exponents square = new(2 * Exponents.OfVariable(replaced).Bits), complement = new(2 * Exponents.OfVariable(other).Bits);
        IEnumerable<(Exponents, double)> Expanded(Exponents exponents, double coefficient) => exponents[replaced] < 2
            ? [(exponents, coefficient)]
            : [.. Expanded(exponents - square, coefficient), .. Expanded(exponents - square + complement, -coefficient)];

        return new(Terms.SelectMany(term => Expanded(term.Exponents, term.Coefficient)));
    }

    /// <summary>The quotient by long division. Null if something remains.</summary>
    public SparsePolynomial? Over(SparsePolynomial divisor)
    {
        (Exponents lead, double leading) = divisor.Terms[0];
        if (!divisor.Terms[^1].Exponents.Divides(Terms[^1].Exponents))
        {
            return null;
        }

        List<(Exponents, double)> quotient = [];
        for (SparsePolynomial rest = this; rest.Terms is [var (exponents, coefficient), ..];)
        {
            if (!lead.Divides(exponents) || quotient.Count == Terms.Length)
            {
                return null;
            }

            quotient.Add((exponents - lead, coefficient / leading));
            rest = rest.Plus(divisor, -coefficient / leading, exponents - lead);
        }

        return new SparsePolynomial(quotient);
    }

    /// <summary>The root of a primitive polynomial, found term by term as in long division. Null if it has none.</summary>
    public SparsePolynomial? Root(int degree)
    {
        Exponents whole = Terms[0].Exponents, lead = Exponents.Of(variable => whole[variable] / degree);
        if (lead.Bits * degree != whole.Bits)
        {
            return null;
        }

        var root = new SparsePolynomial([(lead, 1)]);
        while (root.Terms.Length <= Math.Min(Terms.Length - 1, Tuning.Relations.LongestRoot))
        {
            SparsePolynomial rest = Plus(Enumerable.Repeat(root, degree).Aggregate((a, b) => a.Times(b)), -1);
            if (rest.Terms is not [var (exponents, coefficient), ..])
            {
                return root;
            }

            Exponents next = exponents - (whole - lead);
            if (!(whole - lead).Divides(exponents) || next.Bits >= root.Terms[^1].Exponents.Bits)
            {
                return null;
            }

            root = new SparsePolynomial([.. root.Terms, (next, coefficient / degree)]);
        }

        return null;
    }
}
