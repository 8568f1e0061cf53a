using System.Collections.Concurrent;
using Tensite.Evaluation;
using Tensite.Observations;

namespace Tensite.Search.Formulas;

/// <summary>The scalars at the points that formulas are fitted to. Safe to share between threads.</summary>
internal sealed class PointSet
{
    private readonly double[][] _atoms;
    private readonly ConcurrentDictionary<(int Atom, double Exponent), double[]> _powers = new();
    private readonly ConcurrentDictionary<long, double[]> _monomials = new();
    private int[][]? _neighbours;

    /// <param name="groups">The scalars, and their values at all points.</param>
    /// <param name="rows">The points to keep.</param>
    public PointSet(GroupBasis groups, int[] rows)
    {
        (Groups, Rows, Ones) = (groups, rows, Columns.Filled(rows.Length, 1));
        _atoms = Array.ConvertAll(groups.AtomValues, Pick);
        Logs = Array.ConvertAll(groups.CentredLogs, Pick);
        PositiveGroups = [.. groups.Listed.Take(Tuning.Formulas.GroupsWithFittedPower).Select(Centred)
            .Where(group => double.IsNormal(Kernels.Norm(group.Logs)))];
    }

    public GroupBasis Groups { get; }

    public int[] Rows { get; }

    public Sample Sample => field ??= Groups.Sample.Rows(Rows);

    public int Count => Rows.Length;

    public double[] Ones { get; }

    /// <summary>The centred logarithm of each basic group.</summary>
    public double[][] Logs { get; }

    /// <summary>The simplest groups that can take any power, with their centred logarithms.</summary>
    public (Powers Group, double[] Logs, double MeanLog)[] PositiveGroups { get; }

    public double[] Pick(double[] column) => Array.ConvertAll(Rows, row => column[row]);

    /// <summary>Do not write to them.</summary>
    public double[] Values(Powers monomial) =>
        _monomials.TryGetValue(monomial.Key, out double[]? known) ? known : _monomials[monomial.Key] = Multiply(monomial);

    /// <summary>
    /// Whether a residual is alike at neighbouring points, in all groups together or along one of the simplest.
    /// </summary>
    public bool NeighboursAgree(double[] residual)
    {
        _neighbours ??= [Nearest(Logs), .. PositiveGroups.Take(Tuning.Formulas.MostBasicGroups)
            .Select(group => Nearest([group.Logs]))];
        double[] signs = Array.ConvertAll(residual, value => Math.CopySign(1, value));
        return _neighbours.Any(nearest =>
            Kernels.Dot(signs, Array.ConvertAll(nearest, p => signs[p])) > Tuning.Formulas.NeighbourSigmas * Math.Sqrt(Count));
    }

    private int[] Nearest(double[][] coordinates) => [.. Enumerable.Range(0, Count).Select(p =>
    {
        var distances = new double[Count];
        foreach (double[] coordinate in coordinates)
        {
            double[] offsets = Columns.Scaled(Ones, -coordinate[p]);
            Kernels.AddScaled(coordinate, 1, offsets);
            Kernels.AddProduct(offsets, offsets, distances);
        }

        distances[p] = double.PositiveInfinity;
        return Array.IndexOf(distances, distances.Min());
    })];

    private (Powers Group, double[] Logs, double MeanLog) Centred(Powers group)
    {
        double[] logs = Array.ConvertAll(Values(group), Math.Log);
        double mean = logs.Average();
        return (group, Array.ConvertAll(logs, log => log - mean), mean);
    }

    private double[] Multiply(Powers monomial)
    {
        double[] product = Ones;
        for (int a = 0; a < _atoms.Length; a++)
        {
            if (monomial.Exponents[a] != 0)
            {
                product = Columns.Product(product, _powers.GetOrAdd((a, monomial.Exponents[a]), Raise));
            }
        }

        return product;
    }

    private double[] Raise((int Atom, double Exponent) power) =>
        Array.ConvertAll(_atoms[power.Atom], value => Math.Pow(value, power.Exponent));
}
