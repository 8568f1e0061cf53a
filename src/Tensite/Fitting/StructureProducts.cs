using System.Collections.Concurrent;
using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Fitting;

/// <summary>
/// The inner products of a weighted sample's structures with each other and with its target, at each point. With them the product
/// of two terms takes one pass over the points, however many components a point has. Safe to share between threads.
/// </summary>
internal sealed class StructureProducts(WeightedSample weighted)
{
    private readonly ConcurrentDictionary<string, Direction> _directions = new();
    private readonly ConcurrentDictionary<(Direction, Direction), double[]> _products = new();

    /// <summary>The target at length 1.</summary>
    public double[] Target => field ??= Columns.Scaled(weighted.Target, 1 / TargetNorm);

    public double TargetNorm { get; } = Kernels.Norm(weighted.Target);

    public Direction Of(Expression structure) =>
        _directions.TryGetValue(structure.Text, out Direction? known)
            ? known
            : _directions.GetOrAdd(structure.Text, New(structure));

    public double[] Of(Direction first, Direction second) =>
        _products.TryGetValue((first, second), out double[]? known)
            ? known
            : _products[(first, second)] = _products[(second, first)] =
                Columns.PointwiseDot(first.Column, second.Column, weighted.Sample.Count);

    private Direction New(Expression structure)
    {
        double[] column = weighted.Weights is null ? [.. weighted.Structure(structure)] : weighted.Weigh(structure);
        double norm = Kernels.Norm(column);
        Kernels.Scale(column, 1 / norm, column);
        return new Direction(column, norm, Columns.PointwiseDot(column, Target, weighted.Sample.Count));
    }

    /// <summary>A structure's weighted column at length 1, and its product with the target at each point.</summary>
    internal sealed class Direction(double[] column, double norm, double[] alongTarget)
    {
        public double[] Column => column;

        /// <summary>The length that the column had.</summary>
        public double Norm => norm;

        public double[] AlongTarget => alongTarget;
    }
}
