using Tensite.Closures;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Functions;
using Tensite.Search.Imperfect;
using Tensite.Search.Priors;
using Tensite.Search.Subsets;
using Tensite.Selection;
using Tensite.Selection.Diagnostics;

namespace Tensite;

/// <summary>Puts the automatic search together. It is the one place that knows every capability.</summary>
internal static class Planner
{
    // Each gives the plan back as it is, unless the task asks for that capability.
    private static readonly Func<SearchPlan, RegressionTask, SearchPlan>[] Capabilities =
    [
        UnseenParts.AddTo,
        Anisotropy.Extend,
        ImperfectData.Extend,

        // After those, because it starts afresh with the fitter and the terms that the others have set.
        ClosurePlan.Extend,

        // Only the reported numbers change, so it wraps whichever fitter the others have set.
        Governing.NestedRefit.Extend,

        // Whole fields have a plan of their own, which keeps only the term sources.
        Governing.FieldSearch.Extend,

        // An energy has stages of its own, in place of all those before.
        Potentials.Extend,
    ];

    /// <summary>The search for a sum of products and functions of the inputs.</summary>
    public static SearchPlan Standard
    {
        get
        {
            (int, IStage) curves = (Tuning.Subsets.ShortList, new EarlyCurveStage());
            (int, IStage) formulas = (Tuning.Subsets.LongList, new EarlyFormulaStage());
            IStage[] listing = [new GivenTermsStage(), new SubsetStage(formulas)];
            return new SearchPlan
            {
                TermSources = [products => products],
                Fitter = new LikelihoodFitter(),
                Stages =
                [
                    new GivenTermsStage(), new SubsetStage(curves, formulas), new EarlyFormulaStage(), new LeverageStage(),
                    new OffsetStage(listing), new RotationStage(listing), new RegimeStage(), new FunctionStage(),
                    new OffsetStage(listing) { AfterFunctions = true }, new GuidedEvolution(),
                ],
                Diagnostics =
                    [new Conventions(), new FitQuality(), new StrayRows(), new InputFaults(), new NoiseBudget(),
                        new FixedNumbers(), new TemplateNotices()],
                Annotators = [new AlternativeForms()],
            };
        }
    }

    /// <summary>The problem that is searched. It is another where the law is not the target itself, but gives it.</summary>
    public static (Problem Problem, SearchOptions Options) Restate(Problem problem, SearchOptions options) =>
        Potentials.Restate(problem, options);

    /// <summary>The standard plan, as changed by each capability that the task asks for.</summary>
    public static SearchPlan For(RegressionTask task) => Capabilities.Aggregate(Standard, (plan, extend) => extend(plan, task));
}
