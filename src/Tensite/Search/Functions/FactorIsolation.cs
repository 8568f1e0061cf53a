using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>The scalar problem for one structure's factor.</summary>
/// <param name="Families">The listed terms of that structure.</param>
/// <param name="Problem">Has one value for each row.</param>
/// <param name="Weights">What the factor is multiplied by in it.</param>
internal sealed record IsolatedFactor(TermFamily[] Families, WeightedSample Problem, double[] Weights);

/// <summary>
/// Splits a tensor law into scalar ones. A point has several components, so where the target is a sum of a few structures,
/// their scalar factors can be solved for at each point, and each factor searched without the others in the way.
/// </summary>
internal sealed class FactorIsolation(SearchState state, WeightedSample weighted, IReadOnlyList<TermFamily> families)
{
    private int Points => weighted.Sample.Count;

    private int Components => weighted.Observations / Points;

    /// <summary>The weighted target, less the given terms as a fit has them.</summary>
    public static double[] WithoutGivenTerms(LawFit fit)
    {
        double[] given = [.. fit.Law.Terms.Select((term, k) => term.IsGiven ? fit.Coefficients[k] : 0)];
        return Columns.Difference(fit.Weighted.Target, fit.Prediction(given));
    }

    /// <summary>None where a point has too few components.</summary>
    public List<IsolatedFactor> Factors()
    {
        bool hasTensorCurves = state.Given.Terms.Any(term => term.Structure.Rank != weighted.Sample.Target.Rank);
        if (hasTensorCurves || weighted.Observations == Points)
        {
            return [];
        }

        var best = new LawFit(weighted, state.Pool.Best.Law);
        Expression[] structures = state.Prior.Structures?.Select(word => word.Expression).ToArray() ?? SpanningStructures(best);
        double[] target = WithoutGivenTerms(best);
        return [.. structures.Select(structure => Isolate(structure, structures, target)).OfType<IsolatedFactor>()];
    }

    // The few structures that span the target at every point, by a beam search.
    private Expression[] SpanningStructures(LawFit fit)
    {
        Expression[] largestFirst = [.. fit.Law.Terms.Index().Where(term => !term.Item.IsGiven)
            .OrderByDescending(term => Math.Abs(fit.Coefficients[term.Index]) * Kernels.Norm(fit.Terms[term.Index]))
            .Select(term => term.Item.Structure).DistinctBy(structure => structure.Text)];
        IEnumerable<Expression> listed =
            families.Select(family => family.Structure).OrderBy(word => word.Cost).Select(word => word.Expression);
        Expression[] candidates =
            [.. largestFirst.Concat(listed).DistinctBy(structure => structure.Text).Take(Tuning.Isolation.Structures)];

        List<Span> beam = [new Span([], [], weighted.Target, double.PositiveInfinity)];
        Span best = beam[0];
        for (int size = 1; size < Components && size <= best.Structures.Length + Tuning.Subsets.Patience; size++)
        {
            (Span From, Expression Added)[] steps = [.. beam.SelectMany(span => candidates.Select(added => (span, added)))];
            Span[] spans = [.. state.Context.Map(steps, step => Extend(step.From, step.Added)).OfType<Span>()
                .OrderBy(span => span.Score).DistinctBy(span => span.Key)];

            // The inputs themselves stay in the running: two of them may span together what neither resembles alone.
            IEnumerable<Span> plain = spans.Where(span => span.Structures.All(structure => Complexity.Of(structure) <= 1));
            beam = [.. spans.Take(Tuning.Isolation.BeamWidth).Union(plain.Take(Tuning.Isolation.BeamWidth))];
            best = beam.Count > 0 && beam[0].Score < best.Score ? beam[0] : best;
        }

        // The last direction cannot be tested, since anything fills it. The best law tells whether it is needed.
        bool lacksOne = best.Structures.Length == Components - 1;
        bool isExact = Kernels.Dot(best.Residual, best.Residual) <= Tuning.Isolation.ExactOverRounding * weighted.Floor;
        IEnumerable<Span?> completed = lacksOne && !isExact ? largestFirst.Select(structure => Extend(best, structure)) : [];
        return (completed.OfType<Span>().FirstOrDefault() ?? best).Structures;
    }

    // The other structures' factors are left free at every point. Null if they leave nothing of this one at most points.
    private IsolatedFactor? Isolate(Expression structure, Expression[] all, double[] target)
    {
        double[][] basis = [];
        foreach (Expression other in all.Where(other => other != structure))
        {
            basis = [.. basis, Direction(weighted.Structure(other), basis)];
        }

        double[] column = Columns.Scaled(weighted.Structure(structure), 1 / Kernels.Norm(weighted.Structure(structure)));
        double[] direction = Direction(column, basis);
        double[] weights = Columns.PointwiseDot(direction, column, Points),
            values = Columns.PointwiseDot(direction, target, Points);
        int seen = weights.Count(weight => weight != 0);
        TermFamily[] own = [.. families.Where(family => family.Structure.Expression.Text == structure.Text)];
        return own.Length == 0 || seen < Points / 2
            ? null
            : new IsolatedFactor(own, new WeightedSample(weighted.Sample, values, _ => weights, weighted.Floor, seen), weights);
    }

    private Span? Extend(Span span, Expression structure)
    {
        double[] direction = Direction(weighted.Structure(structure), span.Basis);
        if (Kernels.Dot(direction, direction) < Points / 2.0)
        {
            return null;
        }

        double[] residual = Remainder(span.Residual, direction), squares = Columns.PointwiseDot(residual, residual, Points);
        Expression[] structures = [.. span.Structures, structure];

        // The logarithm of a variance from few values is too low by about this much.
        double freedom = Math.Max(1, Components - structures.Length), bias = 1 / freedom + 1 / (3 * freedom * freedom);
        double score = squares.Average(square => Math.Log(square / freedom + weighted.Floor / weighted.Observations)) + bias;
        double needed =
            structures.Sum(own => Tuning.Isolation.GainPerStructure + Tuning.Isolation.GainPerSymbol * Complexity.Of(own));
        return new Span(structures, [.. span.Basis, direction], residual, score + needed);
    }

    private double[] Remainder(double[] column, double[] direction) =>
        Columns.Difference(column, Columns.Product(direction, Columns.PointwiseDot(column, direction, Points)));

    // At each point, the unit vector along what the basis leaves of the column, or zero where it leaves only rounding.
    private double[] Direction(double[] column, double[][] basis)
    {
        column = Columns.Scaled(column, 1 / Kernels.Norm(column));
        double[] rest = basis.Concat(basis).Aggregate(column, Remainder);
        double[] before = Columns.PointwiseDot(column, column, Points), after = Columns.PointwiseDot(rest, rest, Points);
        double tolerance = Math.Pow(Math.Max(Tuning.Isolation.DirectionOverRounding * weighted.Sample.Resolution, 1e-9), 2);
        return Columns.Product(
            rest, [.. after.Select((square, p) => square > tolerance * before[p] ? 1 / Math.Sqrt(square) : 0)]);
    }

    private sealed record Span(Expression[] Structures, double[][] Basis, double[] Residual, double Score)
    {
        public string Key => string.Join('|', Structures.Select(structure => structure.Text).Order(StringComparer.Ordinal));
    }
}
