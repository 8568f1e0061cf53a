using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search.Evolution;

namespace Tensite.Search;

/// <summary>The paper's strategy: the evolution alone, with the paper's loss, and its best individual taken as it is.</summary>
internal sealed class PublishedSearch
{
    public PublishedSearch(RegressionTask task, RunContext context)
    {
        Rows = task.Rows(Tuning.Samples.Evolved);
        Sample sample = task.Subset(Tuning.Samples.Evolved);
        var evolution = new EvolutionTask(
            sample.Target, task.Size, [.. sample.Inputs.Select(input => input.Symbol)], sample.Evaluator,
            Weighting.OfPaper(sample), task.Options)
        {
            CoefficientUnits = task.CoefficientUnits,
        };
        Outcome = Evolver.Run(evolution, context);
        Candidates = [.. Outcome.Models.Where(model => model.Genes.Count > 0)
            .Select(model => Expand(task, sample, model))
            .Where(candidate => candidate.Law.Terms.Length > 0)];
    }

    public int[] Rows { get; }

    public EvolutionOutcome Outcome { get; }

    /// <summary>The best individual first.</summary>
    public IReadOnlyList<Candidate> Candidates { get; }

    private static Candidate Expand(RegressionTask task, Sample sample, EvolvedModel model)
    {
        // Genes whose parts cancel leave terms with nothing but rounding in their coefficients.
        double size = Kernels.Norm(sample.Observed);
        bool IsRounding(Summand term) =>
            Math.Abs(term.Coefficient) * Kernels.Norm(sample.Column(term.Monomial.Expression)) < 1e-11 * size;

        var sum = Polynomial.Of(Polynomial.Sum(model.Genes.Select(gene => (gene.Coefficient, task.WithoutUnits(gene.Gene)))));
        Summand[] terms = [.. sum.Terms.Where(term => !IsRounding(term))];
        var law = new Law(terms.Select(term => new LawTerm(1, term.Monomial.Expression, [])));
        double[] coefficients = Array.ConvertAll(terms, term => term.Coefficient);
        return Candidate.Of(sample, law, coefficients) with { Noise = NoiseModel.OfPaper(sample) };
    }
}
