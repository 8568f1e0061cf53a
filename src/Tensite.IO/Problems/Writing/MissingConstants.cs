using Tensite.Terms;
using Tensite.Units;

namespace Tensite.IO.Problems.Writing;

/// <summary>Guesses the units of a material constant that is in no column, such as the modulus of a tensile test.</summary>
internal static class MissingConstants
{
    // Each unit widens the search about as much as the pure numbers alone.
    private const int MostUnits = 8;

    /// <summary>Those of a coefficient in the simplest laws. None if the inputs alone give the target's unit.</summary>
    public static List<Dimension> UnitsFor(Dimension target, Dimension[] inputs)
    {
        var basis = new UnitBasis();
        int independent = inputs.Count(basis.TryAdd);

        // A pure number is always within reach, but only as a constant unless some product of the inputs is pure too.
        if (basis.PowersOf(target) is not null && (!target.IsNone || independent < inputs.Length))
        {
            return [];
        }

        Dimension[] kinds = [.. inputs.Distinct()];
        IEnumerable<(Dimension A, Dimension B)> pairs = kinds.SelectMany((a, i) => kinds.Skip(i + 1).Select(b => (a, b)));
        Rational[] powers = [2, -1, new Rational(1, 2), -2, 3];
        IEnumerable<Dimension> terms = kinds.Take(MostUnits - 1).Append(Dimension.None)
            .Concat(pairs.SelectMany(pair => (Dimension[])[pair.A * pair.B, pair.A / pair.B, pair.B / pair.A]))
            .Concat(powers.SelectMany(power => kinds.Select(kind => kind.Pow(power))));
        return [.. terms.Select(term => target / term).Where(unit => !unit.IsNone).Distinct().Take(MostUnits)];
    }
}
