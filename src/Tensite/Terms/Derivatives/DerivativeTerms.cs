using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations.Weak;
using Tensite.Units;

namespace Tensite.Terms.Derivatives;

/// <summary>
/// The terms of a differential equation: forms with derivatives, times the constants that give them the target's unit.
/// </summary>
internal sealed class DerivativeTerms(RegressionTask task, FieldObservation observation) : ITermSource
{
    // Enough for mu/rho, c^2 and k/(rho*cp), with one to spare.
    private const int MostConstants = 4;

    private readonly JetExpansion _expansion = observation.Expansion;

    public IReadOnlyList<TermFamily> List(TermBudget budget)
    {
        Symbol[] inputs =
            [.. task.Problem.Inputs.ExceptBy(task.Problem.GivenOnly, input => input.Name).Select(input => input.Symbol)];
        Symbol[] constants = Array.FindAll(inputs, input => input.Rank == 0 && _expansion.IsUniform(input));
        var forms = new DerivativeForms(task.TypedScope, _expansion, task.Options.DerivativeOrder);
        ILookup<Dimension, Coefficient> coefficients = Coefficients(constants);

        // A term that shares a product with the target could explain it by algebra alone.
        HashSet<JetProduct> ofTarget = [.. observation.Data.SelectMany(_expansion.Of).SelectMany(part => part.Terms.Keys)];
        HashSet<long> seen = [];
        List<TermFamily> terms = [];
        foreach (DerivativeForm form in forms.Of(task.Problem.Target.Rank, [.. inputs.Except(constants)])
            .TakeWhile(_ => terms.Count < budget.Most))
        {
            Dimension missing = task.Problem.Target.Dimension / form.Expression.Dimension;
            IEnumerable<Coefficient> fitting = task.CoefficientUnits.SelectMany(unit => coefficients[missing / unit]);
            foreach (Coefficient coefficient in fitting.DistinctBy(one => one.Varying))
            {
                Expression product = WithTraits(coefficient.Count == 0 ? form.Expression : coefficient.Product * form.Expression);
                JetPolynomial[] components = _expansion.Of(product);
                bool restatesTarget = components.Any(component =>
                    component.Terms.Keys.Any(one => one.Factors.Length > 0 && ofTarget.Contains(one)));
                if (!restatesTarget && DerivativeForms.Signature(components) is { } key && seen.Add(key))
                {
                    Expression term = task.Scope.Parse(DerivativeForms.Neat(form with { Expression = product }).Expression.Text);
                    terms.Add(TermFamily.Single(
                        new Word(term, product.Dimension) { Cost = form.Cost + coefficient.Varying.Length }, 1));
                }
            }
        }

        return terms.Count > 0 ? terms : throw new InputException(
            $"No term with up to {task.Options.DerivativeOrder} derivatives of the inputs has the rank and the unit of "
            + $"'{task.Problem.Target.Name}'. Raise 'derivative_order', add an input, or let a coefficient carry a unit with "
            + $"'coefficient_units'.");
    }

    private Expression WithTraits(Expression term)
    {
        if (term.Rank != 2)
        {
            return term;
        }

        bool IsZero(Expression part) => Array.TrueForAll(_expansion.Of(part), component => component.Terms.Count == 0);
        (Operator kept, Operator lost) =
            task.Symmetry == Symmetry.Skew ? (Operator.Skew, Operator.Sym) : (Operator.Sym, Operator.Skew);
        term = task.Symmetry == Symmetry.General || IsZero(term.Apply(lost)) ? term : term.Apply(kept);
        return task.IsTraceless && !IsZero(term.Apply(Operator.Trace)) ? term.Apply(Operator.Deviator) : term;
    }

    // By their units, the shortest first. Without units, only a constant that differs between the cases makes a difference.
    private ILookup<Dimension, Coefficient> Coefficients(Symbol[] constants)
    {
        List<Coefficient> products = [new(1, 0, "")];
        foreach ((int index, Symbol constant) in constants.Index())
        {
            bool varies = _expansion.Of(constant)[0].Constant is null;
            int[] powers = !constant.Dimension.IsNone ? [1, -1, 2, -2] : varies ? [1, -1] : [];
            products.AddRange([..
                from product in products
                from power in powers
                where product.Count + Math.Abs(power) <= MostConstants
                let mark = new string((char)('a' + 2 * index + (power < 0 ? 1 : 0)), varies ? Math.Abs(power) : 0)
                select new Coefficient(
                    product.Product * constant.Pow(power), product.Count + Math.Abs(power), product.Varying + mark)]);
        }

        return products.OrderBy(product => product.Count).ToLookup(product => product.Product.Dimension);
    }

    /// <param name="Product">Of powers of the constants.</param>
    /// <param name="Count">Its factors.</param>
    /// <param name="Varying">A letter for each factor that differs between the cases.</param>
    private sealed record Coefficient(Expression Product, int Count, string Varying);
}
