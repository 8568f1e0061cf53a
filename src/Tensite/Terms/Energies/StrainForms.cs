namespace Tensite.Terms.Energies;

/// <summary>
/// The terms of an energy whose argument is zero when unloaded: products of its invariants, and some functions.
/// </summary>
internal static class StrainForms
{
    // The stress is then cubic in the strain, which is as far as elastic constants are tabulated.
    private const int HighestDegree = 4;

    public static IEnumerable<EnergyForm> All(FormReader read, bool hasVaryingScalars)
    {
        IReadOnlyList<Invariant> invariants = [.. read.Kinematics.All.Where(invariant => invariant.Degree > 0)];
        foreach (List<Invariant> factors in Products(invariants, 0, HighestDegree).Where(factors => factors.Count > 0))
        {
            // A term of the first degree is a stress without strain, which only something like a temperature causes.
            int degree = factors.Sum(factor => factor.Degree);
            if (degree > 1 || hasVaryingScalars)
            {
                var powers = factors.CountBy(factor => factor.Name).ToList();
                string text =
                    string.Join('*', powers.Select(power => power.Value == 1 ? power.Key : $"{power.Key}^{power.Value}"));
                bool isPositive = degree % 2 == 0 && powers.Count == 1;
                string? role = degree == 2 && invariants[0].Definition.Text.StartsWith("tr(", StringComparison.Ordinal)
                    ? text
                    : null;
                int surcharge = degree == 1 ? 2 : powers.Count(power => power.Key == "J2");
                yield return read.Plain(text, powers.Count + degree - 2 + surcharge, role) with { IsSigned = !isPositive };
            }
        }

        foreach (Invariant invariant in invariants.Where(one => one.Degree <= 2))
        {
            string square = invariant.Degree == 1 ? $"{invariant.Name}^2" : invariant.Name;
            if (read.Values(square).Min() >= 0 && read.Largest(square) is > 0 and double largest)
            {
                double[][] scales = [.. Tuning.Energies.Growths.Select(growth => new[] { growth * growth / largest })];
                yield return read.Exponential($"(exp(p*{square}) - 1)/p", square, 1);
                yield return read.Plain(
                    $"log(1 + p*{square})/p", 1) with
                { Starts = scales, Admits = constants => constants[0] > 0 };
                yield return read.Plain($"({square})^p", 1) with
                {
                    Starts = [[0.6], [0.75], [0.9], [1.25], [1.5], [2.5]],
                    Admits = constants => constants[0] > 0.5,
                };
                yield return read.Plain($"((1 + p*{square})^q - 1)/(p*q)", 1) with
                {
                    Starts = [.. scales.SelectMany(scale => new[] { new[] { scale[0], 0.6 }, [scale[0], 1.5] })],
                    Admits = constants => constants[0] > 0,
                };
            }
        }
    }

    private static IEnumerable<List<Invariant>> Products(IReadOnlyList<Invariant> invariants, int first, int degree) =>
        Enumerable.Range(first, invariants.Count - first).Where(i => invariants[i].Degree <= degree)
            .SelectMany(i => Products(invariants, i, degree - invariants[i].Degree)
                .Select(rest => (List<Invariant>)[invariants[i], .. rest]))
            .Prepend([]);
}
