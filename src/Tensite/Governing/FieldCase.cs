using Tensite.Derivatives;
using Tensite.Expressions;
using Tensite.Fields;
using Tensite.Observations.Weak;

namespace Tensite.Governing;

/// <summary>One run of whole fields.</summary>
/// <param name="Domain">Where and when its rows lie. The coordinates are in the order x, y, z.</param>
/// <param name="Options">How to differentiate there.</param>
/// <param name="Fields">By name: at least those that are stored or constant.</param>
internal sealed record FieldCase(Domain Domain, DerivativeOptions Options, IReadOnlyDictionary<string, Field> Fields)
{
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
    private readonly List<double[][]> _columns = [];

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

            stored[name] = [.. cases[0].Fields[name].Components.Select(
                (_, c) => Register([.. cases.Select(one => Shortened(one.Fields[name].Components[c]))],
                    $"{name} {cases[0].Fields[name].Type.ComponentName(c)}"))];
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

    private static double[] Shortened(double[] column) => column.AsSpan().ContainsAnyExcept(column[0]) ? column : [column[0]];

    private JetPolynomial Register(double[][] ofCases, string name)
    {
        if (Array.TrueForAll(ofCases, column => column.Length == 1 && column[0] == ofCases[0][0]))
        {
            return JetPolynomial.Of(ofCases[0][0]);
        }

        // The halves of a symmetric or skew tensor are one measurement, with one noise.
        foreach (int sign in new[] { 1, -1 })
        {
            bool IsTwin(double[] a, double[] b) =>
                a.Length == b.Length && ((a == b && sign > 0) || a.Zip(b).All(pair => pair.First == sign * pair.Second));
            if (_columns.FindIndex(known => known.Zip(ofCases, IsTwin).All(same => same)) is >= 0 and int twin)
            {
                return JetPolynomial.Of(sign, new Jet(twin, 0));
            }
        }

        _columns.Add(ofCases);
        Names.Add(name.Trim().Replace(' ', '_'));
        return JetPolynomial.Of(1, new Jet(_columns.Count - 1, 0));
    }
}
