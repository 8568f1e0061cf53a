using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>Recognises laws that stand in for a function which has not been found.</summary>
internal static class Series
{
    /// <summary>The most terms of one structure whose ratios are all powers of one group.</summary>
    public static int LongestOfPowers(Law law, Sample sample) => Factors(law)
        .Select(terms => LongestOfPowers([.. terms.Where(term => term.Curves.Length == 0)], sample)).DefaultIfEmpty().Max();

    /// <summary>
    /// Whether some structure's factor has so many terms and constants of its own that it could imitate any curve.
    /// </summary>
    public static bool IsPatchwork(Law law) =>
        law.OwnCurves.Any(curve => curve.Values.Length > Tuning.Series.MostCurveConstants)
        || Factors(law).Any(terms => IsPatchwork([.. terms], law));

    /// <summary>Whether a curve has a function within a function, and several constants to shape them with.</summary>
    public static bool HasNestedCurve(Law law) => law.OwnCurves.Any(curve =>
        curve.Values.Length > 1 && Functions(curve.Form).Any(outer => Functions(outer.Arguments[0]).Any()));

    /// <summary>Whether two terms of one structure, with different curves, dwarf the target and so cancel.</summary>
    /// <param name="law">The form.</param>
    /// <param name="shares">The size of each term over that of the target.</param>
    public static bool HasCancellingCurves(Law law, IEnumerable<double> shares) =>
        Factors(new Law(law.Terms.Zip(shares).Where(term => term.Second > Tuning.Series.CancellingShare)
            .Select(term => term.First)))
            .Any(terms => terms.Any(term => !term.Curves.SequenceEqual(terms.First().Curves)));

    /// <summary>
    /// Whether every number of a fit stands clear of its residual. A series fades out instead: its last term is hardly above the
    /// noise or the rounding, and the other terms nearly make up for it.
    /// </summary>
    public static bool StandsClear(Candidate candidate)
    {
        var fit = new LawFit(candidate.Weighted, candidate.Law);
        double[][] jacobian = fit.Jacobian(fit.Coefficients);
        double[] values = fit.Law.UnknownValues(fit.Coefficients);
        double residual = Math.Sqrt(fit.SumOfSquares + fit.Weighted.Floor);
        return Enumerable.Range(0, jacobian.Length).All(j =>
        {
            double own = Kernels.Norm(new QrFactorization(jacobian.Where((_, other) => other != j)).Remainder(jacobian[j]));
            double lost = Math.Abs(values[j]) * own / residual;
            bool isDistinct = own > Tuning.Series.DistinctShare * Kernels.Norm(jacobian[j]);
            bool isSure = lost * Math.Sqrt(fit.Weighted.Observations) > Tuning.Series.ClearSigmas;
            return (candidate.IsExact && lost > Tuning.Series.ClearOfRounding) || (isDistinct && isSure);
        });
    }

    // Those that bend with a fitted constant. A whole power is only a product, and a power of a group only another group.
    private static IEnumerable<Operation> Functions(Expression form) => form.Nodes().OfType<Operation>().Where(node => node switch
    {
        { Arguments: [{ HasParameter: false }, ..] } => false,
        { Operator: Operator.Power } => node.Arguments[1].ConstantValue % 1 != 0,
        _ => node.Operator == Operator.Sqrt || node.Operator.Row().Family is not null,
    });

    private static bool IsPatchwork(LawTerm[] factor, Law law)
    {
        IEnumerable<Curve> shared = law.Terms.Except(factor).SelectMany(other => other.Curves);
        int constants = factor.SelectMany(term => term.Curves).Except(shared).Sum(curve => curve.Values.Length);

        // Three terms are as free as a parabola, and are allowed one number less.
        int numbers = factor.Length + constants + (factor.Length == Tuning.Series.CompactLikeTerms ? 1 : 0);
        return constants > 0 && (factor.Length > Tuning.Series.CompactLikeTerms || numbers > Tuning.Series.MostFactorNumbers);
    }

    private static IEnumerable<IGrouping<string, LawTerm>> Factors(Law law) =>
        law.Terms.Where(term => term is { IsGiven: false, StatedCost: null }).GroupBy(term => term.Structure.Text);

    private static int LongestOfPowers(LawTerm[] terms, Sample sample) => terms.Length < 3 ? terms.Length : terms.Max(first =>
    {
        double[][] ratios = [.. terms.Where(term => term != first)
            .Select(term => Group.DirectionOf(sample.Values(term.Scalar / first.Scalar)[0]))];
        return 1 + ratios.Max(one => ratios.Count(other => Math.Abs(Kernels.Dot(one, other)) > Tuning.Series.SameGroup));
    });
}
