using System.Collections.Concurrent;
using Tensite.Constraints;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;

namespace Tensite.Closures;

/// <summary>
/// Tells which terms may be added to a core: those that are finite, and leave its equalities and limits as they are. Thousands
/// are asked about, so each costs one evaluation of its scalar factor. Safe to share between threads.
/// </summary>
internal sealed class TermScreen
{
    // Of the size of a term, what a difference quotient leaves of its part in an equality that it does not touch.
    private const double Untouched = 1e-4;

    // Enough probes to meet each end of each range.
    private const int ProbesForPoles = 200;

    private readonly ConstraintChecker _checker;
    private readonly Probes _probes;
    private readonly double[] _scales;
    private readonly ConcurrentDictionary<string, double[]?> _structures = [];

    /// <param name="checker">The constraints.</param>
    /// <param name="anchor">
    /// The terms that meet the equalities. A term must be negligible beside the rest of a limit's law.
    /// </param>
    public TermScreen(ConstraintChecker checker, Law anchor)
    {
        double[] Sizes(Asymptote limit, Probes probes) =>
            limit.Law is { } law ? probes.Sizes(LimitForms.Beyond(law, anchor) ?? law) : Columns.Filled(probes.Count, 1);

        // For each limit the start and the end of the way, and then probes from all over the ranges.
        IEnumerable<double[]> ways = checker.Limits.SelectMany(limit => limit.Start.Points.Concat(limit.End.Points));
        (_checker, _probes) = (checker, checker.Domain.Of([.. ways, .. checker.Quick.Points.Take(ProbesForPoles)]));
        _scales = [.. checker.Limits.SelectMany(limit => Sizes(limit, limit.Start).Concat(Sizes(limit, limit.End)))];
    }

    public bool Admits(LawTerm term)
    {
        if (_structures.GetOrAdd(term.Structure.Text, _ =>
            LeavesEqualities(term.Structure) ? _probes.Sizes(term.Structure) : null)
            is not { } ofStructure)
        {
            return false;
        }

        double[] sizes = Columns.Product(ofStructure, _probes.Sizes((term with { Structure = 1 }).WithValues()));
        int way = _checker.Moderate.Count;
        bool Vanishes(int start) =>
            sizes[start + way] / _scales[start + way] <= Tuning.Probing.LimitReached * sizes[start] / _scales[start];
        return Array.TrueForAll(sizes, double.IsFinite)
            && Enumerable.Range(0, _scales.Length).Where(p => p / way % 2 == 0).All(Vanishes);
    }

    private bool LeavesEqualities(Expression structure) => _checker.Equalities.All(equality =>
    {
        Probes probes = _checker.Moderate;
        Cut[] tangents = _checker.Tangents(equality, structure, probes.Points);
        double[] sizes = probes.Sizes(structure);
        return Cut.Apply(tangents, probes.Values(structure)).Index()
            .All(along => Math.Abs(along.Item) <= Untouched * Kernels.Norm(tangents[along.Index].Normal) * sizes[along.Index]);
    });
}
