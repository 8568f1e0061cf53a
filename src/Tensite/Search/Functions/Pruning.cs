using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>
/// The laws one step simpler than a given one: without a term, a curve or a constant, or with two curves made one.
/// </summary>
internal static class Pruning
{
    private static readonly double[] MovedPowers = [-3, -2, -1, -0.5, 0.5, 1, 2, 3];

    public static IEnumerable<Law> Simpler(Law law, FunctionSet functions) =>
        WithoutParts(law).Concat(law.OwnCurves.SelectMany<Curve, Law>(curve =>
        [
            .. Merged(law, curve), .. Absorbed(law, curve), .. Logarithm(law, curve, functions), .. Normalised(law, curve),
            .. Edited(law, curve, functions),
        ]));

    private static IEnumerable<Law> WithoutParts(Law law)
    {
        foreach ((int k, LawTerm term) in law.Terms.Index().Where(term => !term.Item.IsGiven))
        {
            yield return law.Without(k);
            foreach (Curve curve in term.Curves)
            {
                yield return law.Change(1UL << k, own => own.Without(curve));
            }
        }
    }

    private static IEnumerable<Law> Merged(Law law, Curve curve) => law.OwnCurves
        .Where(other => (law.Holders(curve) & law.Holders(other)) == 0)
        .Select(other => law.Replace(curve, other));

    // Powers of the group move from the monomial into a fitted exponent.
    private static IEnumerable<Law> Absorbed(Law law, Curve curve) =>
        curve is { Form: Operation { Operator: Operator.Power, Arguments: [var group, Parameter] }, Values: [var exponent] }
            ? MovedPowers
                .Select(
                    power => Neighbourhood.Shift(law, curve, group.Pow(-power)).Replace(curve, curve.With([exponent + power])))
                .Where(moved => moved.Symbols < law.Symbols)
            : [];

    // A power next to a whole one, less that one, is a logarithm in disguise.
    private static IEnumerable<Law> Logarithm(Law law, Curve curve, FunctionSet functions) =>
        curve is { Form: Operation { Operator: Operator.Power, Arguments: [var group, Parameter] }, Values: [var exponent] }
        && functions.Log && Math.Abs(exponent - Math.Round(exponent)) < Tuning.Curves.NearWholePower
            ? [Neighbourhood.Shift(law, curve, group.Pow(Math.Round(exponent)))
                .Replace(curve, new Curve(group.Apply(Operator.Log)))]
            : [];

    // In a power of a sum, any summand can be made the 1, beside the old one or in its place. That may shorten the others.
    private static IEnumerable<Law> Normalised(Law law, Curve curve)
    {
        if (curve.Valued() is not Operation { Operator: Operator.Power, Arguments: [var sum, { ConstantValue: { } power }] }
            || CurveEdits.Addends(sum).ToList() is not { Count: > 1 } all
            || !all.TrueForAll(summand => IsMonomial(summand.Term)))
        {
            yield break;
        }

        foreach (var summands in new[] { all, all.FindAll(summand => summand.Term.ConstantValue is null) })
        {
            foreach ((double factor, Expression pivot) in summands.Count > 1 ? summands : [])
            {
                Expression rest = summands.Where(summand => summand.Term != pivot)
                    .Select(summand => Curve.Constant(summand.Factor / factor) * PowerProduct.Canonical(summand.Term / pivot))
                    .Aggregate((Expression)1, (a, b) => a + b);
                Law other = Neighbourhood.Shift(law, curve, pivot.Pow(power)).Replace(curve, new Curve(rest.Pow(power)));
                if (other.Size < law.Size)
                {
                    yield return other;
                }
            }
        }
    }

    // A plain sum belongs in the terms, and a plain product in their monomials.
    private static IEnumerable<Law> Edited(Law law, Curve curve, FunctionSet functions) =>
        CurveEdits.Simpler(curve.Valued(), functions.Exp)
            .Where(simpler => simpler is not Operation { Operator: Operator.Add })
            .Select(simpler => IsMonomial(simpler)
                ? Neighbourhood.Shift(law, curve, simpler).Replace(curve, null)
                : law.Replace(curve, new Curve(simpler)));

    private static bool IsMonomial(Expression factor) => !factor.Nodes().Any(node =>
        node is Parameter or Operation { Operator: Operator.Add or Operator.Subtract or >= Operator.Exp });
}
