using Tensite.Evaluation;

namespace Tensite.Benchmarks.Recovery;

/// <summary>Judges an equation where it has seen no data, which is where a stand-in parts from the law.</summary>
internal static class Extrapolation
{
    private const int Probes = 3000;

    // The probes reach 15% further on each side of each input's logarithmic range.
    private const double Stretch = 1.3;

    /// <summary>The largest error of a right equation: rounding on exact data, and otherwise twice the noise.</summary>
    public static double Allowed(double noise) => Math.Max(1e-6, 2 * noise);

    /// <summary>
    /// The relative error that 90% of the probes stay under, of those where the law is finite and the size of some input is
    /// outside its training range. It is 1 where there is no equation.
    /// </summary>
    public static double Error(
        string law, Func<Synthetic, double, Field[]> draw, IReadOnlyList<Field> training, Equation? equation)
    {
        if (equation is null)
        {
            return 1;
        }

        Field[] inputs = draw(new Synthetic(2, Probes), Stretch);
        var ranges = training.Zip(inputs).Where(pair => pair.First.Count > 1)
            .Select(pair => (Low: Size(pair.First).Min(), High: Size(pair.First).Max(), Values: Size(pair.Second))).ToList();
        double[][] truth = Values(law, inputs), found = Values(equation.Expression, inputs);
        double ErrorAt(int p) => Kernels.Norm([.. truth.Select((column, c) => found[c][p] - column[p])])
            / Kernels.Norm([.. truth.Select(column => column[p])]);

        double[] errors = [.. Enumerable.Range(0, Probes)
            .Where(p => ranges.Exists(range => range.Values[p] < range.Low || range.Values[p] > range.High))
            .Where(p => double.IsFinite(truth[0][p]))
            .Select(ErrorAt)
            .Select(error => double.IsNaN(error) ? double.PositiveInfinity : error)
            .Order()];
        return errors[(int)(0.9 * errors.Length)];
    }

    /// <summary>The components of an expression, which need not be finite.</summary>
    public static double[][] Values(string expression, Field[] inputs)
    {
        var scope = new Expressions.Scope(3, inputs.Select(input => input.Symbol));
        return new Evaluator(inputs, inputs.Max(input => input.Count)).Evaluate(scope.WithoutUnits().Parse(expression));
    }

    private static double[] Size(Field field) => Discovery.Define("size", $"norm({field.Name})", field).Components[0];
}
