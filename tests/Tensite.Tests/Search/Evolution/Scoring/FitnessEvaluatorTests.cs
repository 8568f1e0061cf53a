using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search.Evolution;
using Tensite.Search.Evolution.Genetics;
using Tensite.Search.Evolution.Scoring;

namespace Tensite.Tests.Search.Evolution.Scoring;

public class FitnessEvaluatorTests
{
    [Fact]
    public void The_gene_of_figure_1b_reads_as_equation_2_5()
    {
        Field[] inputs = [Tasks.Random("A", "1", 2), Tasks.Random("mu", "1"), Tasks.Random("p", "1")];
        (EvolutionSetup setup, byte[] host) = Host("A", inputs, "+ P I A: + mu * mu p");
        Assert.Equal((5, 6, 4), (setup.Host.Head, setup.Host.Tail, ChromosomeLayout.ReadingFrame(host)));
        var evaluator = new FitnessEvaluator(setup, 8);
        evaluator.Score(host);
        Assert.Equal("(mu + p*mu)*A + I", new ExpressionBuilder(setup, evaluator).Gene(0).Text);
    }

    [Theory]
    [InlineData("P S: mu", true)]
    [InlineData("P . S S: / * p mu mu", true)]
    [InlineData("P S: p", false)]
    [InlineData("P + S I: mu", false)]
    [InlineData("P S: + mu p", false)]
    [InlineData("P I: / * - p mu mu mu", false)]
    public void A_host_fails_for_a_wrong_unit_a_sum_of_unlike_units_or_a_division_by_zero(string gene, bool passes)
    {
        (EvolutionSetup setup, byte[] host) = Host("p*I - 2*mu*S", Tasks.Fluid(), "P I: p", gene);
        Assert.Equal(passes, new FitnessEvaluator(setup, 8).Score(host).IsValid);
    }

    [Fact]
    public void Regression_skips_dependent_genes_and_those_that_are_zero_but_for_rounding()
    {
        (EvolutionSetup setup, byte[] host) =
            Host("p*I - 2*mu*S", Tasks.Fluid(), "P S: + mu mu", "P I: p", "P S: mu", "P I: - * p / mu p mu");
        var evaluator = new FitnessEvaluator(setup, 8);
        Assert.Equal(0b0110UL, evaluator.Score(host).Used);
        EvolvedModel model = new ExpressionBuilder(setup, evaluator).ToModel(host)!;
        Assert.Equal([("p*I", 1), ("mu*S", -2)], model.Genes.Select(gene => (gene.Gene.Text, Math.Round(gene.Coefficient, 12))));
    }

    [Theory]
    [InlineData(Strategy.Paper)]
    [InlineData(Strategy.Auto)]
    public void The_fitness_is_the_papers_loss_of_the_written_equation(Strategy strategy)
    {
        const string Law = "p*I - mu*S@S/norm(S)";
        EvolutionTask task =
            Tasks.Of(Law, Tasks.Fluid(), new() { Strategy = strategy, Evolution = new() { RandomConstants = true } });
        var setup = EvolutionSetup.Of(task)!;
        var evaluator = new FitnessEvaluator(setup, 2 * setup.Host.Genes);
        var random = new RandomStream(1);
        var host = new byte[setup.Host.Size];
        for (int trial = 0; trial < 100; trial++)
        {
            SeedIndividual.Draw(setup, evaluator.Decoder, host, ref random);
            if (evaluator.Score(host) is { IsValid: true } fitness)
            {
                double[][] prediction =
                    task.Evaluator.Evaluate(Polynomial.Sum(new ExpressionBuilder(setup, evaluator).ToModel(host)!.Genes));
                double loss = PaperLoss.Of(prediction, task.Evaluator.Evaluate(task.Parse(Law)));

                // A random host may be the law itself, and then both are only rounding.
                Assert.Equal(loss, fitness.Residual, 1e-6 * loss + 1e-26);
            }
        }
    }

    // Each gene is its reading frame, with P for p, and then the reading frame of that p's plasmid.
    private static (EvolutionSetup, byte[]) Host(string law, Field[] inputs, params string[] genes)
    {
        SearchOptions options = Tasks.Paper with { Evolution = new() { HostGenes = genes.Length } };
        var setup = EvolutionSetup.Of(Tasks.Of(law, inputs, options))!;
        string[] functions = ["+", "-", "*", "/", ".", "", "P"];
        byte[] Symbols(string text) => Array.ConvertAll(text.Split(' '), word => (byte)(functions.Contains(word)
            ? (Primitive)Array.IndexOf(functions, word)
            : PrimitiveCodes.Terminal(Array.FindIndex(setup.Primitives.Terminals, leaf => leaf.Expression.Text == word))));
        var host = new byte[setup.Host.Size];
        foreach ((int index, string[] parts) in genes.Select(gene => gene.Split(": ")).Index())
        {
            Span<byte> gene = setup.Host.Gene(host, index);
            Symbols(parts[0]).CopyTo(gene);
            Symbols(parts[1]).CopyTo(setup.Host.PlasmidOf(gene, gene.IndexOf((byte)Primitive.Plasmid)));
        }

        return (setup, host);
    }
}
