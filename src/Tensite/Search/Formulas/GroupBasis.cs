using Tensite.Evaluation;
using Tensite.Observations;
using Tensite.Terms;

namespace Tensite.Search.Formulas;

/// <summary>
/// The dimensionless groups of a problem: Buckingham's basis of those that are positive, in which a monomial's exponents can
/// be fitted as real numbers, and a list of the simplest.
/// </summary>
internal sealed class GroupBasis
{
    private readonly List<(Powers Group, double MeanLog)> _basis = [];

    public GroupBasis(ProductTerms library, Sample sample)
    {
        List<PowerProduct> listed = library.CheapestPureNumbers(Tuning.Formulas.ListedGroups, Tuning.Formulas.LongestGroup);
        (Atoms, Sample) = ([.. library.Atoms], sample);
        AtomValues = [.. Atoms.Select(atom => sample.Values(atom.Word.Expression)[0])];
        One = new Powers(Atoms, new double[Atoms.Count]);
        CentredLogs = [.. Basis().Select(Centre).OfType<double[]>().Take(Tuning.Formulas.MostBasicGroups)];
        IEnumerable<Powers> basic = _basis.SelectMany(one => new[] { one.Group, One.Times(one.Group, -1) });
        Listed = [.. listed.Select(group => Powers.Of(Atoms, group)).Concat(basic).DistinctBy(group => group.Key)];
    }

    public IReadOnlyList<Atom> Atoms { get; }

    public Sample Sample { get; }

    public double[][] AtomValues { get; }

    public Powers One { get; }

    /// <summary>Of each basic group, the logarithm less its mean.</summary>
    public double[][] CentredLogs { get; }

    /// <summary>The groups that vary, simplest first.</summary>
    public Powers[] Listed { get; }

    /// <summary>With free exponents that change nothing yet, unless it has some.</summary>
    public Product Freed(Product product) => product with { FreeExponents = product.FreeExponents ?? new double[_basis.Count] };

    /// <summary>With the nearest multiples of a step in place of its free exponents. The typical value stays the same.</summary>
    public Product Rounded(Product product, double step) => product.FreeExponents is null
        ? product
        : Shifted(product, Array.ConvertAll(product.FreeExponents, exponent => step * Math.Round(exponent / step)));

    /// <summary>With these powers of the basic groups in its monomial, in place of its free exponents.</summary>
    public Product Shifted(Product product, double[] powers)
    {
        (Powers monomial, double coefficient) = (product.Monomial, product.Coefficient);
        for (int j = 0; j < powers.Length; j++)
        {
            if (powers[j] != 0 && monomial.Times(_basis[j].Group, powers[j]) is { IsAllowed: true } shifted)
            {
                (monomial, coefficient) = (shifted, coefficient * Math.Exp(-powers[j] * _basis[j].MeanLog));
            }
        }

        return new Product(coefficient, monomial, product.Factors);
    }

    /// <summary>The real exponent of each scalar in a monomial times powers of the basic groups.</summary>
    public double[] Exponents(Powers monomial, double[] powers) =>
        [.. monomial.Exponents.Select((own, a) => own + _basis.Select((one, j) => powers[j] * one.Group.Exponents[a]).Sum())];

    // Each scalar whose unit the earlier ones can give makes a group. Constants come first, so that they make none.
    private IEnumerable<Powers> Basis()
    {
        var units = new UnitBasis();
        List<int> pivots = [];
        IEnumerable<int> positive =
            Enumerable.Range(0, Atoms.Count).Where(a => Atoms[a] is { TakesRoots: true, CanDivide: true });
        foreach (int a in positive.OrderBy(a => Atoms[a].Varies))
        {
            if (units.TryAdd(Atoms[a].Word.Dimension))
            {
                pivots.Add(a);
                continue;
            }

            var exponents = new double[Atoms.Count];
            exponents[a] = 1;
            foreach ((int pivot, double power) in pivots.Zip(units.PowersOf(Atoms[a].Word.Dimension)!))
            {
                exponents[pivot] = -power;
            }

            // Whole exponents are the likeliest, so the group is the lowest power that has them.
            int multiple = Enumerable.Range(1, 3).FirstOrDefault(
                times => Array.TrueForAll(exponents, exponent => Math.Abs(Math.IEEERemainder(times * exponent, 1)) < 1e-9), 1);
            if (new Powers(Atoms, Columns.Scaled(exponents, multiple)) is { IsAllowed: true } group)
            {
                yield return group;
            }
        }
    }

    // Null for a group that does not vary.
    private double[]? Centre(Powers group)
    {
        var logs = new double[AtomValues[0].Length];
        for (int a = 0; a < Atoms.Count; a++)
        {
            if (group.Exponents[a] != 0)
            {
                Kernels.AddScaled(Array.ConvertAll(AtomValues[a], Math.Log), group.Exponents[a], logs);
            }
        }

        double mean = logs.Average();
        if (!(logs.Max() - logs.Min() > 1e-6))
        {
            return null;
        }

        _basis.Add((group, mean));
        return Array.ConvertAll(logs, log => log - mean);
    }
}
