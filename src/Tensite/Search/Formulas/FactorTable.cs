using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Search.Formulas;

/// <summary>Brackets with a column of values each, the cheapest first.</summary>
internal sealed class FactorTable
{
    private readonly double[] _scales;

    /// <param name="entries">Those that are not finite are left out.</param>
    /// <param name="trend">The part of any column that a formula can take up without it.</param>
    public FactorTable(IEnumerable<(Bracket Bracket, double[] Column)> entries, QrFactorization trend)
    {
        var kept = entries.Where(entry => double.IsFinite(Kernels.Dot(entry.Column, entry.Column)))
            .Select(entry => (entry.Bracket, entry.Column, Cost: Cost(entry.Bracket))).OrderBy(entry => entry.Cost).ToArray();
        Brackets = Array.ConvertAll(kept, entry => entry.Bracket);
        Columns = Array.ConvertAll(kept, entry => entry.Column);
        Costs = Array.ConvertAll(kept, entry => entry.Cost);
        double[][] along = Products([.. trend.Basis], 0);
        _scales = new double[kept.Length];
        for (int i = 0; i < kept.Length; i++)
        {
            double square = Kernels.Dot(Columns[i], Columns[i]), outside = square;
            foreach (double[] products in along)
            {
                outside -= products[i] * products[i];
            }

            _scales[i] = outside > Projector.Independent * square ? 1 / Math.Sqrt(outside) : 0;
        }
    }

    public Bracket[] Brackets { get; }

    public double[][] Columns { get; }

    public int[] Costs { get; }

    /// <summary>
    /// For each of some residuals, the entries that are worth a close look: the cheapest, and those most correlated with it.
    /// One pass over the table serves them all.
    /// </summary>
    public int[][] Shortlists(double[][] residuals)
    {
        int head = Math.Min(Tuning.Formulas.AlwaysMatched, Columns.Length);
        return Array.ConvertAll(Products(residuals, head), products =>
        {
            var best = new Leaders<int>(Tuning.Formulas.Shortlisted);
            for (int i = head; i < Columns.Length; i++)
            {
                best.Offer(i, -Math.Abs(products[i] * _scales[i]));
            }

            return (int[])[.. Enumerable.Range(0, head), .. best.InOrder()];
        });
    }

    /// <summary>
    /// The best at a low and a high price of symbols, and the best of other functions, since like ones crowd the top.
    /// </summary>
    public IEnumerable<Match> Best(Match[] matches, int count)
    {
        Match[] closest = Match.Best(matches, Costs, Tuning.Formulas.LowMatchPrice, Tuning.Formulas.MatchesPerChosen * count);
        return closest.Take((count + 1) / 2)
            .Union(Match.Best(matches, Costs, Tuning.Formulas.HighMatchPrice, (count + 1) / 2))
            .Union(closest.DistinctBy(match => Brackets[match.Index].Function).Take(count / 2));
    }

    /// <summary>The symbols of a bracket.</summary>
    public static int Cost(Bracket bracket)
    {
        int cost = bracket.Function?.Row.Price ?? 0;
        foreach (Product term in bracket.Sum)
        {
            // A number other than 1 is as unlikely as a further symbol.
            cost += term.Monomial.Cost + (Math.Abs(term.Coefficient) == 1 ? 0 : 1) + term.Factors.Sum(Cost);
        }

        return cost + bracket.Sum.Length - 1;
    }

    private double[][] Products(double[][] columns, int first)
    {
        double[][] products = Array.ConvertAll(columns, _ => Evaluation.Columns.Unset(Columns.Length));
        GramKernel.Products(Columns.AsSpan(first), columns, products, first);
        return products;
    }
}

/// <summary>Keeps the items with the lowest ratings.</summary>
internal sealed class Leaders<T>(int count)
{
    private readonly PriorityQueue<T, double> _kept = new(count + 1);
    private double _bar = double.PositiveInfinity;

    public void Offer(T item, double rating)
    {
        if (rating < _bar)
        {
            _kept.Enqueue(item, -rating);
            _bar = _kept.Count > count && _kept.TryDequeue(out _, out double worst) ? -worst : _bar;
        }
    }

    public T[] InOrder() => [.. _kept.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
}
