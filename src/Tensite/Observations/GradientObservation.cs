using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Observations;

/// <summary>Knows how the scalars that a potential is built from change with its argument.</summary>
internal interface IChainRule
{
    /// <summary>The components of the derivative, or null if the scalar does not depend on the argument.</summary>
    /// <param name="scalar">A symbol, or a function of vectors and tensors.</param>
    /// <param name="inputs">The inputs at the rows.</param>
    double[][]? GradientOf(Expression scalar, InputValues inputs);
}

/// <summary>
/// The law is a scalar potential, and what was measured is its derivative. The gradient of each invariant is observed once, and
/// the column of any term then follows by the chain rule.
/// </summary>
/// <param name="ofDerivative">What was measured of the derivative.</param>
/// <param name="rule">Gives the gradients.</param>
internal sealed class GradientObservation(PointwiseObservation ofDerivative, IChainRule rule) : Observation
{
    private static readonly Symbol First = Scalar("a"), Last = Scalar("b"), Result = Scalar("value");
    private static readonly ConcurrentDictionary<Operator, Expression[]> Partials = [];

    private readonly ConditionalWeakTable<InputValues, ConcurrentDictionary<string, Dual>> _leaves = [];

    public PointwiseObservation OfDerivative => ofDerivative;

    public IChainRule Rule => rule;

    public override int RowCount => ofDerivative.RowCount;

    public override double[] Measured => ofDerivative.Measured;

    public override IReadOnlyList<Channel> Channels => ofDerivative.Channels;

    public override double Resolution => ofDerivative.Resolution;

    public override Observation Reported => ofDerivative.Reported is var other && other == ofDerivative ? this : Over(other);

    public override double[] Observe(Expression term, InputValues inputs)
    {
        var column = new double[Measured.Length];
        foreach ((double[] gradient, double[] factor) in Evaluate(term, inputs).Slopes)
        {
            Columns.AddProduct(factor, gradient, column);
        }

        return column;
    }

    public override Observation Rows(int[] rows) => Over(ofDerivative.Rows(rows));

    public override Observation Slice(int start, int end) => Over(ofDerivative.Slice(start, end));

    private static Symbol Scalar(string name) => new(name, TensorType.Scalar());

    // A column of one value is a constant.
    private static double[] Calculate(Operator op, double[] a, double[] b)
    {
        double[] values = Columns.Unset(Math.Max(a.Length, b.Length));
        double[] Whole(double[] column) => column.Length == values.Length ? column : Columns.Filled(values.Length, column[0]);
        if (op == Operator.Power && b is [var exponent] && Operations.IsSmall(exponent))
        {
            Operations.Raise(a, exponent, values);
        }
        else
        {
            Operations.Apply(op, Whole(a), Whole(b), values);
        }

        return values;
    }

    private static double[] Partial(Expression partial, double[] a, double[] b, double[] value) =>
        partial.ConstantValue is { } constant ? [constant]
        : partial is not Operation operation ? (partial == First ? a : partial == Last ? b : value)
        : Calculate(
            operation.Operator,
            Partial(operation.Arguments[0], a, b, value),
            operation.Arguments.Count > 1 ? Partial(operation.Arguments[1], a, b, value) : [0]);

    private static void Add(List<Slope> slopes, Slope inner, double[] partial)
    {
        double[] factor = partial.Length == 1 ? Columns.Scaled(inner.Factor, partial[0]) : Columns.Product(inner.Factor, partial);
        if (slopes.Find(slope => slope.Gradient == inner.Gradient) is { } known)
        {
            Kernels.AddScaled(factor, 1, known.Factor);
        }
        else
        {
            slopes.Add(inner with { Factor = factor });
        }
    }

    private GradientObservation Over(Observation other) => new((PointwiseObservation)other, rule);

    private Dual Evaluate(Expression scalar, InputValues inputs)
    {
        if (scalar.ConstantValue is { } constant)
        {
            return new Dual([constant], []);
        }

        if (scalar is not Operation operation || operation.Arguments[0].Rank > 0 || operation.Operator.Row().Derivative is null)
        {
            return _leaves.GetOrCreateValue(inputs).GetOrAdd(scalar.Text, _ => Leaf(scalar, inputs));
        }

        Dual[] parts = [.. operation.Arguments.Select(part => Evaluate(part, inputs))];
        (double[] a, double[] b) = (parts[0].Values, parts[^1].Values);
        double[] value = Calculate(operation.Operator, a, b);
        List<Slope> slopes = [];
        Expression[] partials = Partials.GetOrAdd(operation.Operator, op => op.Row().Derivative!(First, Last, Result));
        for (int i = 0; i < parts.Length; i++)
        {
            if (parts[i].Slopes.Count > 0)
            {
                double[] factor = Partial(partials[i], a, b, value);

                // Exactly at a kink, the mean of the two sides.
                bool hasKink = operation.Operator is Operator.Min or Operator.Max;
                factor = hasKink ? Array.ConvertAll(factor, side => double.IsNaN(side) ? 0.5 : side) : factor;
                parts[i].Slopes.ForEach(inner => Add(slopes, inner, factor));
            }
        }

        return new Dual(value, slopes);
    }

    private Dual Leaf(Expression scalar, InputValues inputs) => new(
        inputs.Of(scalar)[0],
        rule.GradientOf(scalar, inputs) is { } gradient ? [new(ofDerivative.Apply(gradient), Columns.Filled(RowCount, 1))] : []);

    // A scalar at each row, and how it changes with each invariant.
    private sealed record Dual(double[] Values, List<Slope> Slopes);

    // The column that the observation shows of an invariant's gradient, and what multiplies it at each row.
    private sealed record Slope(double[] Gradient, double[] Factor);
}
