using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Search.Evolution;
using Tensite.Search.Evolution.Scoring;

namespace Tensite.Tests.Search.Evolution;

public class AutoStrategyTests
{
    private static Field[] Flow =>
        [Tasks.Random("u", "m/s", 1), Tasks.Random("v", "m/s", 1), Tasks.Random("G", "1/s", 2), Tasks.Random("rho", "kg/m^3")];

    private static Field[] Turbulence => [Tasks.Fluid()[0], Tasks.Random("k", "m^2/s^2"), Tasks.Random("epsilon", "m^2/s^3")];

    [Theory]
    [InlineData("k^2/epsilon/(1.25 + k*norm(S)/epsilon)*S")]
    [InlineData("k*I + k^2/epsilon*exp(-0.4*k*norm(S)/epsilon)*S")]
    [InlineData("k^5/epsilon^4*S@S@S@S")]
    public void Fits_what_no_list_of_terms_holds(string law)
    {
        EvolutionTask task = Tasks.Of(law, Turbulence, Tasks.Auto);
        EvolutionOutcome outcome = task.Evolve();
        Assert.Equal(StopReason.Exact, outcome.Stop);
        Expression error = (Polynomial.Sum(outcome.Models[0].Genes) - task.Parse(law))
            .Apply(Operator.Norm) / task.Parse(law).Apply(Operator.Norm);
        Assert.True(task.Evaluator.Evaluate(error)[0].Max() < 1e-6, outcome.Text());
    }

    [Theory]
    [InlineData("rho*outer(u, v) - 3*rho*dot(u, u)*I")]
    [InlineData("2*transpose(G)@u")]
    [InlineData("rho*dot(u, v)")]
    public void Builds_on_the_inputs(string law) => Tasks
        .Of(law, Flow, Tasks.Auto)
        .AssertFinds(law);

    [Fact]
    public void Almost_every_random_gene_has_the_targets_unit()
    {
        EvolutionTask task = Tasks.Of("k*I", [.. Turbulence, .. Tasks.Fluid()[1..]], Tasks.Auto);
        var setup = EvolutionSetup.Of(task)!;
        var evaluator = new FitnessEvaluator(setup, 64);
        var expressions = new ExpressionBuilder(setup, evaluator);
        var random = new RandomStream(1);
        var host = new byte[setup.Host.Size];
        int valid = 0;
        for (int i = 0; i < 200; i++)
        {
            setup.Host.Draw(host, ref random);
            evaluator.Score(host);
            valid += evaluator.Roots[0] != Decoder.Invalid && expressions.Gene(0).Type == task.Target ? 1 : 0;
        }

        Assert.InRange(valid, 195, 200);
    }

    [Fact]
    public void A_coefficient_may_carry_a_given_unit()
    {
        EvolutionTask task = Tasks.Of("3*S", [Tasks.Fluid()[0]], Tasks.Auto);
        Tensite.Units.Dimension viscosity = Tensite.Units.Unit.Parse("Pa s").Dimension;
        task = task with { Target = task.Target with { Dimension = task.Target.Dimension * viscosity } };
        Assert.Empty(task.Evolve().Models);
        (task with { CoefficientUnits = [default, viscosity] }).AssertFinds("3*S");
    }

    [Fact]
    public void A_gene_counts_by_its_symmetric_traceless_part()
    {
        EvolutionTask task = Tasks.Of("2*dev(sym(G))", [Tasks.Random("G", "1/s", 2)], Tasks.Auto);
        task = task with { Structures = [task.Parse("G")] };
        (task with { Symmetry = Symmetry.Symmetric, Traceless = true }).AssertFinds("2*G");
    }

    [Fact]
    public void The_seed_equation_is_in_the_first_generation()
    {
        string[] terms =
        [
            "k*I", "k^2/epsilon*S", "k^3/epsilon^2*S@S", "k^2/epsilon*tr(S)*I", "k^3/epsilon^2*tr(S)*S",
            "k*sin(k*tr(S)/epsilon)*I",
        ];
        EvolutionTask task =
            Tasks.Of(string.Join('+', terms), Turbulence, Tasks.Auto with { Evolution = new() { Generations = 1 } });
        (task with { Seeds = [.. terms.Select(term => task.Parse(term))], SeedTerms = terms.Length })
            .AssertFinds(string.Join('+', terms));
    }

    [Fact]
    public void Only_the_allowed_functions_are_used()
    {
        EvolutionTask task =
            Tasks.Of("k*exp(-k*norm(S)/epsilon)*I", Turbulence, Tasks.Auto with { Functions = ["tanh"], Effort = 0.1 });
        Operation[] nodes =
            [.. task.Evolve().Models.SelectMany(model => model.Genes).SelectMany(gene => gene.Gene.Nodes()).OfType<Operation>()];
        Assert.Contains(nodes, node => node.Operator == Operator.Tanh);
        Assert.DoesNotContain(nodes, node => node.Operator is Operator.Exp or Operator.Log
            || (node.Operator == Operator.Divide && node.Arguments[1] is Operation { Operator: Operator.Add }));
    }

    [Fact]
    public void Noise_gains_no_decoration_and_the_threads_change_nothing()
    {
        EvolutionOutcome Run(int threads) => Tasks.Of(
            "2/3*k*I - 0.18*k^2/epsilon*S", Turbulence, Tasks.Auto with { Threads = threads }, 0.02).Evolve();
        EvolutionOutcome outcome = Run(1);
        Assert.Equal(StopReason.Converged, outcome.Stop);
        Assert.Equal(
            ["k*I", "k^2/epsilon*S"],
            Polynomial.Of(Polynomial.Sum(outcome.Models[0].Genes)).Terms.Select(term => term.Monomial.Expression.Text));
        Assert.Equal(outcome.Text(), Run(3).Text());
    }
}
