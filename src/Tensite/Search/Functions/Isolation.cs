using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;

namespace Tensite.Search.Functions;

/// <summary>
/// Splits a tensor law into scalar ones. A point has several components, so where the target is a sum of a few structures,
/// their scalar factors can be solved for at each point, and each factor searched without the others in the way.
/// </summary>
internal sealed class Isolation(WeightedSample weighted)
{
    private const int BeamWidth = 3;

    // The drop in the mean logarithm of the points' residual variance for which a structure, and each symbol, is worth having.
    private const double PerStructure = 0.35;
    private const double PerSymbol = 0.03;

    private int Points => weighted.Sample.Count;

    private int Components => weighted.Observations / Points;

    /// <summary>The few structures that span the target at every point.</summary>
    /// <param name="candidates">What to choose from.</param>
    /// <param name="likely">The structures of the best law so far, the largest first.</param>
    public IReadOnlyList<Expression> Structures(IReadOnlyList<Expression> candidates, IReadOnlyList<Expression> likely)
    {
        List<Span> beam = [new Span([], [], weighted.Target, double.PositiveInfinity)];
        Span best = beam[0];
        for (int size = 1; size < Components && size <= best.Structures.Length + 2; size++)
        {
            Span[] spans = [.. beam.SelectMany(span => candidates.Select(structure => Extend(span, structure))).OfType<Span>()
                .OrderBy(span => span.Score).DistinctBy(span => span.Key)];

            // The inputs themselves stay in the running: two of them may span together what neither resembles alone.
            IEnumerable<Span> plain = spans.Where(span => span.Structures.All(structure => Complexity.Of(structure) <= 1));
            beam = [.. spans.Take(BeamWidth).Union(plain.Take(BeamWidth))];
            best = beam.Count > 0 && beam[0].Score < best.Score ? beam[0] : best;
        }

        // The last direction cannot be tested, since anything fills it. The best law tells whether it is needed.
        bool open = best.Structures.Length == Components - 1 && Kernels.Dot(best.Residual, best.Residual) > 10 * weighted.Floor;
        Span? completed = open ? likely.Select(structure => Extend(best, structure)).OfType<Span>().FirstOrDefault() : null;
        return (completed ?? best).Structures;
    }

    /// <summary>The scalar problem for one structure's factor, or null if the others leave nothing of that structure.</summary>
    /// <param name="structure">The one to keep.</param>
    /// <param name="others">Columns whose factors are left free at every point.</param>
    /// <param name="target">The weighted target, less any terms that are known in full.</param>
    public WeightedSample? Isolate(Expression structure, IEnumerable<double[]> others, double[] target)
    {
        double[][] basis = others.Aggregate(Array.Empty<double[]>(), (known, column) => [.. known, Direction(column, known)]);
        double[] column = Columns.Scaled(weighted.Structure(structure), 1 / Kernels.Norm(weighted.Structure(structure)));
        double[] direction = Direction(column, basis);
        double[] weights = Columns.PointwiseDot(direction, column, Points);
        int seen = weights.Count(weight => weight != 0);
        return seen < Points / 2
            ? null
            : new WeightedSample(weighted.Sample, Columns.PointwiseDot(direction, target, Points), _ => weights, weighted.Floor, seen);
    }

    private Span? Extend(Span span, Expression structure)
    {
        double[] direction = Direction(weighted.Structure(structure), span.Basis);
        if (Kernels.Dot(direction, direction) < 0.5 * Points)
        {
            return null;
        }

        double[] residual = Remainder(span.Residual, direction), squares = Columns.PointwiseDot(residual, residual, Points);
        Expression[] structures = [.. span.Structures, structure];

        // The logarithm of a variance from few values is too low by about this much.
        double freedom = Math.Max(1, Components - structures.Length), bias = 1 / freedom + 1 / (3 * freedom * freedom);
        double score = squares.Average(square => Math.Log(square / freedom + weighted.Floor / weighted.Observations)) + bias;
        double charge = structures.Sum(own => PerStructure + PerSymbol * Complexity.Of(own));
        return new Span(structures, [.. span.Basis, direction], residual, score + charge);
    }

    private double[] Remainder(double[] column, double[] direction) =>
        Columns.Difference(column, Columns.Product(direction, Columns.PointwiseDot(column, direction, Points)));

    // At each point, the unit vector along what the basis leaves of the column, or zero where it leaves only rounding.
    private double[] Direction(double[] column, double[][] basis)
    {
        column = Columns.Scaled(column, 1 / Kernels.Norm(column));
        double[] rest = basis.Concat(basis).Aggregate(column, Remainder);
        double[] before = Columns.PointwiseDot(column, column, Points), after = Columns.PointwiseDot(rest, rest, Points);
        double tolerance = Math.Pow(Math.Max(30 * weighted.Sample.Resolution, 1e-9), 2);
        return Columns.Product(
            rest, [.. after.Select((square, p) => square > tolerance * before[p] ? 1 / Math.Sqrt(square) : 0)]);
    }

    private sealed record Span(Expression[] Structures, double[][] Basis, double[] Residual, double Score)
    {
        public string Key => string.Join('|', Structures.Select(structure => structure.Text).Order(StringComparer.Ordinal));
    }
}
