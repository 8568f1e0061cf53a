using Tensite.Evaluation;

namespace Tensite.Fitting;

/// <summary>What a richer law gains over a simpler one, and what it has to gain, both in log-likelihood.</summary>
/// <param name="Gain">As if all points were independent.</param>
/// <param name="Penalty">For the added complexity.</param>
/// <param name="Inflation">How many points are worth one, as far as the difference between the two laws goes.</param>
internal readonly record struct LikelihoodRatioTest(double Gain, double Penalty, double Inflation)
{
    public double Threshold => Penalty * Inflation;

    public static LikelihoodRatioTest Of(Candidate richer, Candidate simpler, ComplexityPenalty penalty, SpatialOrder neighbours)
    {
        double overall = neighbours.Inflation(richer);
        double[] weights = richer.Weights;
        double[] change = Columns.Product(Columns.Difference(richer.Prediction, simpler.Prediction), weights);
        double[] support = Columns.PointwiseDot(Columns.Product(richer.Residual, weights), change, richer.Sample.Count);

        // Errors can be correlated in one direction and hardly in another: an error of the pressure says little about a
        // viscous term. Where none is correlated overall, this one has to be so beyond chance.
        double sigmas = overall > 1 ? 0 : Tuning.Correlation.Sigmas;
        double inflation = Math.Max(Math.Cbrt(overall), SpatialOrder.Inflation(support, neighbours.Order, sigmas));
        double gain = simpler.NegLogLikelihood - richer.NegLogLikelihood;
        return new LikelihoodRatioTest(gain, penalty.Between(richer.Law, simpler.Law, overall), inflation);
    }

    /// <summary>An exact law beats any other, and no law beats an exact one.</summary>
    public static bool RicherWins(Candidate richer, Candidate simpler, ComplexityPenalty penalty, SpatialOrder neighbours)
    {
        if (simpler.IsExact || richer.IsExact)
        {
            return !simpler.IsExact;
        }

        // The plain penalty rules out most, and costs nothing to compute.
        if (!(simpler.NegLogLikelihood - richer.NegLogLikelihood > penalty.Between(richer.Law, simpler.Law, 1)))
        {
            return false;
        }

        LikelihoodRatioTest test = Of(richer, simpler, penalty, neighbours);
        return test.Gain > test.Threshold;
    }
}
