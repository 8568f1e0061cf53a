using Tensite.Evaluation;

namespace Tensite.Search.Formulas;

/// <summary>
/// Relaxes and rounds: fits a formula with every exponent free, and then moves the exponents to simple ones. So a formula
/// with a nearly right group finds the right one, however far down the list that is.
/// </summary>
internal static class Polishing
{
    /// <summary>The fitted formula and those that it turns into, with no free exponents but the leading ones.</summary>
    public static List<FormulaFit> Of(FormulaFit proposal)
    {
        FormulaFit fit = proposal.Improve(Tuning.Formulas.PolishingSteps);
        List<FormulaFit> found = HasInnerExponents(fit.Formula) ? [] : [fit, WithSimplePowers(fit)];
        if (found.Count > 0 && found[^1].IsExact)
        {
            return found;
        }

        FormulaFit relaxed = new FormulaFit(fit.Loss, Relaxed(fit)).Improve(Tuning.Formulas.RelaxedSteps);
        if (found.Count > 0 && !(relaxed.LogError < fit.LogError - Tuning.Formulas.LeastGain))
        {
            return found;
        }

        FormulaFit rounded = Refit(relaxed, Inner(relaxed.Formula, product => Groups(fit).Rounded(product, 1)));
        if (rounded.LogError > relaxed.LogError + Tuning.Formulas.RoundingLoss)
        {
            found.Add(rounded);
            rounded = OneByOne(relaxed);
        }

        return [.. found, rounded, WithSimplePowers(rounded)];
    }

    /// <summary>
    /// The ways to do without a product's free exponents: whole powers, halves, or a fitted power of one group.
    /// </summary>
    public static IEnumerable<Product> Roundings(Product product, PointSet points)
    {
        Product whole = points.Groups.Rounded(product, 1), halves = points.Groups.Rounded(product, 0.5);
        Product[] plain = whole.Monomial.Key == halves.Monomial.Key ? [whole] : [whole, halves];
        return [.. plain, .. WithPowerOfGroup(product, whole, points)];
    }

    /// <summary>
    /// With each fitted power of a sum at the nearest multiple of a half. That of one group is meant to be odd.
    /// </summary>
    public static FormulaFit WithSimplePowers(FormulaFit fit)
    {
        if (!fit.Formula.All().Exists(product => Array.Exists(product.Factors, IsRounded)))
        {
            return fit;
        }

        Product rounded = fit.Formula.Map(product => product with { Factors = Array.ConvertAll(product.Factors, Simple) });
        return Refit(fit, Levelling.Of(fit.Loss, rounded));
    }

    public static FormulaFit Refit(FormulaFit old, Product formula) =>
        new FormulaFit(old.Loss, NormalForm.Of(formula)).Improve(Tuning.Formulas.PolishingSteps);

    private static bool IsRounded(Bracket factor) => factor.IsFree
        && (factor.Sum is not [{ Factors: [] }]
            || Math.Abs(Math.IEEERemainder(factor.Power, 0.5)) < Tuning.Formulas.SnappingDistance);

    private static Bracket Simple(Bracket factor) =>
        IsRounded(factor) ? factor with { Power = Math.Round(2 * factor.Power) / 2, IsFree = false } : factor;

    private static GroupBasis Groups(FormulaFit fit) => fit.Loss.Points.Groups;

    private static bool HasInnerExponents(Product formula) =>
        formula.All().Skip(1).Any(product => product.FreeExponents is not null);

    private static Product Inner(Product formula, Func<Product, Product> change) => formula with
    {
        Factors = Array.ConvertAll(
            formula.Factors, factor => factor with { Sum = Array.ConvertAll(factor.Sum, term => term.Map(change)) }),
    };

    private static Product Relaxed(FormulaFit fit) => Relaxed(fit.Values, Groups(fit), frees: false);

    // The first term of a plain sum keeps its exponents, since the product around it can take up a common factor.
    private static Product Relaxed(ProductValues values, GroupBasis groups, bool frees) =>
        (frees ? groups.Freed(values.Product) : values.Product) with
        {
            Factors = Array.ConvertAll(values.Factors, factor => factor.Bracket with
            {
                IsFree = factor.Bracket.IsFree || (factor.Bracket.Function is null && factor.IsPositive),
                Sum = [.. factor.Terms.Select((term, k) => Relaxed(term, groups, k > 0 || factor.Bracket.Function is not null))],
            }),
        };

    // The exponents that are nearest to whole ones go first, and the others are fitted again.
    private static FormulaFit OneByOne(FormulaFit fit)
    {
        static double Doubt(Product product) => product.FreeExponents!.Sum(exponent => Math.Abs(exponent - Math.Round(exponent)));
        while (fit.Formula.All().Skip(1).Where(product => product.FreeExponents is not null).MinBy(Doubt) is { } surest)
        {
            FormulaFit before = fit;
            fit = Roundings(surest, fit.Loss.Points)
                .Take(Doubt(surest) < Tuning.Formulas.SureRounding ? 1 : int.MaxValue)
                .Select(rounded => new FormulaFit(before.Loss, before.Formula.Replace(surest, rounded))
                    .Improve(Tuning.Formulas.TrialSteps))
                .MinBy(trial => trial.LogError + Tuning.Formulas.Prices[0] * FormulaSize.Of(trial.Formula).Weight)!;
        }

        return Refit(fit, fit.Formula);
    }

    // The group that is most like the whole monomial, or else like what rounding leaves of it.
    private static IEnumerable<Product> WithPowerOfGroup(Product product, Product rounded, PointSet points)
    {
        double[] values = Columns.Scaled(new ProductValues(product with { Factors = [] }, points).Unscaled, product.Coefficient);
        (double Left, Product? Product) best = (double.PositiveInfinity, null);
        foreach (Powers rest in new[] { points.Groups.One, product.Monomial, rounded.Monomial }.DistinctBy(rest => rest.Key))
        {
            double[] logs = Columns.Unset(values.Length);
            Kernels.Divide(values, points.Values(rest), logs);
            double sign = Math.CopySign(1, logs[0]);
            ElementaryKernels.LogAbs(logs, logs);
            double mean = logs.Average(), total = Kernels.Dot(logs, logs) - logs.Length * mean * mean;
            foreach ((Powers group, double[] centred, double groupMean) in points.PositiveGroups)
            {
                double along = Kernels.Dot(centred, logs), power = along / Kernels.Dot(centred, centred);
                double left = (Math.Abs(total - power * along) + 1e-6 * logs.Length) * (4 + rest.Cost + group.Cost);
                if (left < best.Left && (rest.Key == product.Monomial.Key || product.Monomial.Dimension == rest.Dimension))
                {
                    var factor = new Bracket(null, [new Product(1, group, [])], power) { IsFree = true };
                    best = (left, new Product(sign * Math.Exp(mean - power * groupMean), rest, [.. product.Factors, factor]));
                }
            }
        }

        return best.Product is null ? [] : [best.Product];
    }
}
