using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Search.Formulas;

/// <summary>A column of a table, the coefficient that it would get, and the share of the residual that it would leave.</summary>
internal readonly record struct Match(int Index, double Coefficient, double Left)
{
    /// <summary>What the column leaves with another coefficient than its best.</summary>
    public Match At(double coefficient) =>
        new(Index, coefficient, Math.Min(1, Left + (1 - Left) * Math.Pow(1 - coefficient / Coefficient, 2)));

    /// <summary>The best few at a price of each symbol.</summary>
    public static Match[] Best(Match[] matches, int[] costs, double price, int count)
    {
        var best = new Leaders<Match>(count);
        foreach (Match match in matches)
        {
            best.Offer(match, match.Rating(price, costs[match.Index]));
        }

        return best.InOrder();
    }

    /// <summary>It goes by the odds, so that a match which explains little gains nothing from being short.</summary>
    public double Rating(double price, int cost) => Math.Log(Left / (1 - Left)) + price * cost;
}

/// <summary>
/// Tells what each of thousands of columns would explain of a fit's residual, to first order, while all the fit's constants
/// are adjusted too. It is one step of orthogonal matching pursuit. Safe to share between threads.
/// </summary>
internal sealed class Projector
{
    // The share of a column's square that must lie outside the span, for the difference of squares to have digits left.
    public const double Independent = 1e-11;

    private readonly double[][] _directions;
    private readonly double _total;

    public Projector(IEnumerable<double[]> slopes, double[] residual)
    {
        var span = new QrFactorization(slopes);
        _directions = [span.Remainder(residual), .. span.Basis];
        _total = Kernels.Dot(_directions[0], _directions[0]);
    }

    /// <summary>What the present constants cannot explain.</summary>
    public double[] Residual => _directions[0];

    public Projector With(IEnumerable<double[]> slopes) => new([.. _directions[1..], .. slopes], _directions[0]);

    /// <summary>The matches of some entries of a table.</summary>
    public Match[] Matches(FactorTable table, int[] entries, double[] weights) => Array.ConvertAll(
        Matches(Array.ConvertAll(entries, i => table.Columns[i]), weights), match => match with { Index = entries[match.Index] });

    /// <summary>The share of the residual that each column would leave if it were multiplied by the weights.</summary>
    public Match[] Matches(ReadOnlySpan<double[]> table, double[] weights)
    {
        weights = FormulaFit.Finite(weights);
        var products = new double[_directions.Length][];
        for (int j = 0; j < products.Length; j++)
        {
            products[j] = Columns.Unset(table.Length);
        }

        GramKernel.Products(table, Array.ConvertAll(_directions, direction => Columns.Product(direction, weights)), products, 0);
        var inSpan = new double[table.Length];
        foreach (double[] along in products[1..])
        {
            Kernels.AddProduct(along, along, inSpan);
        }

        var matches = new Match[table.Length];
        double[] column = Columns.Unset(weights.Length);
        for (int i = 0; i < matches.Length; i++)
        {
            Kernels.Multiply(table[i], weights, column);
            double square = Kernels.Dot(column, column), outside = square - inSpan[i], coefficient = products[0][i] / outside;
            matches[i] = outside > Independent * square
                ? new Match(i, coefficient, Math.Max(1 - coefficient * products[0][i] / _total, Independent))
                : new Match(i, 0, 1);
        }

        return matches;
    }
}
