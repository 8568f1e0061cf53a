using Tensite.Expressions;

namespace Tensite.Observations;

/// <summary>
/// Only some combinations of the target's components were measured, as in a laboratory. Each reading is a channel. Those that
/// share no row share a stretch of the column, so that its length does not grow with the number of tests.
/// </summary>
internal sealed class PartialObservation : PointwiseObservation
{
    private readonly int[] _layers;

    private PartialObservation(IReadOnlyList<Reading> readings, int[] layers, int rows)
    {
        (Readings, _layers, RowCount) = (readings, layers, rows);
        Channels = [.. readings.Select((one, r) => new Channel(one.Name, layers[r] * rows + one.FirstRow, one.Values.Length))];
        Measured = new double[(layers.Max() + 1) * rows];
        foreach ((Reading reading, Channel channel) in readings.Zip(Channels))
        {
            reading.Values.CopyTo(channel.In(Measured));
        }
    }

    /// <summary>In the order of the channels.</summary>
    public IReadOnlyList<Reading> Readings { get; }

    public override int RowCount { get; }

    public override double[] Measured { get; }

    public override IReadOnlyList<Channel> Channels { get; }

    public override double Resolution => Readings.Max(reading => reading.Source.Data.Resolution);

    /// <exception cref="InputException">A measurement is wrong, or some point has none.</exception>
    public static PartialObservation Of(Field target, IReadOnlyList<Field> inputs, IReadOnlyList<Measurement> measurements)
    {
        int rows = 0;
        foreach (Measurement measurement in measurements.OrderBy(one => one.FirstPoint))
        {
            rows = measurement.FirstPoint >= 0 && measurement.FirstPoint <= rows
                ? Math.Max(rows, measurement.FirstPoint + measurement.Data.Count)
                : throw new InputException(
                    $"'{measurement.Data.Name}' begins at point {measurement.FirstPoint}, but the others cover 0 to {rows - 1}.");
        }

        List<Reading> readings = [.. measurements.SelectMany(measurement => ReadingsOf(measurement, target, inputs))];
        return new PartialObservation(readings, Layers(readings), rows);
    }

    public override double[] Apply(double[][] components)
    {
        var column = new double[Measured.Length];
        for (int r = 0; r < Readings.Count; r++)
        {
            Readings[r].Apply(components, Channels[r].In(column));
        }

        return column;
    }

    public override Observation Rows(int[] rows) =>
        new PartialObservation([.. Readings.Select(reading => reading.Rows(rows))], _layers, rows.Length);

    /// <summary>The multiple of which a pressure adds to the target without any reading noticing, if there is one.</summary>
    public Expression? UnseenPressure(TensorType target, InputValues inputs)
    {
        if (target.Rank != 2)
        {
            return null;
        }

        // A pressure adds I to Cauchy's stress, and the cofactor of the deformation gradient to a nominal one.
        IEnumerable<Expression> cofactors = inputs.Fields.Where(input => input.Rank == 2)
            .Select(input => input.Symbol.Apply(Operator.Inverse).Apply(Operator.Transpose));
        return cofactors.Prepend(new Identity(target.Size)).FirstOrDefault(term => IsBlindTo(term, inputs));
    }

    public bool IsBlindTo(Expression term, InputValues inputs) => !Observe(term, inputs).AsSpan().ContainsAnyExcept(0);

    private static List<Reading> ReadingsOf(Measurement measurement, Field target, IReadOnlyList<Field> inputs)
    {
        try
        {
            return measurement.Data.Components.All(column => Array.TrueForAll(column, double.IsFinite))
                ? Reading.Of(measurement, target, inputs)
                : throw new InputException("The data is not a finite number at every point.");
        }
        catch (InputException error)
        {
            throw new InputException(
                $"In the measurement {measurement.Data.Name} = {measurement.Expression}: {error.Message}", error);
        }
    }

    // Each reading goes into the first stretch of the column that is still free from its first row on.
    private static int[] Layers(List<Reading> readings)
    {
        List<int> ends = [];
        var layers = new int[readings.Count];
        foreach ((int r, Reading reading) in readings.Index().OrderBy(one => one.Item.FirstRow))
        {
            layers[r] = ends.FindIndex(end => end <= reading.FirstRow);
            if (layers[r] < 0)
            {
                layers[r] = ends.Count;
                ends.Add(0);
            }

            ends[layers[r]] = reading.FirstRow + reading.Values.Length;
        }

        return layers;
    }
}
