using Tensite.Numerics;

namespace Tensite.Derivatives.Clouds;

/// <summary>
/// Smooths the narrow fits over a cloud with ever wider <see cref="Patches"/>. Everything is in the cloud's order.
/// </summary>
internal sealed class PatchLadder(Fitting fitting, double[][] columns, PointFits narrow)
{
    private const int Growth = 3;
    private const int NoiseTile = 192;

    // Passes over touching cores that spread an average over a few stencils.
    private const int WidePasses = 6;

    private int Count => fitting.Cloud.Points.Length;

    /// <summary>Fits of one size everywhere. Their bias is what they differ from the narrow ones by, beyond noise.</summary>
    public Estimate[] Fixed(int size)
    {
        var plain = Unsmoothed();
        if (size <= Conditioning.StencilSize(fitting.Monomials))
        {
            return plain;
        }

        return [.. new Patches(fitting, size).Fit(columns).Select((fits, c) =>
        {
            double[][] values = Array.ConvertAll(fits, fit => fit.Values);
            double change = values.Zip(plain[c].Values, Sums.SquaredDistance).Sum();
            double variance = Math.Pow(Misfit(c), 2) * fits.Sum(fit => Sums.Of(fit.Variance));
            return plain[c] with { Values = values, SquaredError = variance + Math.Max(0, change - plain[c].SquaredError) };
        })];
    }

    /// <summary>
    /// Misfit is taken for noise. If it is truncation, the first wider fit differs by far more, and is refused.
    /// </summary>
    public Estimate[] Adaptive()
    {
        var estimates = Unsmoothed();
        int[] moving = [.. Enumerable.Range(0, columns.Length).Where(IsNoisy)];
        var smoothings = moving.ToDictionary(c => c, Start);
        double[][] variances = narrow.Variances;
        for (long size = 2 * Conditioning.StencilSize(fitting.Monomials); size <= Count && moving.Length > 0; size *= Growth)
        {
            var patches = new Patches(fitting, (int)size);
            var fits = patches.Fit(Array.ConvertAll(moving, c => columns[c]));
            Parallel.For(0, variances.Length, fitting.Cloud.Parallelism, axis =>
            {
                double[] change = [.. variances[axis].Zip(fits[0][axis].Variance, ChangeVariance)];
                for (int i = 0; i < moving.Length; i++)
                {
                    smoothings[moving[i]][axis].Offer(
                        fits[i][axis], change, near => patches.Average(near, 0), wide => patches.Average(wide, WidePasses));
                }
            });
            variances = Array.ConvertAll(fits[0], fit => fit.Variance);
            moving = Array.FindAll(moving, c => !smoothings[c].All(smoothing => smoothing.IsSettled));
        }

        foreach (var (c, parts) in smoothings)
        {
            estimates[c] = estimates[c] with
            {
                SquaredError = parts.Sum(part => part.SquaredError),
                Noise = parts.Average(part => part.SmoothedShare) > 0.75 ? Misfit(c) / Arrays.Deviation(columns[c]) : 0,
            };
        }

        return estimates;
    }

    // A plain fit is the best on its stencil, so it differs from one on a part of that by the difference in variance.
    // The floor covers the points whose stencils are not nested so.
    private static double ChangeVariance(double last, double next) => Math.Max(last - next, Math.Max(last, next) / 2);

    private Estimate[] Unsmoothed() =>
    [
        .. narrow.Values.Zip(narrow.SquaredErrors, (values, errors) =>
            new Estimate(values, errors.Sum(part => Sums.Of(part)), DerivativeMethod.LocalPolynomial)),
    ];

    private double Misfit(int column) => NoiseLevels.RobustDeviation(Count, point => narrow.Residuals[column][point]);

    private bool IsNoisy(int column)
    {
        double gain = NoiseLevels.RobustDeviation(Count, point => Math.Sqrt(narrow.Variances.Sum(part => part[point])));
        double typical = NoiseLevels.RobustDeviation(Count, point => narrow.Values[column].Sum(part => Math.Abs(part[point])));
        return Misfit(column) * gain > AdaptiveSmoothing.NegligibleNoise * typical;
    }

    private AdaptiveSmoothing[] Start(int column)
    {
        // The points are sorted by place, so a run of them is a tile.
        int tiles = Math.Max(1, Count / NoiseTile);
        int First(long tile) => (int)(tile * Count / tiles);
        double[] residuals = [.. narrow.Residuals[column]];
        double Deviation(int tile) => NoiseLevels.RobustDeviation(residuals.AsSpan(First(tile)..First(tile + 1)));
        double[] variances = NoiseLevels.Pooled([.. Enumerable.Range(0, tiles).Select(tile => Math.Pow(Deviation(tile), 2))]);
        double[] noise = [.. Enumerable.Range(0, Count).Select(point => variances[(long)point * tiles / Count])];
        return [.. narrow.Values[column].Select((values, axis) => new AdaptiveSmoothing(
            values, narrow.SquaredErrors[column][axis], new Fit([.. values], narrow.Variances[axis]), noise))];
    }
}
