using Tensite.Fitting;
using Tensite.Fitting.Noisy;
using Tensite.Observations;

namespace Tensite.Search.Imperfect;

/// <summary>Extends a plan for the errors of the inputs that are known.</summary>
internal static class ImperfectData
{
    public static SearchPlan Extend(SearchPlan plan, RegressionTask task)
    {
        if (!task.All.IsPointwise)
        {
            return plan;
        }

        IStage[] stages = task.InputNoise.Deviations.Count > 0 ? [new NoisyInputStage(task.InputNoise, plan.Fitter)] : [];
        return plan with { Stages = [.. plan.Stages, .. stages], Fitter = AllowingForDerivatives(task, plan.Fitter) };
    }

    /// <summary>The fitter, with the errors of computed derivatives in its reported numbers if there are any.</summary>
    public static IFitter AllowingForDerivatives(RegressionTask task, IFitter fitter) =>
        Origins.Of(task.Problem).DerivativeErrors.Count > 0 ? new DerivativeErrorFitter(task, fitter) : fitter;
}
