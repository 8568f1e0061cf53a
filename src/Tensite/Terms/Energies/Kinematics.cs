using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Observations;
using Tensite.Terms.Anisotropy;
using Tensite.Units;

namespace Tensite.Terms.Energies;

/// <summary>
/// The argument of an energy and its invariants: their values, their gradients, and their meaning in the inputs.
/// </summary>
internal sealed class Kinematics : IChainRule
{
    private readonly Dictionary<string, Invariant> _named;
    private readonly ConcurrentDictionary<string, Expression?> _gradients = [];
    private readonly ConditionalWeakTable<InputValues, Evaluator[]> _axes = [];

    /// <param name="argument">What the energy is differentiated by.</param>
    /// <param name="others">The other inputs.</param>
    /// <param name="kind">What the argument is.</param>
    /// <param name="isIncompressible">Whether the data says nothing of a change of volume.</param>
    /// <param name="material">Its class of symmetry, in the undeformed body.</param>
    public Kinematics(
        Field argument, IReadOnlyList<Field> others, ArgumentKind kind, bool isIncompressible,
        MaterialSymmetry material = default)
    {
        (Kind, IsIncompressible) = (kind, isIncompressible);
        Size = others.Append(argument).Max(field => Math.Max(1, field.Size));

        // A deformation gradient is diagonal in most tests, which does not make it a symmetric tensor.
        Symmetry symmetry = kind == ArgumentKind.DeformationGradient ? Symmetry.General : argument.Symbol.Symmetry;
        Argument = new Symbol(argument.Name, argument.Type with { Dimension = default }, symmetry);
        Others = [.. others.Select(field => field.Rows([0]))];
        Scope bare = new Scope(Size, others.Select(field => field.Symbol)).WithoutUnits();
        List<Field> directed = [.. others.Where(field => field.Rank > 0)];
        Directions = [.. directed.Select(field => IsFinite ? Direction(field, bare.Names[field.Name]) : bare.Names[field.Name])];
        var anisotropy = new SymmetryClass(material, bare.With(Argument.Name, Argument));
        Directions = IsFinite && material == MaterialSymmetry.Transverse ? [.. Directions, .. anisotropy.Axes] : Directions;
        All = IsFinite
            ? [
                .. Invariants.OfDeformation(Size, Directions, isIncompressible),
                .. AnisotropicInvariants.OfDeformation(anisotropy, Size, isIncompressible),
            ]
            : AnisotropicInvariants.OfStrain(anisotropy, Argument, Invariants.OfStrain(Argument, Directions, Size));
        _named = All.ToDictionary(invariant => invariant.Name);
        Metric = kind == ArgumentKind.DeformationGradient ? Argument.Apply(Operator.Transpose).Dot(Argument) : Argument;
        bool IsTaken(Field field) => _named.ContainsKey(field.Name) || (IsFinite && field.Name == "C" && field != argument);
        if (others.Append(argument).FirstOrDefault(IsTaken) is { } taken)
        {
            throw new InputException(
                $"With 'potential', {taken.Name} is the name of an invariant that the search builds itself. "
                + "Take that input out, or rename it.");
        }
    }

    public ArgumentKind Kind { get; }

    /// <summary>Whether the argument measures a finite deformation.</summary>
    public bool IsFinite => Kind != ArgumentKind.Strain;

    public bool IsIncompressible { get; }

    public int Size { get; }

    /// <summary>Without a unit.</summary>
    public Symbol Argument { get; }

    /// <summary>The other inputs at the first point, which stand for the material in tests that were not run.</summary>
    public IReadOnlyList<Field> Others { get; }

    /// <summary>The other inputs that are no scalars. Those of a finite deformation are unit vectors.</summary>
    public IReadOnlyList<Expression> Directions { get; }

    public IReadOnlyList<Invariant> All { get; }

    /// <summary>Of a finite deformation: C in the argument.</summary>
    public Expression Metric { get; }

    private Expression Volume => Kind == ArgumentKind.DeformationGradient
        ? Argument.Apply(Operator.Determinant)
        : Argument.Apply(Operator.Determinant).Apply(Operator.Sqrt);

    /// <summary>The inputs, followed by the invariants.</summary>
    public List<Field> WithInvariants(IReadOnlyList<Field> inputs, int count)
    {
        Field argument = inputs.First(input => input.Name == Argument.Name);
        Field[] own = [.. inputs.Select(input => input == argument ? input.As(Argument.Symmetry) : input)];
        var values = new InputValues(own, count);
        var typed = new Scope(Size, own.Select(field => field.Symbol));
        Field FieldOf(Invariant invariant)
        {
            Expression definition = Expanded(invariant.Definition);
            Dimension dimension = IsFinite ? default : typed.Parse(definition.Text).Dimension;
            Unit? unit = argument.DeclaredUnit is null ? null : Unit.SI(dimension);
            return new Field(invariant.Name, 0, EvaluatorOf(invariant, values).Evaluate(definition), unit, argument.Resolution);
        }

        return [.. own, .. All.Select(FieldOf)];
    }

    /// <summary>The inputs and invariants of this material at other values of the argument, given row by row.</summary>
    public InputValues At(double[][] argument)
    {
        int count = argument[0].Length;
        return new InputValues(
            WithInvariants([new Field(Argument.Name, Argument.Rank, argument, null), .. Others], count), count);
    }

    /// <summary>The argument, of rank 2, where the body is stretched along the axes by these logarithmic strains.</summary>
    public double[][] Stretched(IReadOnlyList<double[]> strains)
    {
        double Entry(double strain) => !IsFinite ? strain : Math.Exp(Kind == ArgumentKind.CauchyGreen ? 2 * strain : strain);
        return [.. Enumerable.Range(0, Size * Size).Select(
            c => strains.Select(point => c % (Size + 1) == 0 ? Entry(point[c / Size]) : 0).ToArray())];
    }

    public double[][]? GradientOf(Expression scalar, InputValues inputs)
    {
        Invariant? invariant = scalar is Symbol symbol ? _named.GetValueOrDefault(symbol.Name) : null;
        Expression? gradient = _gradients.GetOrAdd(
            scalar.Text, _ => new Gradient(Argument).Of(invariant is null ? InInputs(scalar) : Expanded(invariant.Definition)));
        return gradient is null ? null : (invariant is null ? inputs.Evaluator : EvaluatorOf(invariant, inputs))
            .Evaluate(gradient);
    }

    /// <summary>
    /// An energy in the inputs alone. A power of one stretch becomes the mean of that power over all three, which is right in a
    /// sum that treats them alike.
    /// </summary>
    public Expression InInputs(Expression energy) => Folding.Fold(energy.Replace(node => node switch
    {
        Operation { Operator: Operator.Add, Arguments: [Operation { Operator: Operator.Add } two, var third] }
            when SumOfPowers([.. two.Arguments, third]) is { } sum => sum,
        Operation { Operator: Operator.Power, Arguments: [var stretch, var power] } when AxisOf(stretch) is not null =>
            SumOfPowers(stretch, power) / 3,
        Symbol when AxisOf(node) is not null => SumOfPowers(node, 1) / 3,
        Symbol symbol when _named.TryGetValue(symbol.Name, out Invariant? invariant) => Expanded(invariant.Definition),
        _ => null,
    }));

    /// <summary>What the shorthands of an energy stand for, each after those that it needs.</summary>
    public List<Shorthand> Shorthands(Expression energy)
    {
        HashSet<string> used = [.. energy.Nodes().OfType<Symbol>().Select(symbol => symbol.Name)];
        List<Shorthand> own =
            [.. All.Where(invariant => used.Contains(invariant.Name) && invariant.Definition != Invariants.Volume)
            .Select(invariant => new Shorthand(invariant.Name, Readable(invariant).Text))];
        used.UnionWith(own.SelectMany(shorthand => Lexer.NamesIn(shorthand.Expression)));
        Shorthand[] basic = IsFinite ? [new("C", Metric.Text), new("J", Volume.Text)] : [];
        return [.. basic.Where(shorthand => used.Contains(shorthand.Name) && shorthand.Name != shorthand.Expression), .. own];
    }

    private static Expression Direction(Field field, Expression symbol)
    {
        if (field.Rank != 1)
        {
            throw new InputException(
                $"Beside its argument, an energy of a deformation takes only scalars and directions. Take {field.Name} out of "
                    + "'inputs'.");
        }

        Expression length = symbol.Apply(Operator.Norm);
        double[] lengths = new Evaluator([field], field.Count).Evaluate(length)[0];
        return lengths.Contains(0) ? throw new InputException($"{field.Name} is zero at some point, so it is no direction.")
            : Array.TrueForAll(lengths, one => Math.Abs(one - 1) < Tuning.Energies.UnitLength) ? symbol
            : symbol / length;
    }

    // The stretches are written in falling order here. No energy depends on their order.
    private Expression Readable(Invariant invariant) => invariant.Definition.Replace(node =>
    {
        if (node is not Operation { Operator: Operator.DoubleDot } || invariant.Axis is not { } axis)
        {
            return null;
        }

        Expression metric = node.Arguments[0], most = metric.Apply(Operator.MaxEigenvalue),
            least = metric.Apply(Operator.MinEigenvalue);
        return axis == 0 ? most : axis == Size - 1 ? least : metric.Apply(Operator.Trace) - most - least;
    });

    private int? AxisOf(Expression node) => node is Symbol symbol ? _named.GetValueOrDefault(symbol.Name)?.Axis : null;

    private Expression? SumOfPowers(Expression[] parts)
    {
        bool IsLikeFirst(Expression part, int axis) => part is Operation { Operator: Operator.Power }
            && AxisOf(part.Arguments[0]) == axis
            && IsIsochoric(part.Arguments[0]) == IsIsochoric(parts[0].Arguments[0])
            && part.Arguments[1].Text == parts[0].Arguments[1].Text;
        return parts.Select(IsLikeFirst).All(holds => holds) ? SumOfPowers(parts[0].Arguments[0], parts[0].Arguments[1]) : null;
    }

    private Expression SumOfPowers(Expression stretch, Expression power)
    {
        Expression trace = Metric.Pow(Folding.Fold(power / 2)).Apply(Operator.Trace), sum = Size == 3 ? trace : trace + 1;
        return IsIsochoric(stretch) ? Volume.Pow(-power / 3) * sum : sum;
    }

    private bool IsIsochoric(Expression stretch) =>
        IsIncompressible || stretch.Text.EndsWith(Invariants.Isochoric, StringComparison.Ordinal);

    private Expression Expanded(Expression definition) => !IsFinite ? definition : definition.Replace(node => node switch
    {
        Symbol { Name: "C" } => Metric,
        Symbol { Name: "J" } => Volume,
        _ => null,
    });

    // For a principal stretch, one that knows the projector on its axis.
    private Evaluator EvaluatorOf(Invariant invariant, InputValues inputs) =>
        invariant.Axis < Size ? _axes.GetValue(inputs, WithProjectors)[invariant.Axis.Value] : inputs.Evaluator;

    private Evaluator[] WithProjectors(InputValues inputs)
    {
        Compilation compilation = inputs.Evaluator.Compile();
        var system = new Eigensystem(compilation.Graph, compilation.Lower(Metric.Apply(Operator.Sym)), Size);
        int count = inputs.Evaluator.Count;
        double[][] components = compilation.Run([.. Enumerable.Range(0, Size).SelectMany(system.Projector)], count);
        return [.. components.Chunk(Size * Size).Select(
            projector =>
                new Evaluator([.. inputs.Fields, new Field(Invariants.Projector(Size).Name, 2, projector, null)], count))];
    }
}
