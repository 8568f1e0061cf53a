using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Search.Functions;
using Tensite.Search.Evolution;
using Tensite.Search.Evolution.Scoring;
using Tensite.Search.Priors;
using Tensite.Tests.Support;

namespace Tensite.Tests.Search.Evolution;

public class GuidedEvolutionTests
{
    private static readonly Field[] Inputs =
        [Tasks.Fluid()[0], Tasks.Random("k", "m^2/s^2"), Tasks.Random("epsilon", "m^2/s^3"), Tasks.Random("x", "1")];

    [Theory]
    [InlineData("k*exp(-0.4*k*norm(S)/epsilon)*I", "exp(#0*(k/epsilon*norm(S)))")]
    [InlineData("k/(k*norm(S)/epsilon + 0.3*k*tr(S)/epsilon)*I", "(#0*(k/epsilon*tr(S)) + k/epsilon*norm(S))^-1")]
    [InlineData("k*(k*norm(S)/epsilon)^0.25*I", "(k/epsilon*norm(S))^#0")]
    [InlineData("k*sqrt(1 + 0.3*x)*x^0.7*I", "(1 + #0*x)^0.5 x^#0")]
    [InlineData("k^(2/3)*(epsilon/norm(S))^(1/3)*(1 + 0.3*x)*I", "")]
    public void Only_whole_groups_get_free_constants(string gene, string curves)
    {
        SearchState state = WorkOn([]);
        Law law = GuidedEvolution.ToLaw(state, new EvolvedModel([(1, state.Task.TypedScope.Parse(gene))], 0));
        Assert.Equal(curves, string.Join(' ', law.Curves.Select(curve => curve.Form.Text)));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("s")]
    public void Every_law_has_the_right_units_after_any_refit_or_edit(string? coefficientUnit)
    {
        SearchState state = WorkOn(coefficientUnit is null ? [] : [coefficientUnit]);
        RegressionTask task = state.Task;

        // Only pure groups are offered to the edits: with coefficient_units the curve search itself brings in others.
        var edits = new CurveEdits(state.Functions, [.. WorkOn([]).Groups.Take(2)], state.CurveSample);
        void AssertUnits(Law law)
        {
            Law refitted = law.WithConstants(Array.ConvertAll(law.Constants, value => 1.0137 * value + 0.001));
            Assert.All(refitted.Terms, term => Assert.Contains(
                task.Problem.Target.Dimension / task.WithUnits(term.WithValues())?.Dimension,
                task.CoefficientUnits.Cast<Tensite.Units.Dimension?>()));
        }

        Law[] laws = [.. RandomModels(task, 40).Select(model => GuidedEvolution.ToLaw(state, model))];
        Assert.InRange(laws.Sum(law => law.Constants.Length), 30, 1000);
        foreach (Law law in laws)
        {
            AssertUnits(law);
            foreach (Curve curve in law.Curves)
            {
                Expression form = curve.Valued();
                Assert.All(edits.Richer(form).Concat(CurveEdits.Simpler(form, exp: true)), edited =>
                    Assert.True(task.WithUnits(edited)?.Dimension.IsNone, $"{form} became {edited}"));
            }
        }
    }

    [Fact]
    public void Every_law_can_take_the_values_of_its_genes()
    {
        SearchState state = WorkOn([]);
        foreach (Expression gene in RandomModels(state.Task, 40).SelectMany(model => model.Genes).Select(gene => gene.Gene))
        {
            Expression[] terms =
            [
                .. new GeneSplitter(state.Task).Terms(gene)
                    .Select(term => new LawTerm(term.Scalar, term.Structure.ToExpression()!, term.Curves).WithValues()),
            ];
            Sample sample = state.CurveSample;
            double[][] columns = Array.ConvertAll(terms, term => sample.Column(term));
            double[] values = sample.Column(gene);
            Assert.InRange(Kernels.Norm(new QrFactorization(columns).Remainder(values)) / Kernels.Norm(values), 0, 1e-6);
        }
    }

    private static SearchState WorkOn(string[] coefficientUnits)
    {
        SearchOptions options = Tasks.Auto with { CoefficientUnits = coefficientUnits };
        var task = new RegressionTask(new Problem(Discovery.Define("R", "k*I + k^2/epsilon*S", Inputs), Inputs), options);
        return new SearchState(task, new Prior(task), Planner.Standard, new RunContext(options, null, Draw.Cancellation));
    }

    private static IEnumerable<EvolvedModel> RandomModels(RegressionTask regression, int count)
    {
        EvolutionTask task = Tasks.Of("k*I + k^2/epsilon*S", Inputs, regression.Options, noise: 1);
        EvolutionSetup setup = EvolutionSetup.Of(task with { CoefficientUnits = regression.CoefficientUnits })!;
        var evaluator = new FitnessEvaluator(setup, 64) { Parsimony = 0 };
        var expressions = new ExpressionBuilder(setup, evaluator);
        var random = new RandomStream(1);
        var host = new byte[setup.Host.Size];
        for (int i = 0; i < count; i++)
        {
            setup.Host.Draw(host, ref random);
            ulong used = evaluator.Score(host).Used;
            IEnumerable<int> genes = Enumerable.Range(0, setup.Host.Genes).Where(gene => (used >> gene & 1) != 0);
            yield return new EvolvedModel([.. genes.Select(gene => (1.0, expressions.Gene(gene)))], 0);
        }
    }
}
