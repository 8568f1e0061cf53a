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

        if (task.InputNoise.Deviations.Count > 0)
        {
            return plan with { Stages = [.. plan.Stages, new NoisyInputStage(task.InputNoise)] };
        }

        bool hasDerivatives = Origins.Of(task.Problem).DerivativeErrors.Count > 0;
        return hasDerivatives ? plan with { Fitter = new DerivativeErrorFitter(task, plan.Fitter) } : plan;
    }
}
