using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>
/// Computes a curve, and its exact derivatives in its constants, at the points of one sample. A scalar curve gives one value for
/// each row, and one of the target's rank a whole column.
/// </summary>
internal sealed class CurveTape
{
    private readonly IReadOnlyList<double[]> _inputs;
    private readonly Tape _value;
    private readonly Tape? _derivatives;
    private readonly Sample _sample;
    private readonly int _components;
    private readonly bool _hasDirection;

    public CurveTape(Curve curve, Sample sample)
    {
        // What holds no constant is computed once per sample, and enters as a column.
        Dictionary<string, double[][]> columns = [];
        Expression form = WithoutFittedPowers(curve.Form).Replace(node =>
        {
            if (node.ConstantValue is not null || node.HasParameter)
            {
                return null;
            }

            columns[node.Text] = sample.Values(node);
            return new Symbol(node.Text, node.Type);
        });
        var compilation = new Compilation(leaf => columns[((Symbol)leaf).Name]);
        Array.ForEach(curve.Names, name => compilation.ParameterIndex(name));
        int[] outputs = compilation.Lower(form);
        _hasDirection = form.Rank > 0;
        int[] derivatives = [.. curve.Names.SelectMany((_, i) => outputs.Select(new Differentiation(compilation.Graph, i).Of))];
        (_inputs, _sample, _components) = (compilation.Columns, sample, outputs.Length);
        _value = new Tape(compilation.Graph, outputs);
        _derivatives = derivatives.Length == 0 ? null : new Tape(compilation.Graph, derivatives);
    }

    public double[] Value(double[] constants) => Run(_value, constants, 1)[0];

    /// <summary>One column per constant. Where a derivative has no value, as for 0^a, it is zero.</summary>
    public double[][] Derivatives(double[] constants)
    {
        double[][] columns = _derivatives is null ? [] : Run(_derivatives, constants, constants.Length);
        Array.ForEach(columns, column => ClearWhereNotFinite(column));
        return columns;
    }

    /// <summary>As <see cref="Value"/> for a scalar curve, into the caller's memory.</summary>
    public void WriteValue(double[] constants, Memory<double> values) => _value.Run(_inputs, constants, 0, [values]);

    /// <summary>As <see cref="Derivatives"/> for a scalar curve, one after the other in the caller's memory.</summary>
    public void WriteDerivatives(double[] constants, Memory<double> columns)
    {
        var places = new Memory<double>[constants.Length];
        for (int k = 0; k < places.Length; k++)
        {
            places[k] = columns.Slice(k * _sample.Count, _sample.Count);
        }

        _derivatives?.Run(_inputs, constants, 0, places);
        ClearWhereNotFinite(columns.Span);
    }

    // As exp(a*log(x)), a power runs several values at a time, and the logarithm of a plain group is taken only once.
    private static Expression WithoutFittedPowers(Expression form) => form.Replace(node => node switch
    {
        { HasParameter: false } => node,
        Operation { Operator: Operator.Power, Arguments: [{ Dimension.IsNone: true } x, { HasParameter: true } a] } =>
            (WithoutFittedPowers(a) * WithoutFittedPowers(x).Apply(Operator.Log)).Apply(Operator.Exp),
        _ => null,
    });

    private static void ClearWhereNotFinite(Span<double> column)
    {
        if (!double.IsFinite(Kernels.Dot(column, column)))
        {
            foreach (ref double value in column)
            {
                value = double.IsFinite(value) ? value : 0;
            }
        }
    }

    private double[][] Run(Tape tape, double[] constants, int count)
    {
        var outputs = new double[count * _components][];
        var places = new Memory<double>[outputs.Length];
        for (int k = 0; k < outputs.Length; k++)
        {
            places[k] = outputs[k] = Columns.Unset(_sample.Count);
        }

        tape.Run(_inputs, constants, 0, places);
        return _hasDirection
            ? [.. outputs.Chunk(_components).Select(((PointwiseObservation)_sample.Observation).Apply)]
            : outputs;
    }
}

internal static class CurveTapes
{
    public static CurveTape TapeOf(this Sample sample, Curve curve) =>
        sample.Compiled(curve.Form.Text, () => new CurveTape(curve, sample));
}
