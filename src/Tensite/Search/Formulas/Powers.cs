using Tensite.Expressions;
using Tensite.Numerics;
using Tensite.Terms;
using Tensite.Units;

namespace Tensite.Search.Formulas;

/// <summary>A monomial as the exponent of each scalar, so that monomials multiply by adding.</summary>
internal sealed class Powers
{
    // Twelfths hold every root that units call for in practice.
    private const int Fractions = 12;
    private const int Highest = 12;

    public Powers(IReadOnlyList<Atom> atoms, double[] exponents)
    {
        (Atoms, Exponents, IsAllowed) = (atoms, exponents, true);
        for (int a = 0; a < exponents.Length; a++)
        {
            if (exponents[a] != 0)
            {
                long twelfths = (long)Math.Round(Fractions * exponents[a]);
                IsAllowed &= Math.Abs(twelfths - Fractions * exponents[a]) < 1e-9 && Math.Abs(exponents[a]) <= Highest;
                exponents[a] = (double)twelfths / Fractions;
                IsAllowed &= atoms[a].Allows(exponents[a]);
                Key += twelfths * (Hash.Mix(a + 1) >>> 20);
                Cost += atoms[a].Cost(exponents[a]);
            }
        }
    }

    public IReadOnlyList<Atom> Atoms { get; }

    public double[] Exponents { get; }

    /// <summary>The key of a product is the sum of its factors' keys, and that of 1 is zero.</summary>
    public long Key { get; }

    public int Cost { get; }

    /// <summary>False for the root of a scalar that is negative somewhere, and for a divisor that is zero somewhere.</summary>
    public bool IsAllowed { get; }

    public bool IsOne => Key == 0;

    public bool IsWhole => Array.TrueForAll(Exponents, exponent => exponent % 1 == 0);

    public Powers One => new(Atoms, new double[Exponents.Length]);

    public Dimension Dimension => Factors.Aggregate(Dimension.None, (product, factor) =>
        product * factor.Atom.Word.Dimension.Pow(new Rational((int)Math.Round(Fractions * factor.Exponent), Fractions)));

    public Expression Expression => new PowerProduct([.. Factors], Cost).Expression;

    public IEnumerable<(Atom Atom, double Exponent)> Factors =>
        Atoms.Zip(Exponents).Where(factor => factor.Second != 0);

    public static Powers Of(IReadOnlyList<Atom> atoms, PowerProduct product) => new(
        atoms, [.. atoms.Select(atom => Array.Find(product.Powers, power => power.Atom == atom).Exponent)]);

    /// <summary>The greatest common divisor: the lowest power of each scalar.</summary>
    public static Powers Common(Product[] sum)
    {
        double[] lowest = [.. sum[0].Monomial.Exponents];
        foreach (Product term in sum)
        {
            for (int a = 0; a < lowest.Length; a++)
            {
                lowest[a] = Math.Min(lowest[a], term.Monomial.Exponents[a]);
            }
        }

        return new Powers(sum[0].Monomial.Atoms, lowest);
    }

    /// <summary>This times a power of another.</summary>
    public Powers Times(Powers other, double power = 1)
    {
        double[] sum = [.. Exponents];
        for (int a = 0; a < sum.Length; a++)
        {
            sum[a] += power * other.Exponents[a];
        }

        return new Powers(Atoms, sum);
    }
}
