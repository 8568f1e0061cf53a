using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;

namespace Tensite.Selection;

/// <summary>From the pool of an automatic search to its result: confirm, choose, fit on all the points, and describe.</summary>
internal sealed class ResultBuilder
{
    private readonly SearchState _state;
    private readonly ModelSelection _selection;
    private readonly EquationWriter _writer;

    public ResultBuilder(SearchState state)
    {
        _state = state;
        _writer = new EquationWriter(state.Task, state.Plan.Fitter, state.Plan.Annotators, state.Context);
        bool hasGivenTerms = state.Given.Terms.Length > 0 && state.Pool.Candidates.Any();
        _selection = new ModelSelection(state.Pool, hasGivenTerms, state.Plan.Choice);
        if (state.Pool.Sample != state.Task.All && !state.Context.MustStop && !StaysExact())
        {
            CandidatePool larger = OnMoreRows();
            _selection = hasGivenTerms && !larger.Candidates.Any()
                ? _selection
                : new ModelSelection(larger, hasGivenTerms, state.Plan.Choice);
        }
    }

    public Candidate? Recommended => _selection.Recommended;

    public Result Describe(Result result)
    {
        _state.Context.Report("fitting", _state.Generations);
        List<Candidate> shown = _selection.Front();
        _selection.Validate(shown);
        var front = shown.Select(candidate => (Candidate: candidate, Equation: Write(candidate)))
            .Where(pair => pair.Equation is not null).ToList();

        // A law that fails at a point outside the sample gives way to the next simpler one.
        int place = Recommended is null ? -1 : front.FindLastIndex(pair => pair.Candidate.Law.Size <= Recommended.Law.Size);
        Equation? final = null;
        while (place >= 0 && (final = OnWholeData(front[place].Candidate, front[place].Equation!)) is null)
        {
            front.RemoveAt(place--);
        }

        if (final is null)
        {
            IEnumerable<Finding> reasons = _state.Plan.Diagnostics.SelectMany(diagnostic => diagnostic.ExamineFailure(_state));
            return Verdicts.Nothing(result with
            {
                Front = Falling([.. front.Select(pair => pair.Equation!)], null),
                Warnings = [.. result.Warnings, .. reasons.Select(reason => reason.Text)],
            });
        }

        Candidate candidate = front[place].Candidate;
        Equation equation = _state.Context.MustStop ? final : Explain(candidate, final);
        Equation compared = front[place].Equation!;
        IEnumerable<Equation> falling = Falling([.. front.Select(pair => pair.Equation!)], compared);
        result = result with
        {
            Equation = equation,
            Front = [.. AsWritten(), .. falling.Select(one => ReferenceEquals(one, compared) ? equation : one)],
        };

        var chosen =
            new ChosenLaw(_state, _selection.Pool, candidate, equation, _state.Diagnose(candidate, _selection.Inflation));
        IEnumerable<Finding> findings = _state.Plan.Diagnostics.SelectMany(diagnostic => diagnostic.Examine(chosen));
        result = Verdicts.Judge(result, candidate, chosen.Diagnosis, findings);
        return _state.Plan.Annotators.Aggregate(result, (annotated, annotator) => annotator.Annotate(annotated, chosen));
    }

    // The front is chosen by likelihood, which weights the rows otherwise than the reported error does. An equation that is
    // longer than another and has no smaller error would only puzzle the reader.
    private static List<Equation> Falling(List<Equation> front, Equation? recommended)
    {
        List<Equation> kept = [];
        foreach (Equation equation in front)
        {
            if (ReferenceEquals(equation, recommended))
            {
                kept.RemoveAll(simpler => simpler.RelativeError <= equation.RelativeError);
            }

            if (kept.Count == 0 || equation.RelativeError < kept[^1].RelativeError)
            {
                kept.Add(equation);
            }
        }

        return kept;
    }

    // Further rows cannot change the choice of a law that leaves nothing of them either.
    private bool StaysExact()
    {
        if (Recommended is not { IsExact: true } exact)
        {
            return false;
        }

        Sample larger = _state.Task.Subset(Tuning.Samples.Judged);
        return _state.Pool.Fitter.Score(larger, exact.Law, exact.Coefficients).IsExact;
    }

    private CandidatePool OnMoreRows()
    {
        CandidatePool searched = _state.Pool;
        var larger = new CandidatePool(_state.Task, searched.Fitter, Tuning.Samples.Judged, _state.Context)
        {
            Penalty = searched.Penalty,
        };
        List<Candidate> finalists = [.. _selection.Front(), .. Recommended is null ? [] : RivalForms.Of(Recommended, searched)];
        WeightedSample start = WeightedSample.Of(larger.Sample, searched.Best.WeightsOn(larger.Sample));
        larger.Offer(start, finalists.Select(candidate => candidate.Law));
        return larger;
    }

    // Of large data only the recommended equation goes over every row. The others are compared with it on the sample.
    private Equation? OnWholeData(Candidate candidate, Equation onSample) =>
        _state.Task.Problem is { Whole: null, Test: null or { Whole: null } } ? onSample : Write(candidate, onWhole: true);

    private Equation? Write(Candidate candidate, bool onWhole = false) =>
        _writer.Write(candidate, _selection.Pool.Neighbours.Inflation(candidate), onWhole) is { } equation
            ? equation with { ValidationError = _selection.Validate(candidate).RelativeError }
            : null;

    private Equation Explain(Candidate candidate, Equation equation)
    {
        CandidatePool pool = _selection.Pool;
        WeightedSample weighted = candidate.Weighted;
        Term Worth(Term term, int k)
        {
            Law without = candidate.Law.Without(k);
            if ((pool.Find(without) ?? pool.Fitter.Fit(weighted, without)) is not { } rest)
            {
                return term;
            }

            LikelihoodRatioTest test = pool.Compare(candidate, rest);
            return term with { Evidence = test.Gain / test.Inflation, LossWithout = rest.Loss };
        }

        string? tidy = new Tidying(new EquivalenceTest(candidate, _selection.Inflation, pool.Fitter)).Run();
        return equation with
        {
            Terms = _state.Context.Map([.. equation.Terms.Index()], term => Worth(term.Item, term.Index)),
            Tidy = tidy,
            TidyError = tidy is null ? null : _writer.ErrorOf(tidy, candidate, equation),
        };
    }

    private IEnumerable<Equation> AsWritten()
    {
        if (_state.Prior.Template is { AsWritten: { } coefficients } template)
        {
            var law = new Law(template.Terms.Select((term, k) => term with { Coefficient = coefficients[k] }));
            if (_writer.Write(Candidate.Of(_state.Pool.Sample, law, coefficients), 1, onWhole: true) is { } equation)
            {
                yield return equation;
            }
        }
    }
}
