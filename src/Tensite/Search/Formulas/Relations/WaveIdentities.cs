using Tensite.Expressions;

namespace Tensite.Search.Formulas.Relations;

/// <summary>Joins pairs of terms by Pythagoras' and the addition theorem, which a polynomial has multiplied out.</summary>
internal static class WaveIdentities
{
    /// <param name="sum">Waves of one angle share the array that holds it.</param>
    /// <param name="waves">The sine and the cosine, as far as they are allowed.</param>
    public static Product[] Shorten(Product[] sum, ScalarFunction[] waves)
    {
        var pairs =
            from a in sum
            from b in sum
            where waves.Length == 2 && !ReferenceEquals(a, b) && a.Monomial.Key == b.Monomial.Key
            where Math.Abs(Math.Abs(a.Coefficient / b.Coefficient) - 1) < Tuning.Relations.Cancelled
            let joined = Joined(a, b, waves)
            where joined is not null
            select (Product[])[.. sum.Where(term => !ReferenceEquals(term, a) && !ReferenceEquals(term, b)), joined];
        return pairs.FirstOrDefault() is { } shorter ? Shorten(shorter, waves) : sum;
    }

    private static Product? Joined(Product a, Product b, ScalarFunction[] waves)
    {
        Bracket[] onlyA = Beyond(a, b), onlyB = Beyond(b, a);
        if (!onlyA.Concat(onlyB).All(factor => waves.Contains(factor.Function)))
        {
            return null;
        }

        ScalarFunction Other(Bracket wave) => waves.Single(other => other != wave.Function);
        bool AreComplements(Bracket one, Bracket other) => one.Sum == other.Sum && one.Power == 1 && other.Power == 1;
        double sign = Math.Sign(a.Coefficient * b.Coefficient);
        Product common = a with { Factors = Beyond(a, a with { Factors = onlyA }) };
        if (onlyA is [] && onlyB is [{ Power: 2 } square] && sign < 0)
        {
            return Times(common, square with { Function = Other(square) });
        }

        // cos(u)*cos(v) + sin(u)*sin(v) is cos(u - v), and sin(u)*cos(v) + cos(u)*sin(v) is sin(u + v).
        if (onlyA is [var u, { Function.Operator: Operator.Cos } v] && onlyB is [var otherU, var otherV]
            && AreComplements(u, otherU) && AreComplements(v, otherV))
        {
            sign = u.Function == v.Function ? -sign : sign;
            return common.Times(u with { Sum = [.. u.Sum, .. v.Sum.Select(term => term.Scaled(sign))] });
        }

        return null;
    }

    private static bool HaveOneBase(Bracket a, Bracket b) => a.Function == b.Function && a.Sum == b.Sum;

    private static Product Times(Product product, Bracket factor) =>
        Array.Find(product.Factors, own => HaveOneBase(own, factor)) is { } same
            ? product.With(same, same with { Power = same.Power + factor.Power })
            : product.Times(factor);

    // The powers of brackets that one product has and another lacks.
    private static Bracket[] Beyond(Product product, Product other) => [.. product.Factors
        .Select(own => own with { Power = own.Power - other.Factors.Where(one => HaveOneBase(one, own)).Sum(one => one.Power) })
        .Where(own => own.Power > 0)];
}
