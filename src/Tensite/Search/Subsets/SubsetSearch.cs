using System.Numerics;
using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Subsets;

/// <summary>
/// A beam search over sets of terms with add, drop and swap moves, on Gram columns that are computed as needed.
/// </summary>
internal sealed class SubsetSearch
{
    // What the normal equations resolve: of a column's length, and of the target's sum of squares.
    private const double Dependent = 1e-10;
    private const double Resolved = 1e-14;

    // Terms times sets, below which starting threads costs more than it saves.
    private const int WorthThreads = 600;

    private readonly TermMatrix _matrix;
    private readonly QrFactorization _given;
    private readonly ComplexityPenalty _penalty;
    private readonly RunContext _context;
    private readonly Dictionary<int, double[]> _gram = [];
    private readonly HashSet<long> _expanded = [];
    private readonly List<List<Subset>> _levels = [];
    private readonly double[] _correlations;
    private readonly double[] _lengths;
    private readonly double _total;
    private readonly double _floor;

    // For each term, the share of the sum of squares that may be left if its symbols are to pay.
    private readonly double[] _allowances;
    private int _width;

    /// <param name="matrix">The terms.</param>
    /// <param name="given">The span of columns that every set has for free.</param>
    /// <param name="target">What they leave of the target.</param>
    /// <param name="penalty">The price of a term and of a symbol.</param>
    /// <param name="context">The threads and the reasons to stop.</param>
    public SubsetSearch(TermMatrix matrix, QrFactorization given, double[] target, ComplexityPenalty penalty, RunContext context)
    {
        (_matrix, _given, _penalty, _context) = (matrix, given, penalty, context);
        double[][] products = matrix.Correlate([target, .. given.Basis]);
        (_correlations, _lengths) = (products[0], Array.ConvertAll(matrix.Usable, usable => usable ? 1 : double.NaN));
        Array.ForEach(products[1..], along => Kernels.AddScaled(Columns.Product(along, along), -1, _lengths));
        _total = Kernels.Dot(target, target);
        _floor = Math.Max(matrix.Weighted.Floor, Resolved * _total);
        double[] ofCost = [.. Enumerable.Range(0, matrix.Costs.DefaultIfEmpty().Max() + 1)
            .Select(cost => ComplexityPenalty.SumOfSquares(matrix.Weighted, -penalty.Of(0, cost)))];
        _allowances = Array.ConvertAll(matrix.Costs, cost => ofCost[cost]);
        _levels.Add([Scored([], _total)]);
    }

    /// <summary>
    /// What constraints add to a set's sum of squares, given its Gram matrix and its terms' inner products with the target. It is
    /// asked only about sets that would be kept without it.
    /// </summary>
    public Func<Subset, double[][], double[], double>? Excess { get; init; }

    /// <summary>What a set costs beside its terms, given their coefficients at length 1. It is never negative.</summary>
    public Func<int[], double[], double>? Surcharge { get; init; }

    /// <summary>The best sets of each size, best first.</summary>
    public IReadOnlyList<IReadOnlyList<Subset>> Levels => _levels;

    public Subset Best => _levels.Where(level => level.Count > 0).Select(level => level[0]).MinBy(subset => subset.Score)!;

    /// <summary>Whether the best set leaves less than the Gram matrix can resolve.</summary>
    public bool IsAtFloor => Best.SumOfSquares < 100 * _floor;

    /// <summary>Searches until no move helps. A later call with a wider beam goes on from there.</summary>
    public void Run(int width, int mostTerms, IEnumerable<int[]> starts)
    {
        _width = width;
        mostTerms = Math.Min(mostTerms, _matrix.Weighted.Observations / 2 - _given.Basis.Count);
        List<int[]> first = [.. starts.Where(terms => terms.Length <= mostTerms).Select(terms => terms.Order().ToArray())];
        Expand(first, mostTerms);
        for (int size = 0, rounds = 0; size < _levels.Count && rounds < Tuning.Subsets.MostRounds && !_context.MustStop; size++)
        {
            Subset best = Best;
            if (size > best.Terms.Length + (best.SumOfSquares < _floor ? 0 : Tuning.Subsets.Patience))
            {
                break;
            }

            List<int[]> fresh =
                [.. _levels[size].Where(subset => !_expanded.Contains(subset.Key)).Select(subset => subset.Terms)];
            if (fresh.Count > 0)
            {
                Expand(fresh[..Math.Min(fresh.Count, Tuning.Subsets.SetsPerRound)], mostTerms);
                (size, rounds) = (Math.Max(size - 2, -1), rounds + 1);
            }
        }
    }

    private Subset Scored(int[] terms, double squares)
    {
        Subset free = Unconstrained(terms, squares);
        if ((Excess is null && Surcharge is null) || terms.Length == 0)
        {
            return free;
        }

        // At most one of the terms has no Gram column yet.
        double Product(int a, int b) =>
            a == b ? _lengths[a] : _gram.TryGetValue(a, out double[]? column) ? column[b] : _gram[b][a];
        double[][] gram = Array.ConvertAll(terms, a => Array.ConvertAll(terms, b => Product(a, b)));
        double[] products = Array.ConvertAll(terms, term => _correlations[term]);
        Subset scored = Excess is null ? free : Unconstrained(terms, squares + Excess(free, gram, products));
        return Surcharge is null
            ? scored
            : scored with { Score = scored.Score + Surcharge(terms, new NormalEquations(gram).Solve(products)) };
    }

    private Subset Unconstrained(int[] terms, double squares) => new(terms, Math.Max(squares, 0),
        ComplexityPenalty.Misfit(_matrix.Weighted, Math.Max(squares, 0) + _floor)
            + _penalty.Of(terms.Length, Cost(terms)));

    private int Cost(int[] terms)
    {
        int cost = 0;
        foreach (int term in terms)
        {
            cost += _matrix.Costs[term];
        }

        return cost;
    }

    private void Expand(List<int[]> sets, int mostTerms)
    {
        int[] missing = [.. sets.SelectMany(terms => terms).Distinct().Where(term => !_gram.ContainsKey(term))];
        double[][] columns = _matrix.Correlate(_context.Map(missing, term => _given.Remainder(_matrix.Column(term))));
        for (int i = 0; i < missing.Length; i++)
        {
            _gram[missing[i]] = columns[i];
        }

        var offers = new List<Subset>[sets.Count];
        _context.ForEach(sets.Count, i =>
            offers[i] = Neighbours(sets[i], mostTerms), worthThreads: _matrix.Count * sets.Count > WorthThreads);
        sets.ForEach(terms => _expanded.Add(Subset.KeyOf(terms)));
        foreach (Subset offer in offers.SelectMany(list => list))
        {
            while (_levels.Count <= offer.Terms.Length)
            {
                _levels.Add([]);
            }

            Insert(_levels[offer.Terms.Length], offer, _width);
        }
    }

    // Under constraints each addition costs a solve, so those that could gain most come first.
    private static int[] ByGain(
        ReadOnlySpan<double> lengths, ReadOnlySpan<double> correlations, ReadOnlySpan<double> freed, double lost)
    {
        var losses = new double[lengths.Length];
        for (int j = 0; j < losses.Length; j++)
        {
            double along = correlations[j] + freed[j] * lost;
            losses[j] = -along * along / (lengths[j] + freed[j] * freed[j]);
        }

        int[] order = [.. Enumerable.Range(0, losses.Length)];
        Array.Sort(losses, order);
        return order;
    }

    private static void Insert(List<Subset> level, Subset offer, int width)
    {
        int place = 0;
        for (int i = 0; i < level.Count; i++)
        {
            if (level[i].Key == offer.Key)
            {
                return;
            }

            place = level[i].Score <= offer.Score ? i + 1 : place;
        }

        if (!double.IsPositiveInfinity(offer.Score))
        {
            level.Insert(place, offer);
            level.RemoveRange(Math.Min(width, level.Count), Math.Max(level.Count - width, 0));
        }
    }

    // In the set's own orthonormal coordinates, every addition, and every swap for one member, is one pass over the terms.
    private List<Subset> Neighbours(int[] terms, int mostTerms)
    {
        var equations = new NormalEquations(Array.ConvertAll(terms, a => Array.ConvertAll(terms, b => _gram[a][b])));
        if (!equations.HasFullRank)
        {
            return [];
        }

        double[] explained = equations.Forward(Array.ConvertAll(terms, term => _correlations[term]));
        double squares = _total - Kernels.Dot(explained, explained);
        using var scratch = new Scratch(terms.Length + 2, _matrix.Count);
        Span<double> lengths = scratch[terms.Length], correlations = scratch[terms.Length + 1];
        var weights = new double[terms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            ReadOnlySpan<double> lower = equations.Lower(i);
            Kernels.Scale(lower, -lower[i], weights);
            weights[i] = lower[i];
            _gram[terms[i]].CopyTo(scratch[i]);
            Kernels.Mix(scratch.From(0), weights.AsSpan(0, i + 1), scratch[i]);
        }

        Kernels.Mix(scratch.From(0), explained, correlations);
        Kernels.Combine(_correlations, 1, correlations, -1, correlations);
        Span<double> coordinates = scratch.From(0)[..(terms.Length * _matrix.Count)];
        Kernels.SumOfProducts(coordinates, coordinates, lengths);
        Kernels.Combine(_lengths, 1, lengths, -1, lengths);

        List<Subset> Grown()
        {
            using var nothing = new Scratch(1, _matrix.Count);
            nothing[0].Clear();
            return Additions(terms, squares, scratch[terms.Length], scratch[terms.Length + 1], nothing[0], 0, _width);
        }

        List<Subset> Without(int i)
        {
            using var freed = new Scratch(1, _matrix.Count);
            double[] direction = equations.Forward(equations.UnitVector(i));
            Kernels.Scale(direction, 1 / Kernels.Norm(direction), direction);
            Kernels.Mix(scratch.From(i), direction.AsSpan(i), freed[0]);
            double lost = Kernels.Dot(direction, explained), left = squares + lost * lost;
            int[] rest = [.. terms[..i], .. terms[(i + 1)..]];
            List<Subset> swaps = Additions(
                rest, left, scratch[terms.Length], scratch[terms.Length + 1], freed[0], lost, Tuning.Subsets.SwapsPerTerm);
            return [Scored(rest, left), .. swaps];
        }

        var offers = new List<Subset>[terms.Length + 1];
        _context.ForEach(
            offers.Length,
            i => offers[i] = i > 0 ? Without(i - 1) : terms.Length < mostTerms ? Grown() : [],
            worthThreads: _matrix.Count > WorthThreads);
        return [Scored(terms, squares), .. offers.SelectMany(list => list)];
    }

    // Skips whole vectors of terms of which none leaves as little as it is allowed to.
    private int NextPromising(
        int from, ReadOnlySpan<double> lengths, ReadOnlySpan<double> correlations, ReadOnlySpan<double> freed, double lost,
        double squares, double allowed)
    {
        for (; from + Vector<double>.Count < lengths.Length; from += Vector<double>.Count)
        {
            var part = new Vector<double>(freed[from..]);
            Vector<double> length = new Vector<double>(lengths[from..]) + part * part;
            Vector<double> along = new Vector<double>(correlations[from..]) + part * lost;
            Vector<double> needed = new Vector<double>(squares) - allowed * new Vector<double>(_allowances, from);
            if (Vector.GreaterThanAny(along * along, needed * length))
            {
                break;
            }
        }

        return from;
    }

    private List<Subset> Additions(
        int[] terms, double squares, ReadOnlySpan<double> lengths, ReadOnlySpan<double> correlations, ReadOnlySpan<double> freed,
        double lost, int most)
    {
        List<Subset> found = [];
        int[] costs = _matrix.Costs;
        int spent = Cost(terms), size = terms.Length + 1;
        double bar = size < _levels.Count && _levels[size].Count >= _width ? _levels[size][^1].Score : double.PositiveInfinity;

        // The sum of squares that a term without symbols may leave, so that the loop takes no logarithm.
        double Allowed(double score) => ComplexityPenalty.SumOfSquares(_matrix.Weighted, score - _penalty.Of(size, spent));

        double allowed = Allowed(bar);
        int[]? order = Excess is null ? null : ByGain(lengths, correlations, freed, lost);
        for (int place = 0, solves = 0; place < costs.Length && solves < Tuning.Bounded.SolvesPerSet; place++)
        {
            place = order is null ? NextPromising(place, lengths, correlations, freed, lost, squares + _floor, allowed) : place;
            int j = order?[place] ?? place;
            double length = lengths[j] + freed[j] * freed[j], along = correlations[j] + freed[j] * lost;
            if (along * along > (squares + _floor - allowed * _allowances[j]) * length && length > Dependent
                && Array.IndexOf(terms, j) < 0)
            {
                int before = ~terms.AsSpan().BinarySearch(j);
                int[] grown = [.. terms.AsSpan(0, before), j, .. terms.AsSpan(before)];
                Subset offer = Scored(grown, squares - along * along / length);
                solves += order is not null && double.IsFinite(offer.Score) ? 1 : 0;
                Insert(found, offer, most);
                if (found.Count == most)
                {
                    allowed = Allowed(Math.Min(bar, found[^1].Score));
                }
            }
        }

        return found;
    }
}
