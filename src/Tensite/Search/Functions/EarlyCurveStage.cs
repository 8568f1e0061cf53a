namespace Tensite.Search.Functions;

/// <summary>
/// Looks for a tensor's functions as soon as the short lists of terms give only a long series that comes near the data. Longer
/// lists then seldom give anything but a longer series, and they take as long as the functions do.
/// </summary>
internal sealed class EarlyCurveStage : IStage
{
    private readonly FunctionStage _functions = new();

    public bool IsCalledFor(SearchState state) =>
        state.Task.Problem.Target.Rank > 0 && state.LeftByFunctions is null
        && state.Diagnosis is { IsGrowingSeries: true, ResidualHasPattern: true }
        && state.Pool.Candidates.Min(candidate => candidate.RelativeError) <= Tuning.Prediction.NoLaw
        && _functions.IsCalledFor(state);

    public SearchState Run(SearchState state) => _functions.Run(state);
}
