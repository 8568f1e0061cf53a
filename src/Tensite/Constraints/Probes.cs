using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Constraints;

/// <summary>Made-up inputs at which a law is tried. Immutable, and safe to share between threads.</summary>
/// <param name="domain">Where they were drawn.</param>
/// <param name="inputs">The inputs, with one point for each probe.</param>
/// <param name="points">The same values, probe by probe.</param>
/// <param name="coordinates">Their places in the domain, if they were drawn.</param>
internal sealed class Probes(
    InputDomain domain, IReadOnlyList<Field> inputs, IReadOnlyList<double[]> points, double[][]? coordinates)
{
    private readonly Evaluator _evaluator = new(inputs, points.Count);

    public IReadOnlyList<Field> Inputs => inputs;

    public IReadOnlyList<double[]> Points => points;

    public IReadOnlyList<double[]> Coordinates => coordinates ?? throw new InvalidOperationException("They were not drawn.");

    public int Count => points.Count;

    /// <summary>All components. Do not write to them.</summary>
    public double[][] Values(Expression expression) => _evaluator.Evaluate(expression);

    /// <summary>The absolute value or the norm.</summary>
    public double[] Sizes(Expression expression) =>
        Values(expression.Apply(expression.Rank == 0 ? Operator.Abs : Operator.Norm))[0];

    public Probes Rows(IEnumerable<int> rows) => domain.Of([.. rows.Select(row => points[row])]);

    public string Describe(int row) => domain.Describe(points[row]);

    /// <summary>
    /// The first probe at which an expression has no value, or beside which one of its divisors is zero; or else -1.
    /// </summary>
    public int FirstSingular(Expression expression, double[][]? values = null)
    {
        IEnumerable<int> infinite = (values ?? Values(expression)).Distinct()
            .Where(column => !double.IsFinite(Kernels.Dot(column, column)))
            .Select(column => Array.FindIndex(column, value => !double.IsFinite(value)));

        // A finite value that came by way of a division by zero would stop many solvers. Only at the end of a scalar's own range,
        // as in epsilon/k at k = 0, is that left to the report of divisors.
        IEnumerable<int> poles = Divisors.In(expression).Where(divisor => divisor is not Symbol { IsNonNegative: true })
            .Select(divisor => Values(divisor)[0])
            .Where(divisor => divisor.Min() <= 0 && divisor.Max() >= 0)
            .Select(divisor => Enumerable.Range(0, Count).MinBy(row => Math.Abs(divisor[row])));
        return infinite.Concat(poles).FirstOrDefault(row => row >= 0, -1);
    }
}

/// <summary>A law at some probes.</summary>
/// <param name="Inputs">The inputs there.</param>
/// <param name="Components">Its value.</param>
/// <param name="Sizes">The norm that it would have if its terms did not cancel.</param>
internal sealed record LawValues(IReadOnlyList<Field> Inputs, double[][] Components, double[] Sizes)
{
    public int Count => Sizes.Length;

    public static LawValues Of(Expression law, Probes probes) =>
        new(probes.Inputs, probes.Values(law), probes.Values(Magnitude.Of(law))[0]);

    /// <summary>Some of the probes, in any order and perhaps repeated, with values that the caller may write to.</summary>
    public LawValues Rows(int[] rows)
    {
        double[] Chosen(double[] column) => column.Length == 1 && Count > 1 ? column : Array.ConvertAll(rows, row => column[row]);
        return new LawValues([.. Inputs.Select(input => input.Map(Chosen))], Array.ConvertAll(Components, Chosen), Chosen(Sizes));
    }
}
