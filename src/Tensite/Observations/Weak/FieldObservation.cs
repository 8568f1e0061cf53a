using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;

namespace Tensite.Observations.Weak;

/// <summary>Says that a field equals something that is linear in the law. It may be the law itself.</summary>
/// <param name="Data">The field.</param>
/// <param name="Shows">Gives what the field would be if a term were the law.</param>
/// <param name="Cases">For each case, whether it holds there.</param>
internal sealed record FieldReading(Expression Data, Func<Expression, Expression> Shows, bool[] Cases);

/// <summary>
/// An observation of whole fields, whose terms may hold derivatives. Under the weak form its rows are boxes. It also shows what
/// noise and truncation do to any column.
/// </summary>
internal sealed class FieldObservation : Observation
{
    private readonly IReadOnlyList<IFieldMeasure> _cases;
    private readonly FieldReading[] _readings;
    private readonly ComponentObservation[] _components;
    private readonly int[]? _rows;

    private FieldObservation(
        IReadOnlyList<IFieldMeasure> cases, Expression target, FieldReading[] readings, ComponentObservation[] components,
        int[]? rows)
    {
        (_cases, Target, _readings, _components, _rows) = (cases, target, readings, components, rows);
        Measured = Joined(Array.ConvertAll(components, part => part.Measured));
        Channel Placed(Channel channel, int part) => channel with
        {
            Name = IsPartial ? $"{readings[part].Data} {channel.Name}".TrimEnd() : channel.Name,
            Start = channel.Start + components.Take(part).Sum(earlier => earlier.Measured.Length),
        };
        Channels = [.. components.SelectMany((own, part) => own.Channels.Select(channel => Placed(channel, part)))];
    }

    /// <summary>Stands for the data wherever a term is asked for.</summary>
    public Expression Target { get; }

    /// <summary>The fields that were measured of the left-hand side.</summary>
    public IEnumerable<Expression> Data => _readings.Select(reading => reading.Data);

    /// <summary>Whether the data is anything but the whole left-hand side.</summary>
    public bool IsPartial => _readings is not [var only] || only.Data != Target;

    public JetExpansion Expansion => _cases[0].Expansion;

    /// <summary>Whether the rows are integrals. Otherwise they are points, and nothing is known of their errors.</summary>
    public bool IsWeak => _cases[0] is WeakIntegrals;

    public int[] CaseOfRow => AtRows([.. _cases.SelectMany((measure, index) => Enumerable.Repeat(index, measure.Count))]);

    /// <summary>The user's weight of each row, if there are any.</summary>
    public double[]? Weights => _cases[0].Weights is null ? null : AtRows([.. _cases.SelectMany(measure => measure.Weights!)]);

    public override int RowCount => _components[0].RowCount;

    public override double[] Measured { get; }

    public override IReadOnlyList<Channel> Channels { get; }

    public override double Resolution => _components.Max(part => part.Resolution);

    /// <summary>The rows overlap and are few, so none is left out.</summary>
    public override int SearchedRows => int.MaxValue;

    /// <param name="cases">Their rows are stacked.</param>
    /// <param name="target">The left-hand side.</param>
    /// <param name="readings">What was measured of it, or none for all.</param>
    /// <param name="resolution">The relative rounding of the data.</param>
    public static FieldObservation Of(
        IReadOnlyList<IFieldMeasure> cases, Expression target, FieldReading[] readings, double resolution)
    {
        readings = readings.Length > 0 ? readings : [new(target, term => term, [.. cases.Select(_ => true)])];
        ComponentObservation Components(FieldReading reading)
        {
            double[][] values = Stacked(cases, reading.Data, DataVersion.Given, reading.Cases);
            var measured = new Field(reading.Data.Text, reading.Data.Rank, values, null, resolution);
            return ComponentObservation.Of(measured, measured.Size > 1 ? measured.Symbol.Symmetry : Symmetry.General);
        }

        return new FieldObservation(cases, target, readings, Array.ConvertAll(readings, Components), null);
    }

    /// <summary>The observation of another left-hand side at the same rows.</summary>
    public FieldObservation Of(Expression target) => new(
        _cases, target, [new(target, term => term, [.. _cases.Select(_ => true)])],
        [ComponentObservation.Of(new Field("target", target.Rank, Values(target), null), Symmetry.General)], _rows);

    /// <inheritdoc cref="ComponentObservation.Rotations"/>
    public FieldObservation WithTraceApart() => new(
        _cases, Target, _readings,
        Array.ConvertAll(_components, part => (ComponentObservation?)part.Rotations.FirstOrDefault() ?? part), _rows);

    /// <summary>All components of an expression at the rows. Do not write to them.</summary>
    public double[][] Values(Expression expression) =>
        Array.ConvertAll(Stacked(_cases, expression, DataVersion.Given, null), AtRows);

    public double[] Column(Expression term, DataVersion version = default) => Joined([.. _readings.Select((reading, part) =>
        _components[part].Apply(Array.ConvertAll(Stacked(_cases, Shown(term, reading), version, reading.Cases), AtRows)))]);

    /// <summary>
    /// Measures the target and many terms at once: as they are, with coarse differences, and in so many noisy copies.
    /// </summary>
    public void Prepare(IEnumerable<Expression> terms, int copies, RunContext context)
    {
        Expression[] all = [Target, .. terms];
        foreach ((int index, IFieldMeasure measure) in _cases.Index())
        {
            Expression[] shown =
                [.. from reading in _readings where reading.Cases[index] from term in all select Shown(term, reading)];
            measure.Prepare(shown, [DataVersion.Given, DataVersion.Coarse, .. DataVersion.Noisier(copies)], context);
        }
    }

    /// <summary>One draw of a term's noise, or for the coarse version a bound on its error of truncation.</summary>
    public double[] Error(Expression term, DataVersion version)
    {
        double[] error = Column(term, version);
        double scale = version.IsNoisier ? 1 / Tuning.FieldNoise.Step : 1;
        Kernels.AddScaled(Column(term), -1, error);
        Kernels.Scale(error, scale, error);
        return error;
    }

    public override double[] Observe(Expression term, InputValues inputs) => Column(term);

    public override Observation Rows(int[] rows) => new FieldObservation(
        _cases, Target, _readings, Array.ConvertAll(_components, part => (ComponentObservation)part.Rows(rows)),
        _rows is null ? rows : Array.ConvertAll(rows, row => _rows[row]));

    private static double[] Joined(double[][] parts) => parts is [var only] ? only : [.. parts.SelectMany(part => part)];

    // The rows of a case that does not count are zero.
    private static double[][] Stacked(
        IReadOnlyList<IFieldMeasure> cases, Expression expression, DataVersion version, bool[]? counts)
    {
        double[][][] parts = [.. cases.Select((measure, index) => counts?[index] == false
            ? [.. Enumerable.Repeat(new double[measure.Count], expression.Type.ComponentCount)]
            : measure.Of(expression, version))];
        return [.. parts[0].Select((_, c) => Joined(Array.ConvertAll(parts, part => part[c])))];
    }

    private Expression Shown(Expression term, FieldReading reading) =>
        ReferenceEquals(term, Target) ? reading.Data : reading.Shows(term);

    private T[] AtRows<T>(T[] values) => _rows is null ? values : Array.ConvertAll(_rows, row => values[row]);
}
