using Tensite.Evaluation;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>A fitted law together with its own noise model, so that any two on one sample compare by likelihood.</summary>
/// <param name="Sample">The points.</param>
/// <param name="Law">With its fitted inner constants.</param>
/// <param name="Coefficients">One per term.</param>
/// <param name="Prediction">Unweighted, in the layout of a column.</param>
/// <param name="Noise">The distribution of the residual.</param>
/// <param name="NegLogLikelihood">Up to a constant of the sample.</param>
internal sealed record Candidate(
    Sample Sample, Law Law, double[] Coefficients, double[] Prediction, NoiseModel Noise, double NegLogLikelihood)
{
    /// <summary>Whether every channel's residual is within the rounding of the data.</summary>
    public bool IsExact { get; init; }

    /// <summary>
    /// The gradient in the unknowns of each constraint that holds the fit back. A refit stays at right angles to them.
    /// </summary>
    public double[][] Pinned { get; init; } = [];

    public double[] Residual => Columns.Difference(Sample.Observed, Prediction);

    /// <summary>The norm of the residual over that of the data.</summary>
    public double RelativeError => Kernels.Norm(Sample.Norms(Residual)) / Kernels.Norm(Sample.Norms(Sample.Observed));

    public double[] Weights => Noise.RobustWeights(Sample, Prediction);

    /// <summary>The least-squares problem whose weights suit this residual.</summary>
    public WeightedSample Weighted => WeightedSample.Of(Sample, Weights);

    /// <summary>How many of the sample's values carry information.</summary>
    public int LiveValues => Noise.LiveValues(Sample);

    /// <summary>The paper's loss on this sample.</summary>
    public double Loss
    {
        get
        {
            Sample reported = Sample.Reported;
            double[] residual = Columns.Difference(reported.Observed, Predict(reported, Law, Coefficients));
            return PaperLoss.OfNorms(reported.Norms(residual), reported.Norms(reported.Observed));
        }
    }

    /// <summary>Scores a law as it stands.</summary>
    /// <param name="sample">The points.</param>
    /// <param name="law">The form, with its inner constants.</param>
    /// <param name="coefficients">One per term.</param>
    /// <param name="like">Where given, only the variances of this noise model are fitted again.</param>
    public static Candidate Of(Sample sample, Law law, double[] coefficients, NoiseModel? like = null)
    {
        double[] prediction = Predict(sample, law, coefficients);
        (NoiseModel noise, double negLogLikelihood) = NoiseEstimator.Fit(sample, prediction, like);

        // Each unknown takes a degree of freedom, which matters when there are few points.
        int values = noise.LiveValues(sample);
        double freeShare = Math.Max(1 - (double)law.Unknowns / values, 1e-9);
        var candidate =
            new Candidate(sample, law, coefficients, prediction, noise, negLogLikelihood - values * Math.Log(freeShare));
        return candidate with { IsExact = Exactness.Holds(candidate) };
    }

    public static double[] Predict(Sample sample, Law law, double[] coefficients) =>
        TermColumns.UnweightedSum(sample, law.Terms, coefficients);

    /// <summary>
    /// The gain in log-likelihood over a fit to the same rows, shifted or rotated, whose noise model has another unit.
    /// </summary>
    public double GainOver(Candidate other) =>
        other.NegLogLikelihood - NegLogLikelihood + other.LiveValues * Math.Log(other.Noise.Unit / Noise.Unit);

    /// <summary>The sample without the rows that are set aside as outliers.</summary>
    public Sample Ordinary() =>
        Noise.SetsAside
            ? Sample.Rows([.. Noise.Kept(Sample, Prediction).Index().Where(row => row.Item > 0).Select(row => row.Index)])
            : Sample;

    /// <summary>The weights that this law and its noise model give to other points.</summary>
    public double[] WeightsOn(Sample other)
    {
        double[] weights = Noise.RobustWeights(other, Predict(other, Law, Coefficients));
        return Array.ConvertAll(weights, weight => double.IsFinite(weight) ? weight : 0);
    }
}
