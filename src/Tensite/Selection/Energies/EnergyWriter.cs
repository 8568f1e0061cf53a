using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Terms.Energies;

namespace Tensite.Selection.Energies;

/// <summary>Turns an equation for the energy in its invariants into one for the target in the inputs, and keeps both.</summary>
internal sealed class EnergyWriter(RegressionTask task, EnergyTerms terms) : IAnnotator
{
    // Two spellings of one energy differ by rounding alone.
    private const double Same = 1e-6;

    private readonly Kinematics _kinematics = terms.Kinematics;
    private readonly Lazy<InputValues> _probes = new(() => Probes.Around(terms.Kinematics, task.All));

    /// <summary>A term without its coefficient, with the values of its constants.</summary>
    public static Expression Readable(LawTerm term) => Folding.Fold(term.WithValues());

    public Equation Annotate(Equation equation, Estimate estimate)
    {
        Expression[] parts = Array.ConvertAll(estimate.Law.Terms, Readable);
        Expression energy = AtRestZero(Sum(parts, estimate.Coefficients)), potential = _kinematics.InInputs(energy);
        RequireSame(energy, potential);
        NamedModel? model = NamedModels.Recognise(energy, estimate.Law.Constants, terms, _probes.Value);
        return equation with
        {
            Potential = potential.Text,
            Energy = new Energy(_kinematics.Argument.Name, energy.Text)
            {
                Definitions = _kinematics.Shorthands(energy),
                Terms = [.. parts.Select(part => part.Text)],
                IsOfDeformationGradient = _kinematics.Kind == ArgumentKind.DeformationGradient,
                IsIncompressible = _kinematics.IsIncompressible,
                Model = model?.Name,
                Parameters = model?.Parameters ?? [],
            },
        };
    }

    /// <summary>The result with each equation for the energy replaced by its derivative.</summary>
    public Result Translate(Result result) => result with
    {
        Equation = result.Equation is null ? null : Translate(result.Equation),
        Front = [.. result.Front.Select(Translate)],
        Alternatives = [.. result.Alternatives.Where(other => IsAnotherEnergy(other, result.Equation!.Energy!))
            .Select(other => other with { Expression = Derivative(task.Scope.Parse(other.Expression)).Text })],
    };

    // The factored and the tidy form are those of the energy, and would pass for forms of the target.
    private Equation Translate(Equation equation)
    {
        Expression[] stresses = [.. equation.Energy!.Terms.Select(term => Derivative(task.Scope.Parse(term)))];
        return equation with
        {
            Expression = Sum(stresses, [.. equation.Terms.Select(term => term.Coefficient)]).Text,
            Terms = [.. equation.Terms.Zip(stresses, (term, stress) => term with { Expression = stress.Text })],
            Factored = null,
            Tidy = null,
            TidyError = null,
        };
    }

    private static Expression Sum(Expression[] parts, double[] coefficients) =>
        Folding.Fold(parts.Zip(coefficients, Folding.Scaled).Aggregate((sum, next) => sum + next));

    // The invariants obey identities, so an exchange of terms may give the very same energy.
    private bool IsAnotherEnergy(Alternative other, Energy energy)
    {
        Expression own = task.Scope.Parse(energy.Expression);
        double difference = Kernels.Norm(Finite(own - task.Scope.Parse(other.Expression)));
        return difference > Tuning.Energies.Respelt * Kernels.Norm(Finite(own));
    }

    private Expression Derivative(Expression energy) =>
        new Gradient(_kinematics.Argument).Of(_kinematics.InInputs(energy)) ?? 0 * _kinematics.Argument;

    // The listed terms vanish in the reference state. A user's own need not.
    private Expression AtRestZero(Expression energy)
    {
        if (!_kinematics.IsFinite
            || energy.Nodes().Any(node => _kinematics.Others.Any(other => other.Name == (node as Symbol)?.Name)))
        {
            return energy;
        }

        double rest = _kinematics.At(_kinematics.Stretched([[0, 0, 0]])).Of(energy)[0][0];
        return Math.Abs(rest) > Same * Kernels.Largest(Finite(energy)) ? Folding.Fold(energy - rest) : energy;
    }

    private void RequireSame(Expression energy, Expression potential)
    {
        if (Kernels.Largest(Finite(energy - potential)) > Same * Kernels.Largest(Finite(energy)))
        {
            throw new InputException(
                "An energy may hold the principal stretches only as sums of one power of all three, such as "
                + "lambda1^a + lambda2^a + lambda3^a.");
        }
    }

    private double[] Finite(Expression scalar) => Array.FindAll(_probes.Value.Of(scalar)[0], double.IsFinite);
}
