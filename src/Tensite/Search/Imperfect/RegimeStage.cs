using Tensite.Fitting;

namespace Tensite.Search.Imperfect;

/// <summary>
/// Lets outliers that lie together count again, so that the later stages can look for the function that explains them.
/// </summary>
internal sealed class RegimeStage : IStage
{
    public bool IsCalledFor(SearchState state) =>
        state.IsOpen && state.Pool.Best.Noise.SetsAside && OutlierModel.Regime(state.Pool.Best, state.Groups) is not null;

    public SearchState Run(SearchState state)
    {
        state.Pool.Steer(state.Pool.Best.Noise with { SetsAside = false, Tails = Tuning.Noise.HeavyTails });
        return state;
    }
}
