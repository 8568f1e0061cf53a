using System.Runtime.InteropServices;
using Tensite.Units;

namespace Tensite.Terms;

/// <summary>
/// Lists the monomials of a given unit. The unit fixes the powers of a few pivot atoms, so only the others' powers are
/// counted through, cheapest first.
/// </summary>
internal sealed class MonomialSolver
{
    // No term of the longest length has a higher power, and none has such a cost.
    private const int MostTwelfths = 12 * 4 * Tuning.Listing.MostSymbols, Forbidden = 1000;

    // For each pivot, the cost of each power in twelfths.
    private readonly int[][] _costs;
    private readonly UnitBasis _basis = new();
    private readonly List<Atom> _pivots = [];
    private readonly List<(Atom Atom, double[] Unit)> _free = [];

    // Cheapest first. There may be hundreds of thousands, and as plain values they cost the garbage collector nothing.
    private readonly List<Choice> _choices = [new Choice(-1, -1, 0)];

    // For each choice its unit, in powers of the pivots; and for each cost, where its choices end.
    private readonly List<double> _units = [];
    private readonly List<int> _ends = [1];
    private readonly double _mostChoices;

    /// <param name="atoms">The scalars.</param>
    /// <param name="memory">The search's, in bytes.</param>
    public MonomialSolver(IEnumerable<Atom> atoms, double memory = double.PositiveInfinity)
    {
        _mostChoices = Math.Min(Tuning.Listing.MostChoices, Tuning.Memory.OfChoices * memory / Tuning.Memory.BytesPerChoice);
        List<Atom> others = [];
        foreach (Atom atom in atoms.OrderBy(one => !one.CanDivide).ThenBy(one => !one.TakesRoots).ThenBy(one => one.Word.Cost))
        {
            (_basis.TryAdd(atom.Word.Dimension) ? _pivots : others).Add(atom);
        }

        _costs = [.. _pivots.Select(Costs)];
        _free.AddRange(others.Select(atom => (atom, _basis.PowersOf(atom.Word.Dimension)!)));
        _units.AddRange(new double[_pivots.Count]);
    }

    /// <summary>Whether the count of choices has reached its cap, so that deeper lists are incomplete.</summary>
    public bool IsSaturated => _choices.Count > _mostChoices;

    /// <summary>Whether solving takes longer than starting a thread.</summary>
    public bool IsLarge => _choices.Count > 1000;

    /// <summary>Counts the choices up to a cost. Up to that cost, <see cref="Solve"/> is then safe on several threads.</summary>
    public void Prepare(int mostCost) => ChoicesAt(mostCost);

    /// <summary>The monomials up to a cost, cheapest first.</summary>
    public List<PowerProduct> Solve(Dimension dimension, int mostCost)
    {
        List<PowerProduct> found = [];
        if (_basis.PowersOf(dimension) is not { } wanted)
        {
            return found;
        }

        var exponents = new double[wanted.Length];
        for (int spent = 0; spent <= mostCost; spent++)
        {
            (int first, int end) = ChoicesAt(spent);
            ReadOnlySpan<double> units = CollectionsMarshal.AsSpan(_units);
            for (int choice = first; choice < end; choice++)
            {
                int cost = spent;
                for (int i = 0; i < wanted.Length && cost <= mostCost; i++)
                {
                    // Twelfths hold every root that units call for in practice.
                    double exact = 12 * (wanted[i] - units[choice * wanted.Length + i]), twelfths = Math.Round(exact);
                    bool isListed = Math.Abs(exact - twelfths) < 1e-8 && Math.Abs(twelfths) <= MostTwelfths;
                    exponents[i] = twelfths / 12;
                    cost += isListed ? _costs[i][(int)twelfths + MostTwelfths] : Forbidden;
                }

                if (cost <= mostCost)
                {
                    found.Add(Build(choice, exponents, cost));
                }
            }
        }

        return [.. found.OrderBy(monomial => monomial.Cost)];
    }

    private static int[] Costs(Atom pivot)
    {
        var costs = new int[2 * MostTwelfths + 1];
        for (int place = 0; place < costs.Length; place++)
        {
            double exponent = (place - MostTwelfths) / 12.0;
            costs[place] = pivot.Allows(exponent) ? pivot.Cost(exponent) : Forbidden;
        }

        return costs;
    }

    private PowerProduct Build(int place, double[] exponents, int cost)
    {
        List<(Atom, double)> powers = [];
        for (int i = 0; i < exponents.Length; i++)
        {
            if (exponents[i] != 0)
            {
                powers.Add((_pivots[i], exponents[i]));
            }
        }

        for (Choice choice = _choices[place]; choice.Before >= 0; choice = _choices[choice.Before])
        {
            powers.Add((_free[choice.Last].Atom, choice.Exponent));
        }

        return new PowerProduct([.. powers], cost);
    }

    private (int First, int End) ChoicesAt(int cost)
    {
        while (_ends.Count <= cost)
        {
            for (int a = 0; a < _free.Count; a++)
            {
                for (double size = 0.5; _free[a].Atom.Cost(Math.Ceiling(size)) <= _ends.Count; size += 0.5)
                {
                    Extend(a, size);
                    Extend(a, -size);
                }
            }

            _ends.Add(_choices.Count);
        }

        return (cost == 0 ? 0 : _ends[cost - 1], _ends[cost]);
    }

    private void Extend(int a, double exponent)
    {
        (Atom atom, double[] unit) = _free[a];
        int before = _ends.Count - atom.Cost(exponent);

        // No unit calls for the root of a pure number or of a norm: those are left to the fitted exponents.
        if (before < 0 || !atom.Allows(exponent) || (!double.IsInteger(exponent) && (atom.IsNorm || atom.Word.Dimension.IsNone)))
        {
            return;
        }

        // The choices of each cost are in the order of their last atom.
        (int first, int end) = ChoicesAt(before);
        for (int earlier = first; earlier < end && _choices[earlier].Last < a && !IsSaturated; earlier++)
        {
            _choices.Add(new Choice(earlier, a, exponent));
            for (int i = 0; i < unit.Length; i++)
            {
                _units.Add(_units[earlier * unit.Length + i] + exponent * unit[i]);
            }
        }
    }

    // Powers of free atoms, as a list that shares its beginning with others.
    private readonly record struct Choice(int Before, int Last, double Exponent);
}
