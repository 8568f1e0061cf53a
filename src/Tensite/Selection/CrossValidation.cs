using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Numerics;
using Tensite.Observations;

namespace Tensite.Selection;

/// <summary>How a candidate does on each compact block of points when it is fitted to the others.</summary>
/// <param name="NegLogLikelihood">Of each block.</param>
/// <param name="RelativeError">The norm of all those residuals over that of the target.</param>
internal sealed record CrossValidation(double[] NegLogLikelihood, double RelativeError)
{
    // Keeps the solve finite where an unknown acts in the held-out block alone.
    private const double Ridge = 1e-13;

    /// <param name="candidate">Fitted to all the rows.</param>
    /// <param name="blocks">The block of each row, from 0.</param>
    public static CrossValidation Of(Candidate candidate, int[] blocks)
    {
        Sample sample = candidate.Sample;
        int blockCount = blocks.Max() + 1;
        double[] prediction = HeldOutPrediction(candidate, blocks, blockCount);
        double[] kept = candidate.Noise.Kept(sample, candidate.Prediction);
        double Size(double[] column) => Kernels.Norm(sample.Norms(Columns.Product(column, kept)));
        double error = Size(Columns.Difference(sample.Observed, prediction)) / Size(sample.Observed);
        return new CrossValidation(BlockLosses(candidate, prediction, blocks, blockCount), error);
    }

    // The fit is linearised in its inner constants, so that leaving a block out is one small solve.
    private static double[] HeldOutPrediction(Candidate candidate, int[] blocks, int blockCount)
    {
        double[] weights = candidate.Weights, residual = Columns.Product(candidate.Residual, weights);
        var fit = new LawFit(WeightedSample.Of(candidate.Sample, weights), candidate.Law);
        var span = new QrFactorization(Unpinned(fit.Jacobian(candidate.Coefficients), candidate.Pinned));
        IReadOnlyList<double[]> basis = span.Basis;

        // A fitter other than least squares leaves some residual along the terms, which is no gain of holding a block out.
        residual = span.Remainder(residual);
        int[][] places = PlacesOf(blocks, blockCount, residual.Length);
        double[][] columns = [.. basis, residual];
        double[][][] parts = Array.ConvertAll(places, own => Array.ConvertAll(columns, column => Indexing.Take(column, own)));
        double[][][] grams = Array.ConvertAll(parts, LowerGram);
        var shift = new double[residual.Length];
        for (int block = 0; block < blockCount; block++)
        {
            double[][] outside = Sum(grams.Where((_, other) => other != block), columns.Length);
            double[] step = new NormalEquations(outside[..^1], Ridge).Solve(outside[^1][..^1]);
            var change = new double[places[block].Length];
            for (int k = 0; k < step.Length; k++)
            {
                Kernels.AddScaled(parts[block][k], step[k], change);
            }

            for (int i = 0; i < change.Length; i++)
            {
                shift[places[block][i]] = change[i];
            }
        }

        Kernels.Divide(shift, weights, shift);
        Kernels.AddScaled(candidate.Prediction, 1, shift);
        return shift;
    }

    // For each block, where its values stand in a column.
    private static int[][] PlacesOf(int[] blocks, int blockCount, int length)
    {
        List<int>[] places = Array.ConvertAll(new int[blockCount], _ => new List<int>(length / blockCount));
        for (int start = 0; start < length; start += blocks.Length)
        {
            for (int row = 0; row < blocks.Length; row++)
            {
                places[blocks[row]].Add(start + row);
            }
        }

        return Array.ConvertAll(places, own => own.ToArray());
    }

    private static double[][] LowerGram(double[][] columns) =>
        [.. columns.Select((column, k) => Array.ConvertAll(columns[..(k + 1)], other => Kernels.Dot(column, other)))];

    private static double[][] Sum(IEnumerable<double[][]> grams, int size)
    {
        double[][] sum = [.. Enumerable.Range(1, size).Select(length => new double[length])];
        foreach ((double[] row, double[] total) in grams.SelectMany(gram => gram.Zip(sum)))
        {
            Kernels.AddScaled(row, 1, total);
        }

        return sum;
    }

    // Each constraint that holds the fit back takes one unknown out, by Gaussian elimination.
    private static double[][] Unpinned(double[][] jacobian, double[][] pinned)
    {
        if (pinned is not [var gradient, .. var others] || jacobian.Length == 0)
        {
            return jacobian;
        }

        int pivot = Enumerable.Range(0, jacobian.Length).MaxBy(j => Math.Abs(gradient[j]) / Kernels.Norm(jacobian[j]));
        int[] kept = [.. Enumerable.Range(0, jacobian.Length).Where(j => j != pivot)];
        double Share(int j) => gradient[pivot] == 0 ? 0 : gradient[j] / gradient[pivot];
        return Unpinned(
            Array.ConvertAll(kept, j => Columns.Difference(jacobian[j], Columns.Scaled(jacobian[pivot], Share(j)))),
            Array.ConvertAll(others, other => Array.ConvertAll(kept, j => other[j] - Share(j) * other[pivot])));
    }

    private static double[] BlockLosses(Candidate candidate, double[] prediction, int[] blocks, int blockCount)
    {
        (Sample sample, NoiseModel noise) = (candidate.Sample, candidate.Noise);
        double[] weights = noise.Weights(sample, candidate.Prediction);
        double[] fitted = noise.RowLosses(sample, NoiseModel.Distances(sample, candidate.Prediction, weights));
        double[] heldOut = noise.RowLosses(sample, NoiseModel.Distances(sample, prediction, weights));
        double[] ofShape = LogDeviations(candidate);

        // What does not depend on the row is shared out evenly.
        double rest = (candidate.NegLogLikelihood - fitted.Sum() - ofShape.Sum()) / sample.Count;
        var losses = new double[blockCount];
        for (int row = 0; row < sample.Count; row++)
        {
            losses[blocks[row]] += rest + ofShape[row] + heldOut[row];
        }

        return losses;
    }

    // For each row, the sum of the logarithms of the standard deviations that the shape of the noise gives its values.
    private static double[] LogDeviations(Candidate candidate)
    {
        (Sample sample, NoiseModel noise) = (candidate.Sample, candidate.Noise);
        double[] relative = noise.Shape.Variances(candidate.Prediction, sample.Count, noise.Unit);
        ElementaryKernels.Log(relative, relative);
        double[] logs = Columns.Product(Columns.Filled(sample.Length, 1), relative), sums = new double[sample.Count];
        foreach (Channel channel in sample.Channels.Where((_, c) => noise.IsLive[c]))
        {
            Kernels.AddScaled(channel.In(logs), 0.5, channel.RowsOf(sums));
        }

        return sums;
    }
}
