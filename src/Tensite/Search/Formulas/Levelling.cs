using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Search.Formulas;

/// <summary>Sets a formula's leading coefficient and free exponents without iterating: on logarithms they are linear.</summary>
internal static class Levelling
{
    public static Product Of(Loss loss, Product formula)
    {
        bool free = formula.FreeExponents is not null;
        formula = formula with { Coefficient = 1, IsFixed = false, FreeExponents = null };
        double[] ratio = Columns.Unset(loss.Points.Count);
        Kernels.Divide(loss.Target, new ProductValues(formula, loss.Points).Unscaled, ratio);
        double agreement = 0;
        for (int p = 0; p < ratio.Length; p++)
        {
            agreement += Math.CopySign(loss.Trust[p], ratio[p]);
        }

        ElementaryKernels.LogAbs(ratio, ratio);
        QrFactorization span = free ? loss.PowerLaws : new QrFactorization([loss.Trust]);
        double[] solved = span.Solve(FormulaFit.Finite(Columns.Product(ratio, loss.Trust))).Coefficients;
        double coefficient = Math.CopySign(Math.Exp(solved[0]), agreement);
        return formula with { Coefficient = coefficient, FreeExponents = free ? solved[1..] : null };
    }
}
