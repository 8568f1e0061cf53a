using Tensite.Evaluation;
using Tensite.Numerics;

namespace Tensite.Terms;

/// <summary>
/// The values of a list of monomials, each kept as the columns that it is the product of. Thousands of monomials share some
/// dozens of factors, which stay in the processor's cache. Multiplying them anew is as quick as reading products from memory.
/// </summary>
/// <param name="factors">For each monomial at least one column. All are of one length.</param>
internal sealed class MonomialColumns(double[][][] factors)
{
    public static MonomialColumns None { get; } = new([]);

    public int Points => factors[0][0].Length;

    /// <summary>Columns that are given whole.</summary>
    public static MonomialColumns Of(double[][] columns) => new(Array.ConvertAll(columns, double[][] (column) => [column]));

    /// <summary>The monomials up to constant factors.</summary>
    /// <param name="monomials">Their atoms have values at so many points.</param>
    /// <param name="points">Of the atoms.</param>
    /// <param name="rows">Those of the points that are wanted. By default all.</param>
    public static MonomialColumns Of(IEnumerable<PowerProduct> monomials, int points, int[]? rows)
    {
        Dictionary<double[], double[]> chosen = [];
        double[] AtRows(double[] column) =>
            rows is null ? column : chosen.TryGetValue(column, out double[]? known) ? known
            : chosen[column] = Indexing.Take(column, rows);

        double[][] FactorsOf(PowerProduct monomial) => monomial.Powers.Length == 0
            ? [AtRows(Columns.Filled(points, 1))]
            : Array.ConvertAll(monomial.Powers, power => AtRows(power.Atom.Power(power.Exponent)));

        return new([.. monomials.Select(FactorsOf)]);
    }

    public ReadOnlySpan<double[][]> Factors(int first, int count) => factors.AsSpan(first, count);

    public double[] Column(int index)
    {
        double[] column = Columns.Unset(Points);
        Kernels.Product(factors[index], 0, column);
        return column;
    }
}
