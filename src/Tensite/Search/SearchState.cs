using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search.Functions;
using Tensite.Search.Priors;
using Tensite.Terms;

namespace Tensite.Search;

/// <summary>What the stages of one automatic search share. Only the pool, the given terms and the counts change.</summary>
internal sealed class SearchState
{
    private List<Group>? _groups;
    private Sample? _curveSample;
    private FormulaLaws? _formulas;
    private (Candidate Of, Diagnosis Diagnosis)? _diagnosed;

    public SearchState(RegressionTask task, Prior prior, SearchPlan plan, RunContext context)
    {
        (Task, Prior, Plan, Context, Given) = (task, prior, plan, context, prior.Given);
        Pool = new CandidatePool(task, plan.Fitter, task.All.Observation.SearchedRows, context);
        var products = new ProductTerms(task, Pool.Sample, context, prior.Structures);
        Library = new TermLibrary(products, [.. plan.TermSources.Select(source => source(products))]);
    }

    public RegressionTask Task { get; }

    public Prior Prior { get; }

    public SearchPlan Plan { get; }

    public RunContext Context { get; }

    public CandidatePool Pool { get; }

    public TermLibrary Library { get; }

    /// <summary>The given terms, with the best values so far of the constants in them.</summary>
    public Law Given { get; set; }

    /// <summary>The search that this one took over from, if any.</summary>
    public SearchState? Before { get; private init; }

    public int TermsListed { get; set; }

    /// <summary>What was best when the last search for functions ended, if there has been one.</summary>
    public Candidate? LeftByFunctions { get; set; }

    public int Generations { get; set; }

    public FunctionSet Functions => FunctionSet.Parse(Task.Options.Functions);

    /// <summary>The search for formulas, which several stages carry on.</summary>
    public FormulaLaws Formulas => _formulas ??= new FormulaLaws(this);

    public double Effort => Task.Options.Effort;

    /// <summary>Whether there are terms left to choose, and time to do so.</summary>
    public bool IsOpen => Prior.IsOpen && !Context.MustStop;

    /// <summary>What is wrong with the best law so far.</summary>
    public Diagnosis Diagnosis
    {
        get
        {
            if (!ReferenceEquals(_diagnosed?.Of, Pool.Best))
            {
                _diagnosed = (Pool.Best, Diagnose(Pool.Best, Pool.Inflation));
            }

            return _diagnosed!.Value.Diagnosis;
        }
    }

    /// <summary>The dimensionless groups, on the sample where functions are tried.</summary>
    public IReadOnlyList<Group> Groups =>
        _groups ??= Library.Groups(CurveSample, (int)(Tuning.Listing.Groups * Math.Sqrt(Effort)));

    /// <summary>Which rows of the pool's sample the functions are tried on.</summary>
    public int[] CurveRows =>
        RandomStream.For(Task.Options.Seed, Tuning.Samples.ForFunctions).Sample(Pool.Sample.Count, Tuning.Samples.ForFunctions);

    public Sample CurveSample =>
        _curveSample ??= Pool.Sample.Count <= Tuning.Samples.ForFunctions ? Pool.Sample : Pool.Sample.Rows(CurveRows);

    /// <summary>The least-squares problem whose weights suit the residual of the best law so far.</summary>
    public WeightedSample BestWeighting() => WeightedSample.ForSearch(Pool.Sample, Pool.Best.Weights);

    /// <summary>
    /// A search of another task, or by another plan, that has found nothing yet, and reports its progress as this one does.
    /// </summary>
    public SearchState Restart(RegressionTask task, SearchPlan? plan = null) =>
        new(task, Prior, plan ?? Plan, Context) { Pool = { Improved = Pool.Improved }, Before = this };

    /// <summary>Lets go of the libraries of formulas, whose memory the lists of the last steps need.</summary>
    public SearchState Finished()
    {
        _formulas = null;
        Before?.Finished();
        return this;
    }

    /// <summary>Runs each stage that is called for, in turn.</summary>
    public SearchState Through(IEnumerable<IStage> stages) =>
        stages.Aggregate(this, (state, stage) => stage.IsCalledFor(state) ? stage.Run(state) : state);

    /// <summary>A stopped run has no time to list the groups that the residual is tested on.</summary>
    public Diagnosis Diagnose(Candidate candidate, double inflation)
    {
        bool canTest = !Context.MustStop || _groups is { Count: > 0 };
        return new(candidate, inflation, canTest ? new ResidualTests(Task, new(() => CurveSample), new(() => Groups)) : null);
    }
}
