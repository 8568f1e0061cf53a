using Tensite.Fitting;
using Tensite.Fitting.Weak;
using Tensite.Observations.Weak;
using Tensite.Search;
using Tensite.Search.Priors;
using Tensite.Search.Weak;
using Tensite.Selection.Diagnostics;
using Tensite.Terms.Derivatives;

namespace Tensite.Governing;

/// <summary>Changes a plan for an observation of whole fields.</summary>
internal static class FieldSearch
{
    public static SearchPlan Extend(SearchPlan plan, RegressionTask task)
    {
        if (task.All.Observation is not FieldObservation observation)
        {
            return plan;
        }

        if (new Prior(task) is var prior && (prior.Given.Curves.Length > 0 || prior.Template?.Functions.Count > 0))
        {
            throw new InputException(
                "With 'derivative_order' or the weak form, the unknowns of a 'template' must be coefficients of whole terms. "
                + "Give a value to each constant inside a function, and write no unknown function.");
        }

        if (task.Options is { DerivativeOrder: > 0, Symmetry: not MaterialSymmetry.Isotropic })
        {
            throw new InputException(
                "'derivative_order' lists only isotropic terms. Remove 'symmetry', and give the material's directions as "
                    + "inputs.");
        }

        if (task.Options is not { Constraints: null, Measure: null, Baseline: null })
        {
            throw new InputException("'constraints', 'measure' and 'baseline' judge a law point by point, so they go with "
                + "neither 'derivative_order' nor the weak form.");
        }

        var balance = new FieldBalance();
        return new SearchPlan
        {
            TermSources = task.Options.DerivativeOrder > 0 ? [_ => new DerivativeTerms(task, observation)] : plan.TermSources,
            TermsHoldDerivatives = task.Options.DerivativeOrder > 0,
            Fitter = new WeakFitter(),
            Stages = [new GivenTermsStage(), new WeakStage()],
            Choice = new DecidedChoice(),
            Diagnostics = [balance, new Identities(), new TemplateNotices()],
            Annotators = [balance],
        };
    }
}
