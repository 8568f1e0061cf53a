using Tensite.Fitting;
using Tensite.Observations;

namespace Tensite.Search;

/// <summary>
/// Searches again in another combination of the channels, if the errors are more nearly independent there. An error that is
/// common to a tensor's diagonal, for one, hides a small term until the trace is told from the deviator.
/// </summary>
/// <param name="repeated">The stages to run again.</param>
internal sealed class RotationStage(IReadOnlyList<IStage> repeated) : IStage
{
    public bool IsCalledFor(SearchState state) =>
        !state.Context.MustStop && state.Diagnosis is { IsCompact: true, LeavesOnlyRounding: false };

    public SearchState Run(SearchState state)
    {
        Candidate best = state.Pool.Best;
        foreach ((Observation sampled, Observation all) in best.Sample.Observation.Rotations.Zip(
            state.Task.All.Observation.Rotations))
        {
            if (SeparatesErrors(best, Candidate.Of(best.Sample.With(sampled), best.Law, best.Coefficients)))
            {
                SearchState again = state.Restart(state.Task.With(all)).Through(repeated);
                return state.Context.MustStop ? state : again;
            }
        }

        return state;
    }

    private static bool SeparatesErrors(Candidate plain, Candidate rotated)
    {
        // A trace that is all but exact, as that of a Reynolds stress beside k, would forbid every term but a deviator.
        double[] variances = rotated.Noise.Variances;
        bool isPinned = variances[0] < Tuning.Noise.PinnedVariance * variances.Max();
        if (isPinned || rotated.LiveValues != plain.LiveValues)
        {
            return false;
        }

        double penalty = Tuning.Noise.RotationPenalty + Tuning.Noise.RotationPenaltyPerRow * plain.Sample.Count;
        return rotated.GainOver(plain) > penalty;
    }
}
