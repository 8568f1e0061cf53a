using Tensite.Evaluation;
using Tensite.Numerics;
using Tensite.Observations;

namespace Tensite.Fitting.Noisy;

/// <summary>The normal equations of a law at some values of its unknowns, free of the bias that noisy inputs give them.</summary>
/// <param name="Gram">Of the Jacobian's columns, each times its scale.</param>
/// <param name="Slope">Their products with the residual.</param>
/// <param name="Scores">For each unknown, every row's part of the slope.</param>
/// <param name="Scales">One over the norm of each column.</param>
/// <param name="SumOfSquares">What the residual would be at the true inputs. By chance it can be negative.</param>
internal sealed record CorrectedMoments(double[][] Gram, double[] Slope, double[][] Scores, double[] Scales, double SumOfSquares)
{
    public NormalEquations Equations { get; } = new(Gram);

    /// <summary>The Jacobian at the inputs as they were measured.</summary>
    public required double[][] Jacobian { get; init; }

    /// <summary>Every row's part of the sum of squares.</summary>
    public required double[] RowSquares { get; init; }

    /// <summary>
    /// The sandwich estimate of an unknown's variance. A row that holds much of what is known of it also pulls the fit toward
    /// itself, so its score is enlarged as if it had been left out.
    /// </summary>
    public double Variance(int unknown)
    {
        int rows = Scores[0].Length;
        double[] inverse = Equations.Solve(Equations.UnitVector(unknown)), influence = new double[rows];
        var direction = new double[Jacobian[0].Length];
        for (int j = 0; j < inverse.Length; j++)
        {
            Kernels.AddScaled(Scores[j], inverse[j], influence);
            Kernels.AddScaled(Jacobian[j], inverse[j] * Scales[j], direction);
        }

        double[] shares = Columns.PointwiseDot(direction, direction, rows);
        double total = Sums.Of(shares);
        return Math.Pow(Scales[unknown] * Kernels.Norm([.. influence.Zip(shares, (own, share) => own / (1 - share / total))]), 2);
    }

    /// <summary>
    /// Takeuchi's count of the unknowns: 1 for each under plain noise, and more for one whose column is mostly noise.
    /// </summary>
    public double EffectiveUnknowns() => NormalEquations.Gram(Scores).Select((column, j) => Equations.Solve(column)[j]).Sum();
}

/// <summary>
/// Least squares by the corrected score (Stefanski, 1989). An analytic function of a noisy value x, averaged over x + i*e with
/// fresh noise e, has the function of the true value as its mean. Here the real and imaginary parts of each column come from
/// central differences along e, which is exact for terms of the second degree and otherwise leaves the fourth power of the noise.
/// </summary>
internal sealed class CorrectedLeastSquares
{
    private readonly WeightedSample _centre;
    private readonly (WeightedSample Plus, WeightedSample Minus)[] _copies;

    /// <param name="rereading">Of the sample.</param>
    /// <param name="sample">The rows.</param>
    /// <param name="noise">Of the sources.</param>
    /// <param name="pilot">
    /// A plain fit, whose noise model gives the weights. They follow the inputs, and so are corrected too.
    /// </param>
    public CorrectedLeastSquares(Rereading rereading, Sample sample, FieldNoise noise, Candidate pilot)
    {
        double[] kept = pilot.Noise.Kept(sample, Candidate.Predict(sample, pilot.Law, pilot.Coefficients));
        NoiseModel smooth = Smoothed(pilot);
        WeightedSample Weigh(Sample points)
        {
            double[] weights = smooth.Weights(points, Candidate.Predict(points, pilot.Law, pilot.Coefficients));
            return WeightedSample.Of(points, Columns.Product(weights, kept));
        }

        WeightedSample Copy(int copy, double sign) => Weigh(noise.Added(rereading, copy, sign * Tuning.NoisyInputs.Step));
        _centre = Weigh(sample);
        _copies = [.. Enumerable.Range(0, Tuning.NoisyInputs.Copies).Select(copy => (Copy(copy, 1), Copy(copy, -1)))];
    }

    /// <summary>The plain problem under the same weights.</summary>
    public WeightedSample Plain => _centre;

    /// <summary>
    /// Gauss-Newton from the plain fit. Null if the law is not finite, or the noise leaves nothing of some term.
    /// </summary>
    public (Law Law, double[] Coefficients, CorrectedMoments Moments)? Solve(LawFit plain)
    {
        (Law law, double[] coefficients) = (plain.Law, plain.Coefficients);
        for (int step = 0; step < Tuning.NoisyInputs.MostSteps && plain.IsSound; step++)
        {
            CorrectedMoments moments = At(law, coefficients);
            if (!moments.Equations.HasFullRank || !double.IsFinite(moments.SumOfSquares))
            {
                break;
            }

            double[] move = moments.Equations.Solve(moments.Slope);
            if (Kernels.Dot(move, moments.Slope) < Tuning.NoisyInputs.Settled)
            {
                return (law, coefficients, moments);
            }

            (law, coefficients) =
                law.WithUnknowns([.. law.UnknownValues(coefficients).Select((value, j) => value + move[j] * moments.Scales[j])]);
        }

        return null;
    }

    /// <summary>The part of the weighted sum of squares that the noise of the inputs causes.</summary>
    public double PassedOn(Law law, double[] coefficients) => _copies.Average(copy =>
    {
        double[] difference =
            Columns.Difference(Linearise(copy.Plus, law, coefficients)[^1], Linearise(copy.Minus, law, coefficients)[^1]);
        return Math.Pow(Kernels.Norm(difference) / (2 * Tuning.NoisyInputs.Step), 2);
    });

    // Weights that change within the width of the noise could not be corrected, so values near zero all get one weight.
    private static NoiseModel Smoothed(Candidate pilot)
    {
        Sample sample = pilot.Ordinary();
        double[] prediction = Candidate.Predict(sample, pilot.Law, pilot.Coefficients);
        double unit = Kernels.Largest(sample.Observed);
        double[] squares =
            NoiseShape.MeanSquares(Columns.Scaled(Columns.Difference(sample.Observed, prediction), 1 / unit), sample.Count);
        double floor = Tuning.NoisyInputs.WeightFloor * Columns.Quantiles(squares, 0.5)[0];
        NoiseShape shape = pilot.Noise.Shape;
        if (shape != NoiseShape.Uniform)
        {
            shape = shape with { Constant = Math.Max(shape.Constant * Math.Pow(pilot.Noise.Unit / unit, 2), floor) };
        }

        return NoiseEstimator.Fit(sample, prediction, new NoiseModel(unit, shape, [], [])).Noise;
    }

    // The Jacobian's columns, and last the residual.
    private static double[][] Linearise(WeightedSample weighted, Law law, double[] coefficients)
    {
        TermColumns columns = TermColumns.Of(weighted, law);
        double[] residual = [.. weighted.Target];
        for (int k = 0; k < coefficients.Length; k++)
        {
            Kernels.AddScaled(columns.Terms[k], -coefficients[k], residual);
        }

        return [.. columns.Terms.Where((_, k) => law.Terms[k].Coefficient is null), .. columns.Sensitivities(coefficients),
            residual];
    }

    private static (double[] Real, double[] Imaginary) Parts(double[] centre, double[] plus, double[] minus, double scale)
    {
        const double Step = Tuning.NoisyInputs.Step;
        double[] real = Columns.Unset(centre.Length), imaginary = Columns.Unset(centre.Length);
        Kernels.Combine(plus, -scale / (2 * Step * Step), minus, -scale / (2 * Step * Step), real);
        Kernels.AddScaled(centre, scale * (1 + 1 / (Step * Step)), real);
        Kernels.Combine(plus, scale / (2 * Step), minus, -scale / (2 * Step), imaginary);
        return (real, imaginary);
    }

    /// <summary>The moments of a law as it stands.</summary>
    public CorrectedMoments At(Law law, double[] coefficients)
    {
        double[][] centre = Linearise(_centre, law, coefficients);
        int unknowns = centre.Length - 1, rows = _centre.Sample.Count;
        double[] scales = [.. centre[..unknowns].Select(column => 1 / Kernels.Norm(column)), 1];
        double[][] products = Array.ConvertAll(centre, _ => new double[centre.Length]);
        double[][] scores = Array.ConvertAll(centre, _ => new double[rows]);
        void Add(double[][] columns, double share)
        {
            foreach ((int j, double[] row) in NormalEquations.Gram(columns).Index())
            {
                Kernels.AddScaled(row, share, products[j]);
            }

            for (int j = 0; j <= unknowns; j++)
            {
                Kernels.AddScaled(Columns.PointwiseDot(columns[j], columns[^1], rows), share, scores[j]);
            }
        }

        foreach ((WeightedSample plusCopy, WeightedSample minusCopy) in _copies)
        {
            double[][] plus = Linearise(plusCopy, law, coefficients), minus = Linearise(minusCopy, law, coefficients);
            var parts = centre.Select((column, j) => Parts(column, plus[j], minus[j], scales[j])).ToArray();
            Add(Array.ConvertAll(parts, part => part.Real), 1.0 / _copies.Length);
            Add(Array.ConvertAll(parts, part => part.Imaginary), -1.0 / _copies.Length);
        }

        double[][] gram = Array.ConvertAll(products[..unknowns], row => row[..unknowns]);
        return new CorrectedMoments(gram, products[^1][..unknowns], scores[..unknowns], scales[..unknowns], products[^1][^1])
        {
            Jacobian = centre[..unknowns],
            RowSquares = scores[unknowns],
        };
    }
}
