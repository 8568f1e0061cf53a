namespace Tensite.Search.Formulas.Relations;

/// <summary>A target as a power of each of some inputs, times a function of the others.</summary>
/// <param name="Monomial">Those powers.</param>
/// <param name="Atoms">The others.</param>
internal sealed record Separation(Powers Monomial, int[] Atoms)
{
    /// <summary>An input that is in no group has the power that the units give it.</summary>
    /// <param name="groups">Of the inputs.</param>
    /// <param name="monomial">Has the target's unit.</param>
    public static Separation ByUnits(GroupBasis groups, Powers monomial)
    {
        bool IsInGroup(int atom) => Array.Exists(groups.Listed, group => group.Exponents[atom] != 0);
        int[] atoms = [.. Enumerable.Range(0, groups.Atoms.Count).Where(IsInGroup)];
        return Of(groups, monomial.Exponents, atoms);
    }

    /// <summary>
    /// Those that do not separate are found a few at a time, since a weak one shows only once the strong are fitted.
    /// </summary>
    /// <param name="loss">Has the target.</param>
    /// <param name="monomial">Has the target's unit.</param>
    /// <param name="brackets">Those of a rough formula, whose inputs are taken not to separate.</param>
    public static Separation ByCurvature(LogLoss loss, Powers monomial, Bracket[] brackets)
    {
        GroupBasis groups = loss.Points.Groups;
        int[] all = ByUnits(groups, monomial).Atoms, varying = Array.FindAll(all, atom => groups.Atoms[atom].Varies);
        List<Product> inner = [.. brackets.SelectMany(bracket => bracket.Sum).SelectMany(term => term.All())];
        bool IsInBracket(int atom) => inner.Exists(term => term.Monomial.Exponents[atom] != 0);
        bool HasLogarithm(int atom) => groups.Atoms[atom] is { TakesRoots: true, CanDivide: true };
        List<int> curved = [.. varying.Where(atom => IsInBracket(atom) || !HasLogarithm(atom))];
        while (true)
        {
            var surface = new LogSurface(loss, monomial, varying, curved);
            int[] kept = [.. all.Except(varying), .. curved];
            int[] further = [.. varying.Except(curved).Where(surface.BendsWith)];
            further = further.Length > 0 ? further : Partners(groups, curved, kept);
            if (further.Length == 0)
            {
                // A fitted power that is not nearly whole may be a root, but may as well be a poor estimate.
                double[] exponents = groups.Exponents(monomial, surface.PowersOfGroups);
                bool IsUnsure(int atom) => Math.Abs(Math.IEEERemainder(exponents[atom], 1)) > Tuning.Relations.NearWhole;
                int[] atoms = [.. kept.Union(varying.Where(IsUnsure)).Order()];
                return Of(groups, [.. exponents.Select((own, atom) => varying.Contains(atom) ? Math.Round(own) : own)], atoms);
            }

            curved.AddRange(further);
        }
    }

    /// <summary>How many of the inputs in a monomial were separated.</summary>
    public int Separated(Powers monomial) =>
        monomial.Exponents.Where((exponent, atom) => exponent != 0 && !Atoms.Contains(atom)).Count();

    // A function's argument has no unit, so each input in it needs some others. These are the fewest that the first one lacks.
    private static int[] Partners(GroupBasis groups, List<int> curved, int[] kept)
    {
        int[] Lacking(Powers group) =>
            [.. Enumerable.Range(0, group.Exponents.Length).Where(atom => group.Exponents[atom] != 0).Except(kept)];

        return curved
            .Select(atom => groups.Listed.Where(group => group.Exponents[atom] != 0).Select(Lacking).MinBy(own => own.Length)!)
            .FirstOrDefault(lacking => lacking.Length > 0, []);
    }

    private static Separation Of(GroupBasis groups, double[] exponents, int[] atoms) =>
        new(new Powers(groups.Atoms, [.. exponents.Select((exponent, atom) => atoms.Contains(atom) ? 0 : exponent)]), atoms);
}
