using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Observations;

/// <summary>
/// The target as the user's measure weighs it: the measure, made linear around the data. The target's own components follow with
/// a small weight, and settle what the measure cannot see.
/// </summary>
internal sealed class MeasureObservation : PointwiseObservation
{
    // Of the size of the data: central differences are exact for a linear measure, and good to eight digits for any other.
    private const double Step = 1e-4;

    private readonly ComponentObservation _plain;
    private readonly Entry[][] _map;
    private readonly Expression _measure;
    private readonly double _typical;
    private double[]? _measured;

    private MeasureObservation(ComponentObservation plain, Entry[][] map, Expression measure, double typical)
    {
        (_plain, _map, _measure, _typical) = (plain, map, measure, typical);
        Channels = [.. map.Select((_, c) => new Channel("", c * plain.RowCount, plain.RowCount))];
    }

    public override int RowCount => _plain.RowCount;

    public override double[] Measured => _measured ??= Apply(_plain.Target.Components);

    public override IReadOnlyList<Channel> Channels { get; }

    public override double Resolution => _plain.Resolution;

    public override bool NeedsInputs => true;

    public override Observation Reported => _plain.Reported;

    /// <param name="plain">The target.</param>
    /// <param name="measure">An expression of the target and the inputs.</param>
    /// <param name="inputs">The inputs at the same rows.</param>
    public static MeasureObservation Of(ComponentObservation plain, Expression measure, IReadOnlyList<Field> inputs) =>
        Of(plain, measure, inputs, Columns.Norm(plain.Target.Components) / Math.Sqrt(plain.RowCount));

    public override Observation On(Field target, IReadOnlyList<Field> inputs) =>
        Of(_plain.On(target, inputs), _measure, inputs, _typical);

    private static MeasureObservation Of(
        ComponentObservation plain, Expression measure, IReadOnlyList<Field> inputs, double typical)
    {
        Field target = plain.Target;
        double[][] Moved(int component, double step)
        {
            double[][] moved = [.. target.Components];
            moved[component] = Array.ConvertAll(moved[component], value => value + step);
            return new Evaluator([new Field(target.Name, target.Rank, moved, null), .. inputs], target.Count).Evaluate(measure);
        }

        List<Entry>[] map = [.. Enumerable.Range(0, measure.Type.ComponentCount).Select(_ => new List<Entry>())];
        var squares = new double[target.Count];
        for (int c = 0; c < target.Components.Length; c++)
        {
            foreach ((List<Entry> entries, double[] above, double[] below) in map.Zip(
                Moved(c, Step * typical), Moved(c, -Step * typical)))
            {
                double[] slope = Columns.Scaled(Columns.Difference(above, below), 0.5 / (Step * typical));
                slope = Array.ConvertAll(slope, value => double.IsFinite(value) ? value : 0);
                if (slope.AsSpan().ContainsAnyExcept(0))
                {
                    entries.Add(new Entry(c, slope));
                    Kernels.AddProduct(slope, slope, squares);
                }
            }
        }

        double[] outside = Array.ConvertAll(squares, square => Tuning.Prediction.OutsideMeasure * Math.Sqrt(square));
        IEnumerable<Entry[]> own = plain.Components.Select(c => new[] { new Entry(c, outside) });
        return new MeasureObservation(plain, [.. map.Select(entries => entries.ToArray()), .. own], measure, typical);
    }

    public override double[] Apply(double[][] components)
    {
        var column = new double[RowCount * _map.Length];
        foreach ((Channel channel, Entry[] entries) in Channels.Zip(_map))
        {
            Array.ForEach(entries, entry => Kernels.AddProduct(entry.Slope, components[entry.Component], channel.In(column)));
        }

        return column;
    }

    public override Observation Rows(int[] rows)
    {
        Entry Chosen(Entry entry) => entry with { Slope = Array.ConvertAll(rows, row => entry.Slope[row]) };
        Entry[][] map = Array.ConvertAll(_map, entries => Array.ConvertAll(entries, Chosen));
        return new MeasureObservation((ComponentObservation)_plain.Rows(rows), map, _measure, _typical);
    }

    private sealed record Entry(int Component, double[] Slope);
}
