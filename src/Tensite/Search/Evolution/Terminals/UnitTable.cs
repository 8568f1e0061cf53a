using Tensite.Expressions;
using Tensite.Fitting;

namespace Tensite.Search.Evolution.Terminals;

/// <summary>A monomial, as a shorter one times or over one scalar. The empty monomial has no <c>Rest</c>.</summary>
/// <param name="Rest">The shorter one.</param>
/// <param name="Scalar">The index of the scalar.</param>
/// <param name="Sign">1 to multiply, -1 to divide.</param>
/// <param name="Unit">The unit of the whole.</param>
/// <param name="Cost">The complexity of the whole.</param>
/// <param name="Key">Equal for equal monomials, in whatever order they were built.</param>
internal sealed record UnitMonomial(UnitMonomial? Rest, int Scalar, int Sign, ulong Unit, int Cost, ulong Key);

/// <summary>
/// The cheapest monomial of some scalars for each unit within reach, found cheapest first. Where two monomials meet in one
/// unit, their quotient is a dimensionless group. Every new gene looks up one monomial here, where the search for terms lists
/// all those of a few units.
/// </summary>
internal sealed class UnitTable
{
    // A monomial of more symbols would never earn its place in a host.
    private const int LargestCost = 14;

    // With many scalars the table grows without bound. These end it after the cheap entries, which are the ones in use.
    private const int MostUnits = 6000;
    private const int MostMeetings = 4000;

    private readonly Dictionary<ulong, UnitMonomial> _cheapest = [];
    private readonly List<(UnitMonomial Above, UnitMonomial Below)> _meetings = [];
    private readonly Terminal[] _scalars;

    public UnitTable(Terminal[] scalars)
    {
        _scalars = scalars;
        bool[] divides = Array.ConvertAll(scalars, scalar => scalar.IsDivisor);
        List<List<UnitMonomial>> byCost = [[_cheapest[0] = new UnitMonomial(null, 0, 0, 0, 0, 0)]];
        HashSet<ulong> quotients = [0];
        for (int cost = 1; cost <= LargestCost && _cheapest.Count < MostUnits; cost++)
        {
            byCost.Add([]);
            for (int step = 0; step < 2 * scalars.Length; step++)
            {
                (int s, int sign) = (step / 2, 1 - step % 2 * 2);
                if (scalars[s].Cost > cost || (sign < 0 && !divides[s]))
                {
                    continue;
                }

                ulong stepKey = (ulong)sign * RandomStream.For(s).NextBits();
                foreach (UnitMonomial rest in byCost[cost - scalars[s].Cost])
                {
                    ulong unit = rest.Unit + (ulong)sign * scalars[s].Unit, key = rest.Key + stepKey;
                    if (!_cheapest.TryGetValue(unit, out UnitMonomial? known))
                    {
                        byCost[cost].Add(_cheapest[unit] = new UnitMonomial(rest, s, sign, unit, cost, key));
                    }
                    else if (_meetings.Count < MostMeetings && quotients.Add(Math.Min(key - known.Key, known.Key - key)))
                    {
                        _meetings.Add((new UnitMonomial(rest, s, sign, unit, cost, key), known));
                    }
                }
            }
        }
    }

    /// <summary>Where the scalars start among the library's terminals.</summary>
    public int Offset { get; set; }

    public UnitMonomial? Find(ulong unit) => _cheapest.GetValueOrDefault(unit);

    /// <summary>A scalar over the cheapest monomial of its unit, which must be within reach.</summary>
    public Expression Dimensionless(Terminal scalar)
    {
        var exponents = new int[_scalars.Length];
        Count(_cheapest[scalar.Unit], -1, exponents);
        IEnumerable<(Expression, int Exponent)> factors =
            _scalars.Zip(exponents, (other, exponent) => (other.Expression, exponent));
        return Write([(scalar.Expression, 1), .. factors.Where(factor => factor.Exponent != 0)]);
    }

    /// <summary>The dimensionless groups that hold no smaller one, cheapest first. There may be at most 64 scalars.</summary>
    public IEnumerable<(Expression Group, ulong Members)> Groups()
    {
        List<ulong> found = [];
        foreach ((UnitMonomial above, UnitMonomial below) in _meetings.OrderBy(pair => pair.Above.Cost + pair.Below.Cost))
        {
            var exponents = new int[_scalars.Length];
            Count(above, 1, exponents);
            Count(below, -1, exponents);
            int[] members = [.. Enumerable.Range(0, exponents.Length).Where(s => exponents[s] != 0)];
            ulong mask = members.Aggregate(0UL, (bits, s) => bits | 1UL << s);
            if (found.Exists(smaller => (smaller & ~mask) == 0) || members.Any(s => IsRoot(_scalars[s])))
            {
                continue;
            }

            // The last scalar is the most derived one, such as a norm, and so the one that people put on top.
            int sign = Math.Sign(exponents[members.LastOrDefault(s => !_scalars[s].IsDivisor, members[^1])]);
            if (members.All(s => sign * exponents[s] > 0 || _scalars[s].IsDivisor))
            {
                found.Add(mask);
                Expression group = Write(members.Select(s => (_scalars[s].Expression, sign * exponents[s])));
                yield return (group, mask);
            }
        }
    }

    // The same group comes up squared, without the root.
    private static bool IsRoot(Terminal scalar) => scalar.Expression is Operation { Operator: Operator.Sqrt };

    private static void Count(UnitMonomial product, int sign, int[] exponents)
    {
        for (; product.Rest is not null; product = product.Rest)
        {
            exponents[product.Scalar] += sign * product.Sign;
        }
    }

    // At least one exponent must be positive.
    private static Expression Write(IEnumerable<(Expression Scalar, int Exponent)> factors)
    {
        Expression? product = null;
        foreach ((Expression scalar, int exponent) in factors.OrderBy(factor => factor.Exponent < 0))
        {
            Expression power = Math.Abs(exponent) == 1 ? scalar : scalar.Pow(Math.Abs(exponent));
            product = product is null ? power : exponent > 0 ? product * power : product / power;
        }

        return product!;
    }
}
