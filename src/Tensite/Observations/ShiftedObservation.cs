using Tensite.Evaluation;

namespace Tensite.Observations;

/// <summary>Another pointwise observation, with other data in the same channels.</summary>
internal sealed class ShiftedObservation(PointwiseObservation inner, double[] measured, IReadOnlyList<double> offsets)
    : PointwiseObservation
{
    public override int RowCount => inner.RowCount;

    public override double[] Measured => measured;

    public override IReadOnlyList<Channel> Channels => inner.Channels;

    public override double Resolution => inner.Resolution;

    public override bool NeedsInputs => inner.NeedsInputs;

    public override IReadOnlyList<double> Offsets => offsets;

    /// <summary>The data less a constant in each channel.</summary>
    public static ShiftedObservation WithoutOffsets(PointwiseObservation inner, double[] offsets)
    {
        double[] measured = [.. inner.Measured];
        foreach ((Channel channel, double offset) in inner.Channels.Zip(offsets))
        {
            Kernels.AddScaled(Columns.Filled(channel.Length, 1), -offset, channel.In(measured));
        }

        return new ShiftedObservation(inner, measured, offsets);
    }

    public override double[] Apply(double[][] components) => inner.Apply(components);

    public override Observation On(Field target, IReadOnlyList<Field> inputs) =>
        WithoutOffsets((PointwiseObservation)inner.On(target, inputs), [.. offsets]);

    public override Observation Rows(int[] rows)
    {
        IEnumerable<int> starts = Enumerable.Range(0, measured.Length / RowCount).Select(place => place * RowCount);
        double[] chosen = [.. starts.SelectMany(start => rows.Select(row => measured[start + row]))];
        return new ShiftedObservation((PointwiseObservation)inner.Rows(rows), chosen, offsets);
    }
}
