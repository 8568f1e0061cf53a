using System.Collections.Concurrent;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Functions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search.Formulas;

namespace Tensite.Search.Functions;

/// <summary>
/// The functions of one group that a curve begins as. Edits make richer curves of them. The starting values put a function's bend
/// at quantiles of the data, and its exponent on either side of 0 and of 1, since a fit seldom crosses those.
/// </summary>
internal sealed class CurveLibrary(FunctionSet functions, Sample sample)
{
    private readonly ConcurrentDictionary<Group, Form[]> _common = [], _others = [];

    /// <summary>One proposal for each common function of the group.</summary>
    /// <param name="group">The argument.</param>
    /// <param name="place">Puts a curve into a law.</param>
    public IEnumerable<Proposal> Propose(Group group, Func<Curve, Law> place) =>
        _common.GetOrAdd(group, _ => [.. Of(group)]).Select(form => form.Propose(place));

    /// <summary>With every other function of the table too, which would slow each step of the search for little.</summary>
    public IEnumerable<Proposal> ProposeAll(Group group, Func<Curve, Law> place) =>
        Propose(group, place).Concat(_others.GetOrAdd(group, _ => [.. Others(group)]).Select(form => form.Propose(place)));

    /// <summary>Two powers, or two exponentials, of the group.</summary>
    public IEnumerable<Proposal> ProposePairs(Group group, Func<Curve, Curve, Law> place)
    {
        Proposal Pair(Expression form, double[] values)
        {
            double[][] starts = Array.FindAll(Grid(values, values), start => start[0] < start[1]);
            Curve[] curves = Array.ConvertAll(starts[0], value => new Curve(form).With([value]));
            return new Proposal(place(curves[0], curves[1]), curves, starts);
        }

        Expression g = group.Expression;
        if (functions.Power && group.IsPositive)
        {
            yield return Pair(g.Pow(C()), [-4.3, -1.6, -0.4, 0.4, 1.6, 4.3]);
        }

        if (functions.Exp)
        {
            double largest = Kernels.Largest(sample.Values(g)[0]);
            yield return Pair((C() * g).Apply(Operator.Exp), Columns.Scaled([-40, -14, -5, -1.5, 1, 4], 1 / largest));
        }
    }

    private static Parameter C() => Curve.Constant(1);

    private static double[][] Grid(double[] first, double[]? second = null) =>
        [.. first.SelectMany(a => second?.Select(b => new[] { a, b }) ?? [[a]])];

    private IEnumerable<Form> Of(Group group)
    {
        Expression g = group.Expression;
        if (group.IsPositive && functions.Power)
        {
            yield return new(g.Pow(C()), Grid([0.3, -0.3, 1.3, -1.3]));
        }

        if (group.IsPositive && functions is { Power: true, Rational: true })
        {
            double[] bends = Columns.Quantiles(sample.Values(g)[0], 0.5, 0.15, 0.85, 1), exponents = [1.5, 3, 0.6, -1.5];
            yield return new((1 + C() * g.Pow(C())).Pow(-1),
                [.. exponents.SelectMany(a => bends.Select(bend => new[] { Math.Pow(bend, -a), a }))]);
        }

        if (group.IsPositive && functions.Log)
        {
            yield return new(g.Apply(Operator.Log), [[]]);
        }

        foreach (Form form in group.Powers.SelectMany(Of))
        {
            yield return form;
        }
    }

    // The constant in front of the argument starts where the function bends among the data.
    private IEnumerable<Form> Of(Expression x)
    {
        double[] sizes = Columns.Quantiles(sample.Values(x)[0], 0.1, 0.5, 0.9, 1);
        double[] bends = [1 / sizes[1], 1 / sizes[0], 1 / sizes[2], 0.3 / sizes[3]];
        double[] both = [.. bends, -0.3 / sizes[3], -0.9 / sizes[3]];
        Expression Scaled() => C() * x;
        if (functions.Rational)
        {
            yield return new((1 + Scaled()).Pow(-1), Grid(both));
        }

        if (functions.Power)
        {
            yield return new((1 + Scaled()).Pow(C()), Grid([.. bends[..3], 6 / sizes[0], both[^1]], [-0.4, 0.6, -2, 1.6]));
        }

        if (functions.Sqrt)
        {
            yield return new((1 + Scaled()).Apply(Operator.Sqrt), Grid(both));
            yield return new((1 + Scaled()).Apply(Operator.Sqrt).Pow(-1), Grid(both));
        }

        if (functions.Exp)
        {
            yield return new(Scaled().Apply(Operator.Exp),
                Grid([.. bends.Select(bend => -bend), 0.5 / sizes[3], 4 / sizes[3], -8 / sizes[1]]));
            yield return new(1 - Scaled().Apply(Operator.Exp), Grid([.. bends[..3].Select(bend => -bend), 2 / sizes[3]]));
        }

        if (functions.Exp && functions.Power)
        {
            yield return new((1 - Scaled().Apply(Operator.Exp)).Pow(C()), Grid([.. bends[..3].Select(bend => -bend)], [2]));
        }

        if (functions.Log)
        {
            yield return new((1 + Scaled()).Apply(Operator.Log), Grid(both));
        }

        if (functions.Tanh)
        {
            yield return new(Scaled().Apply(Operator.Tanh), Grid(bends));
        }
    }

    // Each function of the table with its reciprocal and inverse, a power of the distance from a threshold, and the common
    // functions of the root.
    private IEnumerable<Form> Others(Group group)
    {
        Expression g = group.Expression;
        double[] values = sample.Values(g)[0], sizes = Columns.Quantiles(values, 0, 0.1, 0.3, 0.5, 0.7, 0.9, 1);
        foreach (FunctionRow row in functions.Rows.Where(row => row.Operator is not (Operator.Exp or Operator.Tan)))
        {
            IEnumerable<double> scales = row.IsPeriodic ? FactorLibrary.Frequencies(values)
                : double.IsFinite(row.Domain.High) ? [0.99 * row.Domain.High / sizes[^1]]
                : sizes[1..^1].Select(size => 1 / size);
            Expression applied = row.Arity == 1
                ? (C() * g).Apply(row.Operator!.Value)
                : new Operation(row.Operator!.Value, 1, C() * g);

            // A scale inside a logarithm would only hide a plain term, which people write beside it.
            if (row.Operator != Operator.Log)
            {
                yield return new Form(applied, Grid([.. scales]));
            }

            if (functions.Rational && !row.IsPeriodic && row.Price == 1)
            {
                yield return new Form(applied.Pow(-1), Grid([.. scales]));
            }

            if (row.Inverse?.Invoke(C() * g) is { } inverse && IsNew(inverse))
            {
                yield return new Form(inverse, Grid([.. scales, 0.99 / sizes[^1]]));
            }
        }

        if (functions.Power && group.IsPositive)
        {
            yield return new Form(
                (C() * g - 1).Pow(C()), Grid(Columns.Scaled([1.02, 1.3, 4], 1 / sizes[0]), [-0.4, 0.6, -2, 1.6]));
        }

        // Units give a group only up to a power, and the simplest spelling is often the square of the natural one.
        foreach (Form form in group.IsPositive && functions.Sqrt ? Of(group.Power(0.5)) : [])
        {
            yield return form;
        }
    }

    // Whether it is written with several functions, all of them allowed, and so is no row of the table itself.
    private bool IsNew(Expression inverse)
    {
        Operator[] used = [.. inverse.Nodes().OfType<Operation>().Select(node => node.Operator)];
        bool isAllowed =
            used.All(op => op == Operator.Sqrt ? functions.Sqrt : op.Row().Family is null || functions.Rows.Contains(op.Row()));
        return isAllowed && used.Contains(Operator.Add);
    }

    private sealed class Form(Expression expression, double[][] starts)
    {
        private readonly Curve _curve = new(expression);

        public Proposal Propose(Func<Curve, Law> place)
        {
            Curve fresh = _curve.With(starts[0]);
            return new Proposal(place(fresh), [fresh], starts);
        }
    }
}
