using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Terms.Energies;

namespace Tensite.Search.Energies;

/// <summary>Keeps inner constants where their forms make sense, and prefers energies whose terms are positive.</summary>
internal sealed class EnergyFitter(IFitter inner, EnergyTerms terms) : IFitter
{
    /// <summary>
    /// What negative terms must gain. Beside a fixed price, terms that cancel to one part in c must cut the sum of squares by c,
    /// since terms that cancel in the tests that were run part ways in any other.
    /// </summary>
    /// <param name="shares">The size of each negative term over that of the data.</param>
    /// <param name="observations">The number of measured values.</param>
    public static double SignPenalty(IReadOnlyCollection<double> shares, int observations) =>
        Tuning.Energies.PerNegative * shares.Count + observations / 2.0 * Math.Log(1 + 2 * shares.Sum());

    public Candidate? Fit(WeightedSample start, Law law, Func<bool>? hurry = null)
    =>
        inner.Fit(start, law, hurry) is { } fit && HasSoundConstants(fit.Law) ? Penalised(fit) : null;

    public Candidate Score(Sample sample, Law law, double[] coefficients) => Penalised(inner.Score(sample, law, coefficients));

    private Candidate Penalised(Candidate fit)
    {
        double size = Kernels.Norm(fit.Sample.Observed);
        double[] shares = [.. fit.Law.Terms.Zip(fit.Coefficients)
            .Where(term => term.Second < 0 && terms.FormOf(term.First) is { IsSigned: false })
            .Select(term => -term.Second * Kernels.Norm(TermColumns.Unweighted(fit.Sample, term.First)) / size)];
        return fit with { NegLogLikelihood = fit.NegLogLikelihood + SignPenalty(shares, fit.LiveValues) };
    }

    public Estimate Finish(Candidate candidate, Sample all, double inflation, RunContext context) =>
        inner.Finish(candidate, all, inflation, context);

    public bool Admits(Law law, double[] coefficients) => HasSoundConstants(law) && inner.Admits(law, coefficients);

    private bool HasSoundConstants(Law law) =>
        law.Terms.All(term => term.Curves is not [var curve] || terms.FormOf(term)?.Admits(curve.Values) != false);
}
