using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Functions;

namespace Tensite.Search.Formulas;

/// <summary>
/// A row of the table of functions, compiled for columns. One of two arguments, such as min, has 1 as its first.
/// </summary>
internal sealed class ScalarFunction
{
    private readonly Tape _value, _slope;
    private readonly Tape? _inverse;

    public ScalarFunction(FunctionRow row)
    {
        Row = row;
        Symbol argument = new("x", TensorType.Scalar()), value = new("value", TensorType.Scalar());
        var graph = new ScalarGraph();
        var lowering = new Lowering(graph, leaf => [graph.Input(leaf == argument ? 0 : 1)]);
        _value = new Tape(graph, lowering.Lower(Of(argument)));
        _slope = new Tape(graph, lowering.Lower(row.Derivative!(row.Arity == 1 ? argument : 1, argument, value)[^1]));
        _inverse = row.Inverse is null ? null : new Tape(graph, lowering.Lower(row.Inverse(argument)));
    }

    public FunctionRow Row { get; }

    public Operator Operator => Row.Operator!.Value;

    public bool IsCommon => Row is { Price: 1, Arity: 1 };

    public Expression Of(Expression argument) => Row.Arity == 1 ? argument.Apply(Operator) : new Operation(Operator, 1, argument);

    public double[] Of(double[] argument) => Run(_value, [argument]);

    /// <summary>Null where the table gives no inverse.</summary>
    public double[]? Inverse(double[] value) => _inverse is null ? null : Run(_inverse, [value]);

    public double[] Slope(double[] argument, double[] value) => Run(_slope, [argument, value]);

    private static double[] Run(Tape tape, double[][] inputs)
    {
        double[] result = Columns.Unset(inputs[0].Length);
        tape.Run(inputs, [], 0, [result]);
        return result;
    }
}
