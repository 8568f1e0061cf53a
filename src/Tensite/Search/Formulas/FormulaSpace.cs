using Tensite.Execution;
using Tensite.Fitting;

namespace Tensite.Search.Formulas;

/// <summary>What all searches for formulas on one sample share, including the libraries, which take time to build.</summary>
internal sealed class FormulaSpace(
    GroupBasis groups, IReadOnlyList<ScalarFunction> functions, ComplexityPenalty penalty, long seed, RunContext context)
{
    private readonly List<PointSet> _pointSets = [];
    private readonly Dictionary<(PointSet, Breadth), FactorLibrary> _libraries = [];

    public GroupBasis Groups => groups;

    public IReadOnlyList<ScalarFunction> Functions => functions;

    public ComplexityPenalty Penalty => penalty;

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

    public FactorLibrary Library(PointSet points, Breadth breadth) =>
        _libraries.TryGetValue((points, breadth), out FactorLibrary? known)
            ? known
            : _libraries[(points, breadth)] = new FactorLibrary(points, functions, breadth, context);
}
