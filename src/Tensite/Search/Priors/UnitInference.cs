using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Functions;
using Tensite.Fitting;
using Tensite.Units;

namespace Tensite.Search.Priors;

/// <summary>
/// Finds the units that an equation's constants must have. A unit is a row of exponents, first of the unknown constants'
/// units and then of the base dimensions; each sum and each function's argument sets one such row to zero.
/// </summary>
internal sealed class UnitInference
{
    private const double Tolerance = 1e-7;

    private readonly RegressionTask _task;
    private readonly List<string> _names;
    private readonly List<(int Pivot, double[] Row)> _solved = [];

    /// <param name="task">Has the units of the target and the inputs.</param>
    /// <param name="terms">The terms of the right-hand side, with parameters for the constants.</param>
    public UnitInference(RegressionTask task, IReadOnlyList<Expression> terms)
    {
        _task = task;
        _names = [.. terms.SelectMany(term => term.Nodes()).OfType<Parameter>().Select(parameter => parameter.Name).Distinct()];
        foreach (Expression term in terms)
        {
            Equate(UnitOf(term), Row(task.Problem.Target.Dimension));
        }
    }

    public bool IsConsistent { get; private set; } = true;

    /// <summary>The unit of a constant. What the equation leaves open is taken as a pure number.</summary>
    public Dimension DimensionOf(string name)
    {
        double[]? row = _solved.Find(solved => solved.Pivot == _names.IndexOf(name)).Row;

        // A fitted exponent makes the unit irrational, so it is rounded.
        Rational Exponent(int i) => row is null ? 0 : Rational.Near(-row[_names.Count + i], 12, Tolerance)
            ?? new Rational((long)Math.Round(Math.Clamp(-row[_names.Count + i], -999, 999) * 1000), 1000);
        return new Dimension(Exponent(0), Exponent(1), Exponent(2), Exponent(3), Exponent(4), Exponent(5), Exponent(6));
    }

    private static double[] Sum(double[] a, double[] b, double multiple) => Columns.Difference(a, Columns.Scaled(b, -multiple));

    private double[] Row(Dimension dimension) =>
        [.. new double[_names.Count], .. Enumerable.Range(0, Dimension.BaseCount).Select(i => dimension[i].Value)];

    private double[] UnitOf(Expression expression)
    {
        double[] unit = UnitBeforeDerivative(expression);
        return expression is Operation operation && operation.Operator.Row() is var row && operation.Operator.IsDerivative()
            ? Sum(unit, Row(_task.TypedScope.Length.Pow(row.SpaceOrder) * _task.TypedScope.Time.Pow(row.TimeOrder)), -1)
            : unit;
    }

    private double[] UnitBeforeDerivative(Expression expression)
    {
        double[] none = Row(Dimension.None);
        if (expression is Parameter parameter)
        {
            none[_names.IndexOf(parameter.Name)] = 1;
        }

        if (expression is not Operation operation)
        {
            return expression is Symbol symbol ? Row(_task.TypedScope.Names[symbol.Name].Dimension) : none;
        }

        Expression first = operation.Arguments[0], last = operation.Arguments[^1];
        UnitRule rule = operation.Operator.Row().Units;
        if (rule == UnitRule.Alike)
        {
            return operation.Arguments.Where(argument => !argument.IsZero).Select(UnitOf).DefaultIfEmpty(none).Aggregate(Equate);
        }

        double[] a = UnitOf(first), b = last == first ? a : UnitOf(last);
        switch (rule)
        {
            case UnitRule.Product or UnitRule.Quotient:
                return Sum(a, b, rule == UnitRule.Quotient ? -1 : 1);
            case UnitRule.Power:
                Equate(b, none);
                double? exponent =
                    last.Replace(node => node is Parameter constant ? new Number(constant.Value) : null).ConstantValue;
                return exponent is { } value ? Columns.Scaled(a, value) : Equate(none, a);
            case UnitRule.Root or UnitRule.Reciprocal or UnitRule.Volume:
                return Columns.Scaled(a, rule == UnitRule.Root ? 0.5 : rule == UnitRule.Reciprocal ? -1 : first.Size);
            default:
                return Equate(Equate(none, a), b);
        }
    }

    // One step of Gauss-Jordan elimination.
    private double[] Equate(double[] a, double[] b)
    {
        double[] row = _solved.Aggregate(Sum(a, b, -1), (rest, solved) => Sum(rest, solved.Row, -rest[solved.Pivot]));
        int pivot = Array.FindIndex(row, value => Math.Abs(value) > Tolerance);
        IsConsistent &= pivot < _names.Count;
        if (pivot >= 0 && pivot < _names.Count)
        {
            row = Columns.Scaled(row, 1 / row[pivot]);
            for (int i = 0; i < _solved.Count; i++)
            {
                _solved[i] = _solved[i] with { Row = Sum(_solved[i].Row, row, -_solved[i].Row[pivot]) };
            }

            _solved.Add((pivot, row));
        }

        return a;
    }
}
