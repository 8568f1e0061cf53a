namespace Tensite.Search.Functions;

/// <summary>Fits functions of dimensionless groups. It works point by point, so it needs a pointwise observation.</summary>
internal sealed class FunctionStage : IStage
{
    /// <summary>An exact fit may still be a series, where the data covers a small range or has few digits.</summary>
    public bool IsCalledFor(SearchState state)
    {
        bool isPossible = state.IsOpen && state.Pool.Sample.IsPointwise && !state.Functions.IsEmpty;
        bool isSolved = state.Diagnosis is { IsExact: true, HasLikeTerms: false } or { IsExact: false, LeavesOnlyRounding: true };
        bool isNew = !ReferenceEquals(state.LeftByFunctions, state.Pool.Best);
        return isPossible && !isSolved && isNew && state.Groups.Count > 0;
    }

    public SearchState Run(SearchState state)
    {
        new FunctionSearch(state).Run();
        state.LeftByFunctions = state.Pool.Best;
        return state;
    }
}
