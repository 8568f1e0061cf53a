using System.Collections.Concurrent;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Numerics;

namespace Tensite.Observations;

/// <summary>Some rows of the data: what was measured there, and the inputs. Safe to share between threads.</summary>
internal sealed class Sample
{
    private readonly InputValues _inputs;
    private readonly ConcurrentDictionary<string, object> _compiled = new();
    private readonly ConcurrentDictionary<string, double[]> _columns = new();
    private long _keptValues, _compiledValues;
    private Sample? _jittered, _reported;

    /// <param name="target">The type of the left-hand side.</param>
    /// <param name="observation">What was measured.</param>
    /// <param name="inputs">What expressions may use, at the observation's rows.</param>
    /// <param name="pointWeights">The user's weights, with a mean of 1 over all the data.</param>
    /// <param name="resolution">The relative rounding of the data.</param>
    /// <param name="cachedValues">The most values of each kind that it keeps, as do the samples that are taken from it.</param>
    public Sample(
        TensorType target,
        Observation observation,
        IReadOnlyList<Field> inputs,
        double[]? pointWeights,
        double resolution,
        long cachedValues = Tuning.Samples.CachedValues)
        : this(target, observation, new InputValues(inputs, observation.RowCount, cachedValues), pointWeights, resolution)
    {
    }

    private Sample(TensorType target, Observation observation, InputValues inputs, double[]? pointWeights, double resolution) =>
        (Target, Observation, _inputs, PointWeights, Resolution) = (target, observation, inputs, pointWeights, resolution);

    public TensorType Target { get; }

    public Observation Observation { get; }

    public IReadOnlyList<Field> Inputs => _inputs.Fields;

    public double[]? PointWeights { get; }

    public double Resolution { get; }

    public Evaluator Evaluator => _inputs.Evaluator;

    /// <summary>The row of the whole data that each row came from; null where this is the whole.</summary>
    public int[]? SourceRows { get; private init; }

    /// <summary>The data that these rows stand for in sums over all the points, if they do.</summary>
    public WholeData? Whole { get; private init; }

    /// <summary>The rows that such a sum is over.</summary>
    public int SummedCount => Whole?.Count ?? Count;

    public bool IsPointwise => Observation is PointwiseObservation;

    public IReadOnlyList<Channel> Channels => Observation.Channels;

    public int Count => Observation.RowCount;

    /// <summary>The length of a column.</summary>
    public int Length => Observed.Length;

    public double[] Observed => Observation.Measured;

    /// <inheritdoc cref="Observation.Reported"/>
    public Sample Reported => _reported ??= With(Observation.Reported);

    /// <summary>The same rows, with each input off by a random error as large as its rounding may be.</summary>
    public Sample Jittered => _jittered ??= WithInputs([.. Inputs.Select(Jitter)]);

    /// <summary>Another observation of the same rows.</summary>
    public Sample With(Observation observation) =>
        observation == Observation
            ? this
            : new(Target, observation, _inputs, PointWeights, Resolution) { SourceRows = SourceRows };

    public Sample WithInputs(IReadOnlyList<Field> inputs) =>
        new(Target, Observation, inputs, PointWeights, Resolution, _inputs.Capacity) { SourceRows = SourceRows };

    /// <summary>The same rows, standing for the data that they were drawn from, if there is any.</summary>
    public Sample For(WholeData? whole) =>
        whole is null ? this : new(Target, Observation, _inputs, PointWeights, Resolution) { Whole = whole };

    /// <summary>The same, for a sum that needs only some expressions. Inputs that are in none are not copied for it.</summary>
    public Sample Only(IEnumerable<Expression> needed)
    {
        if (Whole is null || Observation.NeedsInputs)
        {
            return this;
        }

        HashSet<string> names = [.. needed.SelectMany(tree => tree.Nodes()).OfType<Symbol>().Select(symbol => symbol.Name)];
        return WithInputs([.. Inputs.Where(input => names.Contains(input.Name))]).For(Whole);
    }

    /// <summary>Consecutive rows of a case of the whole data, observed and weighted as these are.</summary>
    public Sample InCase(int number, int start, int end)
    {
        Problem held = Whole!.Held(number);
        Field[] inputs =
            [.. held.Inputs.Where(input => Evaluator.Fields.ContainsKey(input.Name)).Select(input => Cut(input, start, end))];
        double[]? weights = held.Weights is double[] own ? Columns.Scaled(own[start..end], 1 / Whole.MeanWeight) : null;
        return new(Target, Observation.On(Cut(held.Target, start, end), inputs), inputs, weights, Resolution)
        {
            SourceRows = [.. Enumerable.Range(Whole.StartOf(number) + start, end - start)],
        };
    }

    public Sample Rows(int[] rows)
    {
        double[]? weights = PointWeights is null ? null : Array.ConvertAll(rows, row => PointWeights[row]);
        Field[] inputs = [.. Inputs.Select(input => input.Rows(rows))];
        return new(Target, Observation.Rows(rows), inputs, weights, Resolution, _inputs.Capacity)
        {
            SourceRows = SourceRows is null ? rows : Array.ConvertAll(rows, row => SourceRows[row]),
        };
    }

    /// <summary>A random choice of rows, the same in every run.</summary>
    public Sample AtMost(int rows) => Count <= rows ? this : Rows(RandomStream.For(0, rows).Sample(Count, rows));

    public Sample Slice(int start, int end)
    {
        Field[] inputs = [.. Inputs.Select(input => Cut(input, start, end))];
        return new(Target, Observation.Slice(start, end), inputs, PointWeights?[start..end], Resolution)
        {
            SourceRows = SourceRows?[start..end] ?? [.. Enumerable.Range(start, end - start)],
        };
    }

    /// <summary>The norm of each channel of a column, together with the equal components that it stands for.</summary>
    public double[] Norms(double[] column) =>
        [.. Channels.Select(channel => Kernels.Norm(channel.In(column)) * Math.Sqrt(channel.Multiplicity))];

    /// <summary>A column that holds the mean of each channel of the data.</summary>
    public double[] Means()
    {
        var means = new double[Length];
        foreach (Channel channel in Channels)
        {
            channel.In(means).Fill(Sums.Of(channel.In(Observed)) / channel.Length);
        }

        return means;
    }

    /// <summary>For each channel, the column that is 1 there and 0 elsewhere.</summary>
    public double[][] Indicators() => [.. Channels.Select(channel =>
    {
        var column = new double[Length];
        channel.In(column).Fill(1);
        return column;
    })];

    /// <inheritdoc cref="InputValues.Of"/>
    public double[][] Values(Expression expression) => _inputs.Of(expression);

    /// <summary>
    /// What the observation shows of a term. A scalar in place of a tensor is the factor of a curve that has the direction, and
    /// is repeated for each value of a row.
    /// </summary>
    public double[] Column(Expression term) => term.Rank == Target.Rank
        ? Observation.Observe(term, _inputs)
        : Columns.Product(Columns.Filled(Length, 1), Values(term)[0]);

    /// <summary>The same, kept for the next call while there is room. Do not write to it.</summary>
    public double[] KeptColumn(Expression term)
    {
        if (_columns.TryGetValue(term.Text, out double[]? column))
        {
            return column;
        }

        column = Column(term);
        if (Interlocked.Add(ref _keptValues, column.Length) <= Tuning.Samples.KeptOverCached * _inputs.Capacity)
        {
            _columns[term.Text] = column;
        }

        return column;
    }

    /// <summary>Something that is compiled for this sample once, under a key.</summary>
    public T Compiled<T>(string key, Func<T> compile)
        where T : class
    {
        if (_compiled.TryGetValue(key, out object? known))
        {
            return (T)known;
        }

        if (Interlocked.Add(ref _compiledValues, Math.Max(Count, Tuning.Samples.ValuesPerCompiled)) > _inputs.Capacity)
        {
            _compiled.Clear();
            _compiledValues = 0;
        }

        return (T)(_compiled[key] = compile());
    }

    private static Field Cut(Field field, int start, int end) => field.Count == 1 ? field : field.Map(column =>
    {
        double[] part = Columns.Unset(end - start);
        column.AsSpan(start, part.Length).CopyTo(part);
        return part;
    });

    private Field Jitter(Field input, int index)
    {
        RandomStream random = RandomStream.For(0, index);
        double size = Math.Min(input.Resolution, Resolution);
        return input.Count == 1
            ? input
            : input.Map(column => Array.ConvertAll(column, value => value * (1 + size * (2 * random.NextDouble() - 1))));
    }
}
