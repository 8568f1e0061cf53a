using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Search.Priors;

namespace Tensite.Selection;

/// <summary>Turns a candidate into the equation that is reported, fitted and scored at all the points.</summary>
internal sealed class EquationWriter(
    RegressionTask task, IFitter fitter, IReadOnlyList<IAnnotator> annotators, RunContext context)
{
    /// <summary>Null if the equation is not finite at some point.</summary>
    /// <param name="candidate">The law.</param>
    /// <param name="inflation">How many points are worth one.</param>
    /// <param name="onWhole">
    /// Where the problem is a sample, whether to go over the data that it was drawn from. The ranks meet for that.
    /// </param>
    public Equation? Write(Candidate candidate, double inflation, bool onWhole = false)
    {
        try
        {
            Sample all = task.All.For(onWhole ? task.Problem.Whole : null);

            // The sample settles the numbers of a law that is exact at the other rows too.
            Equation? FittedOn(Sample rows) =>
                Write(fitter.Finish(candidate, rows, inflation, context), candidate, all, context, onWhole);
            Equation? quick = candidate.IsExact && all.Whole is not null ? FittedOn(task.All) : null;
            return quick is not null && Verdicts.IsExact(candidate, quick) ? quick : FittedOn(all);
        }
        catch (OperationCanceledException)
        {
            // A stopped run has no time for large data, and reports on the points that it searched.
            var unhurried = new RunContext(task.Options with { TimeLimit = null }, null, CancellationToken.None);
            return Write(
                fitter.Finish(candidate, candidate.Sample, inflation, unhurried), candidate, candidate.Sample, unhurried);
        }
    }

    /// <summary>Writes numbers that were fitted elsewhere, such as through a solver.</summary>
    public Equation Write(Estimate estimate) => Write(estimate, null, task.Subset(Tuning.Samples.Judged), context)
        ?? throw new InputException($"{estimate.Law.Sum(estimate.Coefficients)} is not finite at some point of the data.");

    /// <summary>
    /// The relative error of another form of a candidate's equation, on the same rows. Null if there is no time. Where the
    /// equation is exact on all of large data, the sample shows that error as well.
    /// </summary>
    public double? ErrorOf(string form, Candidate candidate, Equation equation)
    {
        try
        {
            Sample rows = task.All.For(Verdicts.IsExact(candidate, equation) ? null : task.Problem.Whole);
            return Errors.Of(task.Scope.Parse(form), [], rows, context, candidate).Relative;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private static FittedConstant Named(LawTerm term, Term written, LawText text)
    {
        (double factor, string name) = term.Named!.Value;
        Uncertainty Scaled(Uncertainty of) => new(
            of.StandardError / Math.Abs(factor), Math.Min(of.Low / factor, of.High / factor),
                Math.Max(of.Low / factor, of.High / factor));

        Expression place = Polynomial.Sum([(factor, text.Term(term).ScaledBy(new Parameter(name)))]);
        return new FittedConstant(name, written.Coefficient / factor, place.Text)
        {
            Unit = written.Unit,
            Uncertainty = written.Uncertainty is null ? null : Scaled(written.Uncertainty),
        };
    }

    private Equation? Write(Estimate estimate, Candidate? candidate, Sample sample, RunContext run, bool onWhole = false)
    {
        (Law law, double[] coefficients, _) = estimate;
        if (!coefficients.Concat(law.Constants).All(double.IsFinite))
        {
            return null;
        }

        var text = new LawText(law);
        Expression sum = text.Sum(k => coefficients[k]);
        Expression[] terms = Array.ConvertAll(law.Terms, text.Term);
        Errors errors = Errors.Of(sum, terms, sample, run, candidate);
        if (!errors.IsFinite)
        {
            return null;
        }

        (Term[] written, FittedConstant[] constants) = Numbers(estimate, terms, errors);
        Sample? test = task.Problem.Test is { } unseen ? task.SampleOf(unseen).For(onWhole ? unseen.Whole : null) : null;
        var equation = new Equation
        {
            Expression = sum.Text,
            Terms = written,
            Constants = constants,
            Factored = text.Factored(k => coefficients[k])?.Text,
            Loss = errors.Loss,
            Complexity = law.Size,
            RelativeError = errors.Relative,
            TestError = test is null ? null : Errors.Of(sum, [], test, run).Relative,
            Components = [.. errors.ByChannel],
            Poles = errors.Poles,
            Outliers = !onWhole && task.Problem.Whole is { } whole ? whole.RowsOf(errors.Outliers) : errors.Outliers,
            Offsets = [.. sample.Channels.Zip(sample.Observation.Offsets, (channel, offset) => new Offset(channel.Name, offset))],
        };
        return annotators.Aggregate(equation, (annotated, annotator) => annotator.Annotate(annotated, estimate));
    }

    // The coefficients and the inner constants, each with its unit and interval.
    private (Term[] Terms, FittedConstant[] Constants) Numbers(Estimate estimate, Expression[] terms, Errors errors)
    {
        (Law law, double[] coefficients, Uncertainty?[] uncertainties) = estimate;
        string[] names = LawText.ConstantNames(law, task.Scope);
        var named = new LawText(law, slot => new Parameter(names[slot], law.Constants[slot]));
        var units =
            new UnitInference(task, [.. law.Terms.Select((term, k) => named.Term(term).ScaledBy(new Parameter($"#{k}")))]);
        string? UnitOf(string name) => units.DimensionOf(name) is { IsNone: false } dimension ? dimension.ToString() : null;
        string ContextOf(int slot) => named.Curve(law.Curves[Array.FindIndex(law.Slots, slots => slots.Contains(slot))]).Text;

        int next = 0;
        Term[] written = [.. law.Terms.Select((term, k) => new Term(coefficients[k], terms[k].Text)
        {
            Unit = UnitOf($"#{k}"),
            Uncertainty = term.Coefficient is null ? uncertainties[next++] : null,
            Share = Math.Abs(coefficients[k]) * errors.TermSizes[k] / errors.Size,
        })];
        IEnumerable<FittedConstant> namedCoefficients = law.Terms.Zip(written)
            .Where(pair => pair.First.Named is not null)
            .Select(pair => Named(pair.First, pair.Second, named));
        IEnumerable<FittedConstant> inner = names.Select((name, k) => new FittedConstant(name, law.Constants[k], ContextOf(k))
        {
            Unit = UnitOf(name),
            Uncertainty = uncertainties[next + k],
        });
        return (written, [.. namedCoefficients, .. inner]);
    }
}
