using Tensite.Evaluation;

namespace Tensite.Search.Formulas;

/// <summary>
/// The last step of a search for formulas: on all the points, under the likeliest noise, the leading exponents become simple,
/// spare parts go, and constants are snapped.
/// </summary>
internal sealed class Settling(ScalarTarget target, FormulaSpace space)
{
    public List<Product> Run(Product[] leaders, int expansions)
    {
        PointSet points = space.Points(target.Rows, int.MaxValue);
        SignedLoss first = target.SignedLoss(points, Tuning.Formulas.SettlingShares[1]);
        FormulaFit[] fits = [.. leaders.Select(formula => new FormulaFit(first, Levelling.Of(first, formula))
            .Improve(Tuning.Formulas.PolishingSteps))
            .OrderBy(Score).Take(Tuning.Formulas.Settled)];
        Loss loss = fits[0].IsExact ? first : LikeliestLoss(fits[0].Formula, points);
        var search = new BestFirstSearch(loss, space.Penalty, space.Context);
        foreach (FormulaFit fit in fits.TakeWhile(_ => search.Best?.IsExact != true))
        {
            search.Add(WithSimpleExponents(new FormulaFit(loss, fit.Formula).Improve(Tuning.Formulas.PolishingSteps)));
        }

        if (expansions > 0 && search.Best is { IsExact: false, Formula.Factors.Length: 1 } single)
        {
            search.Add(PlainBrackets(single.Formula, loss));
        }

        bool IsOpen(Node node) => node.ExpandedWith is null && node.Size.Unknowns <= Tuning.Formulas.MostSettledUnknowns;
        for (int step = 0; step < expansions && search.Best is { IsExact: false } && !space.Context.MustStop; step++)
        {
            if (search.Nodes.Where(IsOpen).MinBy(search.Score) is { } next)
            {
                search.Expand(next, space.Library(points, Tuning.Formulas.Narrowest));
            }
        }

        double allowance = 2 * space.Penalty.PerUnknown / points.Count;
        return [.. search.Nodes.OrderBy(search.Score).Take(search.Best?.IsExact == true ? 1 : Tuning.Formulas.Snapped)
            .Select(node => Snapping.Of(new FormulaFit(loss, node.Formula), allowance))
            .OrderBy(fit => Score(fit) - space.Penalty.PerUnknown * Snapping.FixedConstants(fit.Formula))
            .Take(Tuning.Formulas.Offered).Select(fit => fit.Formula)];
    }

    // A plain sum under a fitted power may be divided by the wrong one of its terms, which leaves a power of that term outside.
    private static IEnumerable<Product> WithSimpleExponents(FormulaFit fit)
    {
        Product formula = fit.Formula;
        IEnumerable<Product> pivoted =
            from factor in formula.Factors
            where factor is { Function: null, IsFree: true, Sum.Length: > 1 }
            from pivot in factor.Sum
            where !pivot.Monomial.IsOne
            select Levelling.Of(fit.Loss, formula.With(factor, Snapping.Pivoted(factor, pivot)));
        IEnumerable<Product> turned =
            from factor in formula.Factors
            where factor is { Function: null, Sum.Length: > 1 }
            from pivot in factor.Sum
            where pivot.Factors is [{ Function: null, IsFree: true }]
            select Levelling.Of(fit.Loss, formula.With(factor, Over(factor, pivot)));
        return formula.FreeExponents is null
            ? [formula]
            : pivoted.Concat(turned).Prepend(formula).SelectMany(one => Polishing.Roundings(one, fit.Loss.Points))
                .Select(rounded => Levelling.Of(fit.Loss, rounded));
    }

    // Under noise many functions fit alike once their constants are free. One that fits as the library has it needs none.
    private IEnumerable<Product> PlainBrackets(Product formula, Loss loss)
    {
        PointSet points = loss.Points;
        FactorLibrary library = space.Library(points, Tuning.Formulas.Narrowest);
        Product powerLaw = space.Groups.Freed(formula with { Factors = [] });
        double[] logs = Columns.Unset(points.Count);
        Kernels.Divide(loss.Target, points.Values(powerLaw.Monomial), logs);
        ElementaryKernels.LogAbs(logs, logs);
        var projector = new Projector([], FormulaFit.Finite(Columns.Product(logs, loss.Trust)));
        var matching = new FactorMatching(library, points, loss.Trust, projector);
        return matching.Best([.. Enumerable.Range(0, library.Logs.Brackets.Length)], Tuning.Formulas.PlainBracketsTried)
            .Select(match => Levelling.Of(loss, powerLaw.Times(matching.Factor(match))))
            .Select(product => Levelling.Of(loss, space.Groups.Rounded(product, 1)));
    }

    // The sum divided by the fitted power in one of its terms.
    private static Bracket Over(Bracket sum, Product pivot)
    {
        Bracket reciprocal = pivot.Factors[0] with { Power = -pivot.Factors[0].Power };
        Product Divided(Product term) => term.Factors == pivot.Factors ? term with { Factors = [] } : term.Times(reciprocal);
        return sum with { Sum = Array.ConvertAll(Snapping.Pivoted(sum, pivot).Sum, Divided) };
    }

    private double Score(FormulaFit fit)
    {
        FormulaSize size = FormulaSize.Of(fit.Formula);
        return fit.Loss.Points.Count / 2.0 * fit.LogError + space.Penalty.Of(size.Unknowns, size.Symbols);
    }

    // Likelihoods on different scales compare once each has the slope of its scale taken out.
    private SignedLoss LikeliestLoss(Product formula, PointSet points)
    {
        double NegLogLikelihood(SignedLoss loss) =>
            new FormulaFit(loss, formula).Improve(Tuning.Formulas.TrialSteps).LogError / 2
            - loss.Slope(loss.Target).Average(Math.Log);

        return Tuning.Formulas.SettlingShares.Select(share => target.SignedLoss(points, share)).MinBy(NegLogLikelihood)!;
    }
}
