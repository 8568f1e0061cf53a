using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Terms.Anisotropy;

namespace Tensite.Search;

/// <summary>
/// Restates the part of the best law that is linear in a strain with the constants of the material's class. The shortest sum of
/// listed terms would tie together any constants that happen to be close, and their intervals would then be too narrow.
/// </summary>
internal sealed class LinearMaterialStage : IStage
{
    public bool IsCalledFor(SearchState state) =>
        state.IsOpen && state.Prior.Template is null && state.Task is { Symmetry: Symmetry.Symmetric, IsTraceless: false };

    public SearchState Run(SearchState state) => LinearMap.Arguments(state.Task.Problem.Inputs).Aggregate(state, Restate);

    private static SearchState Restate(SearchState state, Field strain)
    {
        (RegressionTask task, CandidatePool pool, Candidate best) = (state.Task, state.Pool, state.Pool.Best);
        var symmetry = new SymmetryClass(task.Options.Symmetry, task.Scope);
        LawTerm[] linear = Array.FindAll(best.Law.Terms, term =>
            term is { IsGiven: false, Curves: [] } && LinearMap.Of(term.Base, strain, task.Problem.Inputs) is not null);
        LawTerm[] others = [.. best.Law.Terms.Except(linear)];
        LawTerm[] own = Independent(best, others, symmetry.LinearTerms(task.Scope.Names[strain.Name]));
        var law = new Law([.. own, .. others]);
        bool fitsUnits = task.CoefficientUnits.Contains(task.Problem.Target.Dimension / strain.Dimension);
        if (!fitsUnits || !state.Prior.Allows(law) || pool.Fitter.Fit(state.BestWeighting(), law) is not { } restated)
        {
            return state;
        }

        bool isAnisotropic = linear.Any(term => symmetry.HoldsAxis(term.Base));
        if (!(isAnisotropic ? FitsAsWell(restated, best, pool) : pool.RicherWins(restated, best)))
        {
            return state;
        }

        // As given terms, the constants stay even where one is hardly different from zero.
        restated = restated with { Law = restated.Law.Change((1UL << own.Length) - 1, term => term with { IsGiven = true }) };
        SearchState fresh = state.Restart(task);
        (fresh.Given, fresh.TermsListed, fresh.Generations) = (state.Given, state.TermsListed, state.Generations);
        fresh.Pool.Penalty = pool.Penalty;
        fresh.Pool.Add(restated);
        foreach (Candidate other in pool.Candidates.Where(other => Loses(other, restated, pool)))
        {
            fresh.Pool.Add(other);
        }

        return fresh;
    }

    // The data cannot show every constant where, say, it holds no shear.
    private static LawTerm[] Independent(Candidate best, LawTerm[] others, IEnumerable<Expression> structures)
    {
        WeightedSample weighted = best.Weighted;
        List<LawTerm> kept = [];
        foreach (LawTerm term in structures.Select(structure => new LawTerm(1, structure, [])))
        {
            if (new LawFit(weighted, new Law([.. others, .. kept, term])).IsSound)
            {
                kept.Add(term);
            }
        }

        return [.. kept];
    }

    private static bool FitsAsWell(Candidate restated, Candidate best, CandidatePool pool) => restated.IsExact
        || (!best.IsExact
            && restated.NegLogLikelihood - best.NegLogLikelihood < Tuning.Anisotropy.RestatingLoss * pool.Inflation);

    private static bool Loses(Candidate other, Candidate restated, CandidatePool pool)
    {
        if (pool.Penalty.Of(other.Law) >= pool.Penalty.Of(restated.Law))
        {
            return !pool.RicherWins(other, restated);
        }

        LikelihoodRatioTest test = pool.Compare(restated, other);
        return !other.IsExact && test.Gain > Tuning.Anisotropy.ClearLoss * test.Threshold;
    }
}
