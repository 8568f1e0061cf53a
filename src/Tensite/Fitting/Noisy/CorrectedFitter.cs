using System.Runtime.CompilerServices;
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

    public Candidate? Fit(WeightedSample start, Law law, Func<bool>? hurry = null)
    {
        (CorrectedLeastSquares problem, double level) = _prepared.GetValue(start.Sample, Prepare);
        LawFit plain =
            VariableProjection.Improve(new LawFit(problem.Plain, law), Tuning.Fits.Steps, Tuning.Fits.Tolerance, hurry);
        if (problem.Solve(plain) is not var (fitted, coefficients, moments) || !Admits(fitted, coefficients))
        {
            return null;
        }

        if (!AreSignificant(fitted, coefficients, moments))
        {
            return null;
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
        if (candidate.Law.Unknowns == 0
            || problem.Solve(new LawFit(problem.Plain, candidate.Law)) is not var (law, coefficients, moments))
        {
            return inner.Finish(candidate, all, inflation, context);
        }

        // The sandwich estimate is too low on few rows, by about the share of them that the unknowns take.
        double freedom = Math.Max(1, candidate.Sample.Count - law.Unknowns);
        double factor = inflation * candidate.Sample.Count / freedom;
        Uncertainty?[] uncertainties = [.. law.UnknownValues(coefficients).Select((value, j) =>
            Estimate.Interval(value, Math.Sqrt(factor * moments.Variance(j)), freedom / inflation))];
        return new Estimate(law, coefficients, uncertainties);
    }

    public bool Admits(Law law, double[] coefficients) => inner.Admits(law, coefficients);

    // The weights fit the noise only roughly, least so for long terms, so each term must also pay by its own sandwich variance.
    private bool AreSignificant(Law law, double[] coefficients, CorrectedMoments moments) => law.Terms.Zip(coefficients)
        .Where(term => term.First.Coefficient is null)
        .Select((term, j) => (Term: term.First, Gain: term.Second * term.Second / moments.Variance(j) / 2))
        .All(one => one.Term.IsGiven || one.Term.Curves.Length > 0
            || one.Gain > Tuning.Choice.HeldOutShare * penalty.Of(1, one.Term.Cost));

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
