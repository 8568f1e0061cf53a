using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Benchmarks.Recovery;

/// <summary>
/// A small solver: at each point the first input follows dx/dt = law for a while, and only its last value is seen.
/// </summary>
internal sealed class Relaxation(Field[] inputs, double duration)
{
    private const int Steps = 8;

    private readonly Scope _scope =
        new Scope(inputs.Max(input => Math.Max(1, input.Size)), inputs.Select(input => input.Symbol)).WithoutUnits();

    /// <summary>The solver whose residuals are the distances from where a law leads, seen with noise.</summary>
    /// <param name="truth">The law.</param>
    /// <param name="noise">As a share of the typical change.</param>
    /// <param name="seed">Of the noise.</param>
    public Solver Through(string truth, double noise, long seed)
    {
        double[] ends = Ends(truth);
        double sigma = noise * Kernels.Norm(Columns.Difference(ends, Ends("0"))) / Math.Sqrt(ends.Length);
        RandomStream random = RandomStream.For(seed, 1);
        double[] seen = Array.ConvertAll(ends, value => value + sigma * random.NextNormal());
        return (trial, _) => new SolverOutput(Columns.Difference(Ends(trial.Law.Expression), seen));
    }

    // By the midpoint rule.
    private double[] Ends(string text)
    {
        Expression law = _scope.Parse(text);
        Field state = inputs[0];
        Field Advanced(Field at, double time)
        {
            double[][] slope = new Evaluator([at, .. inputs[1..]], at.Count).Evaluate(law);
            double[][] moved = [.. state.Components.Zip(slope, (x, rate) => Columns.Difference(x, Columns.Scaled(rate, -time)))];
            return new Field(at.Name, at.Rank, moved, at.DeclaredUnit);
        }

        for (int step = 0; step < Steps && text != "0"; step++)
        {
            state = Advanced(Advanced(state, duration / Steps / 2), duration / Steps);
        }

        return [.. inputs[0].IndependentComponents.SelectMany(component => state.Components[component.Index])];
    }
}
