using Tensite.Expressions;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Terms.Anisotropy;
using Tensite.Terms.Energies;
using Tensite.Units;

namespace Tensite.Selection.Elasticity;

/// <summary>A law for a symmetric tensor that is linear in one symmetric input.</summary>
/// <param name="Target">The left-hand side.</param>
/// <param name="Input">What it is linear in.</param>
/// <param name="Maps">Each term's columns; none for a term without the input, such as a thermal stress.</param>
internal sealed record LinearLaw(Symbol Target, Symbol Input, double[][]?[] Maps)
{
    public static Dimension Pressure { get; } = new(Mass: 1, Length: -1, Time: -2);

    public Symbol Stress => IsCompliance ? Input : Target;

    public Symbol Strain => IsCompliance ? Target : Input;

    public Dimension Unit => Stress.Dimension / Strain.Dimension;

    public bool IsElastic => Unit.IsNone || Unit == Pressure;

    // A pure number that follows from something with a unit is a strain that follows from a stress.
    private bool IsCompliance => Target.Dimension.IsNone && !Input.Dimension.IsNone;

    /// <summary>The chosen law, or the derivative of the chosen energy. Null if it is not linear.</summary>
    public static LinearLaw? Of(ChosenLaw chosen, string target)
    {
        Problem problem = chosen.State.Task.Problem;
        Expression[] terms = Array.ConvertAll(chosen.Candidate.Law.Terms, term => term.WithValues());
        IEnumerable<Field> arguments = LinearMap.Arguments(problem.Inputs);
        if (chosen.State.Task.All.Observation is GradientObservation { Rule: Kinematics kinematics })
        {
            var gradient = new Gradient(kinematics.Argument);
            Field? strain = arguments.FirstOrDefault(input => input.Name == kinematics.Argument.Name);
            return strain is null || kinematics.IsFinite ? null : Of(
                new Symbol(target, strain.Type with { Dimension = problem.Target.Dimension / strain.Dimension }),
                Array.ConvertAll(terms, term => gradient.Of(kinematics.InInputs(term)) ?? 0),
                strain,
                problem.Inputs);
        }

        return chosen.State.Task.Symmetry != Symmetry.Symmetric ? null
            : arguments.Select(input => Of(problem.Target.Symbol, terms, input, problem.Inputs))
                .FirstOrDefault(law => law is not null);
    }

    /// <summary>For engineering shear strains, which are twice the tensor's components.</summary>
    public double[][]? Stiffness(double[] coefficients)
    {
        IEnumerable<int> places = Enumerable.Range(0, Maps.First(map => map is not null)!.Length);
        double Entry(int i, int j) => Maps.Select((map, k) => map is null ? 0 : coefficients[k] * map[j][i]).Sum();
        double Shear(int place) => place < Input.Size ? 1 : 2;
        double Engineering(int i, int j) => IsCompliance ? Entry(i, j) * Shear(i) : Entry(i, j) / Shear(j);
        double[][] matrix = [.. places.Select(i => places.Select(j => Engineering(i, j)).ToArray())];
        return IsCompliance ? ElasticConstants.Inverse(matrix) : matrix;
    }

    private static LinearLaw? Of(Symbol target, Expression[] terms, Field input, IReadOnlyList<Field> inputs)
    {
        bool Holds(Expression term) => term.Nodes().Any(node => node is Symbol symbol && symbol.Name == input.Name);
        double[][]?[] maps = Array.ConvertAll(terms, term => Holds(term) ? LinearMap.Of(term, input, inputs) : null);
        int linear = maps.Count(map => map is not null);
        return linear > 0 && linear == terms.Count(Holds) ? new LinearLaw(target, input.Symbol, maps) : null;
    }
}
