using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;

namespace Tensite.Closures;

/// <summary>Some groups, each with its positive number, and the sum of squares that a blend leaves with them.</summary>
internal sealed record GroupSum(Expression[] Groups, double[] Numbers, double SumOfSquares);

/// <summary>
/// A beam search for the groups in a blend's sum. At each row the data asks for one factor on the damped part, so a fit is one of
/// a scalar. The numbers are fitted as logarithms, which keeps them positive.
/// </summary>
internal sealed class DenominatorSearch
{
    // A new group starts as this share of the sum, and a logarithm moves by at most this much in a step.
    private const double FirstShare = 0.3, LongestStep = 1.5;

    // Damps the steps of a group that is on its way out.
    private const double Damping = 1e-4;

    private readonly Blend _blend;
    private readonly RunContext _context;
    private readonly double[] _weights, _wanted, _start;
    private readonly Dictionary<Expression, double[]> _values = [];

    public DenominatorSearch(Blend blend, WeightedSample weighted, RunContext context)
    {
        (_blend, _context) = (blend, context);
        int count = weighted.Sample.Count;
        int[] rows = RandomStream.For(0).Sample(count, Tuning.Limits.Rows);
        double[] Chosen(double[] column) => Array.ConvertAll(rows, row => column[row]);
        var known = new Law(blend.Rest.Terms.Where(term => term.Coefficient is not null));
        double[] damped = weighted.Weigh(blend.Damped), left = new LawFit(weighted, known).Residual;
        _weights = Array.ConvertAll(Chosen(Columns.PointwiseDot(damped, damped, count)), Math.Sqrt);
        _wanted =
            [.. Chosen(Columns.PointwiseDot(damped, left, count)).Zip(_weights, (along, size) => size > 0 ? along / size : 0)];
        _start = Chosen(weighted.Sample.Values(1 + (blend.Ratio ?? 0))[0]);
        foreach (Expression group in blend.Groups)
        {
            _values[group] = Chosen(weighted.Sample.Values(group)[0]);
        }
    }

    /// <summary>For one group, two and so on, the best sums, best first. It ends when a further group gains little.</summary>
    public IEnumerable<List<GroupSum>> Levels()
    {
        List<GroupSum> beam = [Fit([], [], 0)];
        for (int size = 1; size <= Tuning.Limits.MostGroups && !_context.MustStop; size++)
        {
            IReadOnlyList<Expression> offered = size == 1 ? _blend.Leaders ?? _blend.Groups : _blend.Groups;
            var trials = beam.SelectMany(parent => offered.Except(parent.Groups).Select(group => (Parent: parent, Group: group)))
                .ToList();
            var fitted = new GroupSum[trials.Count];
            _context.ForEach(fitted.Length, i => fitted[i] = Extend(trials[i].Parent, trials[i].Group));
            double needed = (1 - Tuning.Prediction.RelativeGain) * beam[0].SumOfSquares;
            bool mustLead = size == 1 && _blend.Leaders is not null;
            beam = [.. fitted.Where(sum => sum.SumOfSquares < (mustLead ? double.MaxValue : needed))
                .OrderBy(sum => Math.Log(sum.SumOfSquares) + Tuning.Limits.PricePerSymbol * sum.Groups.Sum(Complexity.Of))
                .DistinctBy(sum => string.Join('+', sum.Groups.Select(group => group.Text).Order(StringComparer.Ordinal)))
                .Take(Tuning.Limits.BeamWidth)];
            if (beam.Count == 0)
            {
                break;
            }

            yield return beam;
        }
    }

    private GroupSum Extend(GroupSum parent, Expression group)
    {
        double[] sums = Sums(parent.Groups, parent.Numbers), values = _values[group];
        double[] effect = Columns.Product(Factors(sums), _weights), relative = new double[sums.Length];
        Kernels.Divide(values, sums, relative);
        double number = FirstShare * Kernels.Norm(effect) / Kernels.Norm(Columns.Product(effect, relative));
        return Fit(
            [.. parent.Groups, group], [.. parent.Numbers, number], Tuning.Limits.Steps * (parent.Groups.Length == 0 ? 2 : 1));
    }

    private GroupSum Fit(Expression[] groups, double[] numbers, int steps)
    {
        var best = new GroupSum(groups, numbers, double.PositiveInfinity);
        for (int step = 0; ; step++)
        {
            double[] sums = Sums(groups, numbers), prediction = Columns.Product(Factors(sums), _weights);
            double[] residual = Columns.Difference(_wanted, prediction);
            double squares = Kernels.Dot(residual, residual);
            best = squares < best.SumOfSquares ? new GroupSum(groups, numbers, squares) : best;
            if (step == steps || !double.IsFinite(squares))
            {
                return best;
            }

            Kernels.Divide(prediction, sums, prediction);
            double[][] slopes = Array.ConvertAll(groups, group => Columns.Product(prediction, _values[group]));
            double[] norms = Array.ConvertAll(slopes, slope => Kernels.Norm(slope));
            double[][] gram =
                [.. NormalEquations.Gram(slopes).Select((row, i) => row.Select((x, j) => x / (norms[i] * norms[j])).ToArray())];
            double[] move = new NormalEquations(gram, Damping)
                .Solve([.. slopes.Select((slope, j) => Kernels.Dot(slope, residual) / norms[j])]);
            numbers = [.. numbers.Select((number, j) =>
                number * Math.Exp(Math.Clamp(-move[j] / (_blend.Power * norms[j] * number), -LongestStep, LongestStep)))];
        }
    }

    private double[] Sums(Expression[] groups, double[] numbers)
    {
        double[] sums = [.. _start];
        for (int j = 0; j < groups.Length; j++)
        {
            Kernels.AddScaled(_values[groups[j]], numbers[j], sums);
        }

        return sums;
    }

    // The power is 1 or 1/2, of either sign.
    private double[] Factors(double[] sums)
    {
        double[] factors = [.. sums];
        if (Math.Abs(_blend.Power) < 1)
        {
            Kernels.Sqrt(factors, factors);
        }

        if (_blend.Power > 0)
        {
            Kernels.Divide(Columns.Filled(factors.Length, 1), factors, factors);
        }

        return factors;
    }
}
