using Tensite.Evaluation;

namespace Tensite.Solving;

/// <summary>
/// Chooses the terms through the solver. A survey probes many terms for a linear model of the residuals; the subset search on
/// that model proposes other forms; and the solver's own runs decide between them. Then the survey is repeated where they led.
/// The terms that the user listed are all surveyed if the runs allow, since their order says nothing about their worth.
/// </summary>
internal sealed class TermChoice(
    Solution start, Descent descent, Responses responses, TrialRunner runner, int runs, int mostTerms, int listed)
{
    private readonly HashSet<(string From, string To)> _refuted = [];
    private readonly HashSet<string> _simplified = [];
    private Solution _at = start;

    // A function in the start is the user's knowledge. A few plain terms would replace it before its constants are right.
    private bool _keepsCurves = start.Law.Law.Constants.Length > 0;

    /// <summary>Whether a survey at the best law found nothing more to do.</summary>
    public bool HasConverged { get; private set; }

    private int Spare => runner.Left - (int)(Tuning.Solving.KeptForFinish * runs);

    public void Run()
    {
        _at = descent.Tune(_at, Tuning.Solving.FirstSteps);
        for (int round = 0; !HasConverged && Spare > 0; round++)
        {
            double share = round == 0 ? Tuning.Solving.FirstSurvey : Tuning.Solving.LaterSurvey;
            int wanted = Math.Max((int)Math.Ceiling(share * runs), Math.Min(listed, (int)(Tuning.Solving.ListedSurvey * runs)));
            int room = Math.Min(wanted, runner.Left - (int)(Tuning.Solving.KeptForSteps * runs));
            if (room <= 0)
            {
                break;
            }

            (Solution before, int left) = (_at, runner.Left);
            int probed = responses.Survey(_at, room);
            bool isSettled = Settle();
            if (_keepsCurves && round > 0)
            {
                _keepsCurves = false;
                isSettled = Settle();
            }

            _at = descent.Best ?? _at;
            double drift = Kernels.Norm(Columns.Difference(_at.Residuals, before.Residuals));
            bool isSurveyed = drift <= Tuning.Solving.Stale * responses.Effect(_at);
            bool isComplete = probed < room
                || (round > 0 && (IsResolved() || (_at.Law.Key == before.Law.Key && !ShowsPattern())));
            HasConverged = runner.Left > 0 && ((isSettled && isSurveyed && isComplete) || runner.Left == left);
        }
    }

    /// <summary>Whether the terms that were probed near the best law explain its residuals better than chance.</summary>
    public bool ShowsPattern() => descent.Best is { } best
        && descent.ModelAt(best).ShowsPattern(responses.Near(best, Tuning.Solving.Stale), descent.Scoring.Floor);

    /// <summary>The best sets of each size among the terms that were measured near a solution.</summary>
    public List<Proposal> Sets(Solution at, double reach, int size) => descent.ModelAt(at)
        .Sets(responses.Near(at, reach).ConvertAll(term => (term, responses.Of(term)!)), descent.Scoring, size, _keepsCurves);

    private static int Steps(Solution solution) =>
        solution.Law.Law.Constants.Length > 0 ? Tuning.Solving.NonlinearSteps : Tuning.Solving.Steps;

    private bool IsResolved() => _at.SumOfSquares < descent.Scoring.Floor;

    // Changes the form until no change is promising, and tells whether it came to that.
    private bool Settle()
    {
        for (int change = 0, misses = 0; change < Tuning.Solving.Changes && Spare > 0; change++)
        {
            Simplify();
            List<Proposal> proposals = Propose();
            misses = proposals.Count > 0 && Try(proposals) ? 0 : misses + 1;
            if (misses > Tuning.Solving.Misses || (proposals.Count == 0 && !HasSuggestions()))
            {
                return true;
            }
        }

        return false;
    }

    private bool HasSuggestions()
    {
        HashSet<string> fresh = [.. responses.Near(_at, Tuning.Solving.Fresh).Concat(_at.Law.Terms).Select(term => term.Key)];
        return Suggestions().Any(term => !fresh.Contains(term.Key) && responses.CanProbe(term));
    }

    private IEnumerable<OwnedTerm> Suggestions() =>
        Promising(
            descent.ModelAt(_at).Sets([.. responses.Predicted(_at.Residuals.Length)], descent.Scoring, Longest(), _keepsCurves))
            .SelectMany(set => set.Law.Terms);

    private void Simplify()
    {
        double error = _at.Norm / responses.Effect(_at);
        double tolerance = Math.Max(Tuning.Solving.SimplerOverError * error, Tuning.Solving.LeastSimplerError);
        foreach (JointLaw form in error < Tuning.Solving.Stale ? descent.ModelAt(_at).Simplifications(tolerance).ToList() : [])
        {
            if (Spare > 0 && _simplified.Add(form.Key))
            {
                responses.Measure(_at, [.. _at.Law.Terms, .. form.Terms], int.MaxValue);
                if (descent.ModelAt(_at).Solve(form.Terms) is { } proposal && descent.Run([proposal.Law], _at) is [var solution])
                {
                    descent.Tune(solution, Steps(solution));
                    _at = descent.Best!;
                    return;
                }
            }
        }
    }

    private int Longest() =>
        Math.Max(_at.Law.Terms.Length, Math.Min(mostTerms, _at.Law.Terms.Length + Tuning.Solving.AddedAtOnce));

    // The best of each size comes before the second of any: a short set is less likely to rest on the errors of the model.
    private List<Proposal> Promising(IEnumerable<Proposal> sets)
    {
        Scoring scoring = descent.Scoring;
        double bar = descent.Best is null ? double.PositiveInfinity : scoring.Of(_at);
        return [.. sets.Where(set =>
            set.Law.Key != _at.Law.Key && !_refuted.Contains((_at.Law.Key, set.Law.Key)) && scoring.Of(set) < bar)
            .OrderBy(scoring.Of).DistinctBy(set => set.Law.Key).GroupBy(set => set.Law.Terms.Length)
            .SelectMany(size => size.Index()).OrderBy(set => set.Index).Select(set => set.Item)];
    }

    private List<Proposal> Propose()
    {
        responses.Measure(_at);
        responses.Measure(_at, Suggestions(), Math.Clamp(Spare - Tuning.Solving.FormsRun, 0, Tuning.Solving.Shortlist));
        LinearModel model = descent.ModelAt(_at);
        IEnumerable<Proposal?> solved = Promising(Sets(_at, Tuning.Solving.Fresh, Longest()))
            .Select(set => model.Solve(set.Law.Terms));
        return [.. Promising(solved.OfType<Proposal>()).Take(Tuning.Solving.FormsRun)];
    }

    // Tells whether the search has moved on.
    private bool Try(List<Proposal> proposals)
    {
        Solution from = _at;
        Solution? best = descent.Best;
        List<Solution> solutions = descent.Run(proposals.Select(proposal => proposal.Law), from);
        if (solutions.MinBy(descent.Scoring.Of) is { } lead)
        {
            descent.Tune(lead, Steps(lead));
            _refuted.Add((from.Law.Key, lead.Law.Key));
        }

        if (descent.Best is { } better && better.Law.Key != best?.Law.Key)
        {
            _refuted.RemoveWhere(pair => pair == (from.Law.Key, better.Law.Key));
            _at = better;
            return true;
        }

        // The linear model did not hold so far. Part of the way may still be a better place to look from.
        Proposal first = proposals[0];
        bool promisesMuch = first.SumOfSquares < (1 - Tuning.Solving.WorthShortening) * from.SumOfSquares;
        _at = (promisesMuch ? descent.Shorten(from, first.Law) : null) ?? from;
        _refuted.UnionWith(solutions.Count == 0 ? proposals.Select(proposal => (from.Law.Key, proposal.Law.Key)) : []);
        return !ReferenceEquals(_at, from);
    }
}
