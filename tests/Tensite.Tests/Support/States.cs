using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Priors;

namespace Tensite.Tests.Support;

/// <summary>A search that has not begun, for testing its parts one by one.</summary>
internal static class States
{
    public static SearchState Of(Problem problem, SearchOptions? options = null)
    {
        var task = new RegressionTask(problem, options ?? new SearchOptions());
        return new SearchState(task, new Prior(task), Planner.Standard, new RunContext(task.Options, null, Draw.Cancellation));
    }

    public static Law Law(this SearchState state, params string[] terms) =>
        new(terms.Select(term => new LawTerm(1, state.Task.Scope.Parse(term), [])));

    /// <summary>Offers a law to the pool, and gives its fit.</summary>
    public static Candidate Fit(this SearchState state, params string[] terms)
    {
        state.Pool.Offer(WeightedSample.Initial(state.Pool.Sample).First(), [state.Law(terms)]);
        return state.Pool.Find(state.Law(terms))!;
    }
}
