using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;

namespace Tensite.Terms;

/// <summary>Gives a product the target's symmetry, so that every equation keeps it.</summary>
internal static class Projection
{
    /// <summary>
    /// Such as <c>S@W - W@S</c> for <c>S@W</c> and a symmetric target. Null if nothing is left, or a scalar splits off.
    /// </summary>
    /// <param name="task">Says what the target is like.</param>
    /// <param name="product">A product of inputs with the target's rank.</param>
    /// <param name="vanishes">Tells whether a trace is zero in the data.</param>
    public static Expression? Onto(RegressionTask task, Expression product, Func<Expression, bool> vanishes)
    {
        IReadOnlyList<Summand> terms = Polynomial.Of(task.Symmetry switch
        {
            Symmetry.Symmetric => product.Apply(Operator.Sym),
            Symmetry.Skew => product.Apply(Operator.Skew),
            _ => product,
        }).Terms;
        if (terms.Count == 0 || terms.Any(term => term.Monomial.Factors.Count > 0))
        {
            return null;
        }

        Expression projected = Polynomial.Sum(
            terms.Select(term => (term.Coefficient / terms[0].Coefficient, term.Monomial.Expression)));
        return !task.IsTraceless || vanishes(projected.Apply(Operator.Trace)) ? projected
            : projected is Identity ? null
            : projected.Apply(Operator.Deviator);
    }
}
