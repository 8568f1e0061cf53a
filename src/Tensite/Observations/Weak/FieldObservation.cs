using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;

namespace Tensite.Observations.Weak;

/// <summary>
/// An observation of whole fields, whose terms may hold derivatives. Under the weak form its rows are boxes. It also shows what
/// noise and truncation do to any column.
/// </summary>
internal sealed class FieldObservation : Observation
{
    private readonly IReadOnlyList<IFieldMeasure> _cases;
    private readonly ComponentObservation _components;
    private readonly int[]? _rows;

    /// <param name="cases">Their rows are stacked.</param>
    /// <param name="target">The left-hand side.</param>
    /// <param name="measured">Its values at the rows.</param>
    public FieldObservation(IReadOnlyList<IFieldMeasure> cases, Expression target, Field measured)
        : this(cases, target,
            ComponentObservation.Of(measured, measured.Size > 1 ? measured.Symbol.Symmetry : Symmetry.General), null)
    {
    }

    private FieldObservation(
        IReadOnlyList<IFieldMeasure> cases, Expression target, ComponentObservation components, int[]? rows) =>
        (_cases, Target, _components, _rows) = (cases, target, components, rows);

    public Expression Target { get; }

    public JetExpansion Expansion => _cases[0].Expansion;

    /// <summary>Whether the rows are integrals. Otherwise they are points, and nothing is known of their errors.</summary>
    public bool IsWeak => _cases[0] is WeakIntegrals;

    public override int RowCount => _components.RowCount;

    public override double[] Measured => _components.Measured;

    public override IReadOnlyList<Channel> Channels => _components.Channels;

    public override double Resolution => _components.Resolution;

    /// <summary>The rows overlap and are few, so none is left out.</summary>
    public override int SearchedRows => int.MaxValue;

    /// <summary>All components of an expression at the rows of some cases.</summary>
    public static double[][] Stacked(IReadOnlyList<IFieldMeasure> cases, Expression expression, DataVersion version)
    {
        double[][][] parts = [.. cases.Select(one => one.Of(expression, version))];
        return parts.Length == 1 ? parts[0] : [.. parts[0].Select((_, c) => parts.SelectMany(part => part[c]).ToArray())];
    }

    /// <summary>The observation of another left-hand side at the same rows.</summary>
    public FieldObservation Of(Expression target) => new(
        _cases, target, ComponentObservation.Of(new Field("target", target.Rank, Values(target), null), Symmetry.General), _rows);

    /// <summary>All components of an expression at the rows. Do not write to them.</summary>
    public double[][] Values(Expression expression, DataVersion version = default) => Array.ConvertAll(
        Stacked(_cases, expression, version), values => _rows is null ? values : Array.ConvertAll(_rows, row => values[row]));

    public double[] Column(Expression term, DataVersion version = default) => _components.Apply(Values(term, version));

    /// <summary>
    /// Measures the target and many terms at once: as they are, with coarse differences, and in so many noisy copies.
    /// </summary>
    public void Prepare(IEnumerable<Expression> terms, int copies, RunContext context)
    {
        Expression[] all = [Target, .. terms];
        foreach (IFieldMeasure measure in _cases)
        {
            measure.Prepare(all, [DataVersion.Given, DataVersion.Coarse, .. DataVersion.Noisier(copies)], context);
        }
    }

    /// <summary>One draw of a term's noise, or for the coarse version a bound on its error of truncation.</summary>
    public double[] Error(Expression term, DataVersion version) =>
        Columns.Scaled(
            Columns.Difference(Column(term, version), Column(term)), version.IsNoisier ? 1 / Tuning.FieldNoise.Step : 1);

    public override double[] Observe(Expression term, InputValues inputs) => Column(term);

    public override Observation Rows(int[] rows) => new FieldObservation(
        _cases, Target, (ComponentObservation)_components.Rows(rows), _rows is null ? rows
            : Array.ConvertAll(rows, row => _rows[row]));
}
