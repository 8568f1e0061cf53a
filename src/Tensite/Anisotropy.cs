using Tensite.Fitting;
using Tensite.Search;
using Tensite.Selection.Diagnostics;
using Tensite.Selection.Elasticity;

namespace Tensite;

/// <summary>
/// What material symmetry and ranks above 2 change in a plan. Their terms come with the products of the inputs.
/// </summary>
internal static class Anisotropy
{
    public static SearchPlan Extend(SearchPlan plan, RegressionTask task)
    {
        // Genes hold no rank above 2, and would take apart the sums that make a law cubic.
        IStage[] withoutEvolution = [.. plan.Stages.Where(stage => stage is not GuidedEvolution)];
        if (task.Options.Symmetry != MaterialSymmetry.Isotropic)
        {
            return plan with
            {
                Stages = [.. withoutEvolution, new LinearMaterialStage()],
                Annotators = [.. plan.Annotators, new StiffnessAnnotator()],
            };
        }

        bool hasHigherRanks = task.Problem.Inputs.Append(task.Problem.Target).Any(field => field.Rank > 2);
        return plan with
        {
            Stages = hasHigherRanks ? withoutEvolution : plan.Stages,
            Diagnostics = [.. plan.Diagnostics, new SymmetryHint()],
        };
    }
}
