using Tensite.Evaluation;

namespace Tensite.Search.Formulas;

/// <summary>
/// Exchanges a bracket for simple ones with nearly the same values. Over a short range many functions agree, and the first
/// that is found is seldom the simplest.
/// </summary>
internal static class LookAlikes
{
    /// <param name="fit">Its adjoints are known.</param>
    /// <param name="library">The brackets to choose from.</param>
    public static IEnumerable<Product> Of(FormulaFit fit, FactorLibrary library)
    {
        foreach (ProductValues site in fit.Values.All().Skip(1))
        {
            double[] leverage = FormulaFit.Finite(site.Leverage);
            foreach (BracketValues old in site.Factors)
            {
                // What the bracket explains, and what is still unexplained, are the target of the one that replaces it.
                double[] explained = FormulaFit.Finite(Columns.Scaled(Columns.Product(leverage, old.Log), old.Bracket.Power));
                double[] target = [.. explained];
                Kernels.AddScaled(fit.Residual, 1, target);
                var matching = new FactorMatching(library, fit.Loss.Points, leverage, new Projector([], target));
                int[] shortlist = library.Logs.Shortlists([matching.WeightedResidual])[0];
                foreach (Match match in matching.Best(shortlist, Tuning.Formulas.LookAlikesTried))
                {
                    // Logarithms do not show the sign.
                    double[] values = new BracketValues(matching.Factor(match), fit.Loss.Points).Value;
                    double sign = Math.CopySign(1, Kernels.Dot(values, old.Value));
                    Product changed = matching.Multiply(site.Product.Without(old.Bracket), match, explained).Scaled(sign);
                    yield return fit.Formula.Replace(site.Product, changed);
                }
            }
        }
    }
}
