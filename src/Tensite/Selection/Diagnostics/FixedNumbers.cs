using Tensite.Expressions;
using Tensite.Expressions.Functions;
using Tensite.Fitting;
using Tensite.Search;

namespace Tensite.Selection.Diagnostics;

/// <summary>
/// Says what the data allows of the numbers inside functions that were fixed at a simple value, such as the 2 in
/// <c>cos(2*u)</c> or the 1 in <c>exp(-x)</c>. They are no unknowns of the law, and so have no interval of their own.
/// </summary>
internal sealed class FixedNumbers : IDiagnostic
{
    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        if (chosen.Diagnosis.IsExact || chosen.Diagnosis.IsApproximation || chosen.State.Context.MustStop)
        {
            return [];
        }

        Candidate fit = chosen.Candidate;
        return
            from curve in fit.Law.OwnCurves
            let tree = curve.Valued()
            from term in FixedTerms(tree)
            let factor = Factor(chosen, curve, tree, term)
            where factor is not null
            select new Finding(
                Severity.Notice,
                $"In {NumberRounding.Round(new LawText(fit.Law).Curve(curve).Text, 3)}, the factor of {term} is fixed, and the "
                + $"intervals take it as exact. The data allows {ExpressionPrinter.Format(factor.Low, 4)} to "
                + $"{ExpressionPrinter.Format(factor.High, 4)} times as much.");
    }

    // The terms of sums and of functions' arguments that vary, and hold no fitted number.
    private static IEnumerable<Expression> FixedTerms(Expression tree) => tree.Nodes()
        .Where(node => node is Operation operation && (IsSum(node) || FunctionTable.Rows.Any(row =>
            row.Family is not null && row.Operator == operation.Operator)))
        .SelectMany(node => node.Arguments)
        .Where(term => !IsSum(term) && term.ConstantValue is null && !term.Nodes().OfType<Parameter>().Any())
        .Distinct();

    private static bool IsSum(Expression node) => node is Operation { Operator: Operator.Add or Operator.Subtract };

    // The interval of a factor on that term. Null where another number can take the factor up.
    private static Uncertainty? Factor(ChosenLaw chosen, Curve curve, Expression tree, Expression term)
    {
        Candidate fit = chosen.Candidate;
        var factor = new Parameter("factor of a fixed term", 1);
        var freed = new Curve(tree.Replace(node => node == term ? factor * term : null));
        Law law = fit.Law.Replace(curve, freed);
        LawFit refit = VariableProjection.Improve(new LawFit(fit.Weighted, law), Tuning.Fits.Steps, Tuning.Fits.Tolerance);
        if (!refit.IsSound || !new QrFactorization(refit.Jacobian(refit.Coefficients)).HasFullRank)
        {
            return null;
        }

        Candidate candidate = Candidate.Of(fit.Sample, refit.Law, refit.Coefficients, fit.Noise);
        int slot = law.Slots[Array.IndexOf(law.Curves, freed)][Array.IndexOf(freed.Names, factor.Name)];
        Estimate estimate = Estimate.Of(candidate, fit.Sample, chosen.Pool.Neighbours.Inflation(fit), chosen.State.Context);
        return estimate.Uncertainties[law.Unknowns - law.Constants.Length + slot];
    }
}
