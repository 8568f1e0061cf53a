using Tensite.Evaluation;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>Tells whether a residual is no more than the rounding of the data, as the law passes it on.</summary>
internal static class Exactness
{
    public static bool Holds(Candidate candidate)
    {
        Sample sample = candidate.Sample;
        double[] residual = candidate.Residual;
        double whole = Kernels.Norm(sample.Observed);
        double mostRounding = (Tuning.Exact.MostAmplified * sample.Resolution + Tuning.Exact.FinestResolution) * whole;
        if (!(Kernels.Norm(residual) <= mostRounding) || !IsTestable(candidate))
        {
            return false;
        }

        double[][] terms = [.. candidate.Law.Terms.Select(
            (term, k) => Columns.Scaled(TermColumns.Unweighted(sample, term), candidate.Coefficients[k]))];
        double[]? passedOn = null;
        return sample.Channels.All(channel =>
        {
            double Norm(double[] column) => Kernels.Norm(channel.In(column));

            // Terms that cancel pass their rounding on, but a fit must not buy exactness with huge ones.
            double own = Norm(sample.Observed);
            double size = own == 0 ? whole : Math.Min(own + terms.Sum(Norm), Tuning.Exact.MostCancelled * own);
            double excess = Norm(residual) - sample.Resolution * size / 2 - Tuning.Exact.Arithmetic * whole;
            return excess <= 0 || excess <= Norm(passedOn ??= PassedOn(candidate));
        });
    }

    /// <summary>The relative error that an exact candidate may have at further points.</summary>
    public static double Bound(Candidate candidate)
    {
        double relativeError = Kernels.Norm(candidate.Residual) / Kernels.Norm(candidate.Sample.Observed);
        double rounding = Tuning.Exact.MostCancelled * (candidate.Sample.Resolution + Tuning.Exact.FinestResolution);
        return Math.Max(rounding, Tuning.Exact.ErrorElsewhere * relativeError);
    }

    // An exact fit means something only if the digits that it matches could not have been had by trying enough laws.
    private static bool IsTestable(Candidate candidate)
    {
        (int values, Law law) = (candidate.LiveValues, candidate.Law);
        double matched = (values - law.Unknowns) * -Math.Log(candidate.Sample.Resolution);
        return values > 2 * law.Unknowns && matched > Tuning.Exact.LeastMatched + Tuning.Exact.LuckPerSymbol * law.Size;
    }

    private static double[] PassedOn(Candidate candidate) => Columns.Difference(
        Candidate.Predict(candidate.Sample.Jittered, candidate.Law, candidate.Coefficients), candidate.Prediction);
}
