using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>
/// A law's numbers on all the points, with the uncertainty of each unknown: the free coefficients, then the inner constants.
/// </summary>
internal sealed record Estimate(Law Law, double[] Coefficients, Uncertainty?[] Uncertainties)
{
    /// <summary>
    /// Takes one Gauss-Newton step from the candidate where there are further points, and finds the covariance.
    /// </summary>
    /// <param name="candidate">Fitted on some or all of the points.</param>
    /// <param name="all">All the points.</param>
    /// <param name="inflation">How many points are worth one.</param>
    /// <param name="context">The threads.</param>
    public static Estimate Of(Candidate candidate, Sample all, double inflation, RunContext context)
    {
        (Law law, NoiseModel noise) = (candidate.Law, candidate.Noise);
        double[] scales = Array.ConvertAll(
            Linearise(candidate, candidate.Sample).Jacobian, column => Kernels.Norm(column) is > 0 and var norm ? 1 / norm : 0);
        Sample summed = all.Only(law.Terms.Select(term => term.WithValues()));
        Moments moments = Chunks.Sum(summed, context, chunk => Moments.Of(Linearise(candidate, chunk), scales, chunk.Count));
        var equations = new NormalEquations(moments.Gram);
        double[] step = all == candidate.Sample ? new double[scales.Length] : equations.Solve(moments.Slope);
        double[] values = [.. law.UnknownValues(candidate.Coefficients).Select((value, j) => value + step[j] * scales[j])];

        // Correlated errors are no more independent for being sampled more densely.
        inflation *= inflation > 1 ? (double)all.SummedCount / candidate.Sample.Count : 1;
        double freedom = (double)noise.LiveValues(all) * all.SummedCount / all.Count - scales.Length;
        double tails = 1 + 2 / (noise.Tails + (double)noise.LiveValues(all) / all.Count);
        double variance = Math.Max(moments.Squares - Kernels.Dot(step, moments.Slope), 0) / freedom;
        Uncertainty?[] uncertainties = [.. values.Select((value, j) =>
        {
            // The larger of the noise model's own variance and the sandwich estimate, which holds if that model is wrong.
            double[] row = equations.Solve(equations.UnitVector(j));
            double sandwich = moments.Scores.Select((scores, i) => row[i] * Kernels.Dot(scores, row)).Sum();
            double error = scales[j] * Math.Sqrt(inflation * tails * Math.Max(variance * row[j], tails * sandwich));
            return freedom > 0 && row[j] > 0 ? Interval(value, error, freedom / inflation) : null;
        })];
        (Law fitted, double[] coefficients) = law.WithUnknowns(values);
        return new Estimate(fitted, coefficients, uncertainties);
    }

    /// <summary>The 95% interval, or null if the standard error is not finite.</summary>
    public static Uncertainty? Interval(double value, double error, double freedom)
    {
        double half = StudentQuantile(freedom) * error;
        return double.IsFinite(half) ? new Uncertainty(error, value - half, value + half) : null;
    }

    // The 97.5% point of Student's distribution, by its expansion around the normal one.
    private static double StudentQuantile(double freedom) => freedom switch
    {
        < 2 => 12.706,
        < 3 => 4.303,
        _ => 1.959964 + (2.372272 + (2.822499 + (2.555849 + 1.589534 / freedom) / freedom) / freedom) / freedom,
    };

    // The columns are the caller's to write to.
    private static (double[][] Jacobian, double[] Residual) Linearise(Candidate candidate, Sample sample)
    {
        Law law = candidate.Law;
        double[][] terms = Array.ConvertAll(law.Terms, term => TermColumns.Unweighted(sample, term));
        var prediction = new double[sample.Length];
        for (int k = 0; k < terms.Length; k++)
        {
            Kernels.AddScaled(terms[k], candidate.Coefficients[k], prediction);
        }

        double[] weights = candidate.Noise.RobustWeights(sample, prediction);
        double[] residual = Columns.Difference(sample.Observed, prediction);
        double[][] ofCoefficients = [.. terms.Where((_, k) => law.Terms[k].Coefficient is null)];

        // Offsets were fitted too, and what is unknown of them is unknown of any term with a mean.
        double[][] ofOffsets = sample.Observation.Offsets.Count > 0 ? sample.Indicators() : [];
        foreach (double[] column in ofCoefficients.Concat(ofOffsets).Append(residual))
        {
            Kernels.Multiply(column, weights, column);
        }

        double[][] ofConstants = law.Constants.Length > 0
            ? TermColumns.Of(WeightedSample.Of(sample, weights), law).Sensitivities(candidate.Coefficients)
            : [];
        return ([.. ofCoefficients, .. ofConstants, .. ofOffsets], residual);
    }

    private sealed record Moments(double[][] Gram, double[][] Scores, double[] Slope, double Squares) : ISum<Moments>
    {
        public static Moments Read(BinaryReader reader) => new(
            reader.ReadList(reader.ReadArray<double>),
            reader.ReadList(reader.ReadArray<double>),
            reader.ReadArray<double>(),
            reader.ReadDouble());

        public void Write(BinaryWriter writer)
        {
            writer.WriteList(Gram, writer.WriteArray);
            writer.WriteList(Scores, writer.WriteArray);
            writer.WriteArray(Slope);
            writer.Write(Squares);
        }

        public static Moments Of((double[][] Jacobian, double[] Residual) fit, double[] scales, int points)
        {
            double[][] columns = fit.Jacobian;
            for (int j = 0; j < columns.Length; j++)
            {
                Kernels.Scale(columns[j], scales[j], columns[j]);
            }

            return new Moments(
                NormalEquations.Gram(columns),
                NormalEquations.Gram(Array.ConvertAll(columns, column => Columns.PointwiseDot(column, fit.Residual, points))),
                Array.ConvertAll(columns, column => Kernels.Dot(column, fit.Residual)),
                Kernels.Dot(fit.Residual, fit.Residual));
        }

        public Moments Plus(Moments later)
        {
            for (int j = 0; j < Slope.Length; j++)
            {
                Kernels.AddScaled(later.Gram[j], 1, Gram[j]);
                Kernels.AddScaled(later.Scores[j], 1, Scores[j]);
                Slope[j] += later.Slope[j];
            }

            return this with { Squares = Squares + later.Squares };
        }
    }
}
