namespace Tensite.Search.Functions;

/// <summary>
/// Looks for an exact formula of scalars before the longest lists of terms are searched, and before faults of the data are. Where
/// the short lists give only a series, both take seconds in vain, and most formulas are found in less.
/// </summary>
internal sealed class EarlyFormulaStage : IStage
{
    public bool IsCalledFor(SearchState state)
    {
        Problem problem = state.Task.Problem;
        bool isScalar = problem.Inputs.Append(problem.Target).All(field => field.Rank == 0);
        bool isPlain = isScalar && state.Given.Terms.Length == 0 && state.Pool.Sample.Length == state.Pool.Sample.Count;
        return isPlain && new FunctionStage().IsCalledFor(state);
    }

    public SearchState Run(SearchState state)
    {
        new FunctionSearch(state).LookForExactFormula();
        return state;
    }
}
