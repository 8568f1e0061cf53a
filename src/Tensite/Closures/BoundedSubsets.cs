using System.Collections.Concurrent;
using Tensite.Constraints;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Fitting.Constrained;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Search.Subsets;
using Tensite.Terms;

namespace Tensite.Closures;

/// <summary>
/// Searches for the terms to add to a core. Each set is scored by its fit under one pool of cuts, so the constraints steer the
/// choice. The pool grows only between two searches, and in the order of their best sets, so the threads cannot change the
/// result.
/// </summary>
internal sealed class BoundedSubsets
{
    private readonly SearchState _state;
    private readonly WeightedSample _weighted;
    private readonly ConstraintChecker? _checker;
    private readonly Law _core;
    private readonly double[] _coefficients, _residual;
    private readonly QrFactorization _span;
    private readonly List<Cut> _cuts = [];
    private readonly TermScreen? _screen;

    /// <param name="state">Has the user's prior.</param>
    /// <param name="weighted">The weights to search under.</param>
    /// <param name="checker">The constraints, if there are any.</param>
    /// <param name="anchor">The terms that meet the equalities.</param>
    /// <param name="core">Those, and the terms that reach the limits.</param>
    public BoundedSubsets(SearchState state, WeightedSample weighted, ConstraintChecker? checker, Law anchor, Law core)
    {
        (_state, _weighted, _checker, _core) = (state, weighted, checker, core);
        var fit = new LawFit(weighted, core);
        _coefficients = state.Pool.Find(core)?.Coefficients ?? fit.Coefficients;

        // Under constraints the core keeps its numbers while the terms are chosen.
        _span = checker is null ? fit.Span : new QrFactorization([]);
        _residual = checker is null ? fit.Residual : Columns.Difference(weighted.Target, fit.Prediction(_coefficients));
        _screen = checker is null ? null : new TermScreen(checker, anchor);
    }

    /// <summary>
    /// A little under what the choice by held-out error asks of a term, so that it has longer laws to turn down.
    /// </summary>
    public static ComplexityPenalty PenaltyFor(WeightedSample weighted) =>
        new ComplexityPenalty(Tuning.Prediction.RelativeGain / 2, Tuning.Prediction.GainPerSymbol * 4)
            .Times(weighted.Observations);

    /// <summary>The best laws of each length, and the best one's score. Lower is better.</summary>
    public (IReadOnlyList<Law> Laws, double Score) Search(IReadOnlyList<TermFamily> families, int width, int mostTerms)
    {
        // In the wide search, further terms may be damped as the core is.
        Curve[][] multipliers = width > Tuning.Bounded.ScanWidth && _core.OwnCurves.Any() ? [[], [.. _core.OwnCurves]] : [[]];
        var matrix = new TermMatrix(_weighted, families, multipliers, _state.Prior.Allows, _state.Context);
        Law LawOf(Subset subset) => new([.. _core.Terms, .. subset.Terms.Select(matrix.Term)]);
        var sizes = new ConcurrentDictionary<int, double>();
        HashSet<long> examined = [], refused = [];
        for (int repeat = 1; ; repeat++)
        {
            var search = new SubsetSearch(matrix, _span, _residual, PenaltyFor(_weighted), _state.Context)
            {
                Excess = _checker is null ? null : Excess(matrix, sizes, refused),
            };
            search.Run(width, Math.Min(mostTerms, _state.Prior.MostTerms - _core.Terms.Length), [[]]);
            List<Subset> finalists = [.. search.Levels.Skip(1).SelectMany(level => level.Take(Tuning.Bounded.Finalists))
                .Where(subset => double.IsFinite(subset.Score))];
            bool hasLearnt = false;
            if (_checker is not null && repeat < Tuning.Bounded.MostRepeats && !_state.Context.MustStop)
            {
                foreach (Subset leader in finalists.DistinctBy(subset => subset.Terms.Length)
                    .Where(subset => examined.Add(subset.Key)))
                {
                    hasLearnt |= Learn(_checker, LawOf(leader), leader, refused);
                }
            }

            if (!hasLearnt)
            {
                return ([.. finalists.Select(LawOf)], search.Best.Score);
            }
        }
    }

    // Fits the coefficients of a leading set under all constraints, and tells whether the pool had made it look better than it
    // is.
    private bool Learn(ConstraintChecker checker, Law law, Subset subset, HashSet<long> refused)
    {
        law = law.Curves.Aggregate(law, (frozen, curve) =>
            frozen.Replace(curve, new Curve(curve.Substitute(i => curve.Values[i]))));
        var free = new LawFit(_weighted, law);
        if (new CuttingPlanes(checker).Solve(_weighted, law, free.Coefficients, thoroughly: false, _cuts) is not { } fit)
        {
            return refused.Add(subset.Key);
        }

        // Tangents at the final numbers have all their digits, which those at a wild start may lack.
        Expression sum = fit.Law.Sum(fit.Coefficients);
        _cuts.AddRange([.. fit.Active.Except(_cuts).GroupBy(cut => cut.Requirement)
            .SelectMany(cuts => checker.Tangents(cuts.Key, sum, [.. cuts.Select(cut => cut.Point)]))]);
        double[] residual = Columns.Difference(_weighted.Target, new LawFit(_weighted, fit.Law).Prediction(fit.Coefficients));
        return Kernels.Dot(residual, residual) > (1 + Tuning.Prediction.RelativeGain / 2) * subset.SumOfSquares;
    }

    // What the present cuts add to the sum of squares of a set. Most terms are never in a promising set, so each is looked at
    // late.
    private Func<Subset, double[][], double[], double> Excess(
        TermMatrix matrix, ConcurrentDictionary<int, double> sizes, HashSet<long> refused)
    {
        Cut[] cuts = [.. _cuts];
        Probes? probes = cuts.Length == 0 ? null : _checker!.Domain.Of(Array.ConvertAll(cuts, cut => cut.Point));
        var inputs = new InputValues(probes?.Inputs ?? [], cuts.Length);
        double[] OnCuts(LawTerm term) => probes is null ? []
            : Columns.Product(
                Cut.Apply(cuts, inputs.Of(term.Structure)), inputs.Of((term with { Structure = 1 }).WithValues())[0]);

        double[] bounds = Array.ConvertAll(cuts, cut => cut.Bound);
        if (probes is not null && _core.Terms.Length > 0)
        {
            bounds = Columns.Difference(bounds, Cut.Apply(cuts, probes.Values(_core.Sum(_coefficients))));
        }

        // The matrix has each term at length 1. A size of zero marks one that may not be used.
        double SizeOf(int j) => matrix.Term(j) is var term && _screen!.Admits(term)
            ? Kernels.Norm(TermColumns.Of(_weighted, new Law([term])).Terms[0])
            : 0;
        var columns = new ConcurrentDictionary<int, double[]?>();
        double[]? ColumnOf(int j) =>
            sizes.GetOrAdd(j, SizeOf) is > 0 and var size ? Columns.Scaled(OnCuts(matrix.Term(j)), 1 / size) : null;
        var known = new ConcurrentDictionary<long, double>();
        return (subset, gram, slope) => known.GetOrAdd(subset.Key, key =>
        {
            double[]?[] own = Array.ConvertAll(subset.Terms, j => columns.GetOrAdd(j, ColumnOf));
            bool isUsable = !refused.Contains(key) && Array.TrueForAll(own, column => column is not null);
            return (isUsable ? QuadraticProgram.Solve(gram, slope, own!, bounds)?.Excess : null) ?? double.PositiveInfinity;
        });
    }
}
