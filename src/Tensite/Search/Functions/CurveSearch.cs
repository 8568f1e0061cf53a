using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>The stage that fits functions: first each structure's factor by itself, then the whole law.</summary>
internal sealed class CurveSearch(SearchState state)
{
    private const int TermsListed = 2500;
    private const int StructuresTried = 24;
    private const int ExpansionsPerFactor = 16;
    private const int ExpansionsPerLaw = 16;
    private const int PruningRounds = 12;
    private const int SubstitutesKept = 6;

    private readonly FunctionSet _functions = state.Functions;
    private IReadOnlyList<TermFamily>? _families;
    private Moves? _moves;

    private CandidatePool Pool => state.Pool;

    private Moves Moves => _moves ??= new Moves(state, _functions);

    private IReadOnlyList<TermFamily> Families => _families ??=
        state.Library.List(new TermBudget(TermsListed, TermsListed) { Rows = state.CurveRows });

    public void Run()
    {
        Diagnosis diagnosis = state.Diagnosis;
        bool unexplained = diagnosis.FoundNothing || diagnosis.SuggestsFunction || diagnosis.HasFewValues || diagnosis.ResidualHasPattern;
        if (!unexplained && !(diagnosis.HasLikeTerms && Refine(NewWeighting()).Condense(Pool.Best.Law)))
        {
            return;
        }

        state.Context.Report("fitting functions");
        WeightedSample weighted = NewWeighting();
        IEnumerable<Law> bestOfEachLength = Pool.Candidates.GroupBy(candidate => candidate.Law.Terms.Length)
            .Select(same => same.MinBy(candidate => candidate.NegLogLikelihood)!.Law);
        if (Search(weighted, [state.Given, .. FactorByFactor(weighted), .. bestOfEachLength], ExpansionsPerLaw) && !Pool.Best.IsExact)
        {
            // The weights were those of a worse law.
            Polish([]);
        }

        OfferSubstitutes();
    }

    /// <summary>Searches a little around the best law and the given ones.</summary>
    public void Polish(IReadOnlyList<Law> seeds)
    {
        Pool.Offer(state.BestWeighting(), seeds);
        if (!_functions.IsEmpty && state.Groups.Count > 0 && !state.Context.MustStop
            && (seeds.Count == 0 || seeds.Any(seed => seed.Key == Pool.Best.Law.Key)))
        {
            Search(NewWeighting(), [state.Given, Pool.Best.Law, .. seeds], ExpansionsPerLaw / 3);
        }
    }

    // One of them may be better. If one is merely as good, the user has to know.
    private void OfferSubstitutes()
    {
        if (!Pool.Best.IsExact && !Series.IsPatchwork(Pool.Best.Law) && Pool.Best.Law.OwnCurves.Any() && !state.Context.MustStop)
        {
            var archive = new Archive(state, NewWeighting());
            archive.Fit(Moves.Substitutes(Pool.Best.Law), []);
            IEnumerable<Archive.Entry> best = archive.Entries.OrderBy(entry => archive.Score(entry, 0)).Take(SubstitutesKept);
            Pool.Offer(state.BestWeighting(), best.Select(entry => entry.Law));
        }
    }

    private WeightedSample NewWeighting() => Pool.Best == Pool.Nothing
        ? WeightedSample.Initial(state.CurveSample).Last()
        : WeightedSample.ForSearch(state.CurveSample, Pool.Best.WeightsOn(state.CurveSample));

    private Refinement Refine(WeightedSample weighted, IReadOnlyList<TermFamily>? families = null) =>
        new(state, Moves, weighted, families ?? Families);

    private bool Search(WeightedSample weighted, List<Law> seeds, int expansions)
    {
        Refinement refinement = Refine(weighted);
        refinement.Run(seeds, (int)Math.Ceiling(expansions * state.Effort));
        bool improved = Pool.Offer(Pool.Best == Pool.Nothing ? WeightedSample.Initial(Pool.Sample).Last() : state.BestWeighting(), refinement.Laws);
        Prune();
        return improved;
    }

    // A right law that came as the budget ran out may still have spare parts.
    private void Prune()
    {
        for (int round = 0; round < PruningRounds && Pool.Best.Law.OwnCurves.Any() && !state.Context.MustStop; round++)
        {
            var archive = new Archive(state, NewWeighting());
            archive.Fit([], Pruning.Simpler(Pool.Best.Law, _functions));
            if (archive.Best(0) is not { } simpler || !Pool.Offer(state.BestWeighting(), [simpler.Law]))
            {
                break;
            }
        }
    }

    private IEnumerable<Law> FactorByFactor(WeightedSample weighted)
    {
        if (state.Given.Terms.Any(term => term.Structure.Rank != weighted.Sample.Target.Rank)
            || weighted.Observations == weighted.Sample.Count)
        {
            return [];
        }

        var fit = new LawFit(weighted, Pool.Best.Law);
        Expression[] likely = [.. fit.Law.Terms.Index().Where(term => !term.Item.IsGiven)
            .OrderByDescending(term => Math.Abs(fit.Coefficients[term.Index]) * Kernels.Norm(fit.Terms[term.Index]))
            .Select(term => term.Item.Structure).DistinctBy(structure => structure.Text)];
        var isolation = new Isolation(weighted);
        IEnumerable<Expression> listed =
            Families.Select(family => family.Structure).OrderBy(word => word.Cost).Select(word => word.Expression);
        IReadOnlyList<Expression> structures = state.Prior.Structures?.Select(word => word.Expression).ToList()
            ?? isolation.Structures(
                [.. likely.Concat(listed).DistinctBy(structure => structure.Text).Take(StructuresTried)], likely);

        // The given terms are taken as the best law has them.
        double[] target = Columns.Difference(
            weighted.Target, fit.Prediction([.. fit.Law.Terms.Select((term, k) => term.IsGiven ? fit.Coefficients[k] : 0)]));
        List<Law[]> factors = [];
        foreach (Expression structure in structures.TakeWhile(_ => !state.Context.MustStop))
        {
            TermFamily[] own = [.. Families.Where(family => family.Structure.Expression.Text == structure.Text)];
            IEnumerable<double[]> others = structures.Where(other => other != structure).Select(weighted.Structure);
            if (own.Length > 0 && isolation.Isolate(structure, others, target) is { } scalar)
            {
                // A curve that serves one structure often serves the next.
                IEnumerable<Law> borrowed = factors.Select(laws => laws[0].Curves).Where(curves => curves.Length > 0)
                    .Select(curves => new Law([own[0].Term(0) with { Curves = curves }]));
                Refinement refinement = Refine(scalar, own);
                refinement.Run([new Law([]), .. borrowed], (int)Math.Ceiling(ExpansionsPerFactor * state.Effort));
                factors.Add(refinement.Leaders);
            }
        }

        if (factors.Count == 0)
        {
            return [];
        }

        // Each factor's curves also stand alone, since they may be all that a factor searched earlier was lacking.
        IEnumerable<Law> alone = factors.Skip(1).Select(laws => laws[0]).Where(law => law.OwnCurves.Any());
        return factors[0].Select((_, price) => new Law([.. state.Given.Terms, .. factors.SelectMany(laws => laws[price].Terms)]))
            .Concat(alone.Select(law => new Law([.. state.Given.Terms, .. law.Terms.Where(term => !term.IsGiven)])));
    }
}
