using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Fitting;

namespace Tensite.Search.Formulas;

/// <summary>
/// Finds a whole product at once. The logarithm of a product is the sum of its factors' logarithms, and that of an exponential
/// is its argument, so a subset search finds several factors of which none would be the best by itself.
/// </summary>
internal static class ProductSearch
{
    /// <param name="powerLaw">A formula without brackets.</param>
    /// <param name="library">The brackets, and the terms of an exponent.</param>
    /// <param name="penalty">The price of a bracket and of a symbol.</param>
    /// <param name="context">The threads and the reasons to stop.</param>
    public static List<Product> Of(FormulaFit powerLaw, FactorLibrary library, ComplexityPenalty penalty, RunContext context)
    {
        (Loss loss, FactorTable table) = (powerLaw.Loss, library.Logs);
        int count = Math.Min(table.Brackets.Length, Tuning.Formulas.FactorsOfProducts);
        Bracket[] exponentials = library.Exponential is { } exp
            ? Array.ConvertAll(library.Monomials, monomial => new Bracket(exp, [new Product(1, monomial, [])]))
            : [];
        Bracket[] brackets = [.. table.Brackets[..count], .. exponentials];
        double[][] columns = [.. table.Columns[..count], .. library.MonomialColumns[..exponentials.Length]];

        double[] logs = Columns.Unset(loss.Points.Count);
        Kernels.Divide(loss.Target, powerLaw.Values.Unscaled, logs);
        ElementaryKernels.LogAbs(logs, logs);
        var subsets = new ColumnSubsets(loss, loss.PowerLaws, FormulaFit.Finite(Columns.Product(logs, loss.Trust)));
        ColumnBlock block = new(loss.Trust, columns, Array.ConvertAll(brackets, FactorTable.Cost));

        Product Formula((int Index, double Power)[] factors) => Levelling.Of(loss, powerLaw.Formula with
        {
            Factors =
                Array.ConvertAll(factors, factor => FactorMatching.Raised(brackets[factor.Index], factor.Power, loss.Points)),
        });

        return [.. subsets.BestOfEachSize([block], Tuning.Formulas.LongestProduct, penalty, context).Select(Formula)];
    }
}
