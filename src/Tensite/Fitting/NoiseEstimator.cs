using Tensite.Evaluation;
using Tensite.Numerics;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>A noise model, and the negative log-likelihood of a residual under it, up to a constant of the sample.</summary>
internal sealed record NoiseFit(NoiseModel Noise, double NegLogLikelihood);

/// <summary>Finds the noise model under which a prediction's residual is most likely.</summary>
internal sealed class NoiseEstimator
{
    private readonly Sample _sample;
    private readonly Channel[] _channels;
    private readonly int _rows;
    private readonly double _unit;
    private readonly bool[] _isLive;
    private readonly double[] _liveAtRows;
    private readonly List<ScaledData.Run> _runs;
    private readonly double[] _prediction;
    private readonly double[] _squares;
    private readonly double[] _ones;
    private readonly Dictionary<NoiseShape, Standardised> _standardised = [];

    private NoiseEstimator(Sample sample, double[] prediction, double? unit = null)
    {
        ScaledData data = Scaled(sample, unit);
        (_sample, _channels, _rows, _unit) = (sample, [.. sample.Channels], sample.Count, data.Unit);
        _prediction = Columns.Scaled(prediction, 1 / _unit);
        (_isLive, _liveAtRows, _runs, _ones) = (data.IsLive, data.LiveAtRows, data.Runs, Columns.Filled(_rows, 1));
        _squares = Columns.Difference(data.Observed, _prediction);
        Kernels.Multiply(_squares, _squares, _squares);
        Kernels.AddScaled(data.Rounding, 1, _squares);
        _squares = sample.PointWeights is null ? _squares : Columns.Product(_squares, sample.PointWeights);
    }

    private IEnumerable<NoiseShape> Shapes => NoiseShape.Candidates(_prediction, _rows).Prepend(NoiseShape.Uniform);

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

        List<NoiseFit> fits = estimator.FitShapes(PromisingShapes(sample, prediction) ?? estimator.Shapes);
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

    // Those that do best on some of the rows. Null where there are too few rows for that to save anything.
    private static NoiseShape[]? PromisingShapes(Sample sample, double[] prediction)
    {
        bool isWhole = sample.Observation is ComponentObservation;
        if (!isWhole || sample.Count < 2 * Tuning.Noise.RowsForShape)
        {
            return null;
        }

        (Sample few, int[] places) = sample.Compiled(nameof(PromisingShapes), () =>
        {
            int[] rows = RandomStream.For(0, sample.Count).Sample(sample.Count, Tuning.Noise.RowsForShape);
            int[] places = [.. sample.Channels.SelectMany(channel => rows.Select(row => channel.Start + row))];
            return Tuple.Create(sample.WithInputs([]).Rows(rows), places);
        });
        var estimator = new NoiseEstimator(few, Array.ConvertAll(places, place => prediction[place]), Scaled(sample).Unit);
        return [.. estimator.FitShapes(estimator.Shapes).OrderBy(fit => fit.NegLogLikelihood)
            .Select(fit => fit.Noise.Shape).Distinct().Take(Tuning.Noise.PromisingShapes)];
    }

    private static ScaledData Scaled(Sample sample, double? unit = null) =>
        sample.Compiled(nameof(ScaledData), () => new ScaledData(sample, unit ?? Kernels.Largest(sample.Observed)));

    private static NoiseFit Likeliest(IEnumerable<NoiseFit> fits) => fits.MinBy(fit => fit.NegLogLikelihood)!;

    // Only whole and half arguments occur.
    private static double LogGamma(double x) => x > 1 ? Math.Log(x - 1) + LogGamma(x - 1) : x == 1 ? 0 : Math.Log(Math.PI) / 2;

    // Where the best shape leaves no heavy tails, a worse one cannot win by having them.
    private List<NoiseFit> FitShapes(IEnumerable<NoiseShape> shapes)
    {
        List<NoiseFit> normal = [.. shapes.SelectMany(shape => Fit(shape, double.PositiveInfinity))];
        NoiseFit best = Likeliest(normal), heavy = Fit(best.Noise.Shape, Tuning.Noise.HeavyTails).Single();
        bool isNormal = heavy.NegLogLikelihood > best.NegLogLikelihood + Tuning.Noise.Penalty;
        IEnumerable<NoiseFit> others = normal.Where(fit => !isNormal && !ReferenceEquals(fit, best))
            .SelectMany(fit => Fit(fit.Noise.Shape, Tuning.Noise.HeavyTails));
        return [.. normal, heavy, .. others];
    }

    private IEnumerable<NoiseFit> Fit(NoiseShape shape, params double[] tails)
    {
        (double[] squares, _, double ofShape) = Standardise(shape);
        return tails.Select(freedom =>
            double.IsInfinity(freedom) ? FitNormal(shape, squares) : FitStudent(shape, freedom, squares))
            .Select(fit => fit with { NegLogLikelihood = fit.NegLogLikelihood + ofShape });
    }

    private Standardised Standardise(NoiseShape shape)
    {
        if (shape == NoiseShape.Uniform)
        {
            return new Standardised(_squares, _ones, 0);
        }

        if (!_standardised.TryGetValue(shape, out Standardised? known))
        {
            double[] relative = shape.Variances(_prediction, _rows),
                squares = Columns.Product(_squares, Columns.Reciprocal(relative));
            _standardised[shape] = known =
                new Standardised(squares, relative, Tuning.Noise.Penalty + SumOfLiveLogs(relative) / 2);
        }

        return known;
    }

    private double SumOfLiveLogs(double[] relative)
    {
        if (relative.Length > _rows)
        {
            return _channels.Where((_, c) => _isLive[c]).Sum(channel => Sums.OfLogs(channel.In(relative)));
        }

        return _runs.Sum(run => run.Live * Sums.OfLogs(relative.AsSpan(run.Start, run.Length)));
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
            OutlierModel.Costs(Scaled(_sample).Observed, _channels.Where((_, c) => _isLive[c]), _rows));
        double counted = 0;
        for (int c = 0; c < _channels.Length; c++)
        {
            int place = row - _channels[c].Start % _rows;
            bool hasRow = _isLive[c] && place >= 0 && place < _channels[c].Length;
            counted += hasRow ? Math.Log(variances[c] * relative[(_channels[c].Start + place) % relative.Length]) / 2 : 0;
        }

        return Math.Max(costs[row] - counted, OutlierModel.Cutoff(_liveAtRows[row]) / 2);
    }

    private NoiseFit FitNormal(NoiseShape shape, double[] squares)
    {
        double[] variances = Variances(squares, _ones);
        double negLogLikelihood = (SumOfLogVariances(variances) + Kernels.Dot(Distances(squares, variances), _ones)) / 2;
        return new NoiseFit(new NoiseModel(_unit, shape, variances, _isLive), negLogLikelihood);
    }

    // Expectation-maximisation, where each row has a hidden scale.
    private NoiseFit FitStudent(NoiseShape shape, double tails, double[] squares)
    {
        double[] trust = Columns.Filled(_rows, 1), variances = [], growth = Columns.Unset(_rows);
        double[] numerators = Columns.Filled(_rows, tails);
        Kernels.AddScaled(_liveAtRows, 1, numerators);
        double before = double.PositiveInfinity, logs = 0,
            settled = Tuning.Noise.SettledLogVariance * Kernels.Dot(_liveAtRows, _ones);
        for (int round = 0; round < Tuning.Noise.MostRounds; round++)
        {
            variances = Variances(squares, trust);
            logs = SumOfLogVariances(variances);
            _ones.CopyTo(growth, 0);
            AddDistances(squares, variances, 1 / tails, growth);
            Kernels.Divide(numerators, growth, trust);
            Kernels.Scale(trust, _rows / Kernels.Dot(trust, _ones), trust);
            if (Math.Abs(before - logs) < settled)
            {
                break;
            }

            before = logs;
        }

        double negLogLikelihood = Tuning.Noise.Penalty + logs / 2 + StudentLoss(tails, growth);
        return new NoiseFit(new NoiseModel(_unit, shape, variances, _isLive, tails), negLogLikelihood);
    }

    private double StudentLoss(double tails, double[] growth) => _runs.Sum(run =>
    {
        double normalisation = LogGamma(tails / 2) - LogGamma((tails + run.Live) / 2) + run.Live * Math.Log(tails / 2) / 2;
        return run.Length * normalisation + (tails + run.Live) / 2 * Sums.OfLogs(growth.AsSpan(run.Start, run.Length));
    });

    private double[] Distances(double[] squares, double[] variances)
    {
        var distances = new double[_rows];
        AddDistances(squares, variances, 1, distances);
        return distances;
    }

    private void AddDistances(double[] squares, double[] variances, double factor, double[] sum)
    {
        for (int c = 0; c < _channels.Length; c++)
        {
            Kernels.AddScaled(_channels[c].In(squares), factor / variances[c], _channels[c].RowsOf(sum));
        }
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

    // The squares over the variances that a shape gives them, those variances, and the shape's part of the negative
    // log-likelihood.
    private sealed record Standardised(double[] Squares, double[] Relative, double OfShape);
}
