using Tensite.Evaluation;
using Tensite.Numerics;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>A noise model, and the negative log-likelihood of a residual under it, up to a constant of the sample.</summary>
internal sealed record NoiseFit(NoiseModel Noise, double NegLogLikelihood);

/// <summary>Finds the noise model under which a prediction's residual is most likely.</summary>
internal sealed class NoiseEstimator
{
    // Of the largest value: a channel that stays below this is zero but for the rounding of the arithmetic.
    private const double Vanishing = 1e-12;

    // Of a row's mean square. It keeps the logarithm of a residual that is exactly zero finite.
    private const double SmallestSquare = 1e-29;

    private readonly Sample _sample;
    private readonly Channel[] _channels;
    private readonly int _rows;
    private readonly double _unit;
    private readonly bool[] _isLive;
    private readonly double[] _liveAtRows;
    private readonly double[] _prediction;
    private readonly double[] _squares;

    private NoiseEstimator(Sample sample, double[] prediction)
    {
        (_sample, _channels, _rows, _unit) = (sample, [.. sample.Channels], sample.Count, Kernels.Largest(sample.Observed));
        double[] observed = Columns.Scaled(sample.Observed, 1 / _unit);
        _prediction = Columns.Scaled(prediction, 1 / _unit);
        _isLive = Array.ConvertAll(_channels, channel => Kernels.Largest(channel.In(observed)) > Vanishing);
        _liveAtRows = NoiseModel.LiveAtRows(sample, _isLive);

        // Rounding is the floor of every residual, so nothing is gained by fitting below it.
        double[] residual = Columns.Difference(observed, _prediction), level = NoiseShape.MeanSquares(observed, _rows);
        _squares = Columns.Product(residual, residual);
        Kernels.AddScaled(Columns.Product(observed, observed), sample.Resolution * sample.Resolution, _squares);
        for (int start = 0; start < _squares.Length; start += _rows)
        {
            Kernels.AddScaled(level, SmallestSquare, _squares.AsSpan(start));
        }

        _squares = sample.PointWeights is null ? _squares : Columns.Product(_squares, sample.PointWeights);
    }

    /// <param name="sample">The points.</param>
    /// <param name="prediction">Unweighted, in the layout of a column.</param>
    /// <param name="like">Where given, only the variances of this model are fitted again.</param>
    public static NoiseFit Fit(Sample sample, double[] prediction, NoiseModel? like = null)
    {
        var estimator = new NoiseEstimator(sample, prediction);
        if (like is { SetsAside: true })
        {
            NoiseFit heavy = estimator.Fit(like.Shape, Tuning.Noise.HeavyTails).Single();
            return estimator.FitTrimmed(heavy.Noise) ?? heavy;
        }

        if (like is not null || sample.Count < Tuning.Noise.FewRows)
        {
            return estimator.Fit(like?.Shape ?? NoiseShape.Uniform, like?.Tails ?? double.PositiveInfinity).Single();
        }

        IEnumerable<NoiseShape> shapes = NoiseShape.Candidates(estimator._prediction, sample.Count).Prepend(NoiseShape.Uniform);
        List<NoiseFit> fits =
            [.. shapes.SelectMany(shape => estimator.Fit(shape, double.PositiveInfinity, Tuning.Noise.HeavyTails))];
        NoiseFit best = Likeliest([Likeliest(fits), .. estimator.Fit(Likeliest(fits).Noise.Shape, Tuning.Noise.ModerateTails)]);
        if (!best.Noise.HasHeavyTails || estimator.FitTrimmed(best.Noise) is not { } trimmed)
        {
            return best;
        }

        // The outliers may have chosen the shape.
        bool isClose = trimmed.NegLogLikelihood < best.NegLogLikelihood + Tuning.Outliers.ShapeGainPerRow * sample.Count;
        IEnumerable<NoiseFit> others =
            fits.Where(fit => isClose && fit.Noise.HasHeavyTails && fit.Noise.Shape != best.Noise.Shape);
        return Likeliest([best, trimmed, .. others.Select(fit => estimator.FitTrimmed(fit.Noise)).OfType<NoiseFit>()]);
    }

    private static NoiseFit Likeliest(IEnumerable<NoiseFit> fits) => fits.MinBy(fit => fit.NegLogLikelihood)!;

    // Only whole and half arguments occur.
    private static double LogGamma(double x) => x > 1 ? Math.Log(x - 1) + LogGamma(x - 1) : x == 1 ? 0 : Math.Log(Math.PI) / 2;

    private IEnumerable<NoiseFit> Fit(NoiseShape shape, params double[] tails)
    {
        (double[] squares, _, double ofShape) = Standardise(shape);
        return tails.Select(freedom =>
            double.IsInfinity(freedom) ? FitNormal(shape, squares) : FitStudent(shape, freedom, squares))
            .Select(fit => fit with { NegLogLikelihood = fit.NegLogLikelihood + ofShape });
    }

    // The squares over the variances that a shape gives them, and that shape's part of the negative log-likelihood.
    private (double[] Squares, double[] Relative, double OfShape) Standardise(NoiseShape shape)
    {
        double[] relative = shape.Variances(_prediction, _rows), squares = new double[_squares.Length];
        Kernels.Divide(_squares, relative, squares);
        double ofShape = shape == NoiseShape.Uniform
            ? 0
            : Tuning.Noise.Penalty + _channels.Where((_, c) => _isLive[c]).Sum(channel => Sums.OfLogs(channel.In(relative)) / 2);
        return (squares, relative, ofShape);
    }

    // Normal noise, with the rows beyond the cutoff set aside. Null if there are none, or too many.
    private NoiseFit? FitTrimmed(NoiseModel start)
    {
        (double[] squares, double[] relative, double ofShape) = Standardise(start.Shape);
        double[] variances = start.Variances, distances = Distances(squares, variances),
            kept = OutlierModel.Kept(distances, _liveAtRows);
        double inliers = Sums.Of(kept), before = 0, fewest = (1 - Tuning.Outliers.LargestShare) * _rows;
        for (int round = 0; round < Tuning.Outliers.Rounds && inliers != before && inliers >= fewest; round++)
        {
            variances = Variances(squares, Columns.Scaled(kept, _rows / inliers));
            distances = Distances(squares, variances);
            kept = OutlierModel.Kept(distances, _liveAtRows);
            (before, inliers) = (inliers, Sums.Of(kept));
        }

        if (inliers == _rows || inliers < fewest)
        {
            return null;
        }

        double ofShares = -inliers * Math.Log(inliers / _rows) - (_rows - inliers) * Math.Log(1 - inliers / _rows);
        double ofInliers = (SumOfLogVariances(variances) + Kernels.Dot(distances, kept)) / 2;
        double ofOutliers = Enumerable.Range(0, _rows).Where(row => kept[row] == 0)
            .Sum(row => OutlierLoss(row, variances, relative));
        return new NoiseFit(
            new NoiseModel(_unit, start.Shape, variances, _isLive) { SetsAside = true },
            Tuning.Noise.Penalty + ofShape + ofShares + ofInliers + ofOutliers);
    }

    // What an outlier costs beyond the logarithms of its variances, which were counted with all rows.
    private double OutlierLoss(int row, double[] variances, double[] relative)
    {
        double[] costs = _sample.Compiled(nameof(OutlierModel), () =>
            OutlierModel.Costs(Columns.Scaled(_sample.Observed, 1 / _unit), _channels.Where((_, c) => _isLive[c]), _rows));
        double counted = 0;
        for (int c = 0; c < _channels.Length; c++)
        {
            int place = row - _channels[c].Start % _rows;
            bool hasRow = _isLive[c] && place >= 0 && place < _channels[c].Length;
            counted += hasRow ? Math.Log(variances[c] * _channels[c].In(relative)[place]) / 2 : 0;
        }

        return Math.Max(costs[row] - counted, OutlierModel.Cutoff(_liveAtRows[row]) / 2);
    }

    private NoiseFit FitNormal(NoiseShape shape, double[] squares)
    {
        double[] ones = Columns.Filled(_rows, 1), variances = Variances(squares, ones);
        double negLogLikelihood = (SumOfLogVariances(variances) + Kernels.Dot(Distances(squares, variances), ones)) / 2;
        return new NoiseFit(new NoiseModel(_unit, shape, variances, _isLive), negLogLikelihood);
    }

    // Expectation-maximisation, where each row has a hidden scale.
    private NoiseFit FitStudent(NoiseShape shape, double tails, double[] squares)
    {
        double[] ones = Columns.Filled(_rows, 1), trust = Columns.Filled(_rows, 1), variances = [], growth = [];
        double[] numerators = Columns.Filled(_rows, tails);
        Kernels.AddScaled(_liveAtRows, 1, numerators);
        double before = double.PositiveInfinity, logs = 0, settled = Tuning.Noise.SettledLogVariance * Sums.Of(_liveAtRows);
        for (int round = 0; round < Tuning.Noise.MostRounds; round++)
        {
            variances = Variances(squares, trust);
            logs = SumOfLogVariances(variances);
            growth = Distances(squares, variances);
            Kernels.Combine(growth, 1 / tails, ones, 1, growth);
            Kernels.Divide(numerators, growth, trust);
            Kernels.Scale(trust, _rows / Kernels.Dot(trust, ones), trust);
            if (Math.Abs(before - logs) < settled)
            {
                break;
            }

            before = logs;
        }

        double negLogLikelihood = Tuning.Noise.Penalty + logs / 2 + StudentLoss(tails, growth);
        return new NoiseFit(new NoiseModel(_unit, shape, variances, _isLive, tails), negLogLikelihood);
    }

    // Rows with the same number of values share a normalisation, and come in runs.
    private double StudentLoss(double tails, double[] growth)
    {
        double loss = 0;
        for (int start = 0, length; start < _rows; start += length)
        {
            double live = _liveAtRows[start];
            length = _liveAtRows.AsSpan(start).IndexOfAnyExcept(live) is > 0 and int other ? other : _rows - start;
            double normalisation = LogGamma(tails / 2) - LogGamma((tails + live) / 2) + live * Math.Log(tails / 2) / 2;
            loss += length * normalisation + (tails + live) / 2 * Sums.OfLogs(growth.AsSpan(start, length));
        }

        return loss;
    }

    private double[] Distances(double[] squares, double[] variances)
    {
        var distances = new double[_rows];
        for (int c = 0; c < _channels.Length; c++)
        {
            Kernels.AddScaled(_channels[c].In(squares), 1 / variances[c], _channels[c].RowsOf(distances));
        }

        return distances;
    }

    // A channel that is zero throughout takes the largest variance: it cannot steer the fit, but a large value there costs.
    private double[] Variances(double[] squares, double[] trust)
    {
        var variances = new double[_channels.Length];
        double largest = 0, sum = 0, count = 0;
        for (int c = 0; c < variances.Length; c++)
        {
            Channel channel = _channels[c];
            if (_isLive[c])
            {
                variances[c] = Kernels.Dot(channel.RowsOf(trust), channel.In(squares)) / channel.Length;
                largest = Math.Max(largest, variances[c]);
                (sum, count) = (sum + variances[c] * channel.Length, count + channel.Length);
            }
        }

        for (int c = 0; c < variances.Length; c++)
        {
            variances[c] = _rows < Tuning.Noise.FewRows ? sum / count : _isLive[c] ? variances[c] : largest;
        }

        return variances;
    }

    private double SumOfLogVariances(double[] variances)
    {
        double sum = 0;
        for (int c = 0; c < variances.Length; c++)
        {
            sum += _isLive[c] ? _channels[c].Length * Math.Log(variances[c]) : 0;
        }

        return sum;
    }
}
