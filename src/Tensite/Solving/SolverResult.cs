using Tensite.Closures;
using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Selection;

namespace Tensite.Solving;

/// <summary>From the solutions of a search through a solver to its result. Every error in it is that of a run.</summary>
internal sealed class SolverResult(
    IReadOnlyList<UnknownLaw> laws, Descent descent, Responses responses, TermChoice choice, RunContext context)
{
    public Result Describe(Result result)
    {
        if (descent.Best is not { } best)
        {
            return result with { Summary = "No equation found: no law that the solver could run obeys the constraints." };
        }

        best = descent.Tune(best, Tuning.Solving.FinalSteps, isFinal: true);
        responses.Measure(best);
        List<Proposal> sets = choice.Sets(best, Tuning.Solving.Stale, best.Law.Terms.Length);
        LinearModel model = descent.ModelAt(best);
        IEnumerable<Proposal> shorter =
            sets.Where(set => set.Law.Terms.Length > 0 && set.Law.Terms.Length < best.Law.Terms.Length)
            .DistinctBy(set => set.Law.Terms.Length);
        descent.Run(shorter.Select(set => model.Solve(set.Law.Terms)?.Law).OfType<JointLaw>(), best);
        best = descent.Best!;

        double effect = responses.Effect(best);
        List<(Solution Solution, Equation Equation)> front =
            [.. Front(best).Select(one => (one, Write(one, effect, one == best)))];
        result = result with { Front = [.. front.Select(entry => entry.Equation)] };
        if (best.Law.Terms.Length == 0)
        {
            return result with
            {
                Summary = choice.HasConverged
                    ? "No equation found: no term that was tried lowers the solver's residuals enough."
                    : "No equation found before the search was stopped or its runs were used up.",
            };
        }

        Equation equation = front.Find(entry => entry.Solution == best).Equation;
        string[] doubts = [.. Doubts(best, equation)];
        string error = $"the solver's residuals are {Verdicts.Percent(equation.RelativeError)} of the law's effect on them, "
            + $"with a sum of squares of {ExpressionPrinter.Format(best.SumOfSquares, 4)}";
        Verdict verdict = doubts.Length > 0
            ? Verdict.Partial
            : equation.RelativeError < Tuning.Solving.Exact ? Verdict.Exact : Verdict.Good;
        return result with
        {
            Equation = equation,
            Verdict = verdict,
            Warnings = [.. result.Warnings, .. doubts],
            Alternatives = verdict == Verdict.Exact ? [] : [.. Rivals(best, sets)],
            Summary = verdict switch
            {
                Verdict.Exact => "With this equation the solver's residuals vanish, to the precision of its output.",
                Verdict.Good => $"The equation fits well: {error}.",
                _ => $"The equation is only a partial description: {error}. Read the warnings.",
            },
        };
    }

    private static string TextOf(OwnedTerm term) => new LawText(new Law([term.Term])).Term(term.Term).Text;

    // Each has a smaller sum of squares than all simpler ones.
    private IEnumerable<Solution> Front(Solution best)
    {
        double least = double.PositiveInfinity;
        foreach (Solution solution in descent.Solutions.OrderBy(one => (one.Law.Law.Size, one.Norm)))
        {
            if (solution.Law.Terms.Length > 0 && (solution.Norm < least || solution == best))
            {
                yield return solution;
            }

            least = Math.Min(least, solution.Norm);
        }
    }

    // Only the recommended law has had its responses measured where it stands, so only it gets intervals.
    private Equation Write(Solution solution, double effect, bool isRecommended)
    {
        JointLaw joint = solution.Law;
        LinearModel model = descent.ModelAt(solution);
        Uncertainty?[] intervals = isRecommended
            ? model.Intervals(Scoring.InflationOf(solution))
            : new Uncertainty?[joint.Values.Length];
        Equation Of(int owner)
        {
            (UnknownLaw law, JointLaw own) = (laws[owner], joint.Of(owner));
            IEnumerable<int> places = own.Terms.Select(joint.IndexOf)
                .Concat(own.ConstantNames.Select(name => joint.Terms.Length + Array.IndexOf(joint.ConstantNames, name)));
            var estimate = new Estimate(own.Law, own.Coefficients, [.. places.Select(place => intervals[place])]);
            IAnnotator[] annotators = law.Checker is null ? [] : [new ConstraintReport(law.Checker, law.Task)];
            Equation equation = own.Terms.Length == 0
                ? new Equation { Expression = "0", Terms = [] }
                : new EquationWriter(law.Task, new LeastSquaresFitter(), annotators, context).Write(estimate);
            return equation with
            {
                Terms = [.. equation.Terms.Zip(own.Terms, (term, form) =>
                    term with { Share = Math.Abs(term.Coefficient) * Kernels.Norm(model.Column(form)) / effect })],
                Loss = solution.SumOfSquares,
                RelativeError = solution.Norm / effect,
                Complexity = joint.Law.Size,
                Components = [],
            };
        }

        return Of(0) with { Companions = [.. laws.Index().Skip(1).Select(law => new Companion(law.Item.Name, Of(law.Index)))] };
    }

    private IEnumerable<string> Doubts(Solution best, Equation equation)
    {
        Equation[] all = [equation, .. equation.Companions.Select(companion => companion.Equation)];
        bool isResolved = best.SumOfSquares < descent.Scoring.Floor;
        if (!choice.HasConverged && !isResolved)
        {
            yield return context.MustStop
                ? "The search was stopped early, so a better equation may exist."
                : "The runs were used up before the choice of terms settled. Raise 'runs', and start from this result.";
        }

        if (choice.ShowsPattern())
        {
            yield return "The terms that were tried explain the residuals better than chance would, so the law lacks something.";
        }

        if (equation.RelativeError > Tuning.Solving.PoorFit)
        {
            yield return "The residuals are not small beside the law's effect on them.";
        }

        if (best.Residuals.Length <= 2 * best.Law.Law.Unknowns + 1)
        {
            yield return $"The solver gives {best.Residuals.Length} residual(s), too few to choose terms by or to test these. "
                + "Print one for each measured value, and not their sum.";
        }

        bool cancels = all.SelectMany(one => one.Terms).Any(term => term.Share > Tuning.Solving.Cancelling);
        bool isSeries = Enumerable.Range(0, laws.Count)
            .Any(owner => best.Law.Of(owner).Law.LongestSeries >= Tuning.Solving.LongSeries);
        if ((cancels || isSeries) && equation.RelativeError >= Tuning.Solving.Exact)
        {
            yield return "The terms cancel or form a series, so they may only imitate a function. Put that function into 'start'.";
        }

        foreach (string pole in all.SelectMany(one => one.Poles))
        {
            yield return $"The divisor {pole} changes sign within the data, so the equation has a pole there.";
        }

        foreach (ConstraintCheck broken in all.SelectMany(one => one.Constraints).Where(check => !check.IsMet))
        {
            yield return $"The equation breaks the constraint \"{broken.Constraint}\" at {broken.Where}.";
        }
    }

    private IEnumerable<Alternative> Rivals(Solution best, List<Proposal> sets)
    {
        Scoring scoring = descent.Scoring;
        double bar = scoring.Misfit(best.SumOfSquares) + Tuning.Solving.RivalMisfit * scoring.Inflation;
        foreach (Proposal set in sets.Where(set => scoring.Misfit(set.SumOfSquares) < bar).DistinctBy(set => set.Law.Key))
        {
            OwnedTerm[] gone = Array.FindAll(best.Law.Terms, term => set.Law.IndexOf(term) < 0);
            OwnedTerm[] added = Array.FindAll(set.Law.Terms, term => best.Law.IndexOf(term) < 0);
            if ((gone, added) is ([{ Owner: 0 } old], [{ Owner: 0 } rival])
                && descent.ModelAt(best).Solve(set.Law.Terms) is { } solved)
            {
                JointLaw own = solved.Law.Of(0);
                yield return new Alternative(TextOf(old), TextOf(rival), new LawText(own.Law).Sum(k => own.Coefficients[k]).Text);
            }
        }
    }
}
