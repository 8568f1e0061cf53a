namespace Tensite.Fitting;

/// <summary>
/// Maximum likelihood by iteratively reweighted least squares: it alternates between the fit and its noise model.
/// </summary>
internal sealed class LikelihoodFitter : IFitter
{
    public Candidate? Fit(WeightedSample start, Law law, Func<bool>? hurry = null)
    {
        var descent = new Descent(Tuning.Fits.Steps, Tuning.Fits.Tolerance, Hurry: hurry);
        Candidate? best = null;
        for (int round = 0; round <= Tuning.Fits.Reweightings; round++)
        {
            if (VariableProjection.Fit(start, law, [], descent) is not { } fit)
            {
                break;
            }

            // Choosing the shape of the noise costs more than a fit, and it settles early.
            bool keepsShape = round > 0 && round % 2 == 0;
            Candidate next = Candidate.Of(start.Sample, fit.Law, fit.Coefficients, keepsShape ? best!.Noise : null);
            double gain = (best?.NegLogLikelihood ?? double.PositiveInfinity) - next.NegLogLikelihood;
            best = gain > 0 ? next : best;
            bool goesOn = gain > Tuning.Fits.LeastGain && law.Unknowns > 0;
            if (!goesOn || hurry?.Invoke() == true)
            {
                break;
            }

            (start, law) = (next.Weighted, next.Law);
        }

        return best;
    }
}
