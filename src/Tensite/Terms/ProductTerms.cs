using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Units;

namespace Tensite.Terms;

/// <summary>The products of the inputs: every unit-consistent monomial times structure, cheapest first.</summary>
/// <param name="task">The inputs, and what the target is like.</param>
/// <param name="sample">Shows which products vanish, and gives the monomials their values.</param>
/// <param name="context">The reasons to stop.</param>
/// <param name="structures">A template's structures, in place of all possible ones.</param>
internal sealed class ProductTerms(RegressionTask task, Sample sample, RunContext context, IReadOnlyList<Word>? structures = null)
    : ITermSource
{
    private readonly Vocabulary _vocabulary = new(task, sample, structures, context);
    private readonly List<TermFamily[]> _levels = [];
    private MonomialSolver? _solver;
    private int _atoms;

    public RegressionTask Task => task;

    public Sample Sample => sample;

    public RunContext Context => context;

    /// <summary>The scalars of the monomials that have been listed so far.</summary>
    public IReadOnlyList<Atom> Atoms => _vocabulary.Atoms;

    public double Growth =>
        _levels.Select((level, cost) => Math.Log(1 + level.Sum(family => family.Count)) / (cost + 1)).DefaultIfEmpty().Max();

    public IReadOnlyList<TermFamily> List(TermBudget budget)
    {
        (int most, int[]? rows, int depth) = (budget.Most, budget.Rows, DepthFor(budget));

        // Where the last cost does not fit, every structure gives up the same share of it.
        int whole = depth == 0 ? 0 : Total(depth - 1);
        double share = Math.Min(1, (double)(most - whole) / Math.Max(1, Total(depth) - whole));
        var families = _levels[depth].Select(family =>
        {
            int cheaper = CountUpTo(family.Monomials, depth - 1 - family.Structure.Cost);
            return family with { Count = cheaper + (int)Math.Ceiling(share * (family.Count - cheaper)) };
        }).Where(family => family.Count > 0).ToList();
        var values = families.GroupBy(family => family.Monomials).ToDictionary(
            same => same.Key,
            same => MonomialColumns.Of(same.Key.Take(same.Max(family => family.Count)), sample.Count, rows));
        return [.. families.Select(family => family with { Values = values[family.Monomials] })];
    }

    /// <summary>The structures of up to so many inputs, or all of a template's.</summary>
    public IEnumerable<Word> Structures(int degree)
    {
        _vocabulary.Grow(degree);
        return structures ?? [.. _vocabulary.Structures.Where(word => word.Cost <= degree)];
    }

    /// <summary>Monomials without a unit, or whose unit a material constant could cancel, cheapest first.</summary>
    public IEnumerable<PowerProduct> PureNumbers(int mostCost) => task.CoefficientUnits
        .SelectMany(unit => Solver(mostCost).Solve(unit.Pow(-1), mostCost)).OrderBy(monomial => monomial.Cost);

    /// <summary>The cheapest pure numbers that vary in the data.</summary>
    public List<PowerProduct> CheapestPureNumbers(int most, int mostCost)
    {
        List<PowerProduct> numbers = [];
        for (int cost = 1; cost <= mostCost && numbers.Count < most && !context.MustStop; cost++)
        {
            numbers.AddRange(PureNumbers(cost).Where(number => number.Cost == cost && number.Varies).Take(most - numbers.Count));
        }

        return numbers;
    }

    /// <summary>The same, as the terms of a scalar.</summary>
    public TermFamily ListPureNumbers(int most, int[] rows)
    {
        List<PowerProduct> numbers = CheapestPureNumbers(most, Tuning.Listing.LongestGroup);
        return new TermFamily(
            new Word(1, Dimension.None), numbers, MonomialColumns.Of(numbers, sample.Count, rows), numbers.Count);
    }

    // By bisection, as the cheapest come first.
    private static int CountUpTo(IReadOnlyList<PowerProduct> monomials, int cost)
    {
        (int low, int high) = (0, monomials.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = monomials[middle].Cost <= cost ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private int DepthFor(TermBudget budget)
    {
        for (int depth = 0; ; depth++)
        {
            // Where the units leave no short term at all, longer ones are the only hope.
            int total = Total(depth), deepest = total == 0 ? 2 * Tuning.Listing.MostSymbols : budget.MostSymbols;
            if (total >= Math.Min(budget.Enough, budget.Most) || depth >= deepest || context.MustStop)
            {
                return depth;
            }
        }
    }

    private int Total(int depth)
    {
        while (_levels.Count <= depth)
        {
            _levels.Add(Level(_levels.Count));
        }

        return _levels[depth].Sum(family => family.Count);
    }

    private MonomialSolver Solver(int depth)
    {
        _vocabulary.Grow(depth);
        if (_solver is null || _atoms != _vocabulary.Atoms.Count)
        {
            (_solver, _atoms) = (new MonomialSolver(_vocabulary.Atoms, task.Options.MemoryBytes), _vocabulary.Atoms.Count);
        }

        return _solver;
    }

    // The families up to a cost, still without their values.
    private TermFamily[] Level(int depth)
    {
        MonomialSolver solver = Solver(depth);
        Dimension target = task.Problem.Target.Dimension;
        IGrouping<Dimension, Word>[] units =
            [.. _vocabulary.Structures.Where(word => word.Cost <= depth).GroupBy(word => word.Dimension)];
        int Budget(IEnumerable<Word> alike) => context.MustStop ? 0 : depth - alike.Min(structure => structure.Cost);
        solver.Prepare(units.Select(Budget).DefaultIfEmpty().Max());
        var families = new TermFamily[units.Length][];
        void Solve(int u)
        {
            List<PowerProduct> monomials = [.. task.CoefficientUnits
                .SelectMany(unit => solver.Solve(target / units[u].Key / unit, Budget(units[u])))
                .OrderBy(monomial => monomial.Cost)];
            families[u] = [.. units[u].Select(structure =>
                new TermFamily(structure, monomials, MonomialColumns.None, CountUpTo(monomials, depth - structure.Cost)))];
        }

        context.ForEach(units.Length, Solve, worthThreads: solver.IsLarge);
        return [.. families.SelectMany(alike => alike)];
    }
}
