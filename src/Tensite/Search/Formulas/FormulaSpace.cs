using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Search.Formulas.Relations;

namespace Tensite.Search.Formulas;

/// <summary>What all searches for formulas on one sample share, including the libraries, which take time to build.</summary>
internal sealed class FormulaSpace(
    GroupBasis groups, IReadOnlyList<ScalarFunction> functions, ComplexityPenalty penalty, long seed, RunContext context)
{
    private readonly List<PointSet> _pointSets = [];
    private readonly Dictionary<(PointSet, Breadth, Separation?), FactorLibrary> _libraries = [];

    public GroupBasis Groups => groups;

    public IReadOnlyList<ScalarFunction> Functions => functions;

    /// <summary>It rises as longer terms are listed.</summary>
    public ComplexityPenalty Penalty { get; set; } = penalty;

    public RunContext Context => context;

    /// <summary>At most so many of the rows, at random.</summary>
    public PointSet Points(int[] usable, int most)
    {
        PointSet? known =
            _pointSets.Find(points => points.Count == Math.Min(most, usable.Length) && !points.Rows.Except(usable).Any());
        if (known is null)
        {
            int[] rows = Array.ConvertAll(RandomStream.For(seed, most).Sample(usable.Length, most), index => usable[index]);
            _pointSets.Add(known = new PointSet(groups, rows));
        }

        return known;
    }

    /// <summary>All the rows in random order, so that any first few are a sample.</summary>
    public PointSet Shuffled(int[] usable)
    {
        RandomStream random = RandomStream.For(seed, usable.Length);
        return new PointSet(groups, [.. usable.OrderBy(_ => random.NextDouble())]);
    }

    /// <param name="points">Where the brackets are compared.</param>
    /// <param name="breadth">How many groups serve.</param>
    /// <param name="separation">Groups with inputs that it separates come later.</param>
    public FactorLibrary Library(PointSet points, Breadth breadth, Separation? separation = null)
    {
        if (!_libraries.TryGetValue((points, breadth, separation), out FactorLibrary? library))
        {
            int Wait(Powers group) => group.Cost + Tuning.Relations.SymbolsPerSeparated * separation!.Separated(group);
            Powers[] listed = separation is null ? groups.Listed : [.. groups.Listed.OrderBy(Wait)];
            _libraries[(points, breadth, separation)] = library = new FactorLibrary(points, listed, functions, breadth, context);
        }

        return library;
    }
}
