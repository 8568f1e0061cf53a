using Tensite.Constraints;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Terms;

namespace Tensite.Closures;

/// <summary>
/// Forms that reach the limits by construction: a limit's law over one plus groups that vanish there, and between two limits the
/// blends of Churchill and Usagi. The fitter refuses those that miss a further limit.
/// </summary>
internal sealed class LimitForms(SearchState state, WeightedSample weighted, ConstraintChecker checker)
{
    private static readonly double[] Powers = [1, 0.5, -1, -0.5];

    private List<Expression>? _groups;

    // The pure numbers that are finite and not negative throughout the ranges, shortest first.
    private List<Expression> Groups => _groups ??= [.. state.Library.Products.PureNumbers(Tuning.Limits.LongestGroup)
        .Take(Tuning.Limits.GroupsExamined)
        .Where(number => number.Varies)
        .SelectMany(number => PowersOf(number.Expression, number.Cost))
        .DistinctBy(group => group.Text)
        .OrderBy(Complexity.Of)];

    /// <summary>A law less those terms of another whose coefficients are known. Null if nothing is left.</summary>
    public static Expression? Beyond(Expression law, Law core)
    {
        Expression rest = core.Terms.Where(term => term.Coefficient is not null)
            .Aggregate(law, (left, term) => left - term.Coefficient!.Value * term.WithValues());
        return rest == law ? law : Polynomial.Of(rest).ToExpression();
    }

    /// <param name="core">The terms that every law has.</param>
    public IEnumerable<Law> Around(Law core)
    {
        var sides = checker.Limits.Where(limit => limit.Law is not null)
            .GroupBy(limit => Polynomial.Of(limit.Law!).ToExpression()?.Text, (_, same) =>
                (Limits: same.ToArray(), Law: Beyond(same.First().Law!, core)))
            .ToList();
        IEnumerable<Law> laws = sides is [var only]
            ? Towards(core, only.Law, only.Limits)
            : sides.SelectMany(near => sides.Where(far => far.Limits != near.Limits && near.Law is not null)
                .SelectMany(far => Between(core, near.Law!, near.Limits, far.Law, far.Limits)));
        return state.Prior.Template is null ? laws : laws.Select(law => InTemplate(law, core)).OfType<Law>();
    }

    private static Expression ScalarOf(Summand summand) => new Monomial(summand.Monomial.Factors, Structure.Scalar).Expression;

    private static Expression Canonical(Expression scalar) => Polynomial.Of(scalar).ToExpression()!;

    // A template allows only its own structures.
    private Law? InTemplate(Law law, Law core)
    {
        LawTerm? Rewritten(LawTerm term) => core.Terms.Contains(term) ? term : state.Prior.Structures!
            .Select(word => (word.Expression, Ratio: RatioOf(term.Base, word.Expression)))
            .Where(one => one.Ratio is not null)
            .Select(one => Blend.Fixed(one.Ratio!) is var factor
                ? new LawTerm(factor.Base, one.Expression, term.Curves) { Coefficient = term.Coefficient * factor.Coefficient }
                : null)
            .FirstOrDefault();

        LawTerm?[] terms = Array.ConvertAll(law.Terms, Rewritten);
        return terms.Contains(null) ? null : new Law(terms!);
    }

    // The monomial that one law is of another, if there is one.
    private static Expression? RatioOf(Expression above, Expression below)
    {
        Summand first = Polynomial.Of(below).Terms[0];
        return Polynomial.Of(above).Terms
            .Select(term => Canonical(term.Coefficient / first.Coefficient * ScalarOf(term) / ScalarOf(first)))
            .FirstOrDefault(ratio => Polynomial.Of(above - ratio * below).Terms.Count == 0);
    }

    private IEnumerable<Expression> PowersOf(Expression number, int cost)
    {
        double[] values = checker.Quick.Values(number)[0];
        if (checker.Quick.FirstSingular(number, [values]) >= 0)
        {
            return [];
        }

        Expression size = values.Min() < 0 ? number.Apply(Operator.Abs) : number;
        IEnumerable<Expression> root = 2 * cost <= Tuning.Limits.LongestGroup ? [size.Apply(Operator.Sqrt)] : [];
        return [size, .. root, Canonical(number.Pow(2))];
    }

    private static List<Expression> Vanishing(IEnumerable<Expression> groups, Asymptote[] limits) =>
        [.. groups.Where(group => Array.TrueForAll(limits, limit => limit.Outruns(group))).Take(Tuning.Limits.GroupsKept)];

    private IEnumerable<Law> Towards(Law core, Expression? law, Asymptote[] limits)
    {
        List<Expression> groups = law is null ? [] : Vanishing(Groups, limits);
        return law is null ? [] : Powers.SelectMany(power => Search(new Blend(core, law, power, groups)));
    }

    private IEnumerable<Law> Between(Law core, Expression near, Asymptote[] nearLimits, Expression? far, Asymptote[] farLimits)
    {
        List<Expression> groups = Vanishing(Groups, nearLimits);
        if (far is not null && RatioOf(near, far) is { } ratio && checker.Moderate.Values(ratio)[0].Min() > 0)
        {
            // Either each law holds where it is the smaller, as with a flux limiter, or where it is the larger, as with drag.
            foreach ((Expression small, int sign) in new[] { (ratio, 1), (Canonical(1 / ratio), -1) })
            {
                if (Vanishing([small], nearLimits).Count > 0)
                {
                    return Matched(new Blend(core, near, sign, groups), small, farLimits);
                }
            }
        }

        Law rest = far is null ? core : core.With(Blend.Fixed(far));
        Expression step = far is null ? near : Canonical(near - far);
        return Powers.Where(power => power > 0).SelectMany(power =>
        {
            bool Switches(Expression group) =>
                Array.TrueForAll(farLimits, limit => limit.Outruns(step / group.Pow(power), limit.Law));
            return Search(new Blend(rest, step, power, groups) { Leaders = groups.FindAll(Switches) });
        });
    }

    // The ratio of the two laws is itself the group that leads from one to the other.
    private List<Law> Matched(Blend blend, Expression ratio, Asymptote[] farLimits)
    {
        double sign = blend.Power;
        Parameter exponent = Curve.Constant(1.5);
        List<Law> laws = [blend.Times((1 + ratio.Pow(exponent)).Pow(-sign / (Expression)exponent))];
        foreach (int order in new[] { 1, 2 })
        {
            Expression leading = Canonical(ratio.Pow(order));
            IEnumerable<Expression> between = blend.Groups.Prepend(Canonical(ratio.Pow(order / 2.0)))
                .Where(group => Array.TrueForAll(farLimits, limit => limit.Outruns(group, leading)));
            laws.AddRange(Search(blend with { Power = sign / order, Ratio = leading, Groups = [.. between] }));
            laws.Add(Cleared(blend, leading, sign / order));
        }

        if (sign > 0)
        {
            laws.Add(blend.Times((1 + ratio) / (1 + Curve.Constant(1) * ratio + Canonical(ratio.Pow(2)))));
            laws.Add(blend.Times(ratio.Apply(Operator.Tanh) / ratio));
            laws.Add(blend.Times((1 - (-ratio).Apply(Operator.Exp)) / ratio));
        }

        return laws;
    }

    // 1/(1 + n/d)^p is written as d^p/(d + n)^p, which has a value where d is zero.
    private static Law Cleared(Blend blend, Expression leading, double power)
    {
        IEnumerable<Factor> divisors = Polynomial.Of(leading).Terms[0].Monomial.Factors.Where(factor => factor.Exponent < 0);
        Expression below = Canonical(1 / new Monomial(divisors, Structure.Scalar).Expression);
        return blend.Rest.With(
            Blend.Fixed(Canonical(below.Pow(power)) * (below + Canonical(below * leading)).Pow(-power) * blend.Damped));
    }

    // Data from near the limit does not ask for the group that keeps the law inside an inequality far from it.
    private IEnumerable<Law> Curbed(Blend blend, Expression[] parts)
    {
        Inspection Inspect(Law law) => checker.Inspect(law.Sum(new LawFit(weighted, law).Coefficients), thoroughly: false);
        Law With(Expression group)
        {
            double typical = Columns.Quantiles(weighted.Sample.Values(group)[0], 0.5)[0];
            return blend.With([.. parts, Curve.Constant(Tuning.Limits.FirstCurb / typical) * group]);
        }

        return blend.Power < 0 || Inspect(blend.With(parts)).Cuts.Count == 0
            ? []
            : blend.Groups.Take(Tuning.Limits.CurbsTried).TakeWhile(_ => !state.Context.MustStop)
                .Where(group => !parts.Any(part => part.Arguments[1] == group))
                .Select(With).Where(law => Inspect(law).IsMet).Take(Tuning.Limits.Curbs);
    }

    private List<Law> Search(Blend blend)
    {
        List<Law> laws = blend.Leaders is null ? [blend.With([])] : [];
        laws.AddRange(blend.Leaders is null ? Curbed(blend, []) : []);
        foreach (List<GroupSum> level in new DenominatorSearch(blend, weighted, state.Context).Levels())
        {
            Expression[] Parts(GroupSum sum) =>
                [.. sum.Groups.Zip(sum.Numbers, (group, number) => Curve.Constant(number) * group)];
            laws.AddRange(level[0].Groups.Length < Tuning.Limits.MostGroups ? Curbed(blend, Parts(level[0])) : []);
            laws.AddRange(level.Take(Tuning.Limits.Finalists).Select(sum => blend.With(Parts(sum))));
            if (blend.Ratio is null && level[0].Groups.Length < Tuning.Limits.MostGroups)
            {
                laws.Add(blend.With(Parts(level[0]), Curve.Constant(-blend.Power)));
            }

            if (level[0] is { Groups: [var group], Numbers: [var number] })
            {
                Law bent = blend.With([Curve.Constant(number) * group.Pow(Curve.Constant(1))]);
                bent = VariableProjection.Improve(new LawFit(weighted, bent), Tuning.Fits.Steps).Law;
                laws.AddRange(bent.Constants[^1] >= Tuning.Limits.LeastExponent ? [bent] : []);
            }
        }

        return laws;
    }
}
