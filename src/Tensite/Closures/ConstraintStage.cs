using Tensite.Constraints;
using Tensite.Fitting;
using Tensite.Fitting.Constrained;
using Tensite.Search;
using Tensite.Selection;

namespace Tensite.Closures;

/// <summary>
/// Starts afresh with a fitter that admits only what obeys the constraints. The search without them has shown whether the data
/// has a law. If that law obeys them it stays; otherwise forms that are made to obey them are searched. It runs even when time is
/// up.
/// </summary>
internal sealed class ConstraintStage(ConstraintChecker checker, PredictionStage prediction) : IStage
{
    /// <summary>A search under another plan, to which the best laws of an earlier one have been offered.</summary>
    public static SearchState CarryOver(SearchState free, RegressionTask task, SearchPlan plan)
    {
        SearchState state = free.Restart(task, plan);
        (state.Given, state.TermsListed, state.Generations) = (free.Given, free.TermsListed, free.Generations);
        state.Pool.Penalty = free.Pool.Penalty;
        IEnumerable<Candidate> front = ModelSelection.Frontier(free.Pool.Candidates);
        IEnumerable<Law> laws = front.Prepend(free.Pool.Best).Concat(RivalForms.Of(free.Pool.Best, free.Pool))
            .Concat(free.Pool.Candidates).Select(candidate => candidate.Law).DistinctBy(law => law.Key);
        WeightedSample start = task == free.Task && free.Pool.Best != free.Pool.Nothing
            ? free.Pool.Best.Weighted
            : state.Pool.Nothing.Weighted;
        state.Pool.Offer(start, laws.Take(Tuning.Prediction.LawsCarriedOver));
        return state;
    }

    public bool IsCalledFor(SearchState state) => true;

    public SearchState Run(SearchState state)
    {
        state.Context.Report("applying constraints", state.Generations);
        SearchState constrained = PredictionStage.HasModelError(state) ? prediction.Search(state, checker) : ForNoise(state);

        // A form of the user's that cannot obey is reported as it fits, with what it breaks.
        bool CanObey(Candidate form) => ((ConstrainedFitter)constrained.Plan.Fitter).Confirm(form) is not null;
        return state.Prior.IsOpen || constrained.Pool.Candidates.Any(CanObey) ? constrained : state;
    }

    private SearchState ForNoise(SearchState free)
    {
        SearchState state =
            CarryOver(free, free.Task, free.Plan with { Fitter = new ConstrainedFitter(free.Plan.Fitter, checker) });
        bool FitsAsWell() => !state.Diagnosis.FoundNothing
            && (state.Diagnosis.IsExact
                || state.Pool.Best.NegLogLikelihood - free.Pool.Best.NegLogLikelihood < Tuning.Prediction.BeyondLuck);
        bool LeavesOnlyNoise() => FitsAsWell() && !state.Diagnosis.ResidualHasPattern;

        bool isUnchanged = FitsAsWell() && state.Pool.Best.Law.Key == free.Pool.Best.Law.Key;
        bool isSettled = state.Diagnosis.IsExact
            || (isUnchanged && checker.Limits.Count == 0 && !state.Diagnosis.ImitatesMissingFunction);
        if (isSettled || !state.IsOpen)
        {
            return state;
        }

        // An exact law that breaks the constraints leaves no noise to explain, only the error of whatever takes its place.
        if (free.Diagnosis is { IsExact: true, ImitatesMissingFunction: false })
        {
            return prediction.Search(free, checker);
        }

        WeightedSample weighted = free.Diagnosis is { FoundNothing: true } or { IsExact: true } or { ResidualHasPattern: true }
            ? WeightedSample.Initial(free.Pool.Sample).Last()
            : free.BestWeighting();
        bool canBeNoise = !free.Diagnosis.ResidualHasPattern;
        new ClosureSearch(state, weighted, checker).Run(wantsBoundedTerms: () => canBeNoise && !LeavesOnlyNoise());
        return LeavesOnlyNoise() || free.Diagnosis.FoundNothing || state.Context.MustStop
            ? state
            : prediction.Search(free, checker);
    }
}
