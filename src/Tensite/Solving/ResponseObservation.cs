using System.Globalization;
using Tensite.Expressions;
using Tensite.Observations;

namespace Tensite.Solving;

/// <summary>
/// A solver's residuals to first order: what it shows of a term is the response that a run measured. The terms of several laws
/// differ in rank, so each stands here as a numbered scalar.
/// </summary>
internal sealed class ResponseObservation(double[] measured, IReadOnlyList<double[]> responses) : Observation
{
    public override int RowCount => measured.Length;

    public override double[] Measured => measured;

    public override IReadOnlyList<Channel> Channels { get; } = [new Channel("", 0, measured.Length)];

    public override double Resolution => Tuning.Exact.FinestResolution;

    public Sample Sample => new(default, this, [], null, Resolution);

    /// <summary>What stands for the term whose response has this index.</summary>
    public static Symbol Term(int index) => new(index.ToString(CultureInfo.InvariantCulture), default);

    public override double[] Observe(Expression term, InputValues inputs) =>
        [.. responses[int.Parse(term.Nodes().OfType<Symbol>().Single().Name, CultureInfo.InvariantCulture)]];

    public override Observation Rows(int[] rows)
    {
        double[] Chosen(double[] column) => Array.ConvertAll(rows, row => column[row]);
        return new ResponseObservation(Chosen(measured), [.. responses.Select(Chosen)]);
    }
}
