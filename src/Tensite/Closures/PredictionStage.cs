using Tensite.Constraints;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Fitting.Constrained;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Selection;

namespace Tensite.Closures;

/// <summary>
/// Where the residual is the model's error and not noise, likelihood is no guide. This stage starts afresh with plain least
/// squares, bounded terms and a choice by held-out error, and takes over if its law predicts clearly better.
/// </summary>
/// <param name="given">
/// The data as it came. What earlier stages took for offsets or outliers is part of the model's error.
/// </param>
/// <param name="measure">What the error is measured in, if not the target.</param>
/// <param name="divisors">Tells which laws have a divisor that can vanish.</param>
internal sealed class PredictionStage(RegressionTask given, Expression? measure, VanishingDivisors divisors) : IStage
{
    /// <summary>Whether the best law leaves much, and what it leaves depends on the inputs.</summary>
    public static bool HasModelError(SearchState state)
    {
        if (state.Diagnosis is { IsExact: true } or { FoundNothing: true } or { Unexplained: <= Tuning.Prediction.ModelError })
        {
            return false;
        }

        // The test for a pattern looks only along the law's own terms. Another law that leaves far less shows one too.
        Candidate best = state.Pool.Best;
        double gain = Math.Log(best.RelativeError / state.Pool.Candidates.Append(best).Min(other => other.RelativeError));
        bool isImprovable = gain > Tuning.Prediction.GainOverLikeliest && gain * best.LiveValues > Tuning.Prediction.BeyondLuck;
        return state.Diagnosis.ResidualHasPattern || (isImprovable && state.Diagnosis.ErrorsAreCorrelated);
    }

    public bool IsCalledFor(SearchState state) =>
        !state.Context.MustStop && state.Pool.Sample.IsPointwise && state.Library.ListsProducts
        && (HasModelError(state) || (measure is not null && state.Diagnosis.ResidualHasPattern));

    public SearchState Run(SearchState state)
    {
        Candidate? likeliest = new ModelSelection(state.Pool, state.Given.Terms.Length > 0).Recommended;
        SearchState predicting = Search(state, null);
        var choice = new PredictiveChoice(predicting.Task.Problem, divisors);
        if (likeliest is null || state.Context.MustStop || choice.Choose(predicting.Pool) is not { } chosen)
        {
            return state;
        }

        // The likeliest law is given its error on the points that it was fitted to, so a doubtful case stays with it.
        Candidate rescored = predicting.Pool.Fitter.Score(predicting.Pool.Sample, likeliest.Law, likeliest.Coefficients);
        double before = choice.Price(rescored, rescored.RelativeError);
        double after = choice.Price(chosen, choice.HeldOutError(chosen, predicting.Pool));
        return measure is not null || after * (1 + Tuning.Prediction.GainOverLikeliest) < before ? predicting : state;
    }

    /// <summary>A search for the law that predicts best, which starts from the laws of another.</summary>
    public SearchState Search(SearchState free, ConstraintChecker? checker)
    {
        RegressionTask task = given;
        if (measure is not null && task.All.Observation is ComponentObservation plain)
        {
            task = task.With(MeasureObservation.Of(plain, measure, task.Problem.Inputs));
        }

        SearchState state = ConstraintStage.CarryOver(free, task, free.Plan with
        {
            Fitter = checker is null ? new LeastSquaresFitter() : new ConstrainedFitter(new LeastSquaresFitter(), checker),
            Choice = new PredictiveChoice(task.Problem, divisors),
        });
        new ClosureSearch(state, state.Pool.Nothing.Weighted, checker).Run(wantsBoundedTerms: () => true);
        return state;
    }
}
