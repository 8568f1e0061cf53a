using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;

namespace Tensite.Solving;

/// <summary>One search through a solver, from the problem to the result.</summary>
internal static class SolverSearch
{
    /// <exception cref="InputException">The problem or a setting is wrong, or the solver fails with the starting law.</exception>
    public static Result Run(Problem problem, Solver solver, SolverOptions settings, SearchOptions options, RunContext context)
    {
        Field[] targets = [problem.Target, .. settings.FurtherTargets];
        Check(problem, targets, settings, options);
        UnknownLaw[] laws = [.. targets.Select((target, index) =>
            new UnknownLaw(index, new Problem(target, problem.Inputs), OptionsOf(targets, index, options), settings, context))];
        var runner = new TrialRunner(solver, laws, settings, context);
        var result = new Result { Target = problem.Target.Name, Summary = "No equation found before the search was stopped." };
        bool hasConverged = false;
        if (runner.Start(new JointLaw(laws.SelectMany(law => law.Start.Terms.Zip(law.Start.Coefficients)))) is { } start)
        {
            // The trials are the solver's to keep. This only marks the run as one that can be resumed.
            context.Checkpoints?.Save("solver", []);
            (result, hasConverged) = Search(result, start, laws, runner, settings, context);
        }

        int failed = runner.Records.Count(trial => trial.Failure is not null);
        string[] notices = failed == 0 ? [] : [$"{failed} of the {runner.Records.Count} trials failed. The report lists them."];
        return result with
        {
            Trials = runner.Records,
            Notices = [.. result.Notices, .. notices],
            Search = new SearchStatistics
            {
                Seconds = context.Seconds,
                TermsListed = laws.Sum(law => law.Candidates.Count),
                Points = laws[0].Task.All.Count,
                History = [.. context.History],
                Stop = context.Interruption
                    ?? (result.Verdict == Verdict.Exact
                        ? StopReason.Exact
                        : hasConverged ? StopReason.Converged : StopReason.RunLimit),
            },
        };
    }

    private static (Result Result, bool HasConverged) Search(
        Result result, Solution start, UnknownLaw[] laws, TrialRunner runner, SolverOptions settings, RunContext context)
    {
        double jitter = runner.Repeat(start.Law) is { } again
            ? Kernels.Norm(Columns.Difference(again.Residuals, start.Residuals))
            : 0;
        ProbeScale?[] scales = [.. laws.Select((law, owner) => ProbeScale.Find(law, owner, start, jitter, runner))];
        IEnumerable<string> unheard = laws.Where((_, owner) => scales[owner] is null && runner.Left > 0).Select(law =>
            $"No change of {law.Name} both ran and moved the residuals. Check that the solver uses the law in the trial's "
            + "folder.");
        string[] warnings = [.. unheard];
        var responses = new Responses(laws, scales, runner);
        var descent = new Descent(start, responses, laws, runner, context);
        if (descent.Obeys(start.Law))
        {
            descent.Keep(start);
        }

        int listed = laws.Sum(law => law.Listed?.Count ?? 0);
        var choice = new TermChoice(start, descent, responses, runner, settings.Runs, laws[0].Task.Options.MaxTerms, listed);
        choice.Run();
        string noise =
            $"Two runs of the starting law differ, by a sum of squares of {ExpressionPrinter.Format(jitter * jitter, 2)}.";
        result = result with { Warnings = warnings, Notices = jitter > 0 ? [noise] : [] };
        result = new SolverResult(laws, descent, responses, choice, context).Describe(result);
        if (warnings.Length > 0 && result.Equation is not null)
        {
            result = result with { Verdict = Verdict.Partial, Summary = "A law could not be searched. Read the warnings." };
        }

        return (result, choice.HasConverged);
    }

    // A comparison belongs to the law that it names. All else that is known beforehand is about the first.
    private static SearchOptions OptionsOf(Field[] targets, int index, SearchOptions options)
    {
        int OwnerOf(string text) => Math.Max(0, Array.FindIndex(
            targets, target => Lexer.NamesIn(text).Any(name => name == target.Name || Scope.WholeOf(name) == target.Name)));
        ConstraintSet? own = options.Constraints is not { } all ? null : all with
        {
            Holds = [.. all.Holds.Where(text => OwnerOf(text) == index)],
            Limits = index == 0 ? all.Limits : [],
        };
        return index == 0 ? options with { Constraints = own } : options with { Constraints = own, Require = [], Forbid = [] };
    }

    private static void Check(Problem problem, Field[] targets, SolverOptions settings, SearchOptions options)
    {
        string[] names = Array.ConvertAll(targets, target => target.Name);
        (bool IsWrong, string Message)[] checks =
        [
            (settings.Runs < 1, "'runs' must be at least 1."),
            (settings.Timeout <= TimeSpan.Zero, "'timeout' must be more than 0 seconds."),
            (names.Distinct().Count() < names.Length, "A target is listed twice."),
            (settings.Start.Keys.Concat(settings.Terms.Keys).Except(names).Any(),
                $"'start' and 'terms' may name only the targets: {string.Join(", ", names)}."),
            (problem.Measurements.Count > 0, "The solver's residuals take the place of 'observe' and 'loading'. Remove those."),
            (options.Strategy != Strategy.Auto, "A search through a solver knows only strategy auto."),
            (options.Template is not null,
                "A search through a solver knows no 'template'. Give the form as 'start', with terms = []."),
            (options.Ensemble > 0, "A search through a solver knows no 'ensemble'."),
            ((options.Measure ?? options.Baseline) is not null, "A search through a solver knows no 'measure' or 'baseline'."),
        ];
        if (Array.Find(checks, check => check.IsWrong).Message is { } message)
        {
            throw new InputException(message);
        }
    }
}
