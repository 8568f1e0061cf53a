using Tensite.Fitting;

namespace Tensite.Selection;

/// <summary>Tells whether another law fits as well as a candidate does, under the candidate's weights.</summary>
internal sealed class EquivalenceTest
{
    // Of the sum of squares that rounding may leave. Two exact laws differ by less.
    private const double ShareOfRounding = 0.1;

    private readonly double _variance;
    private readonly IFitter _fitter;

    public EquivalenceTest(Candidate candidate, double inflation, IFitter fitter)
    {
        (Fit, _fitter) = (new LawFit(candidate.Weighted, candidate.Law), fitter);
        _variance = inflation * Fit.SumOfSquares / Math.Max(1, Fit.Weighted.Observations - candidate.Law.Unknowns);
    }

    public LawFit Fit { get; }

    /// <summary>The largest sum of squares that chance and rounding explain, when so many numbers are no longer free.</summary>
    public double Limit(int constraints)
    {
        // About the 99% point of chi-squared with that many degrees of freedom.
        double chiSquared = constraints + 4 * Math.Sqrt(constraints) + 2;
        return Fit.SumOfSquares + _variance * chiSquared + ShareOfRounding * Fit.Weighted.Floor;
    }

    /// <summary>The law refitted, if it fits as well and the fitter admits it.</summary>
    public LawFit? Accept(Law law, int constraints)
    {
        LawFit fit = VariableProjection.Improve(new LawFit(Fit.Weighted, law), Tuning.Fits.Steps, Tuning.Fits.Tolerance);
        return fit.SumOfSquares <= Limit(constraints) && _fitter.Admits(fit.Law, fit.Coefficients) ? fit : null;
    }
}
