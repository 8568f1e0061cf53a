using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Evolution;
using Tensite.Search.Evolution.Scoring;
using Tensite.Search.Priors;
using Tensite.Tests.Support;

namespace Tensite.Tests.Search.Evolution.Scoring;

/// <summary>The evolution's own evaluator, regression and optimizer against the general ones.</summary>
public class AgreementTests
{
    [Theory]
    [InlineData(Strategy.Paper)]
    [InlineData(Strategy.Auto)]
    public void The_interpreter_gives_the_values_of_the_general_evaluator(Strategy strategy)
    {
        SearchOptions options = new() { Strategy = strategy, Evolution = new() { RandomConstants = true } };
        EvolutionTask task = Tasks.Of("p*I - mu*S@S/norm(S)", Tasks.Fluid(), options);
        var setup = EvolutionSetup.Of(task)!;
        var evaluator = new FitnessEvaluator(setup, 2 * setup.Host.Genes);
        var expressions = new ExpressionBuilder(setup, evaluator);
        var random = new RandomStream(2);
        var host = new byte[setup.Host.Size];
        int compared = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            SeedIndividual.Draw(setup, evaluator.Decoder, host, ref random);
            foreach (int gene in Enumerable.Range(0, setup.Host.Genes).Where(evaluator.Score(host).Uses))
            {
                double[] expected = [.. task.Evaluator.Evaluate(expressions.Gene(gene)).SelectMany(component => component)];
                double[] found = evaluator.Interpreter.Evaluate(evaluator.Roots[gene]).ToArray();
                Assert.InRange(Kernels.Norm(Columns.Difference(found, expected)) / Kernels.Norm(expected), 0, 1e-10);
                compared++;
            }
        }

        Assert.InRange(compared, 60, 1000);
    }

    [Fact]
    public void The_sweep_gives_the_fit_of_QR_with_a_dependent_column_and_after_dropping_one()
    {
        var random = new RandomStream(3);
        double[] Normal() => [.. Enumerable.Range(0, 50).Select(_ => random.NextNormal())];
        double[] a = Normal(), b = Normal(), target = Normal();
        double[][] columns = Array.ConvertAll(
            [a, b, Columns.Difference(a, b), Normal(), Normal()], column => Columns.Scaled(column, 1 / Kernels.Norm(column)));
        var sweep = new SweepRegression(columns.Length);
        void AssertAgrees(double[][] kept)
        {
            (double[] coefficients, double[] residual) = new QrFactorization(kept).Solve(target);
            Assert.All(coefficients.Index(), expected => Assert.Equal(expected.Item, sweep.Coefficient(expected.Index), 1e-12));
            Assert.Equal(Kernels.Dot(residual, residual), sweep.Residual, 1e-11);
        }

        sweep.Fill(columns, target);
        sweep.Solve();
        Assert.False(sweep.IsUsed(2));
        AssertAgrees(columns);
        sweep.Sweep(4);
        AssertAgrees(columns[..4]);
    }

    [Fact]
    public void Variable_projection_finds_little_to_gain_on_the_constants_of_an_evolved_law()
    {
        Field[] inputs = [Tasks.Random("x", "1"), Tasks.Random("p", "Pa")];
        const string Law = "p*exp(-0.8*x)";
        EvolutionTask task = Tasks.Of(Law, inputs, Tasks.Auto with { Effort = 0.1 }, noise: 1e-4);
        EvolvedModel model = task.Evolve().Models[0];

        double[] observed = [.. task.Weighting.Target.Zip(task.Weighting.Weights, (value, weight) => value / weight)];
        var regression = new RegressionTask(new Problem(Field.Scalar("y", "Pa", observed), inputs), task.Options);
        var context = new RunContext(task.Options, null, Draw.Cancellation);
        var state = new SearchState(regression, new Prior(regression), Planner.Standard, context);
        var start = new LawFit(WeightedSample.Of(regression.All, task.Weighting.Weights), GuidedEvolution.ToLaw(state, model));
        LawFit best = VariableProjection.Improve(start, iterations: 50, tolerance: 1e-10);
        Assert.Equal(-0.8, Assert.Single(start.Constants), 1e-3);
        Assert.InRange(best.SumOfSquares / start.SumOfSquares, 0.95, 1);
    }
}
