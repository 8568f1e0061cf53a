using Tensite.Derivatives;
using Tensite.Expressions;
using Tensite.Fields;
using Tensite.Governing;
using Tensite.Observations.Weak;

namespace Tensite;

/// <summary>Whole fields in space and time, whose differential equation is wanted. The points may come in any order.</summary>
/// <param name="Target">The left-hand side, such as <c>ddt(U)</c>.</param>
/// <param name="Fields">The measured fields, each at all the points, and the constants.</param>
/// <param name="Space">None to three scalars: x, y and z of each point.</param>
/// <param name="Time">The time of each point, or null for a steady field.</param>
public sealed record FieldProblem(string Target, IReadOnlyList<Field> Fields, IReadOnlyList<Field> Space, Field? Time)
{
    /// <summary>The names that the right-hand side may use. By default all fields and definitions but the target.</summary>
    public IReadOnlyList<string>? Inputs { get; init; }

    /// <summary>Further names, such as <c>w</c> for <c>curl(U)</c>. Each may use those before it.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Definitions { get; init; } = [];

    /// <summary>The names of the coordinates, or of the time, along which the fields repeat.</summary>
    public IReadOnlyList<string> Periodic { get; init; } = [];

    /// <summary>How much each point counts. Positive; by default all equal.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>
    /// The known noise of fields, by name, as in <see cref="Problem.Noise"/>. It is used where the data does not show its own.
    /// </summary>
    public IReadOnlyDictionary<string, string> Noise { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// Where only parts of the target count: fields or definitions, each with an expression that is linear in the target and that
    /// it equals. The target must then be a name, of a definition or of a field made by <see cref="Field.Declared"/>.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, string>> Observed { get; init; } = [];

    internal Problem Pose(SearchOptions options, List<string> notices)
    {
        Dictionary<int, Field> axes = Space.Index().ToDictionary();
        if (Time is not null)
        {
            axes[Jet.Time] = Time;
        }

        Check([.. axes.Values]);
        bool hasUnits = Fields[0].DeclaredUnit is not null;
        int size = Fields.Max(one => one.Size) is > 0 and int own ? own : Math.Max(1, Space.Count);
        var scope = new Scope(size, Fields.Select(one => one.Symbol))
        {
            Length = Space.Count > 0 ? Space[0].Dimension : default,
            Time = Time?.Dimension ?? default,
        };

        Dictionary<string, Field> kinds = Fields.ToDictionary(one => one.Name);
        Dictionary<string, Expression> trees = [];
        bool isNamed = kinds.ContainsKey(Target) || Definitions.Any(definition => definition.Key == Target);
        foreach ((string name, string text) in isNamed ? Definitions : Definitions.Append(new(Target, Target)))
        {
            Expression tree =
                kinds.ContainsKey(name) ? throw new InputException($"'{name}' is defined twice.") : scope.Parse(text);
            double[][] components = [.. Enumerable.Repeat<double[]>([0], tree.Type.ComponentCount)];
            (kinds[name], trees[name]) =
                (new Field(name, tree.Rank, components, hasUnits ? Units.Unit.SI(tree.Dimension) : null), tree);
            scope = scope.With(name, new Symbol(name, tree.Type));
        }

        Field Input(string name) => kinds.GetValueOrDefault(name)
            ?? throw new InputException($"The input '{name}' is no field or definition.{Spelling.Hint(name, kinds.Keys)}");
        var derivatives = new DerivativeOptions
        {
            Method = DerivativeMethod.Weak,
            Periodic = (Directions)axes.Where(axis => Periodic.Contains(axis.Value.Name)).Sum(axis => 1 << axis.Key),
        };
        var domain = new Domain([.. Space.Select(axis => axis.Components[0])], Time?.Components[0]);
        IEnumerable<string> inputs = Inputs ?? kinds.Keys.Except([Target, .. Observed.Select(line => line.Key)]);
        var data = new FieldCase(domain, derivatives, kinds) { Weights = Weights?.ToArray(), Observed = Observed };
        return new FieldSetup(scope, kinds[Target], [.. inputs.Select(Input)], trees, axes) { Noise = Noise }
            .Pose([data], options, notices);
    }

    private void Check(Field[] axes)
    {
        if (axes.Length == 0 || Space.Count > TensorType.LargestSize
            || axes.Any(axis => axis.Rank > 0 || axis.Count != axes[0].Count))
        {
            throw new InputException(
                "The coordinates and the time must be one to four scalars, each with a value for every point.");
        }

        if (Space.Any(axis => axis.Dimension != Space[0].Dimension))
        {
            throw new InputException("The coordinates have different units. Derivatives need Cartesian ones.");
        }

        if (Periodic.Except(axes.Select(axis => axis.Name)).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"'{unknown}' is listed as periodic, but is neither a coordinate nor the time.");
        }

        if (Noise.Keys.Except(Fields.Select(field => field.Name)).FirstOrDefault() is { } stray)
        {
            throw new InputException($"'noise' is given for '{stray}', which is no field.");
        }

        if (Weights is { } weights && (weights.Count != axes[0].Count || !weights.All(one => one > 0 && double.IsFinite(one))))
        {
            throw new InputException("There must be a positive, finite weight for every point.");
        }

        if (Observed.Count == 0 && Fields.Any(field => field.IsDeclared))
        {
            throw new InputException("A declared field holds no data. Say what was measured of it, with 'Observed'.");
        }

        ProblemValidation.CheckFields(new Problem(axes[0], Fields) { Coordinates = axes });
    }
}
