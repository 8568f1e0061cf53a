using Tensite.Derivatives;
using Tensite.Expressions;
using Tensite.Fields;
using Tensite.Fitting.Noisy;
using Tensite.Observations.Weak;

namespace Tensite.Governing;

/// <summary>One run of whole fields.</summary>
/// <param name="Domain">Where and when its rows lie. The coordinates are in the order x, y, z.</param>
/// <param name="Options">How to differentiate there.</param>
/// <param name="Fields">By name: at least those that are stored or constant.</param>
internal sealed record FieldCase(Domain Domain, DerivativeOptions Options, IReadOnlyDictionary<string, Field> Fields)
{
    /// <summary>How much each row counts, or one value for all.</summary>
    public double[]? Weights { get; init; }

    /// <summary>Fields, each with the expression in the target that it equals. Without any, it is known whole.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Observed { get; init; } = [];

    public int Count => (Domain.Time ?? Domain.Coordinates[0]).Length;

    /// <summary>The directions along which the rows spread, each with its column. A flat mesh has no z.</summary>
    public (int Direction, double[] Column)[] Spread => field ??= FindSpread();

    private (int, double[])[] FindSpread()
    {
        const double RoundOff = 1e-9;
        double[] extents = [.. Domain.Coordinates.Select(Arrays.Range).Select(range => range.Most - range.Least)];
        IEnumerable<(int, double[])> space =
            Domain.Coordinates.Index().Where(axis => extents[axis.Index] > RoundOff * extents.Max());
        return Domain.Time is { } time && time.AsSpan().ContainsAnyExcept(time[0]) ? [.. space, (Jet.Time, time)] : [.. space];
    }
}

/// <summary>The distinct components of the stored fields that some names need, and how the names follow from them.</summary>
internal sealed class StoredComponents
{
    private static readonly double[] Absent = [0];

    private readonly List<double[][]> _columns = [];
    private readonly List<(string Field, int Component)> _origins = [];

    public StoredComponents(
        IReadOnlyList<FieldCase> cases, IReadOnlyDictionary<string, Expression> definitions, IEnumerable<string> names)
    {
        Dictionary<string, JetPolynomial[]> stored = [];
        var pending = new Queue<string>(names);
        for (HashSet<string> seen = []; pending.TryDequeue(out string? name);)
        {
            if (!seen.Add(name))
            {
                continue;
            }

            if (definitions.TryGetValue(name, out Expression? tree))
            {
                tree.Nodes().OfType<Symbol>().ToList().ForEach(symbol => pending.Enqueue(symbol.Name));
                continue;
            }

            // A case lacks what only the others observe.
            Field field = cases.First(one => one.Fields.ContainsKey(name)).Fields[name];
            double[][] OfCases(int c) =>
                [.. cases.Select(one => one.Fields.TryGetValue(name, out Field? own) ? Shortened(own.Components[c]) : Absent)];
            stored[name] = [.. field.Components.Select((_, c) => Register(OfCases(c), field, c))];
        }

        IEnumerable<JetSource> sources = _columns.Select(ofCases => new JetSource(
            Array.TrueForAll(ofCases, column => column.Length == 1),
                Array.TrueForAll(ofCases, column => Arrays.Range(column).Least > 0)));
        bool[] varies = [.. Enumerable.Range(0, Jet.Directions)
            .Select(direction => cases[0].Spread.Any(axis => axis.Direction == direction))];
        Expansion = new JetExpansion(sources, stored, definitions, varies);
    }

    public JetExpansion Expansion { get; }

    /// <summary>Of each component, such as <c>U_x</c>.</summary>
    public List<string> Names { get; } = [];

    /// <summary>The components in one case. One that is constant there has one value.</summary>
    public double[][] Of(int index) => [.. _columns.Select(ofCases => ofCases[index])];

    /// <summary>The standard deviation of each component's noise in one case, where it is stated.</summary>
    public double?[] Stated(FieldCase data, IReadOnlyDictionary<string, string> noise)
    {
        Dictionary<string, double[]> deviations = noise.Where(line => data.Fields.ContainsKey(line.Key))
            .ToDictionary(line => line.Key, line => FieldNoise.Parse(line.Value, data.Fields[line.Key]));
        return [.. _origins.Select(origin => deviations.GetValueOrDefault(origin.Field)?[origin.Component])];
    }

    private static double[] Shortened(double[] column) => column.AsSpan().ContainsAnyExcept(column[0]) ? column : [column[0]];

    private JetPolynomial Register(double[][] ofCases, Field field, int component)
    {
        if (Array.TrueForAll(ofCases, column => column.Length == 1 && column[0] == ofCases[0][0]))
        {
            return JetPolynomial.Of(ofCases[0][0]);
        }

        // The halves of a symmetric or skew tensor are one measurement, with one noise.
        foreach (int sign in new[] { 1, -1 })
        {
            bool IsEqual(double[] a, double[] b) =>
                (a == b && sign > 0) || a.Zip(b).All(pair => pair.First == sign * pair.Second);
            bool IsTwin(double[] known, double[] own) => own == Absent || (known.Length == own.Length && IsEqual(known, own));
            if (_columns.FindIndex(known => known.Zip(ofCases, IsTwin).All(same => same)) is >= 0 and int twin)
            {
                return JetPolynomial.Of(sign, new Jet(twin, 0));
            }
        }

        _columns.Add(ofCases);
        _origins.Add((field.Name, component));
        Names.Add(field.Rank > 0 ? $"{field.Name}_{field.Type.ComponentName(component)}" : field.Name);
        return JetPolynomial.Of(1, new Jet(_columns.Count - 1, 0));
    }
}
