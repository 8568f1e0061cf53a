using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search.Evolution;
using Tensite.Search.Functions;
using Tensite.Terms;

namespace Tensite.Search;

/// <summary>The last stage: the evolution, seeded with the best terms so far, for what no list and no move has found.</summary>
internal sealed class GuidedEvolution : IStage
{
    // Each further terminal makes every other less likely to be drawn.
    private const int MostSeeds = 24, MostGroups = 8;

    // Genes multiply terminals themselves, so longer products would only dilute them.
    private const int TerminalDegree = 2;

    // The seed equation sets the number of genes, and with it the cost of a generation.
    private const int MostGenes = 6;

    public bool IsCalledFor(SearchState state)
    {
        bool seesPoints = state.Pool.Sample.Observation is ComponentObservation or PartialObservation;
        bool canEvolve = state.IsOpen && state.Prior.Template is null && seesPoints;
        bool isUnexplained = state.Diagnosis is { ResidualHasPattern: true } or { ImitatesMissingFunction: true, IsExact: false };

        // It has been seen to gain only on data that is nearly free of noise. Whoever sets its options wants it regardless.
        bool isAsked = state.Task.Options.Evolution != new EvolutionOptions();
        return canEvolve && (isAsked
            ? isUnexplained || state.Diagnosis.ErrorsAreCorrelated
            : isUnexplained && state.Diagnosis is { Unexplained: < Tuning.Noise.NearlyNone, ErrorsAreCorrelated: false });
    }

    public SearchState Run(SearchState state)
    {
        new FunctionSearch(state).Polish(Evolve(state));
        return state;
    }

    /// <summary>The best individuals as laws, with the numbers inside them set free.</summary>
    public static List<Law> Evolve(SearchState state)
    {
        // The evolution weights plain components.
        Observation seen = state.CurveSample.Observation;
        ComponentObservation? plain = seen is ComponentObservation whole
            ? ComponentObservation.Of(whole.Target, state.Task.Symmetry)
            : null;
        (RegressionTask task, Sample sample) = (state.Task, state.CurveSample.With(plain ?? seen));
        Candidate best = Candidate.Of(sample, state.Pool.Best.Law, state.Pool.Best.Coefficients);
        Candidate brief = state.Pool.Candidates.Append(state.Pool.Nothing)
            .Where(candidate => candidate.Law.Terms.Length <= MostGenes)
            .MinBy(candidate => candidate.NegLogLikelihood)!;
        Expression[] leading = Typed(task, brief.Law.Terms);
        Expression[] others = Typed(task, state.Pool.Candidates.SelectMany(candidate => candidate.Law.Terms));
        IEnumerable<Expression?> groups = state.Groups.Take(MostGroups).Select(group => task.WithUnits(group.Expression));
        var evolution = new EvolutionTask(
            sample.Target, task.Size, [.. sample.Inputs.Select(input => input.Symbol)], sample.Evaluator,
            plain is null ? new((PartialObservation)seen, best.Weights) : new(plain.Target, plain.Components, best.Weights),
            task.Options)
        {
            CoefficientUnits = task.CoefficientUnits,
            Symmetry = task.Symmetry,
            Traceless = task.IsTraceless,
            Seeds = [.. leading.Concat(others).DistinctBy(term => term.Text).Take(MostSeeds)],
            SeedTerms = leading.Length,
            Groups = [.. groups.OfType<Expression>().Where(group => group.Dimension.IsNone)],
            ExactResidual = WeightedSample.Of(sample, best.Weights).Floor,
        };
        EvolutionOutcome outcome = Evolver.Run(WithTerminals(evolution, task, sample), state.Context);
        state.Generations += outcome.Generations;
        return [.. outcome.Models.Select(model => ToLaw(state, model)).Where(state.Prior.Allows)];
    }

    /// <summary>Offers the evolution the shortest structures and scalars that the term library is made of.</summary>
    public static EvolutionTask WithTerminals(EvolutionTask evolution, RegressionTask task, Sample sample)
    {
        var vocabulary = new Vocabulary(task, sample);
        vocabulary.Grow(TerminalDegree);

        // Genes multiply and divide whole scalars, so a unit with half powers needs a root among them.
        IEnumerable<Expression> roots = vocabulary.Atoms
            .Where(atom => atom.TakesRoots && !atom.IsNorm && !atom.Word.Dimension.IsNone)
            .Select(atom => atom.Word.Expression.Apply(Operator.Sqrt));
        Expression[] SimplestFirst(IEnumerable<Expression> terms) =>
            [.. terms.OrderBy(Complexity.Of).Select(task.WithUnits).OfType<Expression>()];
        return evolution with
        {
            Structures = SimplestFirst(vocabulary.Structures.Select(word => word.Expression)),
            Scalars = SimplestFirst(vocabulary.Atoms.Select(atom => atom.Word.Expression).Concat(roots)),
        };
    }

    /// <summary>An individual's terms after the given ones, each with the target's symmetry.</summary>
    public static Law ToLaw(SearchState state, EvolvedModel model)
    {
        var splitter = new GeneSplitter(state.Task);
        bool Vanishes(Expression trace) => Negligible.IsRounding(trace, state.CurveSample);
        IEnumerable<LawTerm> found =
            from gene in model.Genes
            from term in splitter.Terms(gene.Gene)
            let structure = term.Structure.ToExpression() is { } tensor ? Projection.Onto(state.Task, tensor, Vanishes) : 1
            where structure is not null
            select new LawTerm(term.Scalar, structure, term.Curves);
        return new Law(state.Given.Terms.Concat(found).DistinctBy(term => term.Key));
    }

    private static Expression[] Typed(RegressionTask task, IEnumerable<LawTerm> terms) =>
    [
        .. terms.DistinctBy(term => term.Key)
            .Take(MostSeeds)
            .Select(term => task.WithUnits(term.WithValues()))
            .OfType<Expression>()
            .Where(term => task.CoefficientUnits.Contains(task.Problem.Target.Dimension / term.Dimension)),
    ];
}
