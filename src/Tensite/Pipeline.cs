using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Priors;
using Tensite.Selection;
using Tensite.Selection.Diagnostics;

namespace Tensite;

/// <summary>One run from the problem to the result, under either strategy.</summary>
/// <param name="planner">Puts the automatic search together for a task.</param>
internal sealed class Pipeline(Func<RegressionTask, SearchPlan> planner)
{
    /// <exception cref="InputException">The data or a setting is wrong.</exception>
    public Result Run(Problem problem, SearchOptions options, RunContext context)
    {
        problem = problem.Observed();
        ProblemValidation.Check(problem, options);
        string target = problem.Target.Name;
        (problem, options) = Planner.Restate(problem, options);
        var task = new RegressionTask(problem, options);
        var prior = new Prior(task);
        SearchPlan? plan = options.Strategy == Strategy.Paper ? null : planner(task);
        if (prior.IsOpen && plan?.TermsHoldDerivatives != true)
        {
            Reachability.Check(task);
        }

        var result = new Result { Target = target, Notices = [.. Notices(task)] };
        result = plan is null ? Published(task, result, context) : Automatic(task, prior, plan, result, context);
        Problem? outliers = FirstOutliers(problem, result.Equation, context);
        Ensemble? ensemble = options.Ensemble > 0 ? Ensembles.Run(task, context, Member) : null;
        StopReason stop = context.Interruption ?? result.Search.Stop;
        string[] ofStop = stop switch
        {
            StopReason.Cancelled or StopReason.TimeLimit => ["The search was stopped early, so a better equation may exist."],
            StopReason.MemoryLimit =>
                ["The search was stopped early by 'memory_megabytes', so a better equation may exist. Raise it, or remove it."],
            _ => [],
        };
        return result with
        {
            Ensemble = ensemble,
            FirstOutliers = outliers,
            Warnings = [.. result.Warnings, .. ofStop],
            Search = result.Search with { Seconds = context.Seconds, Stop = stop, History = [.. context.History] },
        };
    }

    private static Result Published(RegressionTask task, Result result, RunContext context)
    {
        var search = new PublishedSearch(task, context);
        var writer = new EquationWriter(task, new LikelihoodFitter(), [], context);
        var written = search.Candidates
            .Select((candidate, place) => (Candidate: candidate, Equation: writer.Write(candidate, 1, onWhole: place == 0)))
            .Where(pair => pair.Equation is not null).DistinctBy(pair => pair.Candidate.Law.Key).ToList();
        result = result with { Search = Statistics(task, search.Rows, search.Outcome.Generations, search.Outcome.Stop) };
        if (written is not [(Candidate best, Equation equation), ..])
        {
            return Verdicts.Nothing(result);
        }

        List<Candidate> front = [best, .. ModelSelection.Frontier(written.Select(pair => pair.Candidate))];
        IEnumerable<Equation> equations = written.Where(pair => front.Contains(pair.Candidate)).Select(pair => pair.Equation!);
        result = result with { Equation = equation, Front = [.. equations.OrderBy(one => one.Complexity)] };
        var diagnosis = new Diagnosis(best, 1);
        return Verdicts.Judge(result, best, diagnosis, FitQuality.Examine(result.Target, best, equation, diagnosis));
    }

    private static Problem? FirstOutliers(Problem problem, Equation? equation, RunContext context)
    {
        try
        {
            return equation is { Outliers.Count: > 0 }
                ? problem.Whole?.Fetch(problem, [.. equation.Outliers.Take(Result.MostOutliersListed)], context)
                : null;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private static SearchStatistics Statistics(RegressionTask task, int[] rows, int generations, StopReason stop) => new()
    {
        Generations = generations,
        Stop = stop,
        Points = task.Problem.Whole?.Count ?? task.All.Count,
        SampledPoints = rows.Length,
        SampledRows = task.Problem.Whole?.RowsOf(rows) ?? (rows.Length < task.All.Count ? rows : []),
    };

    private static IEnumerable<string> Notices(RegressionTask task)
    {
        if (!task.HasUnits)
        {
            yield return "No field has a unit, so the unit check is off.";
        }

        string?[] traits = [task.Symmetry switch { Symmetry.Symmetric => "symmetric", Symmetry.Skew => "skew", _ => null },
            task.IsTraceless ? "traceless" : null];
        if (task.Options.Template is null && traits.OfType<string>().ToList() is { Count: > 0 } found)
        {
            yield return $"{task.Problem.Target.Name} is {string.Join(" and ", found)}, and so is every term that was tried.";
        }

        if (task.Problem.Target is { Rank: > 2, Symbol.IndexSymmetry.IsNone: false } target)
        {
            yield return $"By the symmetries of its indices, {target.Name} has {target.IndependentComponents.Length} independent "
                + "components. Only those are fitted.";
        }

        foreach (Field input in task.Problem.Inputs.Where(input => input.IsZero))
        {
            yield return $"The input {input.Name} is zero at every point, so it explains nothing.";
        }
    }

    private static Result Automatic(RegressionTask task, Prior prior, SearchPlan plan, Result result, RunContext context)
    {
        void Report(Candidate best) =>
            context.Report("searching", 0, best.Loss, new LawText(best.Law).Sum(k => best.Coefficients[k]).Text);

        SearchState state = Search(task, prior, plan, context, Report);
        StopReason stop = state.Pool.Best.IsExact ? StopReason.Exact : context.Interruption ?? StopReason.Converged;
        SearchStatistics statistics = Statistics(task, state.Pool.Rows, state.Generations, stop);
        result = result with { Search = statistics with { TermsListed = state.TermsListed } };
        return state.Plan.Translate(new ResultBuilder(state).Describe(result));
    }

    private static SearchState Search(
        RegressionTask task, Prior prior, SearchPlan plan, RunContext context, Action<Candidate>? improved = null) =>
        new SearchState(task, prior, plan, context) { Pool = { Improved = improved } }.Through(plan.Stages).Finished();

    private Candidate? Member(RegressionTask task, RunContext context)
    {
        if (task.Options.Strategy == Strategy.Paper)
        {
            return new PublishedSearch(task, context).Candidates is [var best, ..] ? best : null;
        }

        return new ResultBuilder(Search(task, new Prior(task), planner(task), context)).Recommended;
    }
}
