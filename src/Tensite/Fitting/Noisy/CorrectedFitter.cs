using System.Runtime.CompilerServices;
using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Observations;

namespace Tensite.Fitting.Noisy;

/// <summary>
/// Fits laws to inputs whose noise is known. All laws share the weights of one plain fit, so that their corrected sums of squares
/// compare as likelihoods do.
/// </summary>
/// <param name="task">Has the sources.</param>
/// <param name="noise">Of the sources.</param>
/// <param name="pilot">The best plain fit.</param>
/// <param name="inner">The fitter that this one stands in for, which still says what numbers are acceptable.</param>
/// <param name="penalty">What each term must earn.</param>
internal sealed class CorrectedFitter(
    RegressionTask task, FieldNoise noise, Candidate pilot, IFitter inner, ComplexityPenalty penalty)
    : IFitter
{
    private readonly ConditionalWeakTable<Sample, Prepared> _prepared = [];

    /// <summary>The law comes back without the terms that do not pay.</summary>
    public Candidate? Fit(WeightedSample start, Law law, Func<bool>? hurry = null)
    {
        (CorrectedLeastSquares problem, double level) = _prepared.GetValue(start.Sample, Prepare);
        if (problem.Solve(Plain(problem, law, hurry)) is not var (fitted, coefficients, moments) || !Admits(fitted, coefficients))
        {
            return null;
        }

        if (Weakest(fitted, coefficients, moments) is { } weakest)
        {
            return fitted.Terms.Length > 1 ? Fit(start, fitted.Without(weakest), hurry) : null;
        }

        // A term that is mostly noise gains that much more by luck.
        double luck = Tuning.NoisyInputs.LuckPerUnknown * Math.Max(0, moments.EffectiveUnknowns() - law.Unknowns);
        Candidate candidate = Candidate.Of(start.Sample, fitted, coefficients, pilot.Noise);
        return candidate with { NegLogLikelihood = level + moments.SumOfSquares / 2 + luck };
    }

    /// <summary>Uses the candidate's rows only, since every further row would need all its noisy copies.</summary>
    public Estimate Finish(Candidate candidate, Sample all, double inflation, RunContext context)
    {
        CorrectedLeastSquares problem = _prepared.GetValue(candidate.Sample, Prepare).Problem;
        LawFit plain = Plain(problem, candidate.Law);
        if (candidate.Law.Unknowns == 0 || problem.Solve(plain) is not var (law, coefficients, moments))
        {
            return inner.Finish(candidate, all, inflation, context);
        }

        double freedom = Math.Max(1, candidate.Sample.Count - law.Unknowns) / inflation;
        double[] uncorrected = plain.Law.UnknownValues(plain.Coefficients);
        Uncertainty?[] uncertainties = [.. law.UnknownValues(coefficients).Select((value, j) =>
        {
            double ofCorrection = Tuning.NoisyInputs.CorrectionError * (value - uncorrected[j]);
            return Estimate.Interval(value, double.Hypot(Math.Sqrt(inflation * moments.Variance(j)), ofCorrection), freedom);
        })];
        return new Estimate(law, coefficients, uncertainties);
    }

    /// <summary>
    /// A few rows with large terms can give a corrected sum of squares a gain that the others do not share. So the gain must also
    /// pay when it is measured against its own scatter between the rows, as in Vuong's test.
    /// </summary>
    public bool Prefers(Candidate richer, Candidate simpler)
    {
        CorrectedLeastSquares problem = _prepared.GetValue(richer.Sample, Prepare).Problem;
        double[] Squares(Candidate fit) => problem.At(fit.Law, fit.Coefficients).RowSquares;
        double[] gains = Columns.Difference(Squares(simpler), Squares(richer));
        double sigmas = Math.Max(0, gains.Average()) * Math.Sqrt(gains.Length) / FieldNoise.Deviation(gains);

        // Where the weights are right, the gain in log-likelihood is twice the square of that ratio.
        return 2 * sigmas * sigmas > penalty.Of(richer.Law) - penalty.Of(simpler.Law) && inner.Prefers(richer, simpler);
    }

    public bool Admits(Law law, double[] coefficients) => inner.Admits(law, coefficients);

    private static LawFit Plain(CorrectedLeastSquares problem, Law law, Func<bool>? hurry = null) =>
        VariableProjection.Improve(new LawFit(problem.Plain, law), Tuning.Fits.Steps, Tuning.Fits.Tolerance, hurry);

    // The weights fit the noise only roughly, least so for long terms, so each term must also pay by its own sandwich variance.
    private int? Weakest(Law law, double[] coefficients, CorrectedMoments moments)
    {
        IEnumerable<int> free = Enumerable.Range(0, law.Terms.Length).Where(k => law.Terms[k].Coefficient is null);
        return free.Select((k, unknown) => (Place: k, Gain: coefficients[k] * coefficients[k] / moments.Variance(unknown) / 2))
            .Where(one => law.Terms[one.Place] is { IsGiven: false, Curves: [] })
            .Select(one => (one.Place, Margin: one.Gain / Price(law.Terms[one.Place])))
            .Where(one => !(one.Margin >= 1))
            .OrderBy(one => one.Margin)
            .Select(one => (int?)one.Place)
            .FirstOrDefault();
    }

    // What the noise leaves after the correction grows with the degree of a term, and some long term always resembles it.
    private double Price(LawTerm term) =>
        penalty.Of(1, term.Cost) * Math.Max(1, Math.Pow(term.Cost / Tuning.NoisyInputs.UsualSymbols, 2));

    private Prepared Prepare(Sample sample)
    {
        var problem = new CorrectedLeastSquares(new Rereading(task, sample), sample, noise, pilot);
        Candidate plain = Candidate.Of(sample, pilot.Law, pilot.Coefficients, pilot.Noise);
        double squares = new LawFit(problem.Plain, pilot.Law).SumOfSquares - problem.PassedOn(pilot.Law, pilot.Coefficients);
        return new Prepared(problem, plain.NegLogLikelihood - squares / 2);
    }

    // The level puts the pilot's law where its plain fit is, so that laws can still be compared with having none.
    private sealed record Prepared(CorrectedLeastSquares Problem, double Level);
}
