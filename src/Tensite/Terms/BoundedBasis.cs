using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Units;

namespace Tensite.Terms;

/// <summary>
/// What bounded terms are made of, whatever their scale: rates, structures with their amplitudes, and other groups.
/// </summary>
internal sealed class BoundedBasis
{
    private readonly RegressionTask _task;
    private readonly MonomialSolver _positive;

    public BoundedBasis(ProductTerms products)
    {
        (_task, Sample) = (products.Task, products.Sample);
        ILookup<bool, Field> inputs = Sample.Inputs.Where(input => !input.IsZero && input.Rank <= 2)
            .ToLookup(input => input.Rank == 0 && input.Components[0] is var values && (values.Min() > 0 || values.Max() < 0));
        _positive = new MonomialSolver(inputs[true].Select(input => AtomOf(SymbolOf(input), input.Dimension)));
        IEnumerable<Field> rates = inputs[false].Where(input => input.Count > 1);
        Groups =
            [.. rates.GroupBy(rate => rate.Dimension, (dimension, alike) => GroupOf(dimension, [.. alike])).OfType<RateGroup>()];
        IEnumerable<Word> structures = products.Structures(Tuning.Bounded.HighestDegree).SelectMany(WithDeviator)
            .Concat(_task.Problem.Target.Rank == 0 ? SignedProducts([.. rates.Where(rate => rate.Rank == 0)]) : []);
        Shapes = [.. structures.OrderBy(word => word.Cost).Take(Tuning.Bounded.MostStructures).SelectMany(ShapesOf)];
        List<Group> numbers = [];
        foreach (PowerProduct number in Solve(Dimension.None).Where(number => number.Varies))
        {
            double[] values = Sample.Values(number.Expression)[0];
            if (numbers.Count < Tuning.Bounded.MostGroups && values.Min() > 0 && Group.IsNew(values, numbers))
            {
                numbers.Add(new Group(number.Expression, values));
            }
        }

        Numbers = [.. numbers.Select(number => number.Expression)];
    }

    public Sample Sample { get; }

    public IReadOnlyList<RateGroup> Groups { get; }

    public IReadOnlyList<Shape> Shapes { get; }

    /// <summary>Pure numbers of the positive inputs, such as a Reynolds number.</summary>
    public IReadOnlyList<Expression> Numbers { get; }

    public Atom AtomOf(Expression scalar, Dimension dimension = default) =>
        new(new Word(scalar, dimension), Sample.Values(scalar)[0]);

    private Symbol SymbolOf(Field input) => (Symbol)_task.Scope.Names[input.Name];

    // Products of the positive inputs, cheapest first. A pure coefficient comes before one with a unit.
    private IEnumerable<PowerProduct> Solve(Dimension dimension) =>
        _task.CoefficientUnits.SelectMany(unit => _positive.Solve(dimension / unit, Tuning.Bounded.LongestScale));

    private RateGroup? GroupOf(Dimension dimension, Field[] alike)
    {
        if (Solve(dimension).FirstOrDefault() is not { } reference)
        {
            return null;
        }

        Symbol[] rates = Array.ConvertAll(alike, SymbolOf);
        double[] ratios = Sample.Values(RateGroup.SumOfSquares(rates).Apply(Operator.Sqrt) / reference.Expression)[0];
        return new RateGroup(dimension, rates, reference.Expression, Columns.Quantiles(ratios, 0.5)[0]);
    }

    // Where the target has a trace, a term without one leaves it as it is.
    private IEnumerable<Word> WithDeviator(Word word)
    {
        bool hasTrace = _task.Options.Template is null && word.Expression is { Rank: 2, Size: > 1 } and not Identity
            && !_task.IsTraceless && !Negligible.IsRounding(word.Expression.Apply(Operator.Trace), Sample);
        return hasTrace ? [word with { Expression = word.Expression.Apply(Operator.Deviator) }, word] : [word];
    }

    // A scalar that changes sign is to a scalar target what a rate tensor is to a stress.
    private IEnumerable<Word> SignedProducts(Field[] signed)
    {
        Word[] single = _task.Options.Template is null
            ? Array.ConvertAll(signed, field => new Word(SymbolOf(field), field.Dimension))
            : [];
        IEnumerable<Word> pairs = single.SelectMany((a, i) =>
            single[(i + 1)..].Select(b => new Word(a.Expression * b.Expression, a.Dimension * b.Dimension)));
        return single.Concat(pairs);
    }

    private IEnumerable<Shape> ShapesOf(Word structure)
    {
        double[] degrees = [.. Groups.Select(group => Degree(structure.Expression, group))];
        if (!Array.TrueForAll(degrees, degree => degree >= 0))
        {
            yield break;
        }

        Dimension needed = _task.Problem.Target.Dimension / structure.Dimension;
        Dimension scaled = Groups.Zip(degrees).Aggregate(needed, (unit, one) => unit * one.First.Dimension.Pow((int)one.Second));
        if (Solve(scaled).FirstOrDefault() is { } amplitude)
        {
            yield return new Shape(structure, amplitude, degrees);
        }

        // A viscous stress or a conducted heat grows without bound, and only its coefficient saturates.
        if (degrees.Sum() == 1 && Solve(needed).FirstOrDefault() is { } coefficient)
        {
            yield return new Shape(structure, coefficient, new double[degrees.Length]);
        }
    }

    // The power of a group's rates in a structure, or NaN if it has none that is whole.
    private double Degree(Expression structure, RateGroup group)
    {
        Expression doubled = structure.Replace(node => node is Symbol symbol && group.Rates.Contains(symbol) ? 2 * node : null);
        double degree = Math.Log2(Columns.Norm(Sample.Values(doubled)) / Columns.Norm(Sample.Values(structure)));
        return Math.Abs(degree - Math.Round(degree)) < 1e-6 ? Math.Round(degree) : double.NaN;
    }

    /// <summary>A structure with what gives it the target's unit.</summary>
    /// <param name="Structure">The part with direction or sign.</param>
    /// <param name="Amplitude">A product of positive inputs.</param>
    /// <param name="Degrees">For each group, the power of its scale that divides.</param>
    internal sealed record Shape(Word Structure, PowerProduct Amplitude, double[] Degrees);
}
