using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>
/// Small changes to the inside of one curve. Each starts from the old values, so it begins as good as the old curve.
/// </summary>
internal sealed class CurveEdits(FunctionSet functions, IReadOnlyList<Group> groups, Sample sample)
{
    /// <summary>The groups in a curve: its largest parts without a constant.</summary>
    public static IEnumerable<Expression> Leaves(Expression node) =>
        node.ConstantValue is not null ? [] : IsFixed(node) ? [node] : node.Arguments.SelectMany(Leaves);

    /// <summary>The parts of a sum, each split into its fitted factor, if it has one, and the rest.</summary>
    public static IEnumerable<(double Factor, Expression Term)> Addends(Expression sum) => sum switch
    {
        Operation { Operator: Operator.Add } => sum.Arguments.SelectMany(Addends),
        Operation { Operator: Operator.Multiply, Arguments: [Parameter factor, var rest] } => [(factor.Value, rest)],
        _ => [(1, sum)],
    };

    /// <summary>
    /// With a fitted exponent rounded, or a summand or an inner factor removed. A plain product of powers is no curve any more.
    /// </summary>
    public static IEnumerable<Expression> Simpler(Expression curve, bool exp) =>
        curve.Nodes().SelectMany(node => Simpler(curve, node, exp));

    private static IEnumerable<Expression> Simpler(Expression curve, Expression node, bool exp) =>
    [
        .. (exp ? AsExponential(node) : []).Select(simpler => Rewrite(curve, node, simpler)),
        .. WithKinkAtZero(node).Concat(WithoutInnerFactor(node)).Select(simpler => Rewrite(curve, node, simpler)),
        .. WithRoundedPower(node).Select(simpler => Tidy(Rewrite(curve, node, simpler))),
        .. WithoutSummand(node).Select(simpler => Rewrite(curve, node, simpler))
            .Where(rest => rest.Nodes().OfType<Symbol>().Any()).Select(Tidy),
    ];

    /// <summary>The listed groups of which a curve holds a power.</summary>
    public IEnumerable<Group> GroupsIn(Expression curve) => Leaves(curve)
        .Select(leaf => leaf is Operation { Operator: Operator.Log } ? leaf.Arguments[0] : leaf)
        .Select(leaf => Group.DirectionOf(sample.Values(leaf)[0]))
        .SelectMany(direction => groups.Where(group => Math.Abs(Kernels.Dot(group.Direction, direction)) > 1 - 1e-9))
        .Distinct();

    public IEnumerable<Expression> Richer(Expression curve)
    {
        IEnumerable<Expression> inner =
            Summands(curve).SelectMany(summand => Inner(summand).Select(other => Rewrite(curve, summand, other)));
        return FreedExponents(curve).Concat(Outer(curve)).Concat(Wrapped(curve)).Concat(inner);
    }

    // A high power of 1 + c*x is an exponential.
    private static IEnumerable<Expression> AsExponential(Expression node)
    {
        if (node is not Operation { Operator: Operator.Power, Arguments: [var sum, Parameter power] }
            || Math.Abs(power.Value) <= Tuning.Curves.ExponentialPower)
        {
            return [];
        }

        Expression Scaled((double Factor, Expression Term) addend) => Curve.Constant(addend.Factor * power.Value) * addend.Term;
        return Addends(sum).ToArray() is [{ Term.ConstantValue: 1 }, _, ..] addends
            ? [addends[1..].Select(Scaled).Aggregate((a, b) => a + b).Apply(Operator.Exp)]
            : [];
    }

    private static IEnumerable<Expression> WithKinkAtZero(Expression node) =>
        node is Operation { Operator: Operator.Max, Arguments: [Number, Operation { Arguments: [Parameter c, var signed] }] }
            ? [new Operation(c.Value > 0 ? Operator.Max : Operator.Min, 0, signed)]
            : [];

    private static IEnumerable<Expression> WithRoundedPower(Expression node) =>
        node is Operation { Operator: Operator.Power, Arguments: [var root, Parameter exponent] }
            ? new[] { Math.Round(exponent.Value), Math.Round(2 * exponent.Value) / 2 }.Distinct()
                .Where(rounded => Math.Abs(rounded) is > 0 and <= Tuning.Curves.HighestRoundedPower)
                .Select(rounded => rounded == 1 ? root : root.Pow(rounded))
            : [];

    private static IEnumerable<Expression> WithoutInnerFactor(Expression node) =>
        node is Operation { Operator: Operator.Multiply or Operator.Divide, Arguments: [not Parameter and var plain, var nested] }
        && !IsFixed(nested)
            ? [plain]
            : [];

    // Without the 1 beside it, a constant factor has nothing left to tell.
    private static IEnumerable<Expression> WithoutSummand(Expression node) => node switch
    {
        Operation { Operator: Operator.Add, Arguments: [Number one, Operation { Arguments: [Parameter, var x] }] } => [one, x],
        Operation { Operator: Operator.Add } => node.Arguments,
        _ => [],
    };

    private static bool IsFixed(Expression node) => !node.HasParameter;

    private static Expression Rewrite(Expression root, Expression node, Expression replacement) =>
        root.Replace(other => other == node ? replacement : null);

    private static Expression Tidy(Expression curve) => curve.Replace(node =>
        node.ConstantValue is null && IsFixed(node) && !node.Nodes().Any(below => below is Operation { Operator: Operator.Add })
            ? PowerProduct.Canonical(node)
            : Reciprocated(node) is { } once && Reciprocated(once) is { } twice ? Tidy(twice) : null);

    private static Expression? Reciprocated(Expression node) =>
        node is Operation { Operator: Operator.Power, Arguments: [var root, { ConstantValue: -1 }] } ? root : null;

    private static IEnumerable<Operation> Summands(Expression curve) =>
        curve.Nodes().OfType<Operation>().Where(node => node is { Operator: Operator.Multiply, Arguments: [Parameter, _] });

    // A power of a power, or one under a logarithm, would be a constant that the data cannot fix.
    private IEnumerable<Expression> FreedExponents(Expression curve)
    {
        foreach (Expression leaf in functions.Power ? Leaves(curve) : [])
        {
            bool hasPower = curve.Nodes().Any(
                node => node is Operation { Operator: Operator.Power or Operator.Log } && node.Arguments[0] == leaf);
            if (leaf != curve && !hasPower && sample.Values(leaf)[0].All(value => value >= 0))
            {
                // The exponent goes on the group itself, where the leaf is already a power of one.
                (Expression root, double power) = groups.Where(group => group.IsPositive)
                    .SelectMany(group => Group.Exponents
                        .Where(exponent => group.Power(exponent).Text == leaf.Text)
                        .Select(exponent => (group.Expression, exponent)))
                    .FirstOrDefault((leaf, 1));
                yield return Rewrite(curve, leaf, root.Pow(Curve.Constant(power)));
            }
        }
    }

    // The whole curve to another power.
    private IEnumerable<Expression> Outer(Expression curve)
    {
        (Expression inner, double? exponent) = curve is Operation { Operator: Operator.Power }
            ? (curve.Arguments[0], curve.Arguments[1].ConstantValue)
            : (curve, 1);
        (inner, exponent) = inner is Operation { Operator: Operator.Sqrt }
            ? (inner.Arguments[0], exponent / 2)
            : (inner, exponent);
        if (exponent is not { } value || inner is Operation { Operator: Operator.Exp })
        {
            yield break;
        }

        if (functions.Power)
        {
            yield return inner.Pow(Curve.Constant(value));
        }

        double[] related = [2 * value, -value, -2 * value];
        foreach (double whole in related.Where(whole => whole % 1 == 0 && whole != 1 && (whole > 0 || functions.Rational)))
        {
            yield return inner.Pow(whole);
        }

        if (inner is Operation { Operator: Operator.Log, Arguments: [var argument] } && IsFixed(argument))
        {
            yield return Rewrite(curve, argument, Curve.Constant(1) * argument);
        }
    }

    // The whole curve as the argument of another function, which begins nearly linear.
    private IEnumerable<Expression> Wrapped(Expression curve)
    {
        var current = new Curve(curve);
        double largest = Kernels.Largest(sample.TapeOf(current).Value(current.Values));
        Expression Scaled(double size) => Curve.Constant(size / largest) * curve;
        (bool Allowed, Expression Form)[] forms =
        [
            (functions.Tanh, Scaled(1).Apply(Operator.Tanh)),
            (functions.Log, (1 + Scaled(0.9)).Apply(Operator.Log)),
            (functions.Exp, Scaled(1).Apply(Operator.Exp)),
            (functions.Rational, (1 + Scaled(-0.5)).Pow(-1)),
        ];
        return forms.Where(form => form.Allowed && curve.Depth < Tuning.Curves.DeepestWrapped).Select(form => form.Form);
    }

    // What may stand in place of c*x.
    private IEnumerable<Expression> Inner(Operation summand)
    {
        (double c, Expression x) = (((Parameter)summand.Arguments[0]).Value, summand.Arguments[1]);
        Expression leaf = Leaves(x).FirstOrDefault(x);
        double[] direction = Group.DirectionOf(sample.Values(leaf)[0]);
        var alike = groups.Select(group => (Group: group, Cosine: Kernels.Dot(group.Direction, direction)))
            .OrderByDescending(pair => Math.Abs(pair.Cosine)).Take(Tuning.Curves.LookAlikes).ToList();
        IEnumerable<Group> tried = alike.Select(pair => pair.Group).Union(groups.Take(Tuning.Curves.GroupsInEdits));
        foreach (Expression other in tried.SelectMany(group => group.Powers))
        {
            if (other.Text != x.Text)
            {
                yield return summand + Curve.Constant(0) * other;
            }
        }

        if (x != leaf)
        {
            yield break;
        }

        yield return summand + Curve.Constant(0) * PowerProduct.Canonical(x.Pow(2));

        double Typical(Expression values) => Columns.Quantiles(sample.Values(values)[0], 0.5)[0];
        foreach ((Group group, double cosine) in alike)
        {
            for (int power = 1; power <= 3 && (cosine > 0 || group.IsPositive); power++)
            {
                Expression other = group.Power(cosine > 0 ? power : -power);
                yield return Curve.Constant(c * Typical(x) / Typical(other)) * other;
            }
        }

        foreach (Group group in groups.Take(Tuning.Curves.GroupsInEdits))
        {
            if (functions.Power && group.IsPositive)
            {
                yield return summand.Arguments[0] * (x * group.Expression.Pow(Curve.Constant(0)));
            }

            if (functions.Exp)
            {
                yield return summand.Arguments[0] * (x * (Curve.Constant(0) * group.Expression).Apply(Operator.Exp));
            }
        }

        // A sum in quadrature, where the group is the ratio of its parts.
        foreach (Expression ratio in groups.Take(Tuning.Curves.LookAlikes).Where(group => functions.Sqrt && group.IsPositive)
            .SelectMany(group => new[] { group.Power(2), group.Power(-2) }))
        {
            yield return summand.Arguments[0] * (x * (1 + Curve.Constant(0.1 / Typical(ratio)) * ratio).Apply(Operator.Sqrt));
        }

        if (functions.Rational)
        {
            yield return summand.Arguments[0] * (x / (1 + Curve.Constant(0) * x));
        }

        // A power of a sum with the same slope, where the argument is small.
        if (functions.Power)
        {
            yield return Curve.Constant(-2 * c * Typical(x)) * (1 + Curve.Constant(0.5 / Typical(x)) * x).Pow(Curve.Constant(-1));
        }
    }
}
