using Tensite.Constraints;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Functions;
using Tensite.Selection.Diagnostics;

namespace Tensite.Closures;

/// <summary>Adds constraints to a plan, and the search for the law that predicts best where there is no exact one.</summary>
internal static class ClosurePlan
{
    /// <exception cref="InputException">
    /// A constraint, the measure or the baseline is wrong, or constraints contradict.
    /// </exception>
    public static SearchPlan Extend(SearchPlan plan, RegressionTask task)
    {
        var errors = new CaseErrors(task);
        var divisors = new VanishingDivisors(task);
        var prediction = new PredictionStage(task, errors.Measure, divisors);
        plan = plan with { Diagnostics = [.. plan.Diagnostics, divisors], Annotators = [.. plan.Annotators, divisors, errors] };
        ConstraintChecker? checker = null;
        if (task.Options.Constraints is { } constraints)
        {
            checker = new ConstraintChecker(constraints, task.Problem.Target, task.Problem.Inputs, task.Options);
            Contradictions.Refuse(checker);
            var report = new ConstraintReport(checker, task);
            IEnumerable<IDiagnostic> others = plan.Diagnostics.Select(other => other is InputFaults ? new OfNoise(other) : other);
            plan = plan with { Diagnostics = [.. others, report], Annotators = [.. plan.Annotators, report] };
        }

        // The evolution takes seconds, and its laws would meet no limit. Nor does it mend a tensor that is still so far off.
        bool canBeFarOff = checker is not null || task.Problem.Target.Rank > 0;
        bool IsClosure(SearchState state) => checker?.Limits.Count > 0 || (canBeFarOff && PredictionStage.HasModelError(state));
        IStage[] Around(IStage stage) => stage switch
        {
            FunctionStage => [new EarlyClosure(checker, prediction), stage],
            GuidedEvolution => [new Unless(IsClosure, stage)],
            _ => [stage],
        };

        IEnumerable<IStage> stages = plan.Stages.SelectMany(Around)
            .Append(checker is null ? prediction : new ConstraintStage(checker, prediction));
        static bool HasTakenOver(SearchState state) => state.Plan.Choice is PredictiveChoice;
        return plan with { Stages = [.. stages.Select(stage => new Unless(HasTakenOver, stage))] };
    }

    private sealed class Unless(Func<SearchState, bool> isPointless, IStage stage) : IStage
    {
        public bool IsCalledFor(SearchState state) => !isPointless(state) && stage.IsCalledFor(state);

        public SearchState Run(SearchState state) => stage.Run(state);
    }

    // A residual that is the model's error, or that the constraints force, says nothing about faults of the inputs.
    private sealed class OfNoise(IDiagnostic diagnostic) : IDiagnostic
    {
        public IEnumerable<Finding> Examine(ChosenLaw chosen) =>
            chosen.State.Plan.Choice is PredictiveChoice || chosen.Candidate.Pinned.Length > 0 ? [] : diagnostic.Examine(chosen);
    }

    // Where neither long sums nor bounded terms come near the data, it has no law, and fitting functions would only take time.
    // Without constraints, only a tensor whose errors follow its flows is taken for a closure so soon.
    private sealed class EarlyClosure(ConstraintChecker? checker, PredictionStage prediction) : IStage
    {
        public bool IsCalledFor(SearchState state)
        {
            // A measured curve has correlated errors under any wrong law, since its points are in order.
            bool isWholeTensor = state.Task.Problem is { Target.Rank: > 1, Measurements.Count: 0 };
            bool IsLikely() => checker is not null || (isWholeTensor && state.Diagnosis.ErrorsAreCorrelated);
            return state.IsOpen && IsLikely() && prediction.IsCalledFor(state);
        }

        public SearchState Run(SearchState state)
        {
            SearchState closure = checker is null ? prediction.Run(state) : prediction.Search(state, checker);
            IEnumerable<Candidate> all = closure.Pool.Candidates.Concat(state.Pool.Candidates);
            return all.Min(candidate => candidate.RelativeError) > Tuning.Prediction.NoLaw ? closure : state;
        }
    }
}
