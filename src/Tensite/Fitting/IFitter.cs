using Tensite.Execution;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>
/// Finds the best numbers for a form. The stages shortlist forms by plain least squares; every law that enters the pool, and
/// every number that is reported, comes from the fitter. Safe to share between threads.
/// </summary>
internal interface IFitter
{
    /// <summary>Null if the form has no acceptable fit.</summary>
    /// <param name="start">The points, and the weights to start from.</param>
    /// <param name="law">The form, with starting values.</param>
    /// <param name="hurry">Tells when there is time only to score the law as it is.</param>
    Candidate? Fit(WeightedSample start, Law law, Func<bool>? hurry = null);

    /// <summary>Scores numbers as they stand, so that they compare with those of <see cref="Fit"/>.</summary>
    Candidate Score(Sample sample, Law law, double[] coefficients) => Candidate.Of(sample, law, coefficients);

    /// <summary>The numbers to report, on all the points, with their uncertainties.</summary>
    /// <param name="candidate">Fitted on some or all of the points.</param>
    /// <param name="all">All the points.</param>
    /// <param name="inflation">How many points are worth one.</param>
    /// <param name="context">The threads.</param>
    Estimate Finish(Candidate candidate, Sample all, double inflation, RunContext context) =>
        Estimate.Of(candidate, all, inflation, context);

    /// <summary>
    /// Whether a law with more unknowns, which has won by likelihood and on held-out rows, may replace a simpler one.
    /// </summary>
    bool Prefers(Candidate richer, Candidate simpler) => true;

    /// <summary>Whether numbers that came from elsewhere, such as rounded ones, are acceptable.</summary>
    bool Admits(Law law, double[] coefficients) => true;
}
