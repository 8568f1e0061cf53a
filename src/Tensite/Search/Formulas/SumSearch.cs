using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Fitting;

namespace Tensite.Search.Formulas;

/// <summary>
/// Finds a whole sum at once. If y = m*F*S^p, then (y/(m*F))^(1/p) is a sum of monomials, which a subset search finds without
/// starting values. Term by term, a long sum such as a squared distance is reached only through formulas that fit badly.
/// </summary>
internal sealed class SumSearch(Loss loss, ComplexityPenalty penalty, RunContext context)
{
    private static readonly double[] UsualPowers = [1, -1, 0.5, -0.5];

    private readonly Dictionary<(long Others, long Multipliers, double Power), double> _done = [];

    private PointSet Points => loss.Points;

    /// <summary>A search in place of each sum of the formula, and for one more where it is short. None is made twice.</summary>
    public IEnumerable<Func<List<Product>>> Searches(FormulaFit fit, FactorLibrary library)
    {
        foreach ((Product others, Bracket[] multipliers, double power) in Tasks(fit.Formula, library))
        {
            var key = (FormulaSize.Of(others).Key, FormulaSize.Of(others with { Factors = multipliers }).Key, power);
            bool hasConstants = others.Factors.Length + multipliers.Length > 0;
            if (!_done.TryGetValue(key, out double before)
                || (hasConstants && fit.LogError < before - Tuning.Formulas.GainForNewSum))
            {
                _done[key] = fit.LogError;
                yield return () => Search(others, multipliers, power, library);
            }
        }
    }

    private static IEnumerable<(Product Others, Bracket[] Multipliers, double Power)> Tasks(
        Product formula, FactorLibrary library)
    {
        foreach (Bracket sum in formula.Factors.Where(factor => factor is { Function: null, Sum.Length: > 1 }))
        {
            yield return (formula.Without(sum), Multipliers(sum), NearestHalf(sum.Power));
            yield return (formula.Without(sum), library.SimplestWaves, NearestHalf(sum.Power));
        }

        bool isShort = formula.All().Count <= 3 || Array.TrueForAll(formula.Factors, factor => factor.IsPeriodic);
        foreach (double power in isShort ? UsualPowers : [])
        {
            yield return (formula, [], power);
            yield return (formula, library.SimplestWaves, power);
        }
    }

    private static double NearestHalf(double power) =>
        Math.CopySign(Math.Clamp(Math.Round(2 * Math.Abs(power)) / 2, 0.5, 3), power);

    private static Bracket[] Multipliers(Bracket sum) => [.. sum.Sum.SelectMany(term => term.Factors)
        .Where(factor => factor.Function is not null).OrderBy(FactorTable.Cost).Take(Tuning.Formulas.MultipliersOfSums)];

    private List<Product> Search(Product rest, Bracket[] multipliers, double power, FactorLibrary library)
    {
        // The monomial of the best power law lies amid those of the sum's terms, so that each is a short way from it.
        // Under a higher power it must be the formula's own, or the terms would hold roots.
        rest = Points.Groups.Rounded(Math.Abs(power) > 1 ? rest : Levelling.Of(loss, Points.Groups.Freed(rest)), 1);
        double[] known = Columns.Scaled(new ProductValues(rest, Points).Unscaled, rest.Coefficient);
        double[] weights = [.. known.Select((value, p) => loss.Trust[p] * Math.Pow(value / loss.Target[p], 1 / power))];
        if (!double.IsNormal(Kernels.Norm(weights)))
        {
            return [];
        }

        Bracket[][] factors = [[], .. multipliers.Select(factor => new[] { factor })];
        int each = Math.Min(library.Monomials.Length, Tuning.Formulas.MonomialsOfSums / factors.Length);
        ColumnBlock[] blocks = Array.ConvertAll(factors, own => new ColumnBlock(
            own.Length == 0 ? weights : Columns.Product(weights, new BracketValues(own[0], Points).Value),
            library.MonomialColumns[..each],
            library.MonomialCosts[..each]));

        // The constants in the other brackets may be slightly off, so their slopes come for free.
        double[][] slopes = new FormulaFit(loss, rest).Slopes([.. loss.Trust.Zip(known, (trust, value) => trust / value)])[1..];
        var subsets = new ColumnSubsets(loss, new QrFactorization(slopes), loss.Trust);

        Product Formula((int Index, double Coefficient)[] terms)
        {
            Product[] sum = Array.ConvertAll(
                terms, term => new Product(term.Coefficient, library.Monomials[term.Index % each], factors[term.Index / each]));
            return Levelling.Of(loss, Points.Groups.Freed(rest.Times(new Bracket(null, sum, power))));
        }

        return [.. subsets.BestOfEachSize(blocks, Tuning.Formulas.LongestSum, penalty, context).Select(Formula)];
    }
}
